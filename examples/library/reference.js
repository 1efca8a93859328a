// Asks the reference what a gateway does with ASP Up, and has the oracle judge one that stays silent.
import { builtInSuite, createMachine, decode, encode, m3ua, Oracle, referenceProfile } from 'sigspec';

const machine = createMachine(referenceProfile('m3ua', 'sgp'));
const bytes = encode(m3ua, { type: 'ASPUP', params: { aspId: 1 } });

const state = machine.initial();
const preferred = { now: 0, choose: () => 0 };
machine.step(state, { kind: 'connected', peer: 1, streams: 2 }, preferred);
const effects = machine.step(state, { kind: 'received', peer: 1, decoded: decode(m3ua, bytes), stream: 0 }, preferred);
for (const effect of effects ?? [])
  if (effect.kind === 'send' && effect.need === 'required') console.log(`${effect.message.type}: ${effect.because}`);

const oracle = new Oracle({
  machine,
  catalogue: builtInSuite.catalogue('m3ua'),
  report: ({ finding }) => console.log(`RFC ${finding.rfc}, ${finding.section}: ${finding.message}`),
});
oracle.connected(1, { streams: 2 }, 0);
oracle.sent(1, { bytes, stream: 0, ppid: 3 }, 0, { bytes });
oracle.settle(2000);
