import { encode, Status, tables, toFrame, writeFrame } from '../../harness/codec/index.js';
import { Oracle } from '../../harness/oracle/oracle.js';
import { resolveProfile } from '../../harness/profile/load.js';
import { createMachine } from '../../harness/reference/machine.js';
import { catalogueOf } from '../../suites/catalogue.js';

export const RC = { routingContext: [10] };

/** An oracle with one peer connected, fed by hand. By default the SUT is a gateway with two ASes. */
export function watch(protocol = 'm3ua', { unknown = false, anonymous = false, streams = 4, ...settings } = {}) {
  const applicationServers = [10, 20]
    .map((routingContext) => ({ routingContext, trafficMode: 'override', asps: anonymous ? undefined : [{ id: 1 }] }))
    .slice(0, unknown ? 1 : 2);
  const machine = createMachine(
    resolveProfile({
      protocol,
      role: 'sgp',
      transport: { kind: 'sctp' },
      applicationServers,
      timers: { recovery: '2s' },
      ...settings,
    }),
  );
  const state = machine.initial();
  if (unknown) state.servers[0].state = 'unknown';
  const found: string[] = [];
  const judgements = [];
  const held = new Map<string, unknown>();
  const oracle = new Oracle({
    machine,
    state,
    catalogue: catalogueOf(protocol),
    report: (judgement) => (found.push(judgement.finding.requirement), judgements.push(judgement)),
    withdraw: ({ requirement }) => void found.splice(found.indexOf(requirement), 1),
    held: (requirement, event) => held.set(requirement, event),
  });
  const table = tables[protocol];
  const envelope = (stream: number) => (streams > 0 ? { stream, ppid: table.ppid } : {});
  let now = 0;
  oracle.connected(1, { streams }, now);
  const talk = {
    oracle,
    found,
    judgements,
    /** By requirement, the latest event that was held against it. */
    held,
    /** Each event that went to the SUT. */
    sent: [] as { type: string; bytes: Uint8Array }[],
    /** The event that the latest message answers. */
    cause: undefined,
    at: (time) => ((now = time), talk),
    send(type, params = {}, edit = (frame) => frame, stream = 0) {
      const frame = toFrame(table, { type, params });
      edit(frame);
      const event = { type, bytes: writeFrame(frame) };
      talk.sent.push(event);
      oracle.sent(1, { bytes: event.bytes, ...envelope(stream) }, now, event);
      return talk;
    },
    get: (type, params = {}, stream = 0, more = {}) => talk.getBytes(encode(table, { type, params }), stream, more),
    getBytes(bytes, stream = 0, more = {}) {
      talk.cause = oracle.received(1, { bytes, ...envelope(stream), ...more }, now, { bytes });
      return talk;
    },
    /** An Error, quoting the message that was sent at this place, counted from the end. */
    error: (errorCode, quotes?: number) =>
      talk.get('ERR', { errorCode, diagnostic: quotes && talk.sent.at(quotes)!.bytes.subarray(0, 40) }),
    beat: () => talk.send('BEAT').get('BEAT_ACK'),
    up: () => talk.send('ASPUP', { aspId: 1 }).get('ASPUP_ACK').get('NTFY', { status: Status.AsInactive }),
    active: () =>
      talk
        .up()
        .send('ASPAC', RC)
        .get('ASPAC_ACK', RC)
        .get('NTFY', { status: Status.AsActive, ...RC }),
    pending: () =>
      talk
        .active()
        .send('ASPIA', RC)
        .get('ASPIA_ACK')
        .get('NTFY', { status: Status.AsPending, ...RC }),
    end: () => (oracle.settle(now), found),
    texts: () => (talk.end(), judgements.map(({ finding }) => finding.message)),
  };
  return talk;
}
