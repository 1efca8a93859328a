// A message, parameter by parameter, each beside its own octets.
import { describe, HEADER_LENGTH, padded, tables } from '../../harness/codec/index.js';
import type { Finding, Run } from '../../harness/results/results.js';
import { fromHex, toHex } from '../../harness/support/bytes.js';
import { h, type Markup, type Value } from './markup.js';

type Marks = NonNullable<Finding['marks']>;

const MOST_PARAMS = 100;
/** Of one parameter, beside the marked ones. results.json and the trace have them all. */
const MOST_OCTETS = 64;
const DEEPEST_INDENT = 3;

function spaced(bytes: Uint8Array): string {
  const shown = toHex(bytes.subarray(0, MOST_OCTETS)).replace(/..(?=.)/g, '$& ');
  return bytes.length > MOST_OCTETS ? `${shown} … (${bytes.length - MOST_OCTETS} more)` : shown;
}

function octets(bytes: Uint8Array, from: number, to: number, marks: Marks): Value[] {
  const pieces: Value[] = [];
  let at = from;
  for (const { offset, length } of marks) {
    const [start, end] = [Math.max(offset, at), Math.min(offset + length, to)];
    if (start >= end) continue;
    if (start > at) pieces.push(spaced(bytes.subarray(at, start)), ' ');
    pieces.push(h`<mark>${spaced(bytes.subarray(start, end))}</mark> `);
    at = end;
  }
  return [...pieces, spaced(bytes.subarray(at, to))];
}

/** Marks the given octets, or else those of the message's own defects. */
export function decodedMessage(run: Run, hex: string, faulty?: Marks): Markup {
  const bytes = fromHex(hex);
  const { title, params, defects } = describe(tables[run.protocol], bytes);
  const marks = (faulty?.length ? faulty : defects).toSorted((a, b) => a.offset - b.offset);
  const shown = params.slice(0, MOST_PARAMS);
  const last = shown.at(-1);
  const end = last ? last.offset + Math.max(4, padded(last.length)) : HEADER_LENGTH;
  const rows = [
    { name: title, text: `${bytes.length} octets`, offset: 0, depth: 0 },
    ...shown.map((param) => ({ ...param, depth: Math.min(param.depth + 1, DEEPEST_INDENT) })),
    ...(end < bytes.length ? [{ name: 'The rest', text: '', offset: end, depth: 1 }] : []),
  ].map(
    ({ name, text, offset, depth }, index, all) => h`
      <tr class="d${depth}"><th>${name}</th><td>${text}</td>
      <td>${octets(bytes, offset, all[index + 1]?.offset ?? bytes.length, marks)}</td></tr>`,
  );
  const remarks = defects
    .slice(0, MOST_PARAMS)
    .map(({ offset, text }) => h`<p class="defect">At octet ${offset}: ${text}</p>`);
  return h`<div class="message"><table>${rows}</table>${remarks}</div>`;
}
