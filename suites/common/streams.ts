// Streams and the payload protocol identifier.
import { dataStream } from '../../harness/reference/streams.js';
import { ErrorCode, purpose, type Purpose } from '../kit.js';
import { readyInAnyRole } from './asp-steps.js';
import { ask, echoing, proveRequest, rehearse, vary, type Variation } from './controls.js';
import { checkSequence, FEWEST_STREAMS, otherStream, retype } from './steps.js';
import { BOTH_WAYS, everySls, expectTraffic, expectTrafficBothWays, trafficDue } from './traffic-steps.js';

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
    async run(context) {
      const peer = await echoing(context);
      await vary(context, (variation) => ask(peer, 'BEAT', variation), { ppid: 0 });
    },
  }),
  purpose({
    id: 'streams/heartbeat-on-data-stream',
    summary: 'A Heartbeat on a stream other than 0 is answered.',
    covers: ['heartbeat-acknowledged'],
    needs: { streams: true },
    async run(context) {
      const peer = await context.peers.active();
      await vary(context, (variation) => ask(peer, 'BEAT', variation), { stream: otherStream(context, peer) });
    },
  }),
  purpose({
    id: 'streams/asptm-on-data-stream',
    summary: 'ASP Active and ASP Inactive on a stream other than 0 are acknowledged.',
    covers: ['asptm-on-data-stream'],
    symptoms: [
      'asp-active-acknowledged',
      'asp-active-without-keys-answered',
      'asp-inactive-acknowledged',
      'asp-inactive-without-keys-answered',
    ],
    roles: ['sgp', 'ipsp'],
    needs: { streams: true, configured: true },
    async run(context) {
      const asp = await context.peers.inactive();
      const cycle = async (variation: Variation): Promise<void> => {
        for (const request of ['ASPAC', 'ASPIA'] as const) await ask(asp, request, variation);
      };
      await vary(context, cycle, { stream: otherStream(context, asp) });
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
      const peer = await readyInAnyRole(context, await context.peers.active());
      const far = await context.farSide();
      const sent = [];
      for (let index = 0; index < (far.peer ? 24 : 6); index++)
        sent.push(await far.send({ sls: [0, 5, 15][index % 3] }));

      const arrivals = [];
      for (const each of sent) arrivals.push(await expectTraffic(context, peer, each, trafficDue(context)));
      for (const flow of [0, 1, 2])
        checkSequence(
          context,
          arrivals.filter((_, index) => index % 3 === flow),
        );
    },
  }),
  purpose({
    id: 'streams/fewest-for-requests',
    summary: 'On an association of only two streams, an ASP comes up and goes active.',
    covers: ['asp-up-acknowledged', 'asp-active-acknowledged'],
    needs: { streams: true, configured: true },
    async run(context) {
      for (const type of ['ASPUP', 'ASPAC'] as const) await proveRequest(context, type);
      const asp = await context.peers.down(FEWEST_STREAMS);
      await ask(asp, 'ASPUP');
      await ask(asp, 'ASPAC', {}, 'asp-active-acknowledged');
    },
  }),
  purpose({
    id: 'streams/fewest-for-traffic',
    summary:
      'On an association of only two streams, traffic of any SLS gets through, off stream 0, each way that the profile can show.',
    covers: [...BOTH_WAYS, 'traffic-not-on-stream-0'],
    needs: { streams: true, traffic: true },
    async run(context) {
      const { peers } = context;
      await rehearse(context, async () => {
        const far = await context.farSide();
        await expectTrafficBothWays(context, await readyInAnyRole(context, await peers.active()), far);
      });
      const far = await context.farSide();
      const peer = await readyInAnyRole(context, await peers.active(FEWEST_STREAMS));
      await expectTrafficBothWays(context, peer, far, far.peer ? everySls(context) : [0, 1, 2, 15]);
    },
  }),
];
