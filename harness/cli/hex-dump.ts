// Hex dumps: lines of an offset, octets and perhaps the same octets as text.
import { fromHex } from '../support/bytes.js';
import { UserError } from '../support/errors.js';
import { quoted } from '../support/scalars.js';

const ROW = /^\s*(?:0x)?([\da-f]{4,8})(:?)(\s+)(([\da-f]{2,})(?:\s.*)?)$/i;
// hexdump writes "*" for lines that repeat, so a short dump can stand for any number of octets.
const MAX_REPEATED = 2 ** 20;
// After a frame, Wireshark dumps what its dissectors made of parts of it, each under such a title.
const SOURCE = /^(\S.{0,80}) \(\d+ bytes?\):\s*$/;
const LAST_OFFSET = /^([\da-f]{6,8})\s*$/i;

/** Other text may stand around a dump: the titles of packets, or their whole dissection. */
export function isDump(lines: readonly string[]): boolean {
  if (lines.some((line) => /^0000 {2,}[\da-f]{2} [\da-f]{2} /i.test(line))) return true;
  const first = lines.find((line) => /^\s*(0x)?[\da-f]{4,}(:\s|\s|$)/i.test(line) && !/^\s*\d+\s+\d+[.:]\d/.test(line));
  const [, offset = '', colon, gap = '', , group = ''] = ROW.exec(first ?? '') ?? [];
  if (colon) return true;
  // A stream in groups, such as 01000301 00000008, has no first group that could be an offset.
  const start = parseInt(offset, 16);
  return (
    group.length < offset.length &&
    (start === 0 || (gap.length > 1 && start < 0x10000 && start % 16 === 0 && start !== 0x100))
  );
}

/** Tools differ in how they show a space and what is not printable, and some part the text in two columns. */
function showsAsText(text: string, octets: Uint8Array): boolean {
  const essence = (shown: string): string => shown.replace(/[^!-~]|[.|]/g, '');
  const expected = essence(Buffer.from(octets).toString('latin1'));
  return essence(text) === expected && text.trim().length <= octets.length + 3;
}

/** The text column can look like hex, so the octets end where the rest of the line is their text. */
function readRow(row: string, line: number): Uint8Array {
  let hex = '';
  let columnEnd: string | undefined;
  let rest = row.trimEnd();
  for (let group; (group = /^((?:[\da-f]{2})+)(\s+|$)/i.exec(rest));) {
    hex += group[1];
    rest = rest.slice(group[0].length);
    const apart = (group[2] ?? '').length > 1;
    // Only a short row is tried, which keeps a long line from taking quadratic time.
    const text = hex.length <= 128 && (apart || /[^\da-f\s]/i.test(rest)) && showsAsText(rest, fromHex(hex));
    if (rest === '' || text) return fromHex(hex);
    if (apart && (hex.length > 16 || (group[2] ?? '').length > 2)) columnEnd ??= hex;
  }
  // The octets were edited, and the text was not.
  if (columnEnd !== undefined && row.trim().length - row.indexOf(rest) <= columnEnd.length / 2 + 3)
    return fromHex(columnEnd);
  throw new UserError(
    `Line ${line}: ${quoted(rest.split(/\s/)[0] ?? '')} is not hex, or the text beside the octets differs`,
  );
}

/** The octets of each packet in a dump. The offsets are checked, so that a lost line does not go unseen. */
export function readDump(lines: readonly string[]): Uint8Array[] {
  const packets: Uint8Array[][] = [];
  // Wireshark's Follow Stream counts each direction on its own, and indents one of them.
  const ends = new Map<number, number>();
  let indent = -1;
  let repeats = false;
  let repeated = 0;
  let framed = false;
  let derived = false;
  lines.forEach((text, index) => {
    const source = SOURCE.exec(text)?.[1];
    if (source !== undefined) derived = (framed ||= source === 'Frame') && source !== 'Frame';
    else if (text.trim() === '') derived = false;
    if (derived) return;
    repeats ||= text.trim() === '*';
    const [, digits, , , row, group] = ROW.exec(text) ?? LAST_OFFSET.exec(text) ?? [];
    if (digits === undefined) {
      if (/^\s*(0x)?[\da-f]{4,8}:?\s+\S\S(\s+[\da-f]{2}\b){3}/i.test(text))
        readRow(text.replace(/^\s*\S+\s+/, ''), index + 1);
      return;
    }
    if (digits.length === 7 && group?.length === 4 && !text.includes(':')) {
      throw new UserError('This dump has 16-bit words in the byte order of its machine: use hexdump -C or xxd');
    }
    const offset = parseInt(digits, 16);
    const column = text.search(/\S/);
    const continues = offset === ends.get(indent) && !ends.has(column) && offset > 0;
    if (continues) ends.set(column, offset);
    if (offset === 0 || packets.length === 0 || (column !== indent && !continues)) packets.push([]);
    const rows = packets.at(-1) ?? [];
    let expected = offset === 0 ? 0 : (ends.get(column) ?? ends.get(indent) ?? offset);
    const last = rows.at(-1);
    if (repeats && last?.length && offset > expected) {
      if ((repeated += offset - expected) > MAX_REPEATED)
        throw new UserError(`Line ${index + 1}: the "*" lines stand for more than ${MAX_REPEATED} octets`);
      for (; expected < offset; expected += last.length) rows.push(last);
    }
    if (expected !== offset) {
      throw new UserError(
        `Line ${index + 1}: the offset is 0x${offset.toString(16)}, and the lines before it end at 0x${expected.toString(16)}`,
      );
    }
    const octets = row === undefined ? new Uint8Array() : readRow(row, index + 1);
    rows.push(octets);
    ends.set((indent = column), offset + octets.length);
    repeats = false;
  });
  return packets.map((rows) => Buffer.concat(rows));
}
