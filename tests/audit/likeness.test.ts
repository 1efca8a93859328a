// The fast path for steady traffic cannot change a verdict.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Likenesses } from '../../harness/audit/likeness.js';
import { isTraffic } from '../../harness/audit/sighting.js';
import { bareProfile } from '../../harness/audit/machines.js';
import { decode, encode, PROTOCOL_NAMES, tables } from '../../harness/codec/index.js';
import { trafficForms } from '../../harness/reference/common/traffic.js';
import { scopeOf } from '../../harness/reference/scope.js';

const withoutUserOctets = (value: unknown) =>
  JSON.stringify(value, (key, each) => (key === 'data' || key === 'sls' ? undefined : each));

it.each(PROTOCOL_NAMES)('a likeness of %s traffic says what decoding it would', (protocol) => {
  const table = tables[protocol];
  const likenesses = new Likenesses(table);
  const damage = fc.array(fc.tuple(fc.nat(99), fc.constantFrom(0, 1, 2, 3, 4, 8, 16, 255)), { maxLength: 2 });
  let shared = 0;
  const property = fc.property(
    fc.uint8Array({ maxLength: 12 }),
    fc.nat(1),
    damage,
    fc.nat(40),
    (data, sls, hits, cut) => {
      const unit = { data, sls, opc: 1, dpc: 2, si: 3, ssn: 8 };
      const { type, params } = trafficForms[protocol].write(unit, bareProfile(protocol, 'sgp'));
      const whole = encode(table, { type, params: { ...scopeOf(protocol).write([1]), ...params } });
      for (const [at, octet] of hits) whole[at % whole.length] = octet;
      const bytes = cut > 4 ? whole : whole.subarray(0, whole.length - cut);
      const [likeness, decoded] = [likenesses.of(bytes), decode(table, bytes)];
      expect(likeness !== undefined).toBe(decoded.defects.length === 0 && isTraffic(decoded));
      if (!likeness) return;
      expect([likeness.type, withoutUserOctets(likeness.params)]).toEqual([
        decoded.type,
        withoutUserOctets(decoded.params),
      ]);
      if (Buffer.compare(likeness.bytes, bytes) !== 0) shared++;
    },
  );
  fc.assert(property, { seed: 6, numRuns: 5000 });
  expect(shared).toBeGreaterThan(500);
});
