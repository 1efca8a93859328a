// An IPSP's own requests, in either exchange model: section 4.3 of RFC 4666 and RFC 3868.
import { expiryWindow } from '../../harness/reference/tolerance.js';
import type { Request } from '../../harness/runner/answering.js';
import { purpose, Status, type Arrival, type Context, type Peer, type Purpose } from '../kit.js';
import { ACTION_FOR, grant, NAME_OF, needsFor, ownRequest, readyFor, REQUESTS } from './ipsp-steps.js';

const ROLES = ['ipsp'] as const;

/** Recognises the same request again, as against one for another AS. */
function repeats(first: Arrival): (message: Pick<Arrival, 'params'>) => boolean {
  return ({ params }) => String(params.routingContext) === String(first.params.routingContext);
}

/** A request after which the SUT has had no other ground to send it than T(ack). */
function timedRequest(context: Context, peer: Peer, type: Request): Promise<Arrival> {
  return context.exchange.setup(async () => {
    const request = await ownRequest(context, peer, type);
    if (type !== 'ASPAC') return request;
    // Each half of the exchange of ASP Up may prompt one.
    await peer.alive();
    return peer.take(type, repeats(request)) ?? request;
  });
}

const ownRequests = REQUESTS.flatMap((type) => {
  const [action, name] = [ACTION_FOR[type], NAME_OF[type]];
  return [
    purpose({
      id: `ipsp/sends-${action}`,
      summary: `An IPSP sends a well-formed ${name} when management wants it, and takes the acknowledgement.`,
      covers: ['asp-follows-management'],
      roles: ROLES,
      needs: needsFor(type),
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
      needs: needsFor(type),
      async run(context) {
        const peer = await readyFor(context, type);
        const request = await context.exchange.setup(() => ownRequest(context, peer, type));
        peer.send(type);
        grant(context, peer, request);
        await peer.expect(`${type}_ACK`);
      },
    }),
    purpose({
      id: `ipsp/${action}-not-resent-early`,
      summary: `An unanswered ${name} is not sent again before T(ack) has run out.`,
      covers: ['ack-timer-paces-requests'],
      roles: ROLES,
      needs: { ...needsFor(type), waits: ({ timers }) => timers.ack },
      async run(context) {
        const peer = await readyFor(context, type);
        const first = await timedRequest(context, peer, type);
        const { earliest } = expiryWindow(context.profile.timers.ack, context.profile.patience);
        const again = await peer.maybe(type, repeats(first), first.at + earliest - context.exchange.clock.now());
        if (!again) return peer.alive();
        const text = `The request was sent again after ${Math.round(again.at - first.at)} ms, before T(ack) had run out`;
        context.check(again.at - first.at >= earliest, text, { observed: again });
      },
    }),
    purpose({
      id: `ipsp/${action}-resent`,
      summary: `An IPSP that claims to resend sends an unanswered ${name} again each time that T(ack) runs out.`,
      covers: ['ack-timer-resends'],
      roles: ROLES,
      needs: { ...needsFor(type), features: { retransmission: true }, waits: ({ timers }) => 2 * timers.ack },
      async run(context) {
        const { timers, patience } = context.profile;
        const peer = await readyFor(context, type);
        const first = await timedRequest(context, peer, type);
        const next = (): Promise<Arrival> =>
          peer.expect(type, repeats(first), { within: context.latest(timers.ack) + patience.reply });
        const second = await next();
        context.checkTimer('T(ack)', timers.ack, first, second);
        const third = await next();
        context.checkTimer('T(ack)', timers.ack, second, third);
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
