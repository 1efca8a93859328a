// What a session does once the SUT has shown that it answers every probe, and in order.
import { describe, expect, test } from 'vitest';
import { Session } from '../../generators/campaign/session.js';
import { sendStep, type Step } from '../../generators/script.js';
import { InputSet } from '../../generators/input-set.js';
import { createMachine } from '../../harness/reference/machine.js';
import { inProcessSut } from '../../harness/sut/in-process.js';
import { fromHex, toHex } from '../../harness/support/bytes.js';
import { Framer } from '../../harness/transport/framer.js';
import { catalogueOf } from '../../suites/catalogue.js';
import { smallProfile } from './support.js';

const manner = { patience: 300 };
const odd = (hex: string) => sendStep(0, { bytes: fromHex(hex), origin: { type: 'ASPIA', anomaly: 'any' } }, true);
const REPEATED_PARAMETER = odd('01000402 00000018 00060008 00000001 00060008 00000001');
const WRONG_VERSION = odd('02000401 00000008');
const BROKEN_FRAMING = odd('01000402 00000004');

/** A session with a reference that takes any version, and the types of the messages in each write that it reads. */
async function warmSession(kind: 'tcp' | 'sctp-udp') {
  const profile = smallProfile('m3ua', 'sgp', { transport: { kind } });
  const reference = createMachine(profile);
  const step = (state, input, environment) => {
    const defects = input.decoded?.defects.filter((defect) => defect.kind !== 'version');
    return reference.step(state, defects ? { ...input, decoded: { ...input.decoded, defects } } : input, environment);
  };
  const writes: string[][] = [];
  const wrap = (association) => {
    const attach = association.attach.bind(association);
    const framer = new Framer();
    association.attach = ({ packet, closed }) =>
      attach({
        closed,
        packet({ bytes }) {
          framer.push(Buffer.from(bytes));
          writes.push([]);
          for (let next = framer.next(); typeof next !== 'string'; next = framer.next()) {
            writes.at(-1)!.push(`${next[2]}.${next[3]}`);
            packet({ bytes: next });
          }
        },
      });
    return association;
  };
  const sut = inProcessSut(profile, { machine: { ...reference, step }, ...(kind === 'tcp' && { streams: 0, wrap }) });
  if (kind === 'tcp') Object.assign(sut.transport, { description: 'TCP' });
  const inputSet = new InputSet(sut.machine.config);
  const session = new Session(sut, inputSet, catalogueOf('m3ua'), new AbortController().signal);
  await session.open();
  const play = (state, ...steps: Step[]) => session.play([{ do: 'reach', peer: 0, state }, ...steps], manner);
  for (const state of ['active', 'down', 'inactive', 'down'])
    for (let count = 0; count < 150; count++) await play(state, sendStep(0, inputSet.usual('BEAT')));
  expect(session.judge.findings).toEqual([]);
  writes.length = 0;
  return { session, inputSet, play, writes };
}

describe.each(['sctp-udp', 'tcp'] as const)('in a burst over %s', (kind) => {
  test('a reply is held against its own input, whatever garbage came before or after', async () => {
    const { session, play } = await warmSession(kind);
    await play('inactive', REPEATED_PARAMETER, WRONG_VERSION, REPEATED_PARAMETER, BROKEN_FRAMING);
    expect(session.judge.findings).toMatchObject([
      { requirement: 'error-invalid-version', stimulus: toHex(WRONG_VERSION.bytes) },
    ]);
  });
});

test('over TCP, the handshake, the inputs and their probes share one write, and are all suspects', async () => {
  const { session, inputSet, play, writes } = await warmSession('tcp');
  await play('active', REPEATED_PARAMETER, sendStep(0, inputSet.usual('DAUD')), sendStep(0, inputSet.usual('ASPIA')));
  expect(writes).toEqual([['3.1', '4.1', '3.3', '4.2', '3.3', '2.3', '3.3', '4.2', '3.3']]);
  expect(session.history.suspects).toBe(5);
  expect(session.history.steps.slice(-5).map((step) => step.do === 'send' && step.sentIn)).toEqual([
    'down',
    'inactive',
    'active',
    expect.any(String),
    expect.any(String),
  ]);
  expect(session.judge.findings).toEqual([]);
});

test('over TCP, the answers to a burst are awaited before an input that breaks the framing', async () => {
  const { play, writes } = await warmSession('tcp');
  await play('down', REPEATED_PARAMETER, BROKEN_FRAMING);
  expect(writes.slice(0, 2)).toEqual([['4.2', '3.3'], []]);
});
