import { expect, test } from 'vitest';
import { LinkState, Status } from '../../harness/codec/index.js';
import { runSuite } from '../../harness/runner/run.js';
import { inProcessSut } from '../../harness/sut/in-process.js';
import { writtenSuite } from '../../suites/index.js';
import { COLUMNS, referenceProfile } from '../../suites/reference-profiles.js';
import { sample } from '../sample.js';
import { otherThan } from '../suites/columns.js';
import { isSend, plant, received, send } from '../suites/faults/kit.js';
import { whimsicalSut } from '../suites/whimsy.js';
import { tourOnly } from './silent-faults.js';

const gateway = referenceProfile('m3ua', 'sgp');
const options = { check: false };
const findingsOf = (run) => run.cases.flatMap(({ findings }) => findings);
const titlesOf = ({ trace }) => trace.map(({ text }) => text).filter((text) => text?.startsWith('From the state'));

test.for(sample(COLUMNS, 3))(
  'a reference that uses its freedoms takes every transition: %s %s',
  { timeout: 0 },
  async (column) => {
    const run = await runSuite(whimsicalSut(referenceProfile(...column), 2), tourOnly(), options);
    expect(otherThan(run, 'pass')).toEqual([]);
    expect(run.transitions!.total).toBeGreaterThan(100);
    expect(run.transitions!.covered).toBe(run.transitions!.total);
  },
);

test('--long takes the pairs too, and the share counts the cases that were left out', async () => {
  const only = ['tour/one-asp/down'];
  const short = await runSuite(inProcessSut(gateway), tourOnly(), { ...options, only });
  const long = await runSuite(inProcessSut(gateway), tourOnly(), { ...options, only, long: true });
  expect(otherThan(long, 'pass')).toEqual([]);
  expect(long.transitions!.covered).toBeGreaterThan(short.transitions!.covered);
  expect(short.transitions!.total).toBeGreaterThan(10 * short.transitions!.covered);
});

/** A message from a standby silences the active ASPs. */
const stopsTraffic = (isTrigger) => ({
  effects(effects, moment) {
    const { input, state } = moment;
    if (isTrigger(moment))
      for (const peer of state.peers) if (peer.id !== input.peer && peer.member.includes(0)) peer.active = [];
    return effects;
  },
});

test('the step that leaves a wrong state is named, though a written case has broken that requirement', async () => {
  const sut = plant(
    gateway,
    stopsTraffic((moment) => received(moment, 'ASPUP')),
  );
  const earlier = {
    id: 'traffic/earlier',
    summary: '',
    covers: ['traffic-reaches-active-asp'],
    run: async ({ check }) => check(false, 'For another cause'),
  };
  const { purposes, ...suite } = tourOnly('tour/override/active-down');
  const run = await runSuite(sut, { ...suite, purposes: [earlier, ...purposes] }, options);
  expect(findingsOf(run).map(({ message }) => message.split(',')[0])).toEqual([
    'For another cause',
    'After ASP Up from ASP 2',
  ]);
});

test('traffic that is lost beside a standby is still tried where the ASP is alone', async () => {
  const effects = (all, { state }) => {
    const crowded = state.peers.filter(({ up, member }) => up && member.includes(0)).length > 1;
    return all.filter((effect) => !(crowded && isSend(effect, 'DATA')));
  };
  const cases = tourOnly('tour/override/inactive-inactive', 'tour/override/active-down');
  const run = await runSuite(plant(gateway, { effects }), cases, options);
  expect(findingsOf(run)[0].message).toMatch(/^After ASP Up from ASP 2, traffic/);
});

test('with no traffic to go by, an ASP that is silently made active is shown by the replies', async () => {
  const effects = (all, moment) => {
    const peer = moment.state.peers.find(({ id }) => id === received(moment, 'DAVA')?.peer);
    if (peer?.up) peer.active = [0];
    return all;
  };
  const sut = plant({ ...gateway, features: { ...gateway.features, relay: undefined } }, { effects });
  sut.actions.has = (name) => name === 'start' || name === 'stop';
  const { cases } = await runSuite(sut, tourOnly('tour/one-asp/inactive'), options);
  expect(titlesOf(cases[0])).toContainEqual(expect.stringMatching(/Destination Available, then ASP Up$/));
});

test("a standby's ASP Up that stops the traffic is shrunk to that step, reported once, and walked around", async () => {
  const sut = plant(
    gateway,
    stopsTraffic((moment) => received(moment, 'ASPUP')),
  );
  const run = await runSuite(sut, tourOnly('tour/override/active-down', 'tour/override/active-inactive'), options);
  expect(findingsOf(run)).toMatchObject([
    { requirement: 'traffic-reaches-active-asp', section: '4.1.1', stimulus: expect.stringMatching(/^01000301/) },
  ]);
  expect(titlesOf(run.cases[0])).toEqual(['From the state active and down: ASP Up']);
  expect(run.cases[0]!.trace.length).toBeLessThan(60);
  expect(run.cases[1]!.verdict).toBe('pass');
  expect(run.transitions!.covered).toBeGreaterThan(0.9 * run.transitions!.total);
});

test('one value of an enumeration is picked out of its kind', async () => {
  const fault = stopsTraffic((moment) => received(moment, 'NTFY')?.decoded.params.status === Status.AsPending);
  const run = await runSuite(plant(gateway, fault), tourOnly('tour/override/active-inactive'), options);
  expect(titlesOf(run.cases[0])).toEqual(['From the state active and inactive: Notify (AsPending)']);
});

test.for(['asp', 'ipsp'])('an %s may hold its traffic while it is told that its AS is not active', async (role) => {
  let holding = false;
  let held = 0;
  const effects = (all, moment) => {
    const status = received(moment, 'NTFY')?.decoded.params.status;
    if (status === Status.AsPending || status === Status.AsInactive) holding = true;
    if (status === Status.AsActive || received(moment, 'ASPUP') || received(moment, 'ASPUP_ACK')) holding = false;
    const kept = all.filter((effect) => !(holding && isSend(effect, 'DATA')));
    held += all.length - kept.length;
    return kept;
  };
  const run = await runSuite(
    plant(referenceProfile('m3ua', role), { effects }),
    tourOnly('tour/one-asp/active'),
    options,
  );
  expect(held).toBeGreaterThan(0);
  expect(findingsOf(run)).toEqual([]);
});

test('an M2UA gateway that sends Data once an inactive ASP has brought a link up is named', async () => {
  const effects = (all, moment) => {
    const request = received(moment, 'STATE_REQ');
    if (request?.decoded.params.state !== LinkState.EmergencySet) return all;
    const { interfaceId } = request.decoded.params;
    return [
      send(request.peer, 'STATE_CFM', request.decoded.params),
      send(request.peer, 'DATA', { interfaceId, data: new Uint8Array(8) }),
    ];
  };
  const sut = plant(referenceProfile('m2ua', 'sgp'), { effects });
  const run = await runSuite(sut, tourOnly('tour/one-asp/inactive'), options);
  expect(findingsOf(run).map(({ requirement }) => requirement)).toEqual(['data-only-to-active-asp']);
});

test('a message that is never answered, and one that ends the association, cost only their own steps', async () => {
  const effects = (all, moment) =>
    received(moment, 'DUPU')
      ? [{ kind: 'close', peer: moment.input.peer, because: 'a fault' }]
      : all.filter((effect) => !isSend(effect, 'ASPDN_ACK'));
  const run = await runSuite(
    plant(gateway, { effects }),
    tourOnly('tour/one-asp/inactive', 'tour/one-asp/active'),
    options,
  );
  expect(findingsOf(run).map(({ requirement }) => requirement)).toEqual(['asp-down-acknowledged']);
  expect(run.transitions!.covered).toBeGreaterThan(0.95 * run.transitions!.total);
});

test('with no way to send traffic, the tour credits no requirement about traffic', async () => {
  const sut = inProcessSut(referenceProfile('m3ua', 'sgp', { features: { aspIdRequired: true, registration: true } }));
  const { has } = sut.actions;
  sut.actions.has = (name) => name !== 'send' && name !== 'delivered' && has(name);
  const run = await runSuite(sut, tourOnly('tour/override/active-inactive'), options);
  expect(otherThan(run, 'pass')).toEqual([]);
  const standing = (id) => run.requirements.find((each) => each.id === id)!.standing;
  expect(['traffic-reaches-active-asp', 'inactive-asp-gets-no-traffic'].map(standing)).toEqual([
    'not established',
    'not established',
  ]);
});

test('a written case sees that a refused ASP Active was carried out, and no later case fails for it', async () => {
  const effects = (all, moment) => {
    const peer = moment.state.peers.find(({ id }) => id === received(moment, 'ASPAC')?.peer);
    if (peer?.up && peer.active.length === 0 && all.some((effect) => isSend(effect, 'ERR'))) {
      peer.active = [...peer.member];
      for (const server of peer.member) moment.state.servers[server].state = 'active';
    }
    return all;
  };
  const run = await runSuite(plant(gateway, { effects }), writtenSuite, {
    ...options,
    only: ['asptm/active-unknown-key', 'asptm/active-two-unknown-keys'],
  });
  const named = findingsOf(run).filter(({ message }) => message.startsWith('After ASP Active'));
  expect(named).toMatchObject([{ requirement: 'inactive-asp-gets-no-traffic' }]);
});
