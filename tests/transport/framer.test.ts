import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Framer } from '../../harness/transport/framer.js';
import { MAX_MESSAGE } from '../../harness/transport/limits.js';
import { message } from './rig.js';

function drain(framer: Framer) {
  const messages: Uint8Array[] = [];
  for (let next = framer.next(); typeof next !== 'string'; next = framer.next()) messages.push(next);
  return messages;
}

test('finds every message, however the stream is cut and whether or not uncounted padding is sent', () => {
  const messages = fc.array(fc.record({ length: fc.integer({ min: 8, max: 70 }), padded: fc.boolean() }));
  const cuts = fc.array(fc.integer({ min: 1, max: 100 }), { minLength: 1 });
  const property = fc.property(messages, cuts, (shapes, sizes) => {
    const sent = shapes.map(({ length }, index) => message(length, index));
    const stream = Buffer.concat(
      sent.flatMap((bytes, index) => [bytes, Buffer.alloc(shapes[index]!.padded ? -bytes.length & 3 : 0)]),
    );
    const framer = new Framer();
    const found: Uint8Array[] = [];
    for (let offset = 0, cut = 0; offset < stream.length; cut++) {
      framer.push(stream.subarray(offset, (offset += sizes[cut % sizes.length]!)));
      found.push(...drain(framer));
    }
    expect(found).toEqual(sent);
    expect(framer.pending).toHaveLength(0);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('does not wait for padding that the length leaves out', () => {
  const framer = new Framer();
  framer.push(Buffer.from(message(13)));
  expect(framer.next()).toEqual(message(13));
});

test.each([0, 7, MAX_MESSAGE + 1, 0xffffffff])('cannot follow a length of %i', (length) => {
  const header = Buffer.from(message(8));
  header.writeUInt32BE(length, 4);
  const framer = new Framer();
  framer.push(header);
  expect(framer.next()).toBe('lost');
  expect(framer.pending).toEqual(header);
});
