// An IPSP's own requests, in either exchange model: section 4.3 of RFC 4666 and RFC 3868.
import { purpose, Status, type Purpose } from '../kit.js';
import { GOALS, pastAck, REQUESTS } from './asp-steps.js';
import { credit, expectWithheld, hasHabit, proveRequest } from './controls.js';
import { reportCongestion } from './destinations.js';
import { grant, ownExchange, ownRequest, readyFor } from './ipsp-steps.js';

const ROLES = ['ipsp'] as const;

const ownRequests = GOALS.flatMap((action) => {
  const { type, name, needs } = REQUESTS[action];
  return [
    purpose({
      id: `ipsp/sends-${action}`,
      summary: `An IPSP sends a well-formed ${name} when management wants it, and takes the acknowledgement.`,
      covers: ['asp-follows-management'],
      roles: ROLES,
      needs,
      async run(context) {
        const peer = await readyFor(context, type);
        grant(context, peer, await ownRequest(context, peer, type));
        await peer.expectNone('ERR', {}, { because: 'error-answers-an-error-event' });
      },
    }),
    purpose({
      id: `ipsp/crossing-${action}`,
      summary: `An ${name} that crosses the IPSP's own is acknowledged.`,
      covers: ['ipsp-either-end-starts'],
      symptoms: [`asp-${action}-acknowledged`, `asp-${action}-repeat-acknowledged`],
      needs,
      async run(context) {
        await proveRequest(context, type);
        const peer = await readyFor(context, type);
        const request = await context.exchange.setup(() => ownRequest(context, peer, type));
        peer.send(type);
        grant(context, peer, request);
        await peer.expect(`${type}_ACK`);
      },
    }),
  ];
});

export const ipsp: Purpose[] = [
  ...ownRequests,
  purpose({
    id: 'ipsp/waits-for-up-ack',
    summary: 'An IPSP whose ASP Up is unanswered does not ask to be active.',
    covers: ['ipsp-waits-for-up'],
    async run(context) {
      const { exchange, profile } = context;
      const eager = await hasHabit(context, 'asks by itself to be active once it is up', async () => {
        const up = await readyFor(context, 'ASPUP');
        await ownExchange(context, up, 'ASPUP');
        if (profile.features.doubleExchange !== false) await context.peers.up(up);
        return Boolean(await up.maybe('ASPAC', undefined, profile.patience.reply));
      });
      if (!eager) context.skip('The IPSP did not ask by itself to be active, so its silence would show nothing');
      const peer = await readyFor(context, 'ASPUP');
      await exchange.setup(() => ownRequest(context, peer, 'ASPUP'));
      await expectWithheld(context, peer, ['ASPAC', 'ASPIA'], undefined, { within: pastAck(context) });
    },
  }),
  purpose({
    id: 'ipsp/connects-and-starts',
    summary: 'An IPSP that establishes the association sends ASP Up on it.',
    covers: ['ipsp-that-connects-starts'],
    needs: { unless: (_, { profile }) => (profile.transport.listen ? undefined : 'Needs transport.listen: true') },
    async run(context) {
      const peer = await readyFor(context, 'ASPUP');
      // The RFC sets no time for it, so an IPSP that waits for management is told to.
      if (context.exchange.sut.actions.has('up') && !context.profile.features.initiates)
        await ownRequest(context, peer, 'ASPUP');
      else await peer.expect('ASPUP', {}, { within: context.profile.patience.connect });
      credit(context);
    },
  }),
  purpose({
    id: 'ipsp/notify-accepted',
    summary: 'A Notify from the peer IPSP draws no Error.',
    covers: ['ipsp-notify-accepted'],
    symptoms: ['error-answers-an-error-event'],
    async run(context) {
      const peer = await readyFor(context, 'ASPIA');
      const own = peer.half?.trafficKeys;
      peer.send('NTFY', { status: Status.AsActive, ...(own && context.config.scope.write(own)) });
      await peer.expectNone('ERR');
    },
  }),
  purpose({
    id: 'ipsp/congestion-from-peer',
    summary: 'An IPSP that is told of congestion at its peer does not refuse SCON as such.',
    covers: ['congestion-report-accepted', 'ipsp-may-report-congestion'],
    roles: ROLES,
    run: reportCongestion,
  }),
];
