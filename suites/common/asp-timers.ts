// T(ack) on each request of an ASP, and a silent gateway: sections 4.3.4.1 to 4.3.4.6.
import { expiryWindow } from '../../harness/reference/tolerance.js';
import { catchUp } from '../../harness/runner/gateway.js';
import type { LateAssociation } from '../../harness/runner/sut.js';
import { formatDuration } from '../../harness/support/text.js';
import {
  accept,
  answerRequests,
  purpose,
  type Arrival,
  type Context,
  type Decoded,
  type MessageType,
  type Needs,
  type Peer,
  type Purpose,
} from '../kit.js';
import { forAsp, GOALS, requested, REQUESTS, type Goal } from './asp-steps.js';

const waitsFor = (periods: number): Needs => ({ waits: ({ timers }) => periods * timers.ack });

interface Timed {
  gateway: Peer;
  request: Arrival;
  /** Recognises the same request, and not one for another AS. */
  repeats(message: Decoded): boolean;
}

/** A request whose time is known, and after which the ASP has had no other ground to send it than T(ack). */
async function timed(context: Context, goal: Goal): Promise<Timed> {
  const { exchange, config } = context;
  let { gateway, request } = await requested(context, goal);
  // The first messages of an association that had to wait for its case bear the wrong time.
  for (let tries = 0; goal === 'up' && (gateway.association as LateAssociation).stale; tries++) {
    if (tries === 2) context.inconclusive('Setting up: each association had been waiting for some time');
    await exchange.setup(() => gateway.close());
    ({ gateway, request } = await requested(context, goal));
  }
  const keys = String(config.scope.read(request.params));
  const repeats = ({ params }: Decoded): boolean => String(config.scope.read(params)) === keys;
  // The Notify that follows the ASP Up Ack may prompt one more ASP Active.
  if (goal === 'active') {
    await catchUp(exchange, gateway);
    request = gateway.take('ASPAC', repeats) ?? request;
  }
  exchange.waited = true;
  return { gateway, request, repeats };
}

export const aspTimers: Purpose[] = forAsp([
  ...GOALS.flatMap((goal) => {
    const { type, name, needs } = REQUESTS[goal];
    return [
      purpose({
        id: `ack-timer/${goal}-not-resent-early`,
        summary: `An ${name} that is not answered is not sent again before T(ack) has run out.`,
        covers: ['ack-timer-paces-requests'],
        needs: { ...needs, ...waitsFor(1) },
        async run(context) {
          const { exchange, profile, check } = context;
          const { gateway, request, repeats } = await timed(context, goal);
          const { earliest } = expiryWindow(profile.timers.ack, profile.patience);
          const observed = await gateway.maybe(type, repeats, request.at + earliest - exchange.clock.now());
          const took = (observed?.at ?? Infinity) - request.at;
          check(
            took >= earliest,
            `T(ack) is ${formatDuration(profile.timers.ack)}, and the request came again after ${formatDuration(observed ? took : 0)}`,
            { observed, expected: `No sooner than after ${formatDuration(earliest)}` },
          );
          if (observed) return;
          // A silence counts only from an ASP that is still there.
          if (goal === 'up') await exchange.setup(() => accept(exchange, gateway, request));
          await gateway.alive();
        },
      }),
      purpose({
        id: `ack-timer/${goal}-resent`,
        summary: `An ${name} that is not answered is sent again each time that T(ack) runs out.`,
        covers: ['ack-timer-resends', 'ack-timer-paces-requests'],
        needs: { ...needs, ...waitsFor(2), features: { retransmission: true } },
        async run(context) {
          const { profile, latest, checkTimer } = context;
          const { ack } = profile.timers;
          const { gateway, request, repeats } = await timed(context, goal);
          let previous = request;
          for (let round = 0; round < 2; round++) {
            const next = await gateway.expect(type, repeats, { within: latest(ack) + profile.patience.reply });
            const because = next.at - previous.at < ack ? 'ack-timer-paces-requests' : 'ack-timer-resends';
            checkTimer('T(ack)', ack, previous, next, because);
            previous = next;
          }
        },
      }),
    ];
  }),
  ...(['up', 'active'] as const).map((goal) =>
    purpose({
      id: `ack-timer/${goal}-stopped-by-ack`,
      summary: `An ${REQUESTS[goal].name} that has been acknowledged is not sent again when T(ack) would have run out.`,
      covers: ['ack-ends-resending'],
      needs: waitsFor(1),
      async run(context) {
        const { exchange, profile, latest } = context;
        const { gateway, request, repeats } = await timed(context, goal);
        // An ASP whose next request went unanswered might start again from the beginning.
        if (goal === 'up') answerRequests(gateway, ['ASPAC']);
        await accept(exchange, gateway, request);
        await catchUp(exchange, gateway);
        gateway.inbox = [];
        await gateway.expectNone(REQUESTS[goal].type, repeats, { within: latest(profile.timers.ack) });
      },
    }),
  ),
  purpose({
    id: 'heartbeat/silent-gateway-tried-again',
    summary: 'An ASP that has given up a silent gateway tries to reach it again, by a new association or by ASP Up.',
    covers: ['asp-reconnects-after-silence'],
    needs: {
      features: { heartbeat: true },
      waits: ({ timers }) => 3 * timers.beat,
      unless: (_server, { profile }) =>
        profile.transport.listen ? undefined : 'Needs an ASP that begins the association: transport.listen: true',
    },
    async run({ peers, exchange, profile, latest, check }) {
      const { timers, patience } = profile;
      const gateway = await peers.active();
      for (const type of Object.keys(gateway.reflexes) as MessageType[]) gateway.reflexes[type] = undefined;
      exchange.waited = true;
      const again = await gateway.maybe('ASPUP', undefined, latest(3 * timers.beat) + patience.reply);
      const tried = again !== undefined || (await exchange.sut.awaitCaller(patience.connect, exchange.signal));
      check(tried, 'The ASP made no attempt to reach its gateway again');
    },
  }),
]);
