import { expect, test } from 'vitest';
import { register } from '../../../harness/cli/commands/decode.js';
import { invoke } from './invoke.js';

const decode = (...args: string[]) => invoke(register, 'decode', ...args);
const ASP_UP = '01000301 00000010 00110008 00000007';
const DATA = '01000101 0000001c 02100014 00000001 00000002 03000005 aabbccdd';

test('a message of all three protocols is said to be so', async () => {
  const { output, status } = await decode(...ASP_UP.split(' '));
  expect(output).toContain('M3UA ASP Up, 16 octets');
  expect(output).toContain('ASP Identifier: 7');
  expect(output).toContain('fits SUA or M2UA equally well');
  expect(status).toBe(0);
});

test.each([
  ['M3UA', DATA],
  ['M2UA', '01000602 00000010 00010008 00000005'],
  // Its many missing parameters must not lose to one unknown class.
  ['SUA', '01000701 00000008'],
])('guesses %s', async (name, hex) => {
  const { output } = await decode(hex);
  expect(output).toMatch(new RegExp(`^${name} `));
  expect(output).not.toContain('equally');
});

test('a defect comes with its offset and section', async () => {
  const { output, status } = await decode('--protocol', 'M3UA', '02000301 00000008');
  expect(output).toContain('Defect at offset 0 (02): The version is 2, not 1 [RFC 4666, section 3.1.1]');
  expect(status).toBe(1);
});

test('messages back to back are parted, and a wrong length is not', async () => {
  expect((await decode(ASP_UP, DATA, '02000301 00000008')).output).toContain('3 messages, 1 with defects');
  expect((await decode('01000301 00000008 00110008 00000007')).output).toContain('is 8, and the message has 16');
});

test('a draft layout is named, and can be read', async () => {
  const draft = '01000101 00000014 0002000c 83010203 04050607';
  expect((await decode(draft)).output).toContain('--protocol m3ua-draft06');
  expect((await decode(draft, '--protocol', 'm3ua-draft06')).status).toBe(0);
});

const sctp = (flags: string) => `1000 2000 00000001 00000000 00${flags}0020 00000001 00000000 00000004 ${ASP_UP}`;
const ipv4 = (length: string, next: string) => `4500${length} 00004000 40${next}0000 7f000001 7f000001`;
const ethernet = '460000000001 020000000002 0800';

test.each([
  ['SCTP', sctp('03')],
  ['IPv4', `${ipv4('0040', '84')} ${sctp('03')}`],
  ['Ethernet', `${ethernet} ${ipv4('0040', '84')} ${sctp('03')}`],
  ['UDP', `${ipv4('0048', '11')} 26ab26ab 00340000 ${sctp('03')}`],
  ['IPv6', `60000000 002c8440 ${'00'.repeat(32)} ${sctp('03')}`],
  ['TCP', `${ipv4('0038', '06')} 100036b1 00000000 00000000 50180000 00000000 ${ASP_UP}`],
])('takes the message and its protocol out of %s', async (_, hex) => {
  const { output, status } = await decode(hex);
  expect(output).toMatch(/^SUA ASP Up, 16 octets/);
  expect(status).toBe(0);
});

test.each([
  [[`${ipv4('0040', '84')} ${sctp('02')}`], 'fragment'],
  [[`${ipv4('0024', '84')} 10002000 00000001 00000000 0b000004`], 'carry no'],
  [['hello'], '"hello" is not hex'],
  [[ASP_UP, '--protocol', 'iua'], '--protocol: "iua" is not'],
])('refuses %j', async (args, message) => {
  await expect(decode(...args)).rejects.toThrow(message);
});
