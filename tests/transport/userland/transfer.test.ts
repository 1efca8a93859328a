// The two halves of an association, joined without a socket or a clock.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromHex, toHex } from '../../../harness/support/bytes.js';
import { Inbound } from '../../../harness/transport/userland/inbound.js';
import { Outbound } from '../../../harness/transport/userland/outbound.js';
import { message } from '../rig.js';

const halves = (tsn: number) => [new Outbound(tsn, 4, 65536), new Inbound(tsn, 4)] as const;

test('whatever the Initial TSN and the path, every message is delivered once and in order', () => {
  const initialTsn = fc.constantFrom(0, 1, 2 ** 31 - 5, 2 ** 32 - 5, 2 ** 32 - 1);
  const lengths = fc.array(fc.constantFrom(8, 9, 1200, 1201, 4000), { minLength: 1, maxLength: 30 });
  const fates = fc.array(fc.constantFrom('arrives', 'lost', 'twice', 'late'), { maxLength: 80, size: 'max' });
  const property = fc.property(initialTsn, lengths, fates, (tsn, lengths, fates) => {
    const [outbound, inbound] = halves(tsn);
    const sent = lengths.map((length, index) => ({ bytes: message(length, index), stream: index % 4, ppid: index }));
    for (const packet of sent) outbound.push(packet);
    const late: (() => void)[] = [];
    let count = 0;
    const carry = (deliver: () => void) => {
      const fate = fates[count++] ?? 'arrives';
      if (fate === 'late' || fate === 'twice') late.push(deliver);
      if (fate === 'arrives' || fate === 'twice') deliver();
    };
    for (let round = 0; outbound.pending; round++) {
      expect(round).toBeLessThan(500);
      const chunks = outbound.due(false);
      for (const chunk of chunks) {
        carry(() => {
          inbound.take(chunk.subarray(0, chunk.readUInt16BE(2)));
          const sack = inbound.sack();
          carry(() => outbound.takeSack(sack));
        });
      }
      late.shift()?.();
      if (chunks.length === 0) outbound.timeOut();
    }
    const print = ({ bytes, ...rest }) => ({ ...rest, bytes: Buffer.from(bytes).toString('hex') });
    expect(inbound.arrived.map(print)).toEqual(sent.map(print));
    if (fates.every((fate) => fate === 'arrives')) expect(inbound.losses + outbound.losses).toBe(0);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('a SACK lists gaps and duplicates, across the wrap', () => {
  const [outbound, inbound] = halves(2 ** 32 - 2);
  for (let count = 0; count < 6; count++) outbound.push({ bytes: message(8) });
  const chunks = outbound.due(false);
  for (const index of [0, 5, 2, 3, 3]) inbound.take(chunks[index]!);
  expect(toHex(inbound.sack())).toBe(toHex(fromHex('0300001c fffffffe 0001ffe8 00020001 00020003 00050005 00000001')));
});

test('an unordered message takes no Stream Sequence Number', () => {
  const [outbound] = halves(0);
  for (const unordered of [false, true, false]) outbound.push({ bytes: message(8), unordered });
  const fields = outbound.due(false).map((chunk) => [chunk[1], chunk.readUInt16BE(10)].join());
  expect(fields).toEqual(['3,0', '7,0', '3,1']);
});

test('probing a closed window is no loss', () => {
  const [outbound] = halves(1);
  outbound.takeSack(Buffer.from(fromHex('03000010 00000000 00000000 00000000')));
  for (const seed of [1, 2]) outbound.push({ bytes: message(8, seed) });
  expect(outbound.due(false)).toHaveLength(1);
  outbound.timeOut();
  expect([outbound.due(false).length, outbound.losses]).toEqual([1, 0]);
});
