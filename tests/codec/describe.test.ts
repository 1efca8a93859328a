import { expect, it } from 'vitest';
import { describe, encode, m2ua, m3ua, summarize, summarizeMessage } from '../../harness/codec/index.js';
import { fromHex } from '../../harness/support/bytes.js';

it('names a message, its parameters and their values', () => {
  const message = { type: 'ERR' as const, params: { errorCode: 0x19, routingContext: [1, 2] } };
  const line = 'Error [Error Code: Invalid Routing Context (0x19); Routing Context: 1 2]';
  expect(summarize(m3ua, encode(m3ua, message))).toBe(line);
  expect(summarizeMessage(m3ua, message)).toBe(line);
});

it('shows each of several lists as it was written', () => {
  const { params } = describe(m2ua, fromHex('01000401 00000018 00010008 00000001 00010008 00000002'));
  expect(params.map(({ text }) => text)).toEqual(['1', '2']);
});

it('places nested parameters', () => {
  const { params } = describe(m3ua, fromHex('01000904 0000001c 02090014 00060008 00000005 02130008 00000000'));
  expect(params.map(({ offset, length, depth }) => [offset, length, depth])).toEqual([
    [8, 20, 0],
    [12, 8, 1],
    [20, 8, 1],
  ]);
});

it('escapes text that could steer a terminal', () => {
  expect(summarize(m3ua, encode(m3ua, { type: 'ASPUP', params: { infoString: '\x1b[2J' } }))).toBe(
    'ASP Up [INFO String: "\\x1b[2J"]',
  );
});

it('describes what it does not know', () => {
  expect(summarize(m3ua, fromHex('01006301 00000008'))).toBe('Class 99, type 1 (Message class 99 is not defined)');
  expect(describe(m3ua, fromHex('01000301 00000010 77770006 abcd0000')).params).toMatchObject([
    { name: 'Tag 0x7777', text: 'abcd' },
  ]);
});
