import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { messageArbitrary } from '../../generators/arbitraries.js';
import { fullMessages, minimalMessage } from '../../generators/samples.js';
import * as codec from '../../harness/codec/index.js';
import { printable } from '../../harness/support/text.js';
import { everyTable, plain, slotPaths, valuesOf } from './support.js';

const { decode, encode } = codec;
const RUNS = { seed: 4666, numRuns: 1500 };

function expectRoundTrip(table: codec.Table, message: codec.Message) {
  const { type, params, defects } = decode(table, encode(table, message));
  expect(defects).toEqual([]);
  expect(plain({ type, params })).toEqual(plain(message));
}

function expectReadable(table: codec.Table, bytes: Uint8Array) {
  const { title, params, defects } = codec.describe(table, bytes);
  const outside = [...params, ...defects].filter(
    ({ offset, length }) => offset < 0 || length < 0 || offset + length > bytes.length,
  );
  expect(outside).toEqual([]);
  const text = [title, codec.summarize(table, bytes), ...[...params, ...defects].map((part) => part.text)].join();
  expect(printable(text)).toBe(text);
  expect(text).not.toMatch(/\[object|NaN/);
  codec.diagnoseDialect(table, bytes);

  // Whatever is called faultless can be written again, and means the same.
  const decoded = decode(table, bytes);
  if (decoded.defects.length === 0) expectRoundTrip(table, { type: decoded.type!, params: decoded.params });
}

describe.each(everyTable)('%s', (_, table) => {
  const messages = messageArbitrary(table);
  const pathsIn = (some: codec.Message[]) =>
    new Set(
      some.flatMap(({ type, params }) =>
        [...valuesOf(codec.messageSpec(table, type), params)].map(({ path }) => path.join('.')),
      ),
    );

  describe.each(table.messages)('$type', (spec) => {
    it('has a minimal sample from which nothing can be taken', () => {
      const { type, params } = minimalMessage(table, spec.type);
      expectRoundTrip(table, { type, params });
      for (const key of Object.keys(params)) {
        const { defects } = decode(table, encode(table, { type, params: { ...params, [key]: undefined } }));
        expect(defects).toMatchObject([{ kind: 'missing-parameter', key }]);
      }
    });

    it.each([
      ['full samples', () => fullMessages(table, spec.type)],
      ['an arbitrary', () => fc.sample(messageArbitrary(table, spec.type), { ...RUNS, numRuns: 150 })],
    ])('has %s, valid and with every slot', (_, make) => {
      const some = make();
      for (const message of some) expectRoundTrip(table, message);
      expect(pathsIn(some)).toEqual(new Set(slotPaths(spec)));
    });
  });

  it('has few enough slots in any one place for the bit mask of the decoder', () => {
    const groups = [...table.byTag.values()].flatMap(({ layout }) =>
      layout.shape === 'group' ? [layout.content] : [],
    );
    expect(Math.max(...[...table.messages, ...groups].map(({ slots }) => slots.length))).toBeLessThan(32);
  });

  it('reads back what it writes, wherever the octets lie in their buffer', () => {
    fc.assert(
      fc.property(messages, fc.nat(5), (message, shift) => {
        const bytes = Uint8Array.of(...Array(shift).fill(0xff), ...encode(table, message), 0xff).subarray(shift, -1);
        expect(bytes.length % 4).toBe(0);
        expect(decode(table, bytes).defects).toEqual([]);
        expect(plain(decode(table, bytes).params)).toEqual(plain(message.params));
        expect(codec.summarizeMessage(table, message)).toContain(codec.messageSpec(table, message.type).name);
      }),
      RUNS,
    );
  });

  it('reads any octets', () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 64, size: 'max' }), (bytes) => expectReadable(table, bytes)),
      RUNS,
    );
  });

  it('reads any tree of its own tags', () => {
    const tag = fc.constantFrom(...table.byTag.keys());
    const value = fc.uint8Array({ max: 5 });
    const leaf = fc.record({ tag, value });
    const head = fc.constantFrom(new Uint8Array(0), Uint8Array.of(0, 1, 0, 0));
    const tlvs = fc.array(fc.oneof(leaf, fc.record({ tag, value: head, children: fc.array(leaf) })));
    fc.assert(
      fc.property(fc.constantFrom(...table.messages), tlvs, ({ messageClass, messageType }, tlvs) =>
        expectReadable(table, codec.writeFrame({ messageClass, messageType, tlvs })),
      ),
      RUNS,
    );
  });

  it('reads a message with octets changed', () => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(16), fc.nat(255))), { minLength: 1, maxLength: 3 });
    fc.assert(
      fc.property(messages, edits, (message, changes) => {
        const bytes = encode(table, message);
        for (const [at, octet] of changes) bytes[at % bytes.length] = octet;
        expectReadable(table, bytes);
      }),
      RUNS,
    );
  });

  it('reads a message cut short anywhere, with its length corrected or not', () => {
    for (const message of table.messages.flatMap(({ type }) => fullMessages(table, type).slice(0, 1))) {
      const whole = encode(table, message);
      for (let length = 0; length < whole.length; length++) {
        const cut = Buffer.from(whole.subarray(0, length));
        expect(decode(table, cut).defects).not.toEqual([]);
        if (length >= 8) cut.writeUInt32BE(length, 4);
        expectReadable(table, cut);
      }
    }
  });
});
