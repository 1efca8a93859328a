// ASP Up and ASP Down: sections 4.3.4.1 and 4.3.4.2.
import { ErrorCode, purpose, Status, type Context, type Purpose } from '../kit.js';
import { NEEDS_ASP_IDS, UP_STATES, VERSION_2 } from './steps.js';

/** Locks the case's first ASP out until the case ends. */
export async function block({ act, afterwards, config, exchange, server }: Context): Promise<void> {
  const asp = config.topology.asps.find(({ servers, blocked }) => servers.includes(server.index) && !blocked);
  const which = { aspId: asp?.id, localPort: asp?.localPort };
  afterwards(() => act('unblock', which));
  await exchange.setup(() => act('block', which));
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
    covers: ['asp-up-while-active-deactivates'],
    needs: { configured: true },
    async run({ peers }) {
      const asp = await peers.active();
      asp.send('ASPUP');
      await asp.expect('NTFY', { status: Status.AsPending });
    },
  }),
  purpose({
    id: 'aspsm/up-wrong-version',
    summary: 'An ASP Up of version 2 is refused with Invalid Version, and one of version 1 is then acknowledged.',
    covers: ['asp-up-version-refused'],
    async run({ peers }) {
      const asp = await peers.down();
      asp.send('ASPUP', {}, VERSION_2);
      await asp.expectError(ErrorCode.InvalidVersion);
      await peers.up(asp);
    },
  }),
  purpose({
    id: 'aspsm/up-blocked',
    summary: 'An ASP Up from an ASP that management has locked out is refused.',
    covers: ['asp-up-blocked-refused'],
    needs: { actions: ['block', 'unblock'], configured: true },
    async run(context) {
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
    needs: {
      unless: (_, { topology }) =>
        topology.asps.some(({ blocked }) => blocked)
          ? undefined
          : 'Needs an ASP with applicationServers[].asps[].blocked: true',
    },
    async run({ peers, config }) {
      const asp = await peers.down({ asp: config.topology.asps.find(({ blocked }) => blocked) });
      asp.send('ASPUP');
      await asp.expectError(ErrorCode.RefusedManagementBlocking);
    },
  }),
  purpose({
    id: 'aspsm/up-identifier-required',
    summary: 'A node that needs an ASP Identifier says so when an ASP Up has none.',
    covers: ['asp-up-identifier-required'],
    needs: { features: { aspIdRequired: true } },
    async run({ peers }) {
      const asp = await peers.down();
      asp.send('ASPUP', { aspId: undefined });
      await asp.expectError(ErrorCode.AspIdentifierRequired);
    },
  }),
  purpose({
    id: 'aspsm/up-without-identifier',
    summary: 'An ASP Up with no parameters is acknowledged, or refused for want of an ASP Identifier.',
    covers: ['asp-up-acknowledged', 'asp-up-identifier-required'],
    async run({ peers }) {
      const asp = await peers.down();
      asp.send('ASPUP', { aspId: undefined });
      await asp.expect(['ASPUP_ACK', 'ERR']);
    },
  }),
  purpose({
    id: 'aspsm/up-duplicate-identifier',
    summary: 'An ASP Up with the identifier of another ASP of the AS, which is up, is refused.',
    covers: ['asp-up-duplicate-identifier-refused'],
    protocols: ['m2ua', 'm3ua'],
    needs: { asps: 2, ...NEEDS_ASP_IDS },
    async run({ peers }) {
      const first = await peers.inactive();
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
      async run({ peers, quiet }) {
        const asp = await peers[state]();
        asp.send('ASPDN');
        await asp.expect('ASPDN_ACK');
        await quiet();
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
    async run({ peers }) {
      const asp = await peers.active();
      asp.send('ASPDN');
      await asp.expect('ASPDN_ACK');
      asp.send('ASPUP');
      await asp.expect('ASPUP_ACK', {}, { because: 'asp-up-acknowledged' });
      await asp.alive();
    },
  }),
  ...(['before-up', 'after-down'] as const).map((when) =>
    purpose({
      id: `aspsm/active-${when}`,
      summary: `An ASP Active ${when === 'before-up' ? 'before ASP Up' : 'after ASP Down'} is discarded or refused, and not acknowledged.`,
      covers: ['down-asp-gets-no-messages', 'error-unexpected-message', 'error-unexpected-names-context'],
      async run({ peers, exchange }) {
        const asp = await peers[when === 'before-up' ? 'down' : 'inactive']();
        await exchange.setup(async () => {
          if (when === 'before-up') return;
          asp.send('ASPDN');
          await asp.expect('ASPDN_ACK');
        });
        asp.send('ASPAC');
        await asp.expectNone('ASPAC_ACK');
      },
    }),
  ),
  purpose({
    id: 'aspsm/down-asp-not-notified',
    summary: 'An ASP that is down hears nothing when another ASP of its AS comes up and goes active.',
    covers: ['down-asp-gets-no-messages'],
    needs: { asps: 2 },
    async run({ peers }) {
      const down = await peers.down();
      await down.alive();
      const other = await peers.inactive();
      other.send('ASPAC');
      await other.expect('ASPAC_ACK', {}, { because: 'asp-active-acknowledged' });
      await down.expectNone('NTFY');
    },
  }),
];
