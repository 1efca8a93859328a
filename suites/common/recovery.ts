// The recovery timer T(r): sections 4.3.2 and 4.3.4.4.
import { purpose, Status, type Arrival, type Context, type Needs, type Purpose, type Sent } from '../kit.js';
import { anyOf, expectTraffic } from './steps.js';

const NEEDS_TIMER: Needs = {
  configured: true,
  waits: ({ timers }) => timers.recovery,
  // The set-up has to fit inside the timer.
  unless: (_, { profile }) => (profile.timers.recovery >= 100 ? undefined : 'Needs timers.recovery of 100ms or more'),
};

/** Sends traffic to a pending AS, and gives the SUT time to take it in. */
async function queueTraffic({ profile, wait }: Context, send: () => Promise<Sent>, count: number): Promise<Sent[]> {
  const queued = [];
  while (queued.length < count) queued.push(await send());
  await wait(Math.min(profile.patience.silence, profile.timers.recovery / 5));
  return queued;
}

export const recovery: Purpose[] = [
  ...(['inactive', 'failure'] as const).map((cause) =>
    purpose({
      id: `recovery/expires-after-${cause}`,
      summary: `After the active ASP ${cause === 'failure' ? 'fails' : 'goes inactive'}, the AS is pending for T(r), no less and no more, and then inactive.`,
      covers: ['recovery-timer-ends-pending', 'as-state-change-notified'],
      needs: { ...NEEDS_TIMER, asps: cause === 'failure' ? 2 : 1 },
      async run({ peers, profile, latest, checkTimer, exchange }) {
        const active = await peers.active();
        const witness = cause === 'failure' ? await peers.inactive() : active;
        const left = { at: exchange.clock.now() };
        if (cause === 'failure') await active.abort();
        else active.send('ASPIA');
        await witness.expect('NTFY', { status: Status.AsPending }, { because: 'as-pending-notified' });
        exchange.waited = true;
        const within = latest(profile.timers.recovery) + profile.patience.reply;
        checkTimer(
          'T(r)',
          profile.timers.recovery,
          left,
          await witness.expect('NTFY', { status: Status.AsInactive }, { within }),
        );
      },
    }),
  ),
  purpose({
    id: 'recovery/expires-to-down',
    summary: 'With no ASP up when T(r) runs out the AS is down, so the next ASP to come up makes it inactive.',
    covers: ['recovery-timer-ends-pending'],
    needs: NEEDS_TIMER,
    async run({ peers, profile, latest, wait }) {
      const asp = await peers.active();
      asp.send('ASPDN');
      await asp.expect('ASPDN_ACK', {}, { because: 'asp-down-acknowledged' });
      await wait(latest(profile.timers.recovery) + 1);
      asp.send('ASPUP');
      await asp.expect('ASPUP_ACK', {}, { because: 'asp-up-acknowledged' });
      asp.send('ASPAC');
      await asp.expect('NTFY', { status: Status.AsActive }, { because: 'as-state-change-notified' });
    },
  }),
  purpose({
    id: 'recovery/cancelled',
    summary: 'An ASP Active while the AS is pending makes it active, and it still is when T(r) would have run out.',
    covers: ['recovery-timer-cancelled', 'as-state-change-notified'],
    symptoms: ['notify-tells-the-truth'],
    needs: NEEDS_TIMER,
    async run({ peers, profile, latest }) {
      const asp = await peers.deactivate(await peers.active());
      asp.send('ASPAC');
      await asp.expect('NTFY', { status: Status.AsActive }, { because: 'as-state-change-notified' });
      await asp.expectNone('NTFY', { status: Status.AsInactive }, { within: latest(profile.timers.recovery) });
    },
  }),
  purpose({
    id: 'recovery/restarts-in-full',
    summary: 'When an AS is pending for a second time, T(r) runs from then, for its whole length.',
    covers: ['recovery-timer-ends-pending', 'recovery-timer-cancelled'],
    needs: { ...NEEDS_TIMER, waits: ({ timers }) => 1.6 * timers.recovery },
    async run({ peers, profile, latest, wait, checkTimer }) {
      const { recovery: duration } = profile.timers;
      const asp = await peers.deactivate(await peers.active());
      await wait(duration / 2);
      await peers.activate(asp);
      asp.inbox = [];
      const left = asp.send('ASPIA');
      checkTimer(
        'T(r)',
        duration,
        left,
        await asp.expect('NTFY', { status: Status.AsInactive }, { within: latest(duration) + profile.patience.reply }),
      );
    },
  }),
  ...([1, 2] as const).map((asps) =>
    purpose({
      id: asps === 1 ? 'recovery/queue-delivered' : 'recovery/queue-delivered-to-standby',
      summary: `Traffic for a pending AS is held, and reaches ${asps === 1 ? 'the ASP when it returns' : 'the standby ASP that takes over'} in the order in which it came.`,
      covers: ['pending-queues-traffic', 'inactive-asp-gets-no-traffic'],
      needs: { ...NEEDS_TIMER, traffic: true, asps },
      async run(context) {
        const { peers, check, exchange, profile, inconclusive } = context;
        const far = await context.farSide();
        const first = await peers.active();
        // A SUA gateway shows with its first message whether it relays at all.
        if (far.peer && profile.protocol === 'sua')
          await exchange.setup(async () => expectTraffic(context, first, await far.send()));
        const taker = asps === 1 ? first : await peers.inactive();
        const left = exchange.clock.now();
        await peers.deactivate(first);
        const queued = await queueTraffic(context, () => far.send(), far.peer ? 5 : 2);
        if (exchange.clock.now() - left > (2 / 3) * profile.timers.recovery)
          inconclusive('Sending the traffic took most of T(r): raise timers.recovery on the SUT');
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
      'After T(r) has run out on queued traffic, an ASP that goes active gets new traffic. The old may have been discarded.',
    covers: ['traffic-reaches-active-asp', 'expired-queue-discarded'],
    needs: { ...NEEDS_TIMER, traffic: true },
    async run(context) {
      const { peers, profile, latest, wait, trafficType, note } = context;
      const far = await context.farSide();
      const asp = await peers.deactivate(await peers.active());
      const stale = await far.send();
      await wait(latest(profile.timers.recovery) + 1);
      await peers.activate(asp);
      await expectTraffic(context, asp, await far.send());
      note(
        asp.take(trafficType, stale.match)
          ? 'The SUT kept the traffic past T(r)'
          : 'The SUT discarded the traffic when T(r) ran out',
      );
    },
  }),
];
