// A sequence of events as octets, in a form that survives mutation: any octets are a script, and a step that grows or
// shrinks leaves the others as they were. Two octets pick the profile and the streams; each step follows a separator.
import { ACTION_NAMES, type ActionName } from '../../harness/profile/profile.js';
import { asBuffer } from '../../harness/support/bytes.js';

export type ScriptStep =
  /** The Message Length of a `message` is put right before it is sent; that of a `raw` one is not. */
  | { kind: 'message' | 'raw'; link: number; stream: number; bytes: Uint8Array }
  | { kind: 'open'; link: number; asp: number }
  | { kind: 'close'; link: number }
  | { kind: 'wait'; ms: number }
  | { kind: 'action'; name: ActionName; values: Record<string, string> };

export interface Script {
  /** By its place among the reference's profiles. */
  profile: number;
  streams: number;
  steps: ScriptStep[];
}

const SEPARATOR = Buffer.of(0xf5, 0xa5);
const KINDS = ['message', 'raw', 'open', 'close', 'wait', 'action'] as const;
const STREAMS = [17, 0, 2];
const LINKS = 8;
const MAX_WAIT_MS = 0xffffff;

/** Actions come from a node's own user and not from the wire, so one that mutation has touched is left out. */
function checksum(profile: number, text: Uint8Array): Buffer {
  const sum = Buffer.alloc(4);
  sum.writeInt32BE(text.reduce((hash, octet) => (Math.imul(hash, 0x01000193) ^ octet) | 0, profile + 1));
  return sum;
}

function writeStep(step: ScriptStep, profile: number): Uint8Array[] {
  const head = (link = 0, more = 0): Buffer => Buffer.of(KINDS.indexOf(step.kind), link, more);
  switch (step.kind) {
    case 'open':
      return [head(step.link, step.asp)];
    case 'close':
      return [head(step.link)];
    case 'wait': {
      const ms = Math.min(Math.round(step.ms), MAX_WAIT_MS);
      return [head(), Buffer.of(ms >> 16, ms >> 8, ms)];
    }
    case 'action': {
      const text = Buffer.from(JSON.stringify([step.name, step.values]));
      return [head(), checksum(profile, text), text];
    }
    default:
      return [head(step.link, step.stream), step.bytes];
  }
}

export function writeScript({ profile, streams, steps }: Script): Uint8Array {
  const head = Buffer.of(profile, Math.max(0, STREAMS.indexOf(streams)));
  return Buffer.concat([head, ...steps.flatMap((step) => [SEPARATOR, ...writeStep(step, profile)])]);
}

function readStep(piece: Buffer, profile: number): ScriptStep[] {
  const [code = 0, number = 0, more = 0] = piece;
  const kind = KINDS[code % KINDS.length] ?? 'message';
  const link = number % LINKS;
  const body = piece.subarray(3);
  if (kind === 'open') return [{ kind, link, asp: more }];
  if (kind === 'close') return [{ kind, link }];
  if (kind === 'wait') return [{ kind, ms: body.subarray(0, 3).reduce((ms, octet) => ms * 256 + octet, 0) }];
  if (kind !== 'action') return body.length > 0 ? [{ kind, link, stream: more, bytes: body }] : [];
  const text = body.subarray(4);
  if (text.length === 0 || !checksum(profile, text).equals(body.subarray(0, 4))) return [];
  const [name, values] = JSON.parse(text.toString()) as [ActionName, Record<string, string>];
  return ACTION_NAMES.includes(name) ? [{ kind, name, values }] : [];
}

export function readScript(bytes: Uint8Array): Script {
  const buffer = asBuffer(bytes);
  const [profile = 0, streams = 0] = buffer;
  const steps: ScriptStep[] = [];
  for (let at = buffer.indexOf(SEPARATOR, 2); at >= 0;) {
    const next = buffer.indexOf(SEPARATOR, at + SEPARATOR.length);
    steps.push(...readStep(buffer.subarray(at + SEPARATOR.length, next < 0 ? undefined : next), profile));
    at = next;
  }
  return { profile, streams: STREAMS[streams % STREAMS.length] ?? 0, steps };
}
