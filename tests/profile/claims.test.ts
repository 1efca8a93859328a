import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { resends, timerOrigin, withMeasured } from '../../harness/profile/claims.js';
import { loadProfile, parseProfile } from '../../harness/profile/load.js';
import { keyText, placeOf } from '../../harness/profile/places.js';

const HEAD = 'protocol: m3ua\nrole: asp\ntransport: { kind: tcp }\n';
const load = (rest: string) => parseProfile(HEAD + rest);

test('no Routing Context is not an unknown one, nor context 0', () => {
  const { applicationServers } = load(
    'applicationServers: [{ routingContext: None }, { routingContext: none }, { routingContext: 0 }, {}]',
  );
  expect(applicationServers.map((each) => [each.routingContext, each.noRoutingContext])).toEqual([
    [undefined, true],
    [undefined, true],
    [0, undefined],
    [undefined, undefined],
  ]);
});

test.each([
  ['{}', [undefined, undefined]],
  ['{ retransmission: yes }', [true, true]],
  ['{ retransmission: false }', [false, false]],
  ['{ retransmission: [] }', [false, false]],
  ['{ retransmission: Up }', [true, false]],
  ['{ retransmission: [down, active] }', [false, true]],
])('features: %s', (features, expected) => {
  const profile = load(`features: ${features}`);
  expect([resends(profile, 'up'), resends(profile, 'ASPAC')]).toEqual(expected);
});

test('an unknown request is refused', () => {
  expect(() => load('features: { retransmission: [up, sideways] }')).toThrow('"sideways" is not up, down');
});

test('a timer is stated, a default or measured, even where the values are the same', () => {
  const profile = load('timers: { ack: 2s, ta: 3s }');
  expect(profile.timers).toMatchObject({ ack: 2000, recovery: 2000, audit: 3000 });
  expect((['ack', 'audit', 'recovery'] as const).map((name) => timerOrigin(profile, name))).toEqual([
    'stated',
    'stated',
    'default',
  ]);
  expect(timerOrigin(withMeasured(profile, { recovery: 2000 }), 'recovery')).toBe('measured');
  expect(timerOrigin({ ...profile, timers: { ...profile.timers, recovery: 500 } }, 'recovery')).toBe('stated');
});

test('a key has its place, however it is spelt, in a copy of the profile too', () => {
  const folder = mkdtempSync(join(tmpdir(), 'sigspec-places-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'p.yaml');
  writeFileSync(file, `${HEAD}Application_Servers:\n  - routing-context: 1\n    asps: [{ id: 1 }, { id: 2 }]\n`);
  const profile = { ...loadProfile(file) };
  expect(keyText(profile, ['applicationServers', 0, 'routingContext'])).toBe(
    `${file}:5:5: applicationServers[0].routingContext`,
  );
  expect(placeOf(profile, ['applicationServers', 0, 'asps', 1, 'id'])).toEqual({ file, line: 6, column: 25 });
  expect(placeOf(profile, ['transport', 'port'])).toEqual({ file, line: 3, column: 1 });
  expect(keyText(load(''), ['role'])).toBe('role');
});
