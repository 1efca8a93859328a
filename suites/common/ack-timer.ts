// T(ack) on each request of an ASP or an IPSP: sections 4.3.4.1 to 4.3.4.4.
import { ackRule } from '../../harness/reference/asp/pursuit.js';
import { expiryWindow } from '../../harness/reference/tolerance.js';
import { catchUp } from '../../harness/tester/gateway.js';
import { formatDuration } from '../../harness/support/text.js';
import { accept, answerRequests, purpose, type Arrival, type Context, type Decoded } from '../kit.js';
import type { Needs, Peer, Purpose } from '../kit.js';
import { GOALS, requested, REQUESTS, type Goal } from './asp-steps.js';
import { grant, ownRequest, readyFor } from './ipsp-steps.js';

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
      needs: { ...needs, ...waitsFor(1) },
      async run(context) {
        const { exchange, profile, check } = context;
        const { peer, request, repeats } = await timed(context, goal);
        const { earliest } = expiryWindow(profile.timers.ack, profile.patience);
        const observed = await peer.maybe(type, repeats, request.at + earliest - exchange.clock.now());
        if (observed) {
          const took = observed.at - request.at;
          const text = `T(ack) is ${formatDuration(profile.timers.ack)}, and the request came again after ${formatDuration(took)}`;
          return check(took >= earliest, text, {
            observed,
            expected: `No sooner than after ${formatDuration(earliest)}`,
          });
        }
        // A silence counts only from a SUT that is still there, and an ASP that is down need not show that.
        if (goal === 'up' && profile.role === 'asp') await exchange.setup(() => accept(exchange, peer, request));
        await peer.alive();
      },
    }),
    purpose({
      id: `ack-timer/${goal}-resent`,
      summary: `An ${name} that is not answered is sent again each time that T(ack) runs out.`,
      covers: [ackRule('resends', type), ackRule('paces', type)],
      needs: { ...needs, ...waitsFor(2), features: { retransmission: true } },
      async run(context) {
        const { profile, latest, checkTimer } = context;
        const { ack } = profile.timers;
        const { peer, request, repeats } = await timed(context, goal);
        let previous = request;
        for (let round = 0; round < 2; round++) {
          const next = await peer.expect(type, repeats, { within: latest(ack) + profile.patience.reply });
          const because = next.at - previous.at < ack ? ackRule('paces', type) : ackRule('resends', type);
          checkTimer('T(ack)', ack, previous, next, because);
          previous = next;
        }
      },
    }),
    purpose({
      id: `ack-timer/${goal}-stopped-by-ack`,
      summary: `An ${name} that has been acknowledged is not sent again when T(ack) would have run out.`,
      covers: [ackRule('ends', type)],
      // Coming up again is the only sign of life that an ASP which is down has to give.
      needs: { ...(goal === 'down' ? { actions: ['down', 'up'] } : needs), ...waitsFor(1) },
      async run(context) {
        const { exchange, profile, peers, latest, check } = context;
        const asked = await timed(context, goal);
        const { peer, repeats } = asked;
        await partOf(context).acknowledge(context, asked);
        await (peer.state === 'down' ? context.quiet() : catchUp(exchange, peer));
        peer.inbox = peer.inbox.filter((each) => each.type !== type);
        const observed = await peer.maybe(type, repeats, latest(profile.timers.ack));
        if (observed) return check(false, `${name} came again after its acknowledgement`, { observed });
        if (goal === 'down' && peer.closure) context.skip('The SUT ends the association once it is down');
        await (goal === 'down' && profile.role === 'asp' ? peers.up(peer) : peer.alive());
      },
    }),
  ];
}

export const ackTimer: Purpose[] = GOALS.flatMap(casesFor);
