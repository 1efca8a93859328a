// Reassembly at the end node: RFC 3868, sections 3.10.23 and 4.7.1.
import type { Params } from '../../codec/index.js';
import { slice, type PeerId } from '../state.js';
import type { Step } from '../step.js';

/** Past this many unfinished messages, the oldest is given up. */
const MAX_PARTIAL = 16;

interface Partial {
  peer: PeerId;
  reference: number;
  remaining: number;
  parts: Uint8Array[];
}

const partials = slice('sua-segments', (): Partial[] => []);

export function isSegment({ segmentation }: Params): boolean {
  return segmentation !== undefined && (segmentation.first === 0 || segmentation.remaining > 0);
}

/** Takes one segment. Gives the whole message after the last, and `broken` for one that is out of turn. */
export function reassemble(step: Step, peer: PeerId, params: Params): Uint8Array | 'incomplete' | 'broken' {
  const { segmentation: { first, remaining, reference } = { first: 1, remaining: 0, reference: 0 } } = params;
  const list = partials(step.state);
  const index = list.findIndex((each) => each.peer === peer && each.reference === reference);
  const [earlier] = index < 0 ? [] : list.splice(index, 1);
  if (!first && earlier?.remaining !== remaining + 1) return 'broken';
  const parts = [...(first ? [] : (earlier?.parts ?? [])), params.data ?? new Uint8Array()];
  if (remaining === 0) return Buffer.concat(parts);
  if (list.push({ peer, reference, remaining, parts }) > MAX_PARTIAL) list.shift();
  return 'incomplete';
}
