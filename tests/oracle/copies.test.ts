import { expect, test } from 'vitest';
import { copyState, sameState } from '../../harness/reference/copies.js';
import { createMachine } from '../../harness/reference/machine.js';
import { slice } from '../../harness/reference/state.js';
import { referenceProfile } from '../../suites/reference-profiles.js';

const notes = slice('notes of a test', () => ({ list: [{ count: 0 }] }));

function connected() {
  const machine = createMachine(referenceProfile('m3ua', 'sgp'));
  const state = machine.initial();
  machine.step(state, { kind: 'connected', peer: 1, streams: 2 }, { now: 0, choose: () => 0 });
  Object.assign(state.peers[0], { crossing: { until: 5 } });
  Object.assign(state.peers[0].own, { active: [1], registration: { wanted: true, keys: [] } });
  notes(state);
  return state;
}

test.each([
  ['a slice', (state) => notes(state).list[0].count++],
  ["a peer's ASes", (state) => state.peers[0].member.push(0)],
  ['a crossing', (state) => (state.peers[0].crossing.confirmedOn = { stream: 0 })],
  ['its own keys', (state) => state.peers[0].own.active.push(2)],
  ['its own registration', (state) => state.peers[0].own.registration.keys.push(2)],
  ['a queue', (state) => state.servers[0].queue.push({ type: 'DATA', params: {} })],
  ['the timers', (state) => state.timers.push({ name: 'recovery', subject: 0, due: 1 })],
])('a change to %s of a copy shows, and leaves the states that it came from alone', (_, change) => {
  const original = connected();
  const between = copyState(original);
  const changed = copyState(between);
  expect(sameState(changed, original)).toBe(true);
  change(changed);
  expect(sameState(changed, original)).toBe(false);
  for (const state of [original, between]) expect(sameState(state, connected())).toBe(true);
});
