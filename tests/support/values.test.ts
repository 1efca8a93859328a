import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatPointCode, parseDuration, parseInteger, parsePointCode } from '../../harness/support/values.js';

test.each(
  Object.entries({
    '2s': 2000,
    '2 s': 2000,
    '2000ms': 2000,
    '1.5s': 1500,
    '7min': 420_000,
    '2S': 2000,
    '1h 30m': 5_400_000,
    '0': 0,
  }),
)('the duration %s is %d ms', (text, ms) => expect(parseDuration(text)).toBe(ms));

test.each([
  ['2', 'ambiguous'],
  ['1,5s', 'ambiguous'],
  ['2.000 ms', 'ambiguous'],
  ['-2s', 'not a duration'],
  ['2s 2s', 'not a duration'],
  ['2 weeks', 'not a duration'],
  ['', 'not a duration'],
  ['25d', 'longer than'],
])('the duration %j is refused', (text, why) => expect(() => parseDuration(text)).toThrow(why));

test.each(Object.entries({ '10': 10, '0x0A': 10, '0o12': 10, '007': 7, '019': 19, '10.0': 10, ' 10 ': 10 }))(
  'the integer %j is %d',
  (text, value) => expect(parseInteger(text)).toBe(value),
);

test.each([
  ['010', 'ambiguous'],
  ['2.000', 'ambiguous'],
  ['2,905', 'ambiguous'],
  ['1.2', 'not a whole number'],
  ['1e3', 'not a whole number'],
  ['-1', 'outside'],
  ['4294967296', 'outside'],
])('the integer %j is refused', (text, why) => expect(() => parseInteger(text)).toThrow(why));

test('point codes are read by their format', () => {
  expect(parsePointCode('2-17-5', 'itu')).toBe(2 * 2048 + 17 * 8 + 5);
  expect(parsePointCode('002.017.005', 'ansi')).toBe(0x021105);
  expect(() => parsePointCode('8.0.0', 'itu')).toThrow('does not fit ITU');
  expect(() => parsePointCode('1.256.0', 'ansi')).toThrow('fits neither');
  expect(() => parsePointCode('1.2', 'itu')).toThrow('ambiguous');
});

test.each([
  ['itu', 2 ** 14 - 1],
  ['ansi', 2 ** 24 - 1],
] as const)('every %s point code reads back', (format, max) => {
  const property = fc.property(fc.nat(max), (code) => parsePointCode(formatPointCode(code, format), format) === code);
  fc.assert(property, { seed: 1 });
});
