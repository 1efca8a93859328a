// T(ack) on each request of an ASP or an IPSP: sections 4.3.4.1 to 4.3.4.4.
import { resends, timerOrigin } from '../../harness/profile/claims.js';
import { ackRule } from '../../harness/reference/asp/pursuit.js';
import { expiryWindow } from '../../harness/reference/tolerance.js';
import { formatDuration } from '../../harness/support/text.js';
import { catchUp } from '../../harness/tester/gateway.js';
import {
  accept,
  answerRequests,
  obtainRequest,
  purpose,
  type Arrival,
  type Context,
  type Decoded,
  type Needs,
  type Peer,
  type Purpose,
} from '../kit.js';
import { GOALS, proveUserTraffic, readyForTraffic, requested, REQUESTS, type Goal } from './asp-steps.js';
import { credit, expectWithheld } from './controls.js';
import { grant, ownRequest, readyFor } from './ipsp-steps.js';
import { allOf } from './steps.js';
import { checkExpiry, needsTimer } from './timer-steps.js';

/** The share of T(ack) after which a slow gateway answers. The rest is left for delay on the way. */
const LATE = 0.75;

interface Asked {
  peer: Peer;
  request: Arrival;
}

/** What differs between the roles. */
interface Part {
  /** A request that is not answered yet. */
  obtain(context: Context, goal: Goal): Promise<Asked>;
  acknowledge(context: Context, asked: Asked): Promise<unknown>;
}

const ASP: Part = {
  async obtain(context, goal) {
    const { gateway, request } = await requested(context, goal);
    return { peer: gateway, request };
  },
  acknowledge({ exchange }, { peer, request }) {
    // An ASP whose next request went unanswered might start again from the beginning.
    if (request.type === 'ASPUP') answerRequests(peer, ['ASPAC']);
    return accept(exchange, peer, request);
  },
};

const IPSP: Part = {
  async obtain(context, goal) {
    const { type } = REQUESTS[goal];
    const peer = await readyFor(context, type);
    return { peer, request: await ownRequest(context, peer, type) };
  },
  async acknowledge(context, { peer, request }) {
    if (request.type === 'ASPUP') peer.reflexes.ASPAC = (next) => grant(context, peer, next);
    grant(context, peer, request);
    await context.quiet();
  },
};

const partOf = ({ profile }: Context): Part => (profile.role === 'asp' ? ASP : IPSP);
const waitsFor = (periods: number): Needs => ({ waits: ({ timers }) => periods * timers.ack });

/** A resend is early only by the SUT's own word: what one request showed of T(ack) need not hold for another. */
const STATED: Needs = {
  unless: (_, { profile }) => (timerOrigin(profile, 'ack') === 'stated' ? undefined : 'Needs timers.ack'),
};

/** A request after which the SUT has had no other ground to send it than T(ack), and a test for the same again. */
function timed(context: Context, goal: Goal): Promise<Asked & { repeats(message: Decoded): boolean }> {
  const { exchange, config } = context;
  return exchange.setup(async () => {
    const { peer, request } = await partOf(context).obtain(context, goal);
    const keys = String(config.scope.read(request.params));
    const repeats = ({ params }: Decoded): boolean => String(config.scope.read(params)) === keys;
    exchange.waited = true;
    if (goal !== 'active') return { peer, request, repeats };
    // The Notify that follows ASP Up Ack, or the other half of a double exchange, may prompt one more ASP Active.
    await catchUp(exchange, peer);
    return { peer, request: peer.take('ASPAC', repeats) ?? request, repeats };
  });
}

function casesFor(goal: Goal): Purpose[] {
  const { type, name, needs } = REQUESTS[goal];
  return [
    purpose({
      id: `ack-timer/${goal}-not-resent-early`,
      summary: `An ${name} that is not answered is not sent again before T(ack) has run out.`,
      covers: [ackRule('paces', type)],
      needs: { ...needs, ...waitsFor(1), ...STATED },
      async run(context) {
        const { exchange, profile, check } = context;
        const { peer, request, repeats } = await timed(context, goal);
        const { earliest } = expiryWindow(profile.timers.ack, profile.patience);
        const observed = await peer.maybe(type, repeats, request.at + earliest - exchange.clock.now());
        const took = (observed?.at ?? exchange.clock.now()) - request.at;
        if (!observed && peer.closure) context.skip(`The SUT ended the association after ${formatDuration(took)}`);
        // A silence counts only from a SUT that is still there, and an ASP that is down need not show that.
        if (!observed && goal === 'up' && profile.role === 'asp')
          await exchange.setup(() => accept(exchange, peer, request));
        if (!observed) await peer.alive();
        const text = `T(ack) (timers.ack) is ${formatDuration(profile.timers.ack)}, and the request came again after ${formatDuration(took)}`;
        check(!observed || took >= earliest, text, {
          observed,
          expected: `No sooner than after ${formatDuration(earliest)}`,
        });
      },
    }),
    purpose({
      id: `ack-timer/${goal}-resent`,
      summary: `An ${name} that is not answered is sent again each time that T(ack) runs out.`,
      covers: [ackRule('resends', type), ackRule('paces', type)],
      needs: allOf(
        needs,
        {
          unless: (_, { profile }) =>
            resends(profile, goal) ? undefined : `Needs features.retransmission: true, or a list with ${goal}`,
        },
        needsTimer('ack', 2),
      ),
      async run(context) {
        const { profile, latest } = context;
        const { ack } = profile.timers;
        const { peer, request, repeats } = await timed(context, goal);
        let previous = request;
        for (let round = 0; round < 2; round++) {
          const next = await peer.expect(type, repeats, { within: latest(ack) + profile.patience.reply });
          const because = next.at - previous.at < ack ? ackRule('paces', type) : ackRule('resends', type);
          checkExpiry(context, 'ack', previous, next, because);
          if (because !== ackRule('paces', type)) credit(context, ackRule('paces', type));
          previous = next;
        }
      },
    }),
    purpose({
      id: `ack-timer/${goal}-stopped-by-ack`,
      summary: `An ${name} that is sent again while it is unanswered is sent no more once it has been acknowledged.`,
      covers: [ackRule('ends', type)],
      // Coming up again is the only sign of life that an ASP which is down has to give.
      needs: { ...(goal === 'down' ? { actions: ['down', 'up'] } : needs), ...waitsFor(2) },
      async run(context) {
        const { exchange, profile, peers, latest } = context;
        const { peer, repeats } = await timed(context, goal);
        const within = latest(profile.timers.ack);
        const request =
          (await exchange.setup(() => peer.maybe(type, repeats, within))) ??
          context.skip(`The SUT did not send its unanswered ${name} again, so an acknowledgement has nothing to stop`);
        await partOf(context).acknowledge(context, { peer, request });
        await (peer.state === 'down' ? context.quiet() : catchUp(exchange, peer));
        peer.inbox = peer.inbox.filter((each) => each.type !== type);
        const control = async (): Promise<unknown> => {
          if (goal === 'down' && peer.closure) context.skip('The SUT ended the association once it was down');
          return goal === 'down' && profile.role === 'asp' ? peers.up(peer) : peer.alive();
        };
        await expectWithheld(context, peer, type, repeats, { within, control });
      },
    }),
  ];
}

const lateAcks = purpose({
  id: 'ack-timer/late-acks-taken',
  summary:
    'An ASP whose ASP Up and ASP Active are each acknowledged late, but within T(ack), goes on and carries traffic.',
  covers: ['timely-ack-accepted'],
  symptoms: ['error-answers-an-error-event'],
  needs: { ...needsTimer('ack', 2), traffic: true },
  async run(context) {
    const { exchange, profile, trafficType } = context;
    const delay = LATE * expiryWindow(profile.timers.ack, profile.patience).earliest;
    await proveUserTraffic(context);
    const gateway = await context.peers.down();
    for (const type of ['ASPUP', 'ASPAC'] as const) {
      const obtain = (): Promise<Arrival> => obtainRequest(exchange, gateway, type);
      const request = await (type === 'ASPUP' ? exchange.setup(obtain) : obtain());
      await context.wait(Math.max(0, request.at + delay - exchange.clock.now()));
      if (gateway.closure)
        context.skip(`The ASP ended the association within ${formatDuration(delay)}: check timers.ack`);
      await accept(exchange, gateway, request);
    }
    await readyForTraffic(context, gateway);
    // The oracle leaves it open whether an ASP still waits after half of T(ack).
    exchange.oracle.giveUp();
    await gateway.expect(trafficType, (await (await context.farSide()).send()).match);
  },
});

export const ackTimer: Purpose[] = [...GOALS.flatMap(casesFor), lateAcks];
