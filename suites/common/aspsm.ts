// ASP Up and ASP Down: sections 4.3.4.1 and 4.3.4.2.
import type { AspConfig } from '../../harness/reference/topology.js';
import {
  ErrorCode,
  purpose,
  Status,
  type Arrival,
  type Context,
  type MessageType,
  type Needs,
  type Peer,
  type Purpose,
} from '../kit.js';
import { ask, askFirst, credit, expectTakenOrRefused, expectWithheld, proveRequest, readyToVary } from './controls.js';
import { expectChange, hasNotified, stateAfter, witness } from './notify-steps.js';
import { allOf, NEEDS_ASP_IDS, overtook, UP_STATES, VERSION_2 } from './steps.js';
import { hasFarSide } from './traffic-steps.js';

/** What an ASP that is down may be sent, and what an IPSP may send of its own accord. */
const FOR_A_DOWN_ASP: MessageType[] = ['BEAT', 'BEAT_ACK', 'ASPDN_ACK', 'ERR', 'ASPUP', 'ASPDN', 'ASPAC', 'ASPIA'];

/** Checks that an ASP has been sent nothing since its ASP Down Ack. That counts for a SUT that does send Notifies. */
export function checkNothingFollows(context: Context, asp: Peer, ack: Arrival): void {
  const observed = asp.inbox.find((message) => !FOR_A_DOWN_ASP.includes(message.type) && overtook(ack, message));
  if (context.exchange.derailed || !(observed ?? hasNotified(context))) return;
  context.check(!observed, 'An ASP that is down was sent a message', {
    because: 'down-asp-gets-no-messages',
    observed,
  });
}

const REFUSES_UP: Needs = {
  unless: (_, { profile }) => (profile.features.upWhileBlocked ? 'Needs features.upWhileBlocked: false' : undefined),
};

export const NEEDS_BLOCKED_ASP: Needs = {
  unless: (_, { topology }) =>
    topology.asps.some(({ blocked }) => blocked)
      ? undefined
      : 'Needs an ASP with applicationServers[].asps[].blocked: true',
};

export function blockedAsp({ config }: Context): { asp?: AspConfig; server?: number } {
  const asp = config.topology.asps.find(({ blocked }) => blocked);
  return { asp, server: asp?.servers[0] };
}

/** Locks the case's first ASP out until the case ends. */
export async function block({ act, afterwards, config, exchange, server }: Context): Promise<void> {
  const asp = config.topology.asps.find(({ servers, blocked }) => servers.includes(server.index) && !blocked);
  const which = { aspId: asp?.id, localPort: asp?.localPort };
  afterwards(() => act('unblock', which));
  await exchange.setup(() => act('block', which));
}

/** What shows that an ASP is still active, though no Notify has said that its AS is pending. */
async function stillActive(context: Context, asp: Peer): Promise<string | undefined> {
  if (hasFarSide(context)) {
    const { match } = await (await context.farSide()).send();
    const came = await asp.maybe(context.trafficType, match, context.profile.patience.reply);
    return came && 'traffic still reaches the ASP';
  }
  const pending = (await stateAfter(context, asp, 'ASPIA')) === Status.AsPending;
  return pending ? 'the AS became pending only when the ASP sent ASP Inactive' : undefined;
}

export const aspsm: Purpose[] = [
  purpose({
    id: 'aspsm/up',
    summary: 'An ASP Up is acknowledged.',
    covers: ['asp-up-acknowledged'],
    async run({ peers }) {
      const asp = await peers.down();
      asp.send('ASPUP');
      await asp.expect('ASPUP_ACK');
    },
  }),
  purpose({
    id: 'aspsm/up-repeated',
    summary: 'A second ASP Up from an inactive ASP is acknowledged, with no Error.',
    covers: ['asp-up-repeat-acknowledged'],
    async run({ peers }) {
      const asp = await peers.inactive();
      asp.send('ASPUP');
      await asp.expect('ASPUP_ACK');
      await asp.expectNone('ERR');
    },
  }),
  purpose({
    id: 'aspsm/up-while-active',
    summary: 'An ASP Up from an active ASP draws both an acknowledgement and an Error, in either order.',
    covers: ['asp-up-while-active-acknowledged', 'asp-up-while-active-error'],
    async run({ peers }) {
      const asp = await peers.active();
      asp.send('ASPUP');
      await asp.expect('ASPUP_ACK');
      await asp.expectError(ErrorCode.UnexpectedMessage, { because: 'asp-up-while-active-error' });
    },
  }),
  purpose({
    id: 'aspsm/up-while-active-deactivates',
    summary: 'An ASP Up from the only active ASP makes it inactive, so that its AS is pending.',
    covers: ['asp-up-while-active-deactivates', 'as-pending-notified'],
    needs: { configured: true },
    async run(context) {
      await proveRequest(context, 'ASPUP');
      const asp = await context.peers.active();
      asp.send('ASPUP');
      await expectChange(context, asp, Status.AsPending, () => stillActive(context, asp));
    },
  }),
  purpose({
    id: 'aspsm/up-wrong-version',
    summary: 'An ASP Up of version 2 is refused with Invalid Version, where one of version 1 is acknowledged.',
    covers: ['asp-up-version-refused'],
    async run(context) {
      const asp = await readyToVary(context, 'ASPUP');
      asp.send('ASPUP', {}, VERSION_2);
      await asp.expectError(ErrorCode.InvalidVersion);
    },
  }),
  purpose({
    id: 'aspsm/up-blocked',
    summary: 'An ASP Up from an ASP that management has locked out is refused.',
    covers: ['asp-up-blocked-refused'],
    needs: { actions: ['block', 'unblock'], configured: true, ...REFUSES_UP },
    async run(context) {
      await proveRequest(context, 'ASPUP');
      await block(context);
      const asp = await context.peers.down();
      asp.send('ASPUP');
      await asp.expectError(ErrorCode.RefusedManagementBlocking);
    },
  }),
  purpose({
    id: 'aspsm/up-provisioned-as-blocked',
    summary: 'An ASP Up from an ASP that is provisioned as locked out is refused.',
    covers: ['asp-up-blocked-refused'],
    needs: allOf(NEEDS_BLOCKED_ASP, REFUSES_UP),
    async run(context) {
      await proveRequest(context, 'ASPUP');
      const asp = await context.peers.down(blockedAsp(context));
      asp.send('ASPUP');
      await asp.expectError(ErrorCode.RefusedManagementBlocking);
    },
  }),
  purpose({
    id: 'aspsm/up-identifier-required',
    summary: 'A node that needs an ASP Identifier says so when an ASP Up has none.',
    covers: ['asp-up-identifier-required'],
    needs: { features: { aspIdRequired: true } },
    async run(context) {
      const asp = await readyToVary(context, 'ASPUP');
      asp.send('ASPUP', { aspId: undefined });
      await asp.expectError(ErrorCode.AspIdentifierRequired);
    },
  }),
  purpose({
    id: 'aspsm/up-without-identifier',
    summary: 'An ASP Up with no parameters is acknowledged, or refused for want of an ASP Identifier.',
    covers: ['asp-up-acknowledged', 'asp-up-identifier-required'],
    async run(context) {
      const asp = await readyToVary(context, 'ASPUP');
      asp.send('ASPUP', { aspId: undefined });
      // The oracle judges the code of an Error.
      await expectTakenOrRefused(context, asp, 'ASPUP_ACK', { whenTaken: 'asp-up-acknowledged' });
    },
  }),
  purpose({
    id: 'aspsm/up-duplicate-identifier',
    summary: 'An ASP Up with the identifier of another ASP of the AS, which is up, is refused.',
    covers: ['asp-up-duplicate-identifier-refused'],
    protocols: ['m2ua', 'm3ua'],
    needs: { asps: 2, ...NEEDS_ASP_IDS },
    async run(context) {
      const { peers } = context;
      const first = await peers.inactive();
      await proveRequest(context, 'ASPUP');
      const second = await peers.down();
      second.send('ASPUP', { aspId: first.identity.asp?.id });
      await second.expectError(ErrorCode.InvalidAspIdentifier);
    },
  }),
  ...UP_STATES.map((state) =>
    purpose({
      id: `aspsm/down-from-${state}`,
      summary: `An ASP Down from an ${state} ASP is acknowledged, and the ASP is then sent nothing.`,
      covers: ['asp-down-acknowledged', 'down-asp-gets-no-messages'],
      async run(context) {
        const asp = await context.peers[state]();
        const ack = await ask(asp, 'ASPDN');
        await context.quiet();
        checkNothingFollows(context, asp, ack);
      },
    }),
  ),
  purpose({
    id: 'aspsm/down-while-down',
    summary: 'An ASP Down from an ASP that has never been up is acknowledged.',
    covers: ['asp-down-repeat-acknowledged'],
    async run({ peers }) {
      const asp = await peers.down();
      asp.send('ASPDN');
      await asp.expect('ASPDN_ACK');
    },
  }),
  purpose({
    id: 'aspsm/down-then-up',
    summary: 'An ASP that went down from active comes up again on the same association, with no Error.',
    covers: ['asp-down-acknowledged', 'asp-up-acknowledged'],
    async run(context) {
      const asp = await context.peers.active();
      await ask(asp, 'ASPDN');
      await context.quiet();
      if (asp.closure) context.skip('The SUT ended the association once the ASP was down, as it may');
      await ask(asp, 'ASPUP', {}, 'asp-up-acknowledged');
      await asp.alive();
    },
  }),
  ...(['before-up', 'after-down'] as const).map((when) =>
    purpose({
      id: `aspsm/active-${when}`,
      summary: `An ASP Active ${when === 'before-up' ? 'before ASP Up' : 'after ASP Down'} is discarded or refused, and not acknowledged.`,
      covers: [
        'down-asp-gets-no-messages',
        'error-unexpected-message',
        'error-unexpected-names-context',
        ...(when === 'before-up' ? ['discarded-before-up'] : []),
      ],
      async run(context) {
        const { peers, exchange } = context;
        await proveRequest(context, 'ASPAC');
        const asp = await peers[when === 'before-up' ? 'down' : 'inactive']();
        if (when === 'after-down') await exchange.setup(() => ask(asp, 'ASPDN'));
        asp.send('ASPAC');
        await asp.expectNone('ASPAC_ACK');
        if (when === 'before-up' && !exchange.derailed) credit(context, 'discarded-before-up');
      },
    }),
  ),
  purpose({
    id: 'aspsm/down-asp-not-notified',
    summary: 'An ASP that is down hears nothing when another ASP of its AS comes up and goes active.',
    covers: ['down-asp-gets-no-messages'],
    needs: { asps: 2 },
    async run(context) {
      const down = await context.peers.down();
      await down.alive();
      const other = await context.peers.inactive();
      await askFirst(context, other, 'ASPAC');
      const control = (): Promise<unknown> => witness(context, other, Status.AsActive);
      await expectWithheld(context, down, 'NTFY', undefined, { control });
    },
  }),
];
