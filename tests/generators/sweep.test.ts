import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MESSAGE_ANOMALIES, PARAMETER_ANOMALIES } from '../../generators/anomalies/index.js';
import { keepsFraming } from '../../harness/sut/framing.js';
import { plan } from '../../generators/plan.js';
import { sendsOf, STATES } from '../../generators/script.js';
import { malformedArbitrary, sequenceArbitrary } from '../../generators/sequences.js';
import { InputSet } from '../../generators/input-set.js';
import { decode, m3ua, PROTOCOL_NAMES } from '../../harness/codec/index.js';
import { createMachine } from '../../harness/reference/machine.js';
import { toHex } from '../../harness/support/bytes.js';
import { referenceProfile } from '../../suites/reference-profiles.js';

const inputSetOf = (protocol) => new InputSet(createMachine(referenceProfile(protocol, 'sgp')).config);
const inputSets = Object.fromEntries(PROTOCOL_NAMES.map((protocol) => [protocol, inputSetOf(protocol)]));

function first(count: number, inputSet: InputSet, options) {
  const scripts = plan(inputSet, options);
  return Array.from({ length: count }, () => scripts.next().value);
}

describe.each(PROTOCOL_NAMES)('the sweep of %s', (protocol) => {
  const inputSet = inputSets[protocol]!;
  const { table } = inputSet.config;

  test('starts from valid messages, and its anomalies show every kind of defect', () => {
    const kinds = new Set();
    for (const { origin, input } of inputSet.mutants) {
      const { defects } = decode(table, input.bytes);
      if (!origin.anomaly && origin.tag === undefined) expect(defects, origin.type).toEqual([]);
      for (const { kind } of defects) kinds.add(kind);
    }
    const expected = `short-header version reserved message-length final-padding class type parameter-length value-length
      padding unknown-parameter unexpected-parameter repeated-parameter missing-parameter value`;
    expect([...kinds]).toEqual(expect.arrayContaining(expected.split(/\s+/)));
  });

  test('reaches its situations, and acts in them, by valid messages', () => {
    const inputs = inputSet.situations.flatMap(({ before, inputs, after }) => [
      ...sendsOf([...before, ...after]),
      ...inputs,
    ]);
    expect(inputs.length).toBeGreaterThan(100);
    expect(inputs.flatMap(({ bytes }) => decode(table, bytes).defects)).toEqual([]);
  });

  test('gives each parameter, nested ones too, each length from 0 to 3', () => {
    for (const tag of table.byTag.keys()) {
      const own = inputSet.mutants.filter(
        ({ origin }) => origin.tag === tag && /^length \d/.test(origin.anomaly ?? ''),
      );
      const hex = own.map(({ input }) => toHex(input.bytes)).join();
      for (const length of [0, 1, 2, 3]) expect(hex).toContain(`${tag.toString(16).padStart(4, '0')}000${length}`);
    }
  });

  test('touches every message, parameter and anomaly within its first scripts, in every state', () => {
    const scripts = first(600, inputSet, { seed: 3 }).filter(({ steps }) => steps.length === 2);
    for (const state of STATES) {
      const origins = scripts.flatMap(({ steps: [reach, send] }) => (reach.state === state ? [send.origin] : []));
      for (const part of ['type', 'tag', 'anomaly'])
        expect(new Set(origins.map((origin) => origin[part]))).toEqual(
          new Set(inputSet.mutants.map(({ origin }) => origin[part])),
        );
    }
  });
});

test('every anomaly applies to some protocol', () => {
  const used = new Set(Object.values(inputSets).flatMap(({ mutants }) => mutants.map(({ origin }) => origin.anomaly)));
  expect([...MESSAGE_ANOMALIES, ...PARAMETER_ANOMALIES].filter(({ name }) => !used.has(name))).toEqual([]);
});

describe('the plan', () => {
  const inputs = (options, inputSet = inputSets.m3ua!) =>
    first(400, inputSet, options).flatMap(({ steps }) =>
      sendsOf(steps).map(({ bytes }) => toHex(bytes.subarray(0, 80))),
    );

  test('is the same for one seed, and another for another', () => {
    expect(inputs({ seed: 7 }, inputSetOf('m3ua'))).toEqual(inputs({ seed: 7 }));
    expect(inputs({ seed: 8 })).not.toEqual(inputs({ seed: 7 }));
  });

  test('gives each message of a corpus to one shard, in every state', () => {
    const corpus = [1, 2, 3].map((octet) => Uint8Array.of(0xee, octet));
    const shares = [1, 2].map((index) =>
      inputs({ seed: 7, corpus, shard: { index, count: 2 } }).filter((hex) => hex.startsWith('ee')),
    );
    expect(shares).toEqual([
      ['ee01', 'ee03', 'ee01', 'ee03', 'ee01', 'ee03'],
      ['ee02', 'ee02', 'ee02'],
    ]);
  });
});

test('the exported arbitraries give anomalies, and sequences with drops and waits across associations', () => {
  const profile = referenceProfile('m3ua', 'sgp');
  const malformed = fc.sample(malformedArbitrary(profile), { seed: 1, numRuns: 200 });
  expect(malformed.filter(({ bytes }) => decode(m3ua, bytes).defects.length > 0).length).toBeGreaterThan(100);
  const steps = fc.sample(fc.noBias(sequenceArbitrary(profile)), { seed: 1, numRuns: 800 }).flat();
  expect(new Set(steps.map((step) => step.do))).toEqual(new Set(['reach', 'send', 'drop', 'wait']));
  expect(new Set(sendsOf(steps).map(({ peer }) => peer))).toEqual(new Set([0, 1, 2]));
});

test('after one pass, the sweep comes in bursts', () => {
  const inputSet = inputSets.m3ua!;
  const shard = { index: 1, count: 100 };
  const bursts = first(1500, inputSet, { seed: 1, shard }).filter(({ sort }) => sort === 'malformed burst');
  expect(bursts.length).toBeGreaterThan(0);
  expect(sendsOf(bursts[0].steps).filter(({ burst, origin }) => burst && origin?.anomaly).length).toBeGreaterThan(15);
});

test('over TCP, an input that breaks the framing ends its burst, in one of the three states', () => {
  const inputSet = new InputSet(
    createMachine({ ...inputSets.m3ua!.config.profile, transport: { kind: 'tcp' } }).config,
  );
  const scripts = first(2500, inputSet, { seed: 1, shard: { index: 1, count: 20 } });
  const bursts = scripts.filter(({ sort }) => sort === 'malformed burst').map(({ steps }) => sendsOf(steps));
  const breaking = bursts.map((steps) => steps.filter(({ bytes }) => !keepsFraming(bytes)));
  for (const [index, last] of breaking.entries())
    expect(bursts[index].slice(bursts[index].length - last.length)).toEqual(last);
  for (let start = 0; start < 30; start += 3) {
    const thrice = bursts[start].filter((step) => bursts[start + 1].includes(step));
    const once = bursts.slice(start, start + 3).flatMap((burst) => burst.filter((step) => !thrice.includes(step)));
    expect(thrice.length + once.length).toBe(24);
    expect(breaking[start].filter((step) => thrice.includes(step))).toEqual([]);
  }
  expect(breaking.slice(0, 30).flat().length).toBeGreaterThan(3);
});
