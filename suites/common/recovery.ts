// The recovery timer T(r): sections 4.3.2 and 4.3.4.4.
import {
  purpose,
  Status,
  type Arrival,
  type Context,
  type Decoded,
  type Needs,
  type Peer,
  type Purpose,
  type Sent,
} from '../kit.js';
import { checkNothingFollows } from './aspsm.js';
import { askFirst, expectWithheld, hasHabit } from './controls.js';
import { expectChange, hasNotified, requireNotifies, stateAfter, witness } from './notify-steps.js';
import { allOf, NEEDS_KNOWN_ASP } from './steps.js';
import { checkExpiry, needsTimer } from './timer-steps.js';
import { anyOf, expectTraffic, hasFarSide, proveTraffic, trafficDue } from './traffic-steps.js';

const NEEDS_TIMER: Needs = allOf(needsTimer('recovery'), {
  configured: true,
  // The set-up has to fit inside the timer.
  unless: (_, { profile }) => (profile.timers.recovery >= 100 ? undefined : 'Needs timers.recovery of 100ms or more'),
});

/** Sends traffic to a pending AS, and gives the SUT time to take it in. */
async function queueTraffic({ profile, wait }: Context, send: () => Promise<Sent>, count: number): Promise<Sent[]> {
  const queued = [];
  while (queued.length < count) queued.push(await send());
  await wait(Math.min(profile.patience.silence, profile.timers.recovery / 5));
  return queued;
}

/** What shows that an AS is still pending: an ASP that comes up in one that is not makes it inactive, and is told. */
async function stillPending(context: Context, asp: Peer): Promise<string | undefined> {
  const reports = hasNotified(context, Status.AsInactive);
  asp.send('ASPDN');
  if (!(await asp.maybe('ASPDN_ACK', undefined, context.profile.patience.reply))) return undefined;
  const told = await stateAfter(context, asp, 'ASPUP');
  if (told === Status.AsPending) return 'an ASP that then came up was told that the AS is still pending';
  if (told !== undefined || asp.state !== 'inactive' || !(reports || (await reportsWhenNew(context, asp))))
    return undefined;
  return 'nor did it for an ASP that then came up, as it does while the AS has never been active';
}

/** An AS that stays pending for good has been so since the first case, and only a restart shows what it was like before. */
async function reportsWhenNew(context: Context, asp: Peer): Promise<boolean> {
  const { exchange, peers } = context;
  if (!exchange.sut.restartable) return false;
  return hasHabit(context, 'notifies "AS-Inactive" when it has just started', async () => {
    for (const peer of peers.all.filter(({ closure }) => !closure)) await peer.close();
    if (await exchange.supervisor.restart()) return false;
    return (await stateAfter(context, await peers.down({ asp: asp.identity.asp }), 'ASPUP')) === Status.AsInactive;
  });
}

/** Times T(r) by the Notify "AS-Inactive" that ends it. */
async function expectExpiry(context: Context, asp: Peer, since: { at: number }): Promise<void> {
  const { timers, patience } = context.profile;
  context.exchange.waited = true;
  const within = context.latest(timers.recovery) + patience.reply;
  const told = await expectChange(context, asp, Status.AsInactive, () => stillPending(context, asp), within);
  if (told) checkExpiry(context, 'recovery', since, told);
}

export const recovery: Purpose[] = [
  ...(['inactive', 'failure'] as const).map((cause) =>
    purpose({
      id: `recovery/expires-after-${cause}`,
      summary: `After the active ASP ${cause === 'failure' ? 'fails' : 'goes inactive'}, the AS is pending for T(r), no less and no more, and then inactive.`,
      covers: ['recovery-timer-ends-pending', 'as-state-change-notified'],
      needs: { ...NEEDS_TIMER, asps: cause === 'failure' ? 2 : 1 },
      async run(context) {
        const active = await context.peers.active();
        const told = cause === 'failure' ? await context.peers.inactive() : active;
        const left = { at: context.exchange.clock.now() };
        if (cause === 'failure') await active.abort();
        else await askFirst(context, active, 'ASPIA');
        await expectExpiry(context, told, left);
      },
    }),
  ),
  purpose({
    id: 'recovery/expires-to-down',
    summary:
      'With no ASP up when T(r) runs out, nothing is sent and the AS is down, so the next ASP to come up makes it inactive.',
    covers: ['recovery-timer-ends-pending', 'as-state-change-notified', 'down-asp-gets-no-messages'],
    symptoms: ['notify-tells-the-truth'],
    needs: allOf(NEEDS_TIMER, NEEDS_KNOWN_ASP),
    async run(context) {
      const { peers, profile, latest, wait } = context;
      const old = await peers.active();
      const ack = await askFirst(context, old, 'ASPDN');
      await wait(latest(profile.timers.recovery) + 1);
      checkNothingFollows(context, old, ack);
      const asp = old.closure ? await peers.down() : old;
      await askFirst(context, asp, 'ASPUP');
      await expectChange(context, asp, Status.AsInactive, () => stillPending(context, asp));
    },
  }),
  purpose({
    id: 'recovery/cancelled',
    summary: 'An ASP Active while the AS is pending makes it active, and it still is when T(r) would have run out.',
    covers: ['recovery-timer-cancelled'],
    symptoms: ['notify-tells-the-truth'],
    needs: NEEDS_TIMER,
    async run(context) {
      const { peers, profile, exchange, trafficType, check } = context;
      const far = hasFarSide(context) ? await context.farSide() : undefined;
      const asp = await peers.active();
      if (far) await proveTraffic(context, asp, far);
      await askFirst(context, await peers.deactivate(asp), 'ASPAC');
      const within = context.latest(profile.timers.recovery);
      const control = async (): Promise<void> => {
        if (far) return;
        asp.send('ASPIA');
        await witness(context, asp, Status.AsPending);
      };
      await expectWithheld(context, asp, 'NTFY', { status: Status.AsInactive }, { within, control });
      if (!far || exchange.derailed) return;
      // The oracle would call it lost traffic, but the same got through before.
      exchange.oracle.giveUp();
      const came = await asp.maybe(trafficType, (await far.send()).match, profile.patience.reply);
      check(came !== undefined, 'Traffic no longer reached the active ASP once T(r) would have run out');
    },
  }),
  purpose({
    id: 'recovery/not-started-by-standby',
    summary: 'A standby ASP that goes down starts no T(r): the active ASP hears of no change, and keeps its traffic.',
    covers: ['notify-tells-the-truth', 'traffic-reaches-active-asp'],
    needs: { asps: 2, waits: ({ timers }) => timers.recovery },
    async run(context) {
      const { peers, profile } = context;
      const far = hasFarSide(context) ? await context.farSide() : undefined;
      const [active, standby] = [await peers.active(), await peers.inactive()];
      if (far) await proveTraffic(context, active, far);
      else requireNotifies(context);
      await askFirst(context, standby, 'ASPDN');
      const within = context.latest(profile.timers.recovery);
      const left = ({ params }: Decoded): boolean =>
        params.status === Status.AsPending || params.status === Status.AsInactive;
      await (hasNotified(context) ? active.expectNone('NTFY', left, { within }) : context.wait(within));
      if (far) await expectTraffic(context, active, await far.send(), trafficDue(context));
    },
  }),
  purpose({
    id: 'recovery/restarts-in-full',
    summary: 'When an AS is pending for a second time, T(r) runs from then, for its whole length.',
    covers: ['recovery-timer-ends-pending', 'as-state-change-notified'],
    needs: { ...NEEDS_TIMER, waits: ({ timers }) => 1.6 * timers.recovery },
    async run(context) {
      const { peers, profile, wait } = context;
      const asp = await peers.deactivate(await peers.active());
      await wait(profile.timers.recovery / 2);
      await peers.activate(asp);
      asp.inbox = [];
      await expectExpiry(context, asp, asp.send('ASPIA'));
    },
  }),
  ...([1, 2] as const).map((asps) =>
    purpose({
      id: asps === 1 ? 'recovery/queue-delivered' : 'recovery/queue-delivered-to-standby',
      summary: `Traffic for a pending AS is held, and reaches ${asps === 1 ? 'the ASP when it returns' : 'the standby ASP that takes over'} in the order in which it came.`,
      covers: ['pending-queues-traffic'],
      needs: { ...NEEDS_TIMER, traffic: true, asps },
      async run(context) {
        const { peers, check, exchange, profile, inconclusive } = context;
        const far = await context.farSide();
        const first = await peers.active();
        await proveTraffic(context, first, far);
        const taker = asps === 1 ? first : await peers.inactive();
        const left = exchange.clock.now();
        await peers.deactivate(first);
        const queued = await queueTraffic(context, () => far.send(), far.peer ? 5 : 2);
        if (exchange.clock.now() - left > (2 / 3) * profile.timers.recovery)
          inconclusive(
            'Sending the traffic took most of T(r): give the SUT a longer one, and say so in timers.recovery',
          );
        taker.send('ASPAC');
        const arrivals: Arrival[] = [];
        for (const sent of queued) arrivals.push(await expectTraffic(context, taker, sent));
        const early = arrivals.find(
          ({ mark, stream }, index) =>
            stream === arrivals[index - 1]?.stream && (mark.index ?? 0) < (arrivals[index - 1]?.mark.index ?? 0),
        );
        check(!early, 'Queued traffic of one flow was delivered out of order', { observed: early });
        await taker.expectNone(context.trafficType, anyOf(queued));
      },
    }),
  ),
  purpose({
    id: 'recovery/queue-after-expiry',
    summary:
      'When T(r) runs out, queued traffic does not go to an inactive ASP, and one that then goes active gets new traffic.',
    covers: [
      'traffic-reaches-active-asp',
      'inactive-asp-gets-no-traffic',
      'data-only-to-active-asp',
      'expired-queue-discarded',
    ],
    needs: { ...NEEDS_TIMER, traffic: true },
    async run(context) {
      const { peers, profile, latest, trafficType, note } = context;
      const far = await context.farSide();
      const asp = await peers.active();
      await proveTraffic(context, asp, far);
      await peers.deactivate(asp);
      const stale = await far.send();
      const within = latest(profile.timers.recovery) + 1;
      const because = profile.protocol === 'm2ua' ? 'data-only-to-active-asp' : 'inactive-asp-gets-no-traffic';
      await asp.expectNone(trafficType, stale.match, { because, within });
      await peers.activate(asp);
      await expectTraffic(context, asp, await far.send(), trafficDue(context));
      note(
        asp.take(trafficType, stale.match)
          ? 'The SUT kept the traffic past T(r)'
          : 'The SUT discarded the traffic when T(r) ran out',
      );
    },
  }),
];
