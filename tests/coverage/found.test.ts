// What coverage-guided fuzzing has found, as the shortest scripts that show it.
import { expect, test } from 'vitest';
import { writeScript } from '../../generators/coverage/script.js';
import { prepare } from '../../generators/coverage/targets/reference.js';
import { encode, m3ua } from '../../harness/codec/index.js';
import { Oracle } from '../../harness/oracle/oracle.js';
import { createMachine } from '../../harness/reference/machine.js';
import { catalogueOf } from '../../suites/catalogue.js';
import { referenceProfile } from '../../suites/reference-profiles.js';

const profile = referenceProfile('m3ua', 'sgp');
const catalogue = catalogueOf('m3ua');
const check = prepare([{ profile, requirements: [...catalogue.values()] }]);

const send = (link, type, params = {}, stream = 0) => ({
  kind: 'message',
  link,
  stream,
  bytes: encode(m3ua, { type, params }),
});
const active = (link, asp, aspId, routingContext) => [
  { kind: 'open', link, asp },
  send(link, 'ASPUP', { aspId }),
  send(link, 'ASPAC', { routingContext: [routingContext] }),
];
const data = (more = {}) => ({
  protocolData: { opc: 104, dpc: 101, si: 5, ni: 0, mp: 0, sls: 0, data: Uint8Array.of(1), ...more },
});

test.each([
  ['a stranger is active before a known ASP', [...active(0, 0, 77, 10), ...active(1, 1, 2, 10)]],
  ['a stranger displaces a known ASP', [...active(0, 0, 1, 10), ...active(1, 1, 77, 10)]],
  ['a stranger leaves its AS pending', [...active(0, 0, 77, 10), { kind: 'close', link: 0 }, ...active(1, 1, 2, 10)]],
  [
    'a stranger gets two things wrong',
    [...active(0, 0, 77, 10), send(0, 'DATA', { ...data(), networkAppearance: 999, routingContext: [0] }, 1)],
  ],
])('the oracle blames nothing when %s', (_, steps) => {
  expect(() => check(writeScript({ profile: 0, streams: 17, steps }))).not.toThrow();
});

test('a SUT is blamed for an invalid value, unless it only passed it on', () => {
  const findingsAfter = (ni: number) => {
    const found: string[] = [];
    const oracle = new Oracle({
      machine: createMachine(profile),
      catalogue,
      report: ({ finding }) => void found.push(finding.requirement),
    });
    const packet = (value: number) => ({ bytes: encode(m3ua, { type: 'DATA', params: data({ ni: value }) }) });
    oracle.giveUp();
    oracle.sent(1, packet(ni), 0, {});
    oracle.received(2, packet(9), 0, {});
    return found;
  };
  expect([9, 8, 0].map(findingsAfter)).toEqual([[], ['parameter-values-valid'], ['parameter-values-valid']]);
});
