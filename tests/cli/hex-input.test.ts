import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseHexInput } from '../../harness/cli/hex-input.js';
import { toHex } from '../../harness/support/bytes.js';
import { UserError } from '../../harness/support/errors.js';

const read = (text: string) => parseHexInput(text).map(toHex);
const pairs = (bytes: number[]) => bytes.map((octet) => octet.toString(16).padStart(2, '0'));
const ascii = (bytes: number[]) => bytes.map((o) => (o >= 32 && o < 127 ? String.fromCharCode(o) : '.')).join('');
const words = (bytes: number[]) =>
  pairs(bytes)
    .join('')
    .replace(/.{4}(?=.)/g, '$& ');
const halves = (bytes: number[]) => `${pairs(bytes.slice(0, 8)).join(' ')}  ${pairs(bytes.slice(8)).join(' ')}`;
const rows = (bytes: number[], width: number, line: (row: number[], offset: string) => string) =>
  Array.from({ length: Math.ceil(bytes.length / width) }, (_, n) =>
    line(bytes.slice(n * width, (n + 1) * width), (n * width).toString(16).padStart(4, '0')),
  ).join('\r\n');

const FORMS: Record<string, (bytes: number[]) => string> = {
  stream: (b) => pairs(b).join(''),
  prefixed: (b) => `0x${pairs(b).join('').toUpperCase()}`,
  wrapped: (b) =>
    pairs(b)
      .join('')
      .replace(/.{15}(?=..)/g, '$&\n'),
  spaced: (b) => pairs(b).join(' '),
  grouped: words,
  colons: (b) => pairs(b).join(':'),
  escaped: (b) => `\\x${pairs(b).join('\\x')}`,
  'escaped, after a shell': (b) => `x${pairs(b).join('x')}`,
  'escaped string': (b) => rows(b, 16, (row) => `"\\x${pairs(row).join('\\x')}" \\`),
  'C string': (b) =>
    `char *m = "${b.map((o) => (/[ !#-[\]-~]/.test(String.fromCharCode(o)) ? String.fromCharCode(o) : `\\${o.toString(8).padStart(3, '0')}`)).join('')}";`,
  'C array': (b) =>
    `/* Frame (9 bytes) */\nstatic const unsigned char pkt1[9] = {\n${rows(b, 8, (row) => `0x${pairs(row).join(', 0x')}, /* ${ascii(row)} */`)}\n};`,
  'decimal array': (b) => `uint8_t m[] = { ${b.join(', ')} };`,
  'array body': (b) => b.map((octet) => `0x${octet.toString(16)}`).join(', '),
  Wireshark: (b) => rows(b, 16, (row, at) => `${at}   ${pairs(row).join(' ').padEnd(47)}   ${ascii(row)}`),
  'Wireshark without text': (b) => rows(b, 16, (row, at) => `${at}   ${pairs(row).join(' ')}`),
  'tcpdump -x': (b) => `12:00:00.1 IP a > b: sctp\n${rows(b, 16, (row, at) => `\t0x${at}:  ${words(row)}`)}`,
  'tcpdump -X': (b) =>
    rows(b, 16, (row, at) => `\t0x${at}:  ${words(row).padEnd(39)}  ${ascii(row).replaceAll(' ', '.')}`),
  'hexdump -C': (b) => rows(b, 16, (row, at) => `0000${at}  ${halves(row).padEnd(48)}  |${ascii(row)}|`),
};

// Text that looks like hex, or like the syntax around it, is the hard part.
const octet = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('0123abcd  */"{};|.#')));

test.each(Object.keys(FORMS))('reads any message as %s', (form) => {
  const property = fc.property(fc.array(octet, { minLength: 4, maxLength: 70, size: 'max' }), (tail) => {
    const bytes = [1, 0, 3, 1, ...tail];
    expect(read(FORMS[form]!(bytes))).toEqual([pairs(bytes).join('')]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each([
  ['0000  01 02  ..\n\nFrame 2\n0000  03 04  ..', ['0102', '0304']],
  ['\t0x0030:  0100 0301', ['01000301']],
  ['0x0000:  0100 0301 0000 0008 0000 0000 0000 0000\n\t0x0010:  0102', [`0100030100000008${'00'.repeat(8)}0102`]],
  ['00000000  01 02  ..\n    00000000  03 04  ..\n00000002  05 06  ..', ['0102', '0304', '0506']],
  ['00000000  07 07  |..|\n*\n00000006', ['070707070707']],
  ['0000   01 00 03 41         ....', ['01000341']],
  ['a[] = {1, 010}; // one\nb[] = {0x3};', ['0108', '03']],
  ['Frame 1\n    0100 .... = Version: 4\n    0000 00.. = Class\n\n0000  01 02 03  ...', ['010203']],
  ['"01000301"', ['01000301']],
])('reads %j', (text, expected) => expect(read(text)).toEqual(expected));

test.each([
  ['', 'no hex'],
  ['0100030', 'odd number'],
  ['01 0 03 1', 'odd number'],
  ['0100\n03zz', 'Line 2: "03zz" is not hex'],
  ['{ 1, 256 }', '"256" in the array'],
  ['0000  01 02\n0010  03 04', 'Line 2: the offset is 0x10'],
  ['0000  01 02 0g 04', '"0g" is not hex'],
  ['00000000  07\n*\nfffffff0', 'stand for more than'],
  ['0000000 0001 0103', 'byte order'],
])('refuses %j', (text, message) => expect(() => read(text)).toThrow(message));

test('any text gives octets or a UserError', () => {
  const unit = fc.constantFrom('0000', '01', 'x', '0x', ' ', '  ', '\n', ':', '\\', '"', '{', '}', '/*', '*', ',', 'g');
  const property = fc.property(fc.string({ unit, maxLength: 30 }), (text) => {
    try {
      return read(text).length > 0;
    } catch (error) {
      return error instanceof UserError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test("leaves out what Wireshark's dissectors made of a frame", () => {
  const frame = 'Frame (4 bytes):\n0000  01 00 03 01   ....\nBitstring tvb (3 bytes):\n0000  00 00 00   ...\n';
  expect(read(`${frame}\n0000  01 00 03 02   ....\n\n${frame}`)).toEqual(['01000301', '01000302', '01000301']);
});
