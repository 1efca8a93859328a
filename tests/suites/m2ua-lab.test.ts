// An M2UA gateway as most labs have it: no actions, and a link that may be slow or dead.
import { expect, test } from 'vitest';
import type { MessageType } from '../../harness/codec/index.js';
import { runSuite } from '../../harness/runner/run.js';
import { writtenSuite as suite } from '../../suites/index.js';
import { referenceProfile } from '../../suites/reference-profiles.js';
import { otherThan } from './columns.js';
import { isSend, plant, received, send, type Fault } from './faults/kit.js';

const LAB = { applicationServers: [{ interfaceIds: [1] }], features: {}, registration: {}, unassignedAsp: undefined };
const only = ['link/*', 'link-audit/*', 'retrieval/*', 'data/*', 'interfaces/*'];

function run(fault: Partial<Fault>, changes = {}) {
  const sut = plant(referenceProfile('m2ua', 'sgp', { ...LAB, ...changes }), fault);
  sut.actions.has = (name) => name === 'start';
  return runSuite(sut, suite, { only });
}

const named = ({ cases }) => cases.flatMap(({ findings }) => findings.map(({ requirement }) => requirement));

function change(type: MessageType, to: (message) => object | undefined): Partial<Fault> {
  return {
    effects: (effects) =>
      effects.flatMap((effect) => {
        if (!isSend(effect, type)) return [effect];
        const message = to(effect.message);
        return message ? [{ ...effect, message: { ...effect.message, ...message } }] : [];
      }),
  };
}

const slow: Partial<Fault> = {
  effects(effects, moment) {
    const proving = moment.state.timers.find(({ name }) => name === 'proving');
    if (proving && received(moment, 'ESTABLISH_REQ')) proving.due = moment.now + 20_000;
    return effects;
  },
};
const dead: Partial<Fault> = { profile: (profile) => ({ ...profile, features: { liveLink: false } }) };

let correlationId = 0;
const chatty: Partial<Fault> = {
  effects(effects, moment) {
    const input = received(moment);
    if (!input || !moment.state.peers.some(({ id, active }) => id === input.peer && active.length > 0)) return effects;
    const data = input.decoded.params.data ?? Uint8Array.of(1, 2, 3, 4, 5, 6);
    return [
      send(input.peer, 'DATA', {
        interfaceId: [1],
        data,
        correlationId: input.decoded.type === 'DATA' ? ++correlationId : undefined,
      }),
      send(input.peer, 'STATE_IND', { interfaceId: [1], event: 2 }),
      ...effects,
    ];
  },
};

test.each([
  ['a sound link', {}, {}],
  ['a link that loops Data back and reports unasked', chatty, {}],
  ['a slow link that the profile allows for', slow, { patience: { alignment: '30s' } }],
  ['a dead link that the profile owns up to', dead, { features: { liveLink: false } }],
])('%s fails nothing', async (_, fault, changes) => {
  const result = await run(fault, changes);
  expect(otherThan(result, 'pass', 'skipped')).toEqual([]);
  expect(result.cases.filter(({ verdict }) => verdict === 'pass').length).toBeGreaterThan(30);
});

test('a link that reports its failure to align draws no finding, and the reason names the key', async () => {
  const result = await run(dead);
  expect(named(result)).toEqual([]);
  expect(result.cases.find(({ id }) => id === 'link/establish')).toMatchObject({
    verdict: 'inconclusive',
    reason: expect.stringContaining('features.liveLink'),
  });
});

const CONFIRMS: [MessageType, string][] = [
  ['ESTABLISH_CFM', 'establish-confirmed'],
  ['RELEASE_CFM', 'release-confirmed'],
  ['STATE_CFM', 'state-request-confirmed'],
  ['RETRIEVAL_CFM', 'retrieval-confirmed'],
  ['RETRIEVAL_COMPLETE_IND', 'retrieval-completed'],
  ['DATA_ACK', 'data-ack-sent'],
];

test.each(CONFIRMS)('%s is missed if it is dropped, replaced, or on another link', async (type, requirement) => {
  const others = [
    () => undefined,
    () => ({ type: 'STATE_IND', params: { interfaceId: [1], event: 2 } }),
    () => ({ type: type === 'RELEASE_CFM' ? 'ESTABLISH_CFM' : 'RELEASE_CFM', params: { interfaceId: [1] } }),
    () => ({ type: 'ERR', params: { errorCode: 7 } }),
  ];
  for (const other of others) expect(named(await run(change(type, other)))).toContain(requirement);
  const astray = await run(change(type, ({ params }) => ({ params: { ...params, interfaceId: [2] } })));
  expect(named(astray)).toContain(type === 'ESTABLISH_CFM' ? requirement : 'maup-names-its-link');
});

test.each(Array.from({ length: 11 }, (_, state) => state))(
  'a wrong State Confirm for State %i is found',
  async (state) => {
    const fault = change('STATE_CFM', ({ params }) => ({
      params: { ...params, state: params.state === state ? (state + 1) % 11 : params.state },
    }));
    expect(new Set(named(await run(fault)))).toEqual(new Set(['state-confirm-reflects-state']));
  },
);
