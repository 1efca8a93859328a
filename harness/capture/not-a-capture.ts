import { asBuffer } from '../support/bytes.js';
import { UserError } from '../support/errors.js';

const UNPACK = 'Unpack it first.';
const CONVERT = 'Convert it with: editcap -F pcapng IN OUT';

/** The first octets in hex, what they mean, and what to do. */
const SIGNATURES: readonly (readonly [RegExp, string, string])[] = [
  [/^1f8b/, 'gzip data', UNPACK],
  [/^504b0304/, 'a zip archive', UNPACK],
  [/^377abcaf/, 'a 7-Zip archive', UNPACK],
  [/^52617221/, 'a RAR archive', UNPACK],
  [/^.{514}7573746172/, 'a tar archive', UNPACK],
  [/^425a68/, 'bzip2 data', UNPACK],
  [/^fd377a58/, 'xz data', UNPACK],
  [/^28b52ffd/, 'Zstandard data', UNPACK],
  [/^04224d18/, 'LZ4 data', UNPACK],
  [/^736e6f6f70000000/, 'a snoop capture', CONVERT],
  [/^(474d4255|52545353)/, 'a Network Monitor capture', CONVERT],
  [/^(58435000|5452534e494646)/, 'a Sniffer capture', CONVERT],
  [/^0000020012050010/, 'a Tektronix K12 capture', CONVERT],
  [/^25504446/, 'a PDF document', ''],
  [/^(fffe|feff)/, 'UTF-16 text', "PowerShell's > turns a capture into that; let the capture tool write the file."],
];

/** How much of a file `notACapture` likes to see. */
export const HEAD_OCTETS = 512;

/** The refusal of a file that starts with `head`, saying what it looks like instead. */
export function notACapture(head: Uint8Array): UserError {
  return new UserError(`This is not a pcap or pcapng capture: ${describe(asBuffer(head))}`.trim());
}

function describe(head: Buffer): string {
  if (head.length === 0) return 'it is empty.';
  const hex = head.toString('hex');
  const known = SIGNATURES.find(([signature]) => signature.test(hex));
  if (known) return `it looks like ${known[1]}. ${known[2]}`;
  if (head.some((octet) => octet < 0x09)) return `it is binary data that starts with ${hex.slice(0, 16)}.`;
  const text = head.toString().trimStart();
  if (text.startsWith('version https://git-lfs')) return 'it is a Git LFS pointer. Fetch the file with: git lfs pull';
  if (/^[{[]/.test(text)) return 'it looks like JSON.';
  if (text.startsWith('<')) return 'it looks like HTML or XML.';
  if (/^[\da-f\s:x]{16}/i.test(text))
    return 'it looks like a hex dump. Use text2pcap, or "sigspec decode" for one message.';
  return 'it looks like text.';
}
