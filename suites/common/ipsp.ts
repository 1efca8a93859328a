// An IPSP's own requests, in either exchange model: section 4.3 of RFC 4666 and RFC 3868.
import { purpose, Status, type Purpose } from '../kit.js';
import { GOALS, REQUESTS } from './asp-steps.js';
import { grant, ownRequest, readyFor } from './ipsp-steps.js';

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
      const peer = await readyFor(context, 'ASPUP');
      await context.exchange.setup(() => ownRequest(context, peer, 'ASPUP'));
      await peer.expectNone(['ASPAC', 'ASPIA']);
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
    summary: 'An IPSP that is told of congestion at its peer takes or refuses the SCON, and goes on answering.',
    covers: ['ipsp-may-report-congestion'],
    async run({ peers, server, profile }) {
      const peer = await peers.active();
      const pointCode = server.pointCode ?? profile.pointCode ?? 1;
      for (const congestionLevel of [1, 0])
        peer.send('SCON', { affectedPointCode: [{ mask: 0, pointCode }], congestionLevel });
      await peer.alive();
    },
  }),
];
