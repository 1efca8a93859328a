// AS states and Notify: sections 4.3.2 and 4.3.4.5.
import { purpose, Status, type Peer, type Purpose } from '../kit.js';
import { ask, askFirst, expectWithheld } from './controls.js';
import { expectNoFalseNotify, witness } from './notify-steps.js';
import { NEEDS_ASP_IDS, NEEDS_KNOWN_ASP } from './steps.js';

export const notify: Purpose[] = [
  purpose({
    id: 'notify/as-inactive',
    summary: 'The first ASP to come up is told, after the acknowledgement, that its AS is inactive.',
    covers: ['as-state-change-notified', 'notify-follows-ack'],
    needs: { fresh: true, ...NEEDS_KNOWN_ASP },
    async run(context) {
      const { peers } = context;
      const asp = await peers.down();
      await askFirst(context, asp, 'ASPUP');
      await asp.expect('NTFY', { status: Status.AsInactive });
    },
  }),
  purpose({
    id: 'notify/as-active',
    summary: 'The first ASP to go active is told, after the acknowledgement, that its AS is active.',
    covers: ['as-state-change-notified', 'notify-follows-ack'],
    needs: { configured: true },
    async run(context) {
      const { peers } = context;
      const asp = await peers.inactive();
      await askFirst(context, asp, 'ASPAC');
      await asp.expect('NTFY', { status: Status.AsActive });
    },
  }),
  purpose({
    id: 'notify/as-active-reaches-standby',
    summary: 'An inactive ASP is told when another makes their AS active.',
    covers: ['as-state-change-notified'],
    needs: { asps: 2 },
    async run(context) {
      const { peers } = context;
      const first = await peers.inactive();
      const standby = await peers.inactive();
      await askFirst(context, first, 'ASPAC');
      await standby.expect('NTFY', { status: Status.AsActive });
    },
  }),
  purpose({
    id: 'notify/as-pending',
    summary: 'The last active ASP to go inactive is told, after the acknowledgement, that its AS is pending.',
    covers: ['as-pending-notified', 'notify-follows-ack'],
    needs: { configured: true },
    async run(context) {
      const { peers } = context;
      const asp = await peers.active();
      await askFirst(context, asp, 'ASPIA');
      await asp.expect('NTFY', { status: Status.AsPending });
    },
  }),
  ...(['ASPIA', 'ASPDN'] as const).map((request) =>
    purpose({
      id: `notify/as-pending-reaches-standby-after-${request === 'ASPIA' ? 'inactive' : 'down'}`,
      summary: `A standby ASP is told that the AS is pending when the active ASP goes ${request === 'ASPIA' ? 'inactive' : 'down'}.`,
      covers: ['as-pending-notified'],
      needs: { asps: 2 },
      async run(context) {
        const { peers } = context;
        const active = await peers.active();
        const standby = await peers.inactive();
        await askFirst(context, active, request);
        await standby.expect('NTFY', { status: Status.AsPending });
      },
    }),
  ),
  ...(['inactive', 'active'] as const).map((state) =>
    purpose({
      id: `notify/newcomer-told-as-${state}`,
      summary: `An ASP that comes up in an AS that is ${state} already is told that state.`,
      covers: ['asp-up-told-as-state'],
      needs: { asps: 2, fresh: state === 'inactive' },
      async run(context) {
        const { peers } = context;
        await peers[state]();
        const newcomer = await peers.down();
        await askFirst(context, newcomer, 'ASPUP');
        await newcomer.expect('NTFY', { status: state === 'active' ? Status.AsActive : Status.AsInactive });
      },
    }),
  ),
  ...(['loadshare', 'broadcast'] as const).map((mode) =>
    purpose({
      id: `notify/${mode}-stays-active`,
      summary: `A ${mode} AS stays active when one of two active ASPs leaves, and is pending when the other does.`,
      covers: ['notify-tells-the-truth', 'as-pending-notified', 'insufficient-asps-notified'],
      needs: { trafficMode: mode, asps: 2 },
      async run(context) {
        const first = await context.peers.active();
        const second = await context.peers.active();
        await askFirst(context, first, 'ASPIA');
        await expectNoFalseNotify(context, first, Status.AsPending);
        await askFirst(context, second, 'ASPIA');
        await first.expect('NTFY', { status: Status.AsPending }, { because: 'as-pending-notified' });
      },
    }),
  ),
  purpose({
    id: 'notify/n-plus-k',
    summary: 'An AS that needs n active ASPs is active once it has them, and stays so when one leaves.',
    covers: ['as-active-with-n-asps', 'insufficient-asps-notified', 'traffic-waits-for-n-asps'],
    symptoms: ['notify-tells-the-truth'],
    needs: { minActive: true, asps: 2, fresh: true },
    async run(context) {
      const { peers, server } = context;
      const first = await peers.inactive();
      const others: Peer[] = [];
      while (others.length < server.minActive - 1) others.push(await peers.inactive());
      for (const asp of [first, ...others]) await askFirst(context, asp, 'ASPAC');
      await witness(context, first, Status.AsActive);
      first.send('ASPIA');
      const control = async (): Promise<void> => {
        for (const asp of others) await ask(asp, 'ASPIA');
        await witness(context, first, Status.AsPending);
      };
      await expectWithheld(context, first, 'NTFY', { status: Status.AsPending }, { control });
    },
  }),
  purpose({
    id: 'notify/failure-names-asp',
    summary: 'When the active ASP fails, a Notify to the standby says which ASP that was.',
    covers: ['failure-change-names-asp', 'notify-names-failed-asp', 'asp-failure-notified'],
    needs: { asps: 2, ...NEEDS_ASP_IDS },
    async run(context) {
      const { peers, check } = context;
      const active = await peers.active();
      const standby = await peers.inactive();
      const aspId = active.identity.asp?.id;
      await active.abort();
      const observed = await witness(context, standby, Status.AsPending);
      const named = observed.params.aspId === aspId || (await standby.maybe('NTFY', { aspId })) !== undefined;
      check(named, `No Notify carries the identifier ${aspId} of the ASP that failed`, {
        observed,
        expected: 'An ASP Identifier in this Notify, or in a Notify "ASP Failure"',
      });
    },
  }),
];
