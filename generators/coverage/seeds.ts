// Valid inputs to start from. Mutation alone would take days to find a handshake.
import { traceToPcapng } from '../../harness/capture/index.js';
import { encode, tables, type Table } from '../../harness/codec/index.js';
import { ACTION_NAMES, type Profile } from '../../harness/profile/profile.js';
import type { Run, TraceEvent } from '../../harness/results/results.js';
import { inProcessSut } from '../../harness/sut/in-process.js';
import { runSuite } from '../../harness/runner/run.js';
import { fromHex } from '../../harness/support/bytes.js';
import { VERSION } from '../../harness/support/package.js';
import { writtenSuite as suite } from '../../suites/index.js';
import { referenceProfile } from '../../suites/reference-profiles.js';
import { fullMessages, minimalMessage } from '../samples.js';
import { pcapSeeds } from './pcap-seeds.js';
import { writeScript, type ScriptStep } from './script.js';

/** jsfuzz cuts what it makes to this size. */
const MAX_INPUT = 4096;
const STREAMS = 17;

/** Every message of a protocol, bare and with every parameter. */
export function messageSeeds(table: Table): Uint8Array[] {
  return table.messages
    .flatMap(({ type }) => [minimalMessage(table, type), ...fullMessages(table, type)])
    .map((message) => encode(table, message));
}

/** sigspec's side of a case. */
function stepsOf(trace: readonly TraceEvent[]): ScriptStep[] {
  const peers = [...new Set(trace.flatMap(({ peer }) => peer ?? []))];
  const ours = trace.filter(({ kind }) => kind !== 'received' && kind !== 'note');
  return ours.flatMap(({ at, kind, peer = '', hex = '', stream = 0, text = '' }, index): ScriptStep[] => {
    const ms = at - (ours[index - 1]?.at ?? at);
    const wait: ScriptStep[] = ms >= 1 ? [{ kind: 'wait', ms }] : [];
    const link = peers.indexOf(peer);
    if (kind === 'opened') return [...wait, { kind: 'open', link, asp: Number(/\d+$/.exec(peer) ?? 1) - 1 }];
    if (kind === 'closed') return [...wait, { kind: 'close', link }];
    if (kind === 'sent') return [...wait, { kind: 'message', link, stream, bytes: fromHex(hex) }];
    const [word, ...pairs] = text.split(' ');
    const name = ACTION_NAMES.find((each) => each === word);
    if (!name || ['start', 'stop', 'alive', 'delivered'].includes(name)) return wait;
    const values = Object.fromEntries(pairs.map((pair) => pair.split('='))) as Record<string, string>;
    return [...wait, { kind: 'action', name, values }];
  });
}

/** What each written case sends, and each message after the way to the active state. */
export async function scriptSeeds(profiles: readonly Profile[]): Promise<Uint8Array[]> {
  const seeds: Uint8Array[] = [];
  for (const [index, profile] of profiles.entries()) {
    const { cases } = await runSuite(inProcessSut(profile), suite, { check: false });
    const active = cases.find(({ id }) => id === 'heartbeat/answered-while-active')?.trace ?? [];
    const preamble = stepsOf(
      active.slice(
        0,
        active.findIndex(({ kind, setup }) => kind === 'sent' && !setup),
      ),
    );
    const samples = messageSeeds(tables[profile.protocol]).map((bytes): ScriptStep[] => [
      ...preamble,
      { kind: 'message', link: 0, stream: bytes[2] === 1 || (bytes[2] ?? 0) > 5 ? 1 : 0, bytes },
    ]);
    for (const steps of [...cases.map(({ trace }) => stepsOf(trace)), ...samples])
      seeds.push(writeScript({ profile: index, streams: STREAMS, steps }));
  }
  return seeds.filter(({ length }) => length <= MAX_INPUT);
}

/** Our own pcapng files, and a pcap file for each link layer, IP version and transport. */
export async function captureSeeds(): Promise<Uint8Array[]> {
  const run = await runSuite(inProcessSut(referenceProfile('m3ua', 'sgp')), suite, { only: ['aspsm'] });
  const pcapng = (one: Run): Uint8Array =>
    Buffer.concat([...traceToPcapng({ version: 1, tool: { name: 'sigspec', version: VERSION }, runs: [one] })]);
  const traces = run.cases.map((result) => pcapng({ ...run, cases: [result] }));
  return [...traces.filter(({ length }) => length <= MAX_INPUT), ...pcapSeeds()];
}
