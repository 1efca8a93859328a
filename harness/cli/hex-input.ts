// Octets as Wireshark, tcpdump, xxd and C source give them.
import { fromHex } from '../support/bytes.js';
import { UserError } from '../support/errors.js';
import { quoted } from '../support/scalars.js';
import { normalizeText } from '../support/text-input.js';
import { isDump, readDump } from './hex-dump.js';

const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };
const STRING = /(?<!\\)"(?:[^"\\\n]|\\[^])*"|(?<!\\)'(?:[^'\\\n]|\\[^])*'/g;
// Wireshark's comments show the octets as text, which may itself look like the end of a comment.
const COMMENT = /\/\* [^\n]{1,8} \*\/[ \t]*$|\/\*[^]*?(?:\*\/|$(?![^]))|\/\/[^\n]*|#[^\n]*/gm;
const STRING_OR_COMMENT = new RegExp(`(${STRING.source})|${COMMENT.source}`, 'gm');

/** Each run of octets in the text: one for a stream of hex, and one for each packet, array or string otherwise. */
export function parseHexInput(input: string): Uint8Array[] {
  const runs = readAny(normalizeText(input).replaceAll('\u00a0', ' ')).filter(({ length }) => length > 0);
  if (runs.length === 0) throw new UserError('There is no hex in the input. Try: sigspec decode 0100030100000008');
  return runs;
}

function readAny(text: string): Uint8Array[] {
  const lines = text.split('\n');
  if (isDump(lines)) return readDump(lines);
  // Comments give way to their line ends, so that line numbers hold.
  const code = text.replace(STRING_OR_COMMENT, (all, string?: string) => string ?? all.replace(/[^\n]/g, ''));
  const arrays = [...code.matchAll(/\{([^{}]*)\}/g)].map((match) => match[1] ?? '');
  if (arrays.length > 0 && !code.includes('"')) return arrays.map(readArray);
  const statements = code.replace(STRING_OR_COMMENT, (all) => all.replaceAll(';', '\\073')).split(';');
  const strings = statements.map((statement) => (statement.match(STRING) ?? []).map((s) => s.slice(1, -1)));
  if (strings.flat().length > 0) {
    const escaped = strings.flat().some((string) => string.includes('\\'));
    return strings.map((parts) => (escaped ? Buffer.concat(parts.map(readEscaped)) : readStream(parts.join('\n'))));
  }
  const bracketed = /^\s*\[([^[\]]*)\];?\s*$/.exec(code)?.[1];
  if (bracketed !== undefined) return [bracketed.includes(',') ? readArray(bracketed) : readStream(bracketed)];
  return [readStream(code)];
}

function readEscaped(string: string): Uint8Array {
  const parts = string.replaceAll('\\\n', '').matchAll(/\\x([\da-fA-F]{1,2})|\\([0-3]?[0-7]{1,2})|\\(.)|(.)/gs);
  return Uint8Array.from(parts, ([all, hex, octal, escape, plain]) => {
    if (hex ?? octal) return hex ? parseInt(hex, 16) : parseInt(octal ?? '', 8);
    const octet = ESCAPES[escape ?? ''] ?? (escape ?? plain ?? '').charCodeAt(0);
    if (octet > 0x7e || /^\\\w$/.test(all) !== (escape ?? '') in ESCAPES) {
      throw new UserError(`${quoted(all)} in the string is not an octet`);
    }
    return octet;
  });
}

/** The elements of an array, by the rules of C unless they are plainly pairs of hex digits. */
function readArray(body: string): Uint8Array {
  const elements = body.split(/[\s,]+/).filter((element) => element !== '' && element !== '(byte)');
  if (elements.every((element) => /^[\da-f]{2}$/i.test(element))) return fromHex(elements.join(''));
  return Uint8Array.from(elements, (element) => {
    const digits = /^(0x[\da-f]+|0[0-7]*|[1-9]\d*)(?:u8?)?$/i.exec(element)?.[1] ?? 'none';
    const octet = /^0\d/.test(digits) ? parseInt(digits, 8) : Number(digits);
    if (!(octet <= 0xff)) throw new UserError(`${quoted(element)} in the array is not an octet`);
    return octet;
  });
}

function readStream(text: string): Uint8Array {
  const lines = text.split('\n');
  const digits = lines.flatMap((line, index) => {
    const place = lines.length > 1 ? `Line ${index + 1}: ` : '';
    // A shell turns an unquoted \x01 into x01.
    const words = line
      .replace(/\\?(?<!0)x|(?<=x[\da-f]0)x|\\x/gi, ' 0x')
      .split(/[\s,:;\\-]+/)
      .filter(Boolean);
    return words.map((word) => {
      const [, prefix, hex] = /^(0x)?([\da-f]+)$/i.exec(word) ?? [];
      if (!hex)
        throw new UserError(
          `${place}${quoted(
            line
              .trim()
              .split(/[\s,:;]+/)
              .find(notHex) ?? word,
          )} is not hex`,
        );
      if (hex.length === 1 && (prefix || line.includes(':'))) return `0${hex}`;
      // A long stream may be wrapped anywhere, but a group within a line holds whole octets.
      if (hex.length % 2 && (words.length > 1 || hex.length === 1)) {
        throw new UserError(`${place}${quoted(word)} has an odd number of hex digits`);
      }
      return hex;
    });
  });
  const hex = digits.join('');
  if (hex.length % 2) throw new UserError(`There are ${hex.length} hex digits, an odd number: one is missing or extra`);
  return fromHex(hex);
}

function notHex(word: string): boolean {
  return !/^(0x|\\x)?[\da-f]*$/i.test(word);
}
