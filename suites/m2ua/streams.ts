// The streams of M2UA: sections 1.5.4.1, 3.3.3.1, 4.1.1 and 4.2.1.
import { expectTakenOrRefused, readyToVary, rehearse } from '../common/controls.js';
import { FEWEST_STREAMS, otherStream } from '../common/steps.js';
import { acknowledge, ErrorCode, LinkState, obtainRequest, purpose, Status, type Peer, type Purpose } from '../kit.js';
import { activeLink, LinkUnderTest } from './steps.js';

const HARMLESS = { state: LinkState.EmergencyClear };

export const streams: Purpose[] = [
  purpose({
    id: 'streams/link-keeps-its-stream',
    summary: 'The confirms of one link keep to one stream, which is not stream 0.',
    covers: ['link-keeps-its-stream', 'traffic-not-on-stream-0'],
    roles: ['sgp'],
    needs: { keys: true, streams: true },
    async run(context) {
      const link = await activeLink(context);
      otherStream(context, link.asp);
      let first: number | undefined;
      for (let count = 0; count < 4; count++) {
        link.send('STATE_REQ', HARMLESS);
        const observed = await link.asp.expect('STATE_CFM', {}, { because: 'state-request-confirmed' });
        if (first !== undefined)
          context.check(observed.stream === first, 'The confirms of one link were spread over several streams', {
            observed,
          });
        first ??= observed.stream;
      }
    },
  }),
  purpose({
    id: 'streams/fewest-for-links',
    summary: 'On an association of only two streams, a request for each link is confirmed, off stream 0.',
    covers: ['state-request-confirmed', 'traffic-not-on-stream-0'],
    needs: { keys: true, streams: true },
    async run(context) {
      const confirmEach = async (asp: Peer): Promise<void> => {
        for (const key of context.server.keys.slice(0, 4)) {
          const link = new LinkUnderTest(context, asp, key);
          link.send('STATE_REQ', HARMLESS);
          await link.expect('STATE_CFM');
        }
      };
      await rehearse(context, async () => confirmEach(await context.peers.active()));
      await confirmEach(await context.peers.active(FEWEST_STREAMS));
    },
  }),
  purpose({
    id: 'streams/asptm-follows-traffic',
    summary: "The SUT's ASPTM messages travel on a stream that can carry the traffic of their AS, not on stream 0.",
    covers: ['asptm-follows-traffic-stream'],
    needs: { keys: true, streams: true },
    async run(context) {
      const peer = await context.peers.inactive();
      const stream = otherStream(context, peer);
      const observed = await context.exchange.setup(async () => {
        if (context.profile.role === 'sgp') {
          peer.send('ASPAC', {}, { stream });
          return peer.expect('ASPAC_ACK');
        }
        const request = await obtainRequest(context.exchange, peer, 'ASPAC');
        acknowledge(peer, request);
        return request;
      });
      context.check(observed.stream !== 0, 'An ASPTM message was sent on stream 0, which carries no traffic', {
        observed,
      });
    },
  }),
  purpose({
    id: 'streams/maup-on-stream-0',
    summary: 'A MAUP message on stream 0, where it should not be, is carried out or refused, and does not vanish.',
    covers: ['error-invalid-stream'],
    roles: ['sgp'],
    needs: { keys: true, streams: true },
    async run(context) {
      const link = await activeLink(context);
      otherStream(context, link.asp);
      await context.exchange.setup(async () => {
        link.send('STATE_REQ', HARMLESS);
        await link.asp.expect('STATE_CFM');
      });
      link.asp.send('STATE_REQ', HARMLESS, { stream: 0 });
      await expectTakenOrRefused(context, link.asp, 'STATE_CFM', { whenRefused: 'error-invalid-stream' });
    },
  }),
  purpose({
    id: 'streams/asp-up-on-data-stream',
    summary:
      'An ASP Up on a stream other than 0 is acknowledged or draws Invalid Stream Identifier, and does not vanish.',
    covers: ['error-invalid-stream'],
    roles: ['sgp'],
    needs: { streams: true },
    async run(context) {
      const asp = await readyToVary(context, 'ASPUP');
      asp.send('ASPUP', {}, { stream: otherStream(context, asp) });
      await expectTakenOrRefused(context, asp, 'ASPUP_ACK', { whenRefused: 'error-invalid-stream' });
    },
  }),
  purpose({
    id: 'streams/notify-on-data-stream',
    summary: 'A Notify on a stream other than 0 draws Invalid Stream Identifier.',
    covers: ['error-invalid-stream'],
    roles: ['asp'],
    needs: { streams: true },
    async run(context) {
      const gateway = await context.peers.active();
      gateway.send('NTFY', { status: Status.AsActive }, { stream: otherStream(context, gateway) });
      await gateway.expectError(ErrorCode.InvalidStreamIdentifier);
    },
  }),
];
