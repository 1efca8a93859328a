// ASP Active and ASP Inactive: sections 4.3.4.3 and 4.3.4.4.
import { ErrorCode, purpose, Status, TrafficMode, type Context, type Purpose } from '../kit.js';
import { block, blockedAsp, NEEDS_BLOCKED_ASP } from './aspsm.js';
import { ask, askFirst, expectTakenOrRefused, inWords, readyToVary } from './controls.js';
import { expectNoFalseNotify, hasNotified, witness } from './notify-steps.js';
import { NEEDS_ASP_IDS, NO_KEYS, UP_STATES } from './steps.js';

const MODES = ['override', 'loadshare', 'broadcast'] as const;

/** RFC 4666 gives one code for an ASP Active with an unknown Routing Context in 3.8.1, and another in 4.3.4.3. */
function unknownKeyCodes({ protocol, config }: Context, request: 'ASPAC' | 'ASPIA'): number[] {
  return [
    config.scope.invalid,
    ...(protocol === 'm3ua' && request === 'ASPAC' ? [ErrorCode.NoConfiguredAsForAsp] : []),
  ];
}

const NEEDS_INTEGER_KEYS = {
  keys: true,
  unless: ({ keys }) => (typeof keys[0] === 'number' ? undefined : 'Needs integer applicationServers[].interfaceIds'),
} satisfies Purpose['needs'];

export const asptm: Purpose[] = [
  purpose({
    id: 'asptm/active',
    summary: 'An ASP Active is acknowledged, naming what the request named.',
    covers: ['asp-active-acknowledged', 'asp-active-ack-names-keys'],
    async run(context) {
      const asp = await context.peers.inactive();
      if (context.config.topology.configured)
        return void (await ask(asp, 'ASPAC', { params: { trafficMode: undefined } }));
      asp.send('ASPAC', { trafficMode: undefined });
      const answer = await expectTakenOrRefused(context, asp, 'ASPAC_ACK', { whenTaken: 'asp-active-acknowledged' });
      if (answer.type === 'ERR')
        context.inconclusive(
          `The SUT answered ${inWords(context, answer)} to an ASP Active that names no AS: describe one under applicationServers`,
        );
    },
  }),
  ...MODES.map((mode) =>
    purpose({
      id: `asptm/active-${mode}`,
      summary: `An ASP Active for ${mode} mode is acknowledged with that mode.`,
      covers: ['asp-active-acknowledged', 'asp-active-ack-reflects-mode'],
      needs: { trafficMode: mode },
      async run({ peers }) {
        const asp = await peers.inactive();
        asp.send('ASPAC', { trafficMode: TrafficMode[mode] });
        await asp.expect('ASPAC_ACK');
      },
    }),
  ),
  purpose({
    id: 'asptm/active-repeated',
    summary: 'An ASP Active from an active ASP is acknowledged again, and the ASP is not told that it was displaced.',
    covers: ['asp-active-repeat-acknowledged', 'notify-tells-the-truth'],
    async run(context) {
      const asp = await context.peers.active();
      await ask(asp, 'ASPAC');
      await asp.alive();
      if (hasNotified(context)) await expectNoFalseNotify(context, asp, Status.AlternateAspActive);
    },
  }),
  purpose({
    id: 'asptm/active-without-keys',
    summary: 'An ASP Active that names no AS is acknowledged, or refused by a node that insists on a Routing Context.',
    covers: ['asp-active-without-keys-answered'],
    needs: { keys: true },
    async run(context) {
      const asp = await readyToVary(context, 'ASPAC');
      asp.send('ASPAC', { ...NO_KEYS, trafficMode: undefined });
      await asp.expect(['ASPAC_ACK', 'ERR']);
    },
  }),
  ...UP_STATES.map((state) =>
    purpose({
      id: `asptm/active-unknown-key${state === 'active' ? '-while-active' : ''}`,
      summary: `An ASP Active from an ${state} ASP for an AS that is not configured is refused, naming the value.`,
      covers: ['asp-active-unknown-key-refused', 'error-names-invalid-key'],
      needs: { keys: true },
      async run(context) {
        const asp = await context.peers[state]();
        asp.send('ASPAC', context.unknownKey.params);
        // "Independently of the RC", RFC 4666 also has an ASP that is active already acknowledged.
        if (state === 'active')
          await expectTakenOrRefused(context, asp, 'ASPAC_ACK', { whenRefused: 'asp-active-unknown-key-refused' });
        else await asp.expectError(unknownKeyCodes(context, 'ASPAC'));
      },
    }),
  ),
  ...(['ASPAC', 'ASPIA'] as const).map((request) =>
    purpose({
      id: `asptm/${request === 'ASPAC' ? 'active' : 'inactive'}-known-and-unknown-keys`,
      summary: `An ASP ${request === 'ASPAC' ? 'Active' : 'Inactive'} for a configured and an unconfigured AS is acknowledged for the first, and draws an Error for the second.`,
      covers: [
        request === 'ASPAC' ? 'asp-active-unknown-key-refused' : 'asp-inactive-unknown-key-refused',
        'error-names-invalid-key',
      ],
      needs: NEEDS_INTEGER_KEYS,
      async run(context) {
        const { peers, config, server, unknownKey } = context;
        const asp = await peers[request === 'ASPAC' ? 'inactive' : 'active']();
        asp.send(request, config.scope.write([...server.keys, unknownKey.key]));
        await asp.expectError(unknownKeyCodes(context, request));
        await asp.expect(
          `${request}_ACK`,
          {},
          { because: `asp-${request === 'ASPAC' ? 'active' : 'inactive'}-acknowledged` },
        );
      },
    }),
  ),
  ...(['ASPAC', 'ASPIA'] as const).map((request) =>
    purpose({
      id: `asptm/${request === 'ASPAC' ? 'active' : 'inactive'}-two-unknown-keys`,
      summary: `An ASP ${request === 'ASPAC' ? 'Active' : 'Inactive'} for two unconfigured ASes is refused for each, in one Error or in two.`,
      covers: [
        request === 'ASPAC' ? 'asp-active-unknown-key-refused' : 'asp-inactive-unknown-key-refused',
        'error-names-invalid-key',
      ],
      needs: NEEDS_INTEGER_KEYS,
      async run(context) {
        const { peers, config, unknownKey } = context;
        const asp = await peers[request === 'ASPAC' ? 'inactive' : 'active']();
        let other = Number(unknownKey.key) + 1;
        while (config.topology.servers.some(({ keys }) => keys.includes(other))) other++;
        asp.send(request, config.scope.write([unknownKey.key, other]));
        await asp.expectError(unknownKeyCodes(context, request));
      },
    }),
  ),
  ...MODES.flatMap((mode) =>
    MODES.filter((asked) => asked !== mode).map((asked) =>
      purpose({
        id: `asptm/active-${asked}-in-${mode}-as`,
        summary: `An ASP Active for ${asked} mode in an AS of ${mode} mode is refused.`,
        covers: ['asp-active-mode-refused'],
        needs: { trafficMode: mode },
        async run(context) {
          const asp = await readyToVary(context, 'ASPAC');
          asp.send('ASPAC', { trafficMode: TrafficMode[asked] });
          await asp.expectError(ErrorCode.UnsupportedTrafficMode);
        },
      }),
    ),
  ),
  ...[0, 4].map((trafficMode) =>
    purpose({
      id: `asptm/active-undefined-mode-${trafficMode}`,
      summary: `An ASP Active with the undefined Traffic Mode Type ${trafficMode} is refused.`,
      covers: ['asp-active-mode-refused'],
      needs: { configured: true },
      async run(context) {
        const asp = await readyToVary(context, 'ASPAC');
        asp.send('ASPAC', { trafficMode });
        await asp.expectError([ErrorCode.UnsupportedTrafficMode, ErrorCode.InvalidParameterValue]);
      },
    }),
  ),
  purpose({
    id: 'asptm/active-blocked',
    summary: 'An ASP Active from an ASP that management has locked out is refused, naming its AS.',
    covers: ['asp-active-blocked-refused', 'error-blocking-names-context'],
    needs: { actions: ['block', 'unblock'], configured: true },
    async run(context) {
      const asp = await readyToVary(context, 'ASPAC');
      await block(context);
      if ((await asp.maybe('ASPDN_ACK')) ?? asp.closure)
        context.skip('actions.block took the ASP down, which leaves no ASP Active to refuse');
      asp.send('ASPAC');
      await asp.expectError(ErrorCode.RefusedManagementBlocking);
    },
  }),
  purpose({
    id: 'asptm/active-provisioned-as-blocked',
    summary: 'An ASP that is provisioned as locked out, and may come up all the same, has its ASP Active refused.',
    covers: ['asp-active-blocked-refused', 'error-blocking-names-context'],
    needs: { ...NEEDS_BLOCKED_ASP, features: { upWhileBlocked: true } },
    async run(context) {
      const asp = await context.peers.inactive(blockedAsp(context));
      asp.send('ASPAC');
      await asp.expectError(ErrorCode.RefusedManagementBlocking);
    },
  }),
  purpose({
    id: 'asptm/override-takeover',
    summary: 'A standby ASP that goes active displaces the active one, which is told so.',
    covers: ['override-notifies-displaced-asp'],
    needs: { trafficMode: 'override', asps: 2 },
    async run(context) {
      const { peers } = context;
      const first = await peers.active();
      const second = await peers.inactive();
      await askFirst(context, second, 'ASPAC');
      await first.expect('NTFY', { status: Status.AlternateAspActive });
    },
  }),
  purpose({
    id: 'asptm/override-takeover-names-asp',
    summary: 'The displaced ASP is told which ASP took over.',
    covers: ['notify-names-alternate-asp'],
    needs: { trafficMode: 'override', asps: 2, ...NEEDS_ASP_IDS },
    async run(context) {
      const first = await context.peers.active();
      const second = await context.peers.inactive();
      await askFirst(context, second, 'ASPAC');
      const observed = await witness(context, first, Status.AlternateAspActive);
      const named = observed.params.aspId === second.identity.asp?.id;
      context.check(named, 'The Notify does not name the ASP that took over', { observed });
    },
  }),
  ...(['loadshare', 'broadcast'] as const).map((mode) =>
    purpose({
      id: `asptm/${mode}-second-asp-joins`,
      summary: `A second ASP goes active in a ${mode} AS without displacing the first.`,
      covers: ['notify-tells-the-truth', 'asp-active-acknowledged'],
      needs: { trafficMode: mode, asps: 2 },
      async run(context) {
        const first = await context.peers.active();
        await ask(await context.peers.inactive(), 'ASPAC', {}, 'asp-active-acknowledged');
        await expectNoFalseNotify(context, first, Status.AlternateAspActive);
      },
    }),
  ),
  purpose({
    id: 'asptm/inactive',
    summary: 'An ASP Inactive from an active ASP is acknowledged.',
    covers: ['asp-inactive-acknowledged'],
    async run({ peers }) {
      const asp = await peers.active();
      asp.send('ASPIA');
      await asp.expect('ASPIA_ACK');
    },
  }),
  purpose({
    id: 'asptm/inactive-repeated',
    summary: 'An ASP Inactive from an inactive ASP is acknowledged.',
    covers: ['asp-inactive-repeat-acknowledged'],
    needs: { configured: true },
    async run({ peers }) {
      const asp = await peers.inactive();
      asp.send('ASPIA');
      await asp.expect('ASPIA_ACK');
    },
  }),
  purpose({
    id: 'asptm/inactive-after-takeover',
    summary: 'An ASP Inactive from a displaced ASP is acknowledged, and leaves the AS active.',
    covers: ['asp-inactive-repeat-acknowledged', 'notify-tells-the-truth'],
    needs: { trafficMode: 'override', asps: 2 },
    async run(context) {
      const first = await context.peers.active();
      const second = await context.peers.active();
      await ask(first, 'ASPIA');
      await expectNoFalseNotify(context, second, Status.AsPending);
    },
  }),
  purpose({
    id: 'asptm/inactive-without-keys',
    summary: 'An ASP Inactive that names no AS is acknowledged; in SUA, it may be refused instead.',
    covers: ['asp-inactive-without-keys-answered'],
    needs: { keys: true },
    async run(context) {
      const asp = await context.peers.active();
      await context.exchange.setup(async () => {
        await ask(asp, 'ASPIA', {}, 'asp-inactive-acknowledged');
        await context.peers.activate(asp);
      });
      asp.send('ASPIA', NO_KEYS);
      await asp.expect(context.protocol === 'sua' ? ['ASPIA_ACK', 'ERR'] : 'ASPIA_ACK');
    },
  }),
  ...UP_STATES.map((state) =>
    purpose({
      id: `asptm/inactive-unknown-key${state === 'inactive' ? '-while-inactive' : ''}`,
      summary: `An ASP Inactive from an ${state} ASP for an AS that is not configured is refused, naming the value.`,
      covers: ['asp-inactive-unknown-key-refused', 'error-names-invalid-key'],
      needs: { keys: true },
      async run(context) {
        const asp = await context.peers[state]();
        asp.send('ASPIA', context.unknownKey.params);
        // Each RFC also has an ASP that is inactive already acknowledged, without exception.
        if (state === 'inactive')
          await expectTakenOrRefused(context, asp, 'ASPIA_ACK', { whenRefused: 'asp-inactive-unknown-key-refused' });
        else await asp.expectError(unknownKeyCodes(context, 'ASPIA'));
      },
    }),
  ),
  ...(['ASPAC', 'ASPIA'] as const).map((request) =>
    purpose({
      id: `asptm/${request === 'ASPAC' ? 'active' : 'inactive'}-without-as`,
      summary: `An ASP ${request === 'ASPAC' ? 'Active' : 'Inactive'} that names no AS, from an ASP that has none, is refused.`,
      covers: [request === 'ASPAC' ? 'asp-active-without-as-refused' : 'asp-inactive-without-as-refused'],
      protocols: request === 'ASPAC' ? ['m3ua'] : ['m3ua', 'sua'],
      needs: {
        unless: (_, { profile }) =>
          profile.unassignedAsp ? undefined : 'Needs unassignedAsp: the id or localPort of an ASP that is in no AS',
      },
      async run({ peers, config }) {
        const asp = await peers.inactive({ asp: config.topology.asps.find(({ servers }) => servers.length === 0) });
        asp.send(request, { ...NO_KEYS, trafficMode: undefined });
        await asp.expect('ERR');
      },
    }),
  ),
];
