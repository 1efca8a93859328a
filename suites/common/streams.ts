// Streams and the payload protocol identifier.
import { dataStream } from '../../harness/reference/streams.js';
import { ErrorCode, purpose, type Context, type Peer, type Purpose } from '../kit.js';
import { expectTraffic, retype } from './steps.js';

/** A stream other than 0, if the association has one. */
export function otherStream({ skip }: Context, peer: Peer): number {
  return dataStream(peer.association.streams) || skip('Needs a SUT that accepts more than one inbound stream');
}

export const streams: Purpose[] = [
  purpose({
    id: 'streams/management-and-ppid',
    summary:
      "Management messages travel on stream 0, and all messages under the protocol's payload protocol identifier.",
    covers: ['management-on-stream-0', 'ppid-names-protocol', 'ppid-is-no-other'],
    needs: { streams: true },
    async run({ peers, exchange }) {
      const peer = await peers.active();
      // An Error about a message on another stream belongs on stream 0 too.
      await exchange.setup(async () => {
        peer.send('BEAT', {}, { ...retype(99, 1), stream: dataStream(peer.association.streams) });
        await peer.maybe('ERR');
      });
    },
  }),
  purpose({
    id: 'streams/ppid-unspecified-accepted',
    summary: 'A message with the payload protocol identifier 0, which a sender may use, is answered.',
    covers: ['ppid-zero-accepted'],
    symptoms: ['heartbeat-acknowledged'],
    needs: { streams: true },
    async run({ peers }) {
      const peer = await peers.inactive();
      await peers.echo(peer);
      peer.send('BEAT', {}, { ppid: 0 });
      await peer.expect('BEAT_ACK');
    },
  }),
  purpose({
    id: 'streams/heartbeat-on-data-stream',
    summary: 'A Heartbeat on a stream other than 0 is answered.',
    covers: ['heartbeat-acknowledged'],
    needs: { streams: true },
    async run(context) {
      const peer = await context.peers.active();
      peer.send('BEAT', {}, { stream: otherStream(context, peer) });
      await peer.expect('BEAT_ACK');
    },
  }),
  purpose({
    id: 'streams/asptm-on-data-stream',
    summary: 'ASP Active and ASP Inactive on a stream other than 0 are acknowledged.',
    covers: ['asptm-on-data-stream'],
    roles: ['sgp', 'ipsp'],
    needs: { streams: true, configured: true },
    async run(context) {
      const asp = await context.peers.inactive();
      for (const request of ['ASPAC', 'ASPIA'] as const) {
        asp.send(request, {}, { stream: otherStream(context, asp) });
        await asp.expect(`${request}_ACK`);
      }
    },
  }),
  purpose({
    id: 'streams/traffic-on-stream-0-refused',
    summary: 'Traffic on stream 0, where it must not be sent, draws Invalid Stream Identifier.',
    covers: ['error-invalid-stream'],
    protocols: ['m3ua', 'sua'],
    needs: { streams: true },
    async run(context) {
      const peer = await context.peers.active();
      otherStream(context, peer);
      context.sendTraffic(peer, {}, {}, { stream: 0 });
      await peer.expectError(ErrorCode.InvalidStreamIdentifier);
    },
  }),
  purpose({
    id: 'streams/flow-stays-in-sequence',
    summary: 'Traffic of one SLS or Sequence Control keeps to one stream and to its order, and off stream 0.',
    covers: ['flow-keeps-its-stream', 'traffic-not-on-stream-0'],
    needs: {
      traffic: true,
      unless: (_, { profile }) =>
        profile.protocol === 'sua' && !profile.features.class1 ? 'Needs features.class1: true' : undefined,
    },
    async run(context) {
      const peer = await context.peers.active();
      const far = await context.farSide();
      const sent = [];
      for (let index = 0; index < (far.peer ? 24 : 6); index++)
        sent.push(await far.send({ sls: [0, 5, 15][index % 3] }));
      const due = context.profile.role === 'asp' ? 'user-traffic-sent' : 'traffic-reaches-active-asp';
      const arrivals = [];
      for (const each of sent) arrivals.push(await expectTraffic(context, peer, each, due));
      arrivals.forEach((observed, index, all) => {
        const previous = all[index - 3] ?? observed;
        context.check(observed.stream === previous.stream, 'Traffic of one flow was spread over several streams', {
          observed,
        });
        context.check((observed.mark.index ?? 0) >= (previous.mark.index ?? 0), 'Traffic of one flow was reordered', {
          observed,
        });
      });
    },
  }),
];
