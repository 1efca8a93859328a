// Destination state at an M3UA or SUA ASP: sections 3.4, 4.5.2 and 4.6.
import { timerOrigin } from '../../harness/profile/claims.js';
import { ISUP } from '../../harness/reference/common/traffic.js';
import { formatDuration } from '../../harness/support/text.js';
import {
  ErrorCode,
  purpose,
  type Context,
  type MessageType,
  type Needs,
  type Params,
  type Peer,
  type Purpose,
} from '../kit.js';
import { about, destinationOf, expectUserTraffic, forAsp, ONE_SERVER, readyForTraffic, settle } from './asp-steps.js';
import { expectNotRefusedAsSuch, hiddenBy, vary, type Variation } from './controls.js';
import { allOf, MAY_CRASH, NO_KEYS } from './steps.js';
import { proveTraffic } from './traffic-steps.js';

/** What the oracle calls the refusal of a sound report. */
export const REFUSAL = ['error-answers-an-error-event'];

const SCCP = 3;
const UNEQUIPPED = 1;
/** What a gateway reports on where the profile lists no destination. */
const SOME_POINT_CODE = 0x1234;

/** The profile names a destination, and so says that the ASP's user cares about it. */
export const A_DESTINATION: Needs = {
  unless: (_server, config) =>
    destinationOf(config) === undefined ? 'Needs an available point code in destinations' : undefined,
};
export const REPORTING: Needs = { ...A_DESTINATION, actions: ['delivered'] };

const userCause = ({ protocol }: Context): NonNullable<Params['userCause']> => ({
  user: protocol === 'sua' ? SCCP : ISUP,
  cause: UNEQUIPPED,
});

type Naming = [what: string, of: (dpc: number) => Params];

/** Ways to name a destination. In M3UA, a mask as wide as any point code names them all. */
const NAMINGS = {
  single: ['one point code', (dpc) => about(dpc)],
  list: [
    'a list of point codes',
    (dpc) => ({ affectedPointCode: [dpc ^ 0x100, dpc].map((pointCode) => ({ mask: 0, pointCode })) }),
  ],
  mask: ['a range of point codes', (dpc) => about(dpc ^ 1, 3)],
  isolation: ['the whole network', (dpc) => about(dpc ^ 0x100, 255)],
} satisfies Record<string, Naming>;

/** The requirement that is broken if only that way of naming fails. */
const NAMED_BY: Record<string, string | undefined> = {
  list: 'point-code-list-accepted',
  mask: 'point-code-mask-accepted',
  isolation: 'point-code-mask-accepted',
};

const NEIGHBOURS: Naming = ['the next range', (dpc) => about(dpc ^ 8, 3)];

/** An active ASP whose destination is available, as what `namings` name is again after the case. Its user has heard nothing yet. */
export async function withDestination(
  context: Context,
  given?: Peer,
  namings: readonly Naming[] = [NAMINGS.single],
): Promise<{ gateway: Peer; dpc: number }> {
  const { exchange, afterwards } = context;
  const gateway = await readyForTraffic(context, given);
  const dpc = destinationOf(context) ?? SOME_POINT_CODE;
  // Answering an audit with DAVA would undo what the case reports.
  delete gateway.reflexes.DAUD;
  // What the ASP made of the set-up is no answer to the case.
  gateway.inbox = gateway.inbox.filter(({ type }) => type !== 'ERR');
  afterwards(async () => {
    if (gateway.closure) return;
    for (const [, naming] of namings) gateway.send('DAVA', naming(dpc));
    await settle(context, gateway);
  });
  if (exchange.sut.actions.has('delivered')) await forgetDeliveries(context);
  return { gateway, dpc };
}

/** Waits for the user to hear that its destination is lost with the last gateway. An ASP may first let T(r) run out. */
export async function expectPauseAfterLoss(context: Context, dpc: number, because?: string): Promise<void> {
  const { exchange, profile } = context;
  const { longest, reply } = profile.patience;
  const [within, keys] =
    timerOrigin(profile, 'recovery') === 'default'
      ? [longest, 'patience.longest, as timers.recovery is not given']
      : [context.latest(profile.timers.recovery) + reply, 'timers.recovery and patience.reply'];
  const deadline = exchange.clock.now() + within;
  for (let late = false; ; late = exchange.clock.now() >= deadline) {
    await context.quiet();
    if (exchange.sut.actions.hasExited?.()) context.skip("The ASP's process ended with its association");
    const paused = await isPaused(context, dpc);
    const text = `The user was not told that point code ${dpc} is unavailable within ${formatDuration(within)} (${keys})`;
    if (paused || late) return context.check(paused, text, { because, expected: `pause dpc=${dpc}` });
  }
}

export async function isPaused({ deliveries }: Context, dpc: number): Promise<boolean> {
  return (await deliveries()).some(({ primitive, values }) => primitive === 'pause' && values.dpc === String(dpc));
}

export async function forgetDeliveries({ deliveries }: Context): Promise<void> {
  (await deliveries()).length = 0;
}

/** Sees the user told of DUNA and DAVA for a destination. */
export async function reportLossAndReturn(
  context: Context,
  gateway: Peer,
  dpc: number,
  { params, ...options }: Variation,
): Promise<void> {
  gateway.send('DUNA', { ...about(dpc), ...params }, options);
  const because = context.exchange.inSetup ? 'ssnm-reaches-user' : undefined;
  await context.expectDelivery('pause', { dpc }, because);
  gateway.send('DAVA', { ...about(dpc), ...params }, options);
  await context.expectDelivery('resume', { dpc }, because);
  await forgetDeliveries(context);
}

function extrasOf(context: Context, type: MessageType): Params {
  return type === 'SCON' ? { congestionLevel: 1 } : type === 'DUPU' ? { userCause: userCause(context) } : {};
}

/** Sends reports, for the oracle to judge whatever they draw, and makes sure that the ASP is still there. */
async function takes(context: Context, type: MessageType, namings: readonly Naming[]): Promise<void> {
  const { gateway, dpc } = await withDestination(context, undefined, namings);
  for (const [, naming] of namings) gateway.send(type, { ...naming(dpc), ...extrasOf(context, type) });
  if (type === 'DRST') return expectNotRefusedAsSuch(context, gateway);
  await context.quiet();
  await gateway.alive();
}

/** Sees DUNA stop the traffic of an ASP's user, and DAVA let it resume. */
async function stopAndResume(context: Context, gateway: Peer, params: Params, resumes?: string): Promise<void> {
  gateway.send('DUNA', params);
  await settle(context, gateway);
  const { match } = await (await context.farSide()).send();
  const observed = await gateway.maybe(context.trafficType, match);
  if (observed && context.exchange.inSetup)
    hiddenBy(context, 'unavailable-destination-gets-no-traffic', 'Setting up: a plain DUNA did not stop the traffic');
  context.check(!observed, 'Traffic went to a destination that is unavailable', { observed });
  // Traffic that never stopped shows nothing of DAVA.
  if (observed) return;
  gateway.send('DAVA', params);
  await settle(context, gateway);
  await expectUserTraffic(context, gateway, resumes);
}

/** Other forms of the same reports. `covers` has what they break by not stopping traffic, and by not resuming it. */
const STOPS: Record<string, { what: string; covers: Purpose['covers']; needs: Needs; params(dpc: number): Params }> = {
  mask: {
    what: 'for a range of point codes',
    covers: ['point-code-mask-accepted'],
    needs: {},
    params: NAMINGS.mask[1],
  },
  bare: {
    what: 'without a Routing Context',
    covers: ['unavailable-destination-gets-no-traffic', 'available-destination-gets-traffic'],
    needs: { ...ONE_SERVER, keys: true },
    params: (dpc) => ({ ...about(dpc), ...NO_KEYS }),
  },
};

const taken = [
  ...(['DUNA', 'DAVA', 'DRST', 'SCON', 'DUPU'] as const).map((type) =>
    purpose({
      id: `asp-destinations/${type.toLowerCase()}-taken`,
      summary: `${type}${type === 'DUPU' ? '' : ' for one point code, a list and a range'} draws no Error but one about those values, and any audit that follows is well formed.`,
      covers: type === 'DRST' ? ['restriction-report-accepted', 'restriction-acted-on'] : ['ssnm-reaches-user'],
      symptoms: REFUSAL,
      run: (context) =>
        takes(context, type, [NAMINGS.single, ...(type === 'DUPU' ? [] : [NAMINGS.list, NAMINGS.mask])]),
    }),
  ),
  purpose({
    id: 'asp-destinations/isolation-taken',
    summary: 'DUNA, DRST and SCON with a mask of 255, which in M3UA names the whole network, leave the ASP answering.',
    covers: ['ssnm-reaches-user'],
    symptoms: REFUSAL,
    // An ASP that walks through every point code of the mask does not come back.
    needs: MAY_CRASH,
    async run(context) {
      const { gateway, dpc } = await withDestination(context, undefined, [NAMINGS.isolation]);
      for (const type of ['DUNA', 'DRST', 'SCON'] as const) {
        gateway.send(type, { ...NAMINGS.isolation[1](dpc), ...extrasOf(context, type) });
        await gateway.alive();
      }
    },
  }),
];

export const aspDestinations: Purpose[] = forAsp([
  ...taken,
  purpose({
    id: 'asp-destinations/dupu-with-mask',
    summary: 'DUPU with a mask other than 0 draws Invalid Parameter Value.',
    covers: ['error-invalid-value'],
    protocols: ['m3ua', 'sua'],
    async run(context) {
      const { gateway, dpc } = await withDestination(context);
      gateway.send('DUPU', { ...about(dpc, 3), userCause: userCause(context) });
      await gateway.expectError(ErrorCode.InvalidParameterValue);
    },
  }),
  ...Object.entries<Naming>(NAMINGS).map(([name, [what, naming]]) =>
    purpose({
      id: `asp-destinations/${name}-reaches-user`,
      summary: `DUNA and DAVA for ${what} tell the user that its destination is unavailable, and then available.`,
      covers: [NAMED_BY[name] ?? 'ssnm-reaches-user'],
      protocols: name === 'isolation' ? ['m3ua'] : undefined,
      symptoms: REFUSAL,
      needs: REPORTING,
      async run(context) {
        const { gateway, dpc } = await withDestination(context, undefined, [[what, naming]]);
        const report = (variation: Variation): Promise<void> => reportLossAndReturn(context, gateway, dpc, variation);
        await (NAMED_BY[name] ? vary(context, report, { params: naming(dpc) }) : report({}));
      },
    }),
  ),
  purpose({
    id: 'asp-destinations/subsystem-reaches-user',
    summary: 'DUNA and DAVA for a subsystem tell the user that it is out of service, and then in service.',
    covers: ['ssnm-reaches-user'],
    protocols: ['sua'],
    needs: {
      actions: ['delivered'],
      unless: (_server, { profile }) =>
        profile.destinations.some(({ ssn }) => ssn !== undefined)
          ? undefined
          : 'Needs a subsystem in destinations[].ssn',
    },
    async run(context) {
      const { pointCode: dpc = 0, ssn = 0 } = context.profile.destinations.find((each) => each.ssn !== undefined) ?? {};
      const { gateway } = await withDestination(context);
      gateway.reply('DAVA', { ...gateway.keys, ...about(dpc), ssn });
      await settle(context, gateway);
      await forgetDeliveries(context);
      gateway.send('DUNA', { ...about(dpc), ssn });
      await context.expectDelivery('pause', { dpc, ssn });
      gateway.send('DAVA', { ...about(dpc), ssn });
      await context.expectDelivery('resume', { dpc, ssn });
    },
  }),
  ...(['SCON', 'DUPU'] as const).map((type) =>
    purpose({
      id: `asp-destinations/${type.toLowerCase()}-reaches-user`,
      summary: `${type} tells the user that ${type === 'SCON' ? 'its destination is congested' : 'its peer is unavailable, and why'}.`,
      covers: ['ssnm-reaches-user'],
      symptoms: REFUSAL,
      needs: REPORTING,
      async run(context) {
        const { gateway, dpc } = await withDestination(context);
        gateway.send(type, { ...about(dpc), ...extrasOf(context, type) });
        if (type === 'SCON') await context.expectDelivery('congestion', { dpc });
        else await context.expectDelivery('user-unavailable', { dpc, ...userCause(context) });
      },
    }),
  ),
  purpose({
    id: 'asp-destinations/loss-reaches-user',
    summary:
      'When the association is lost, the user is told that its destination is unavailable, at once or after T(r).',
    covers: ['lost-gateway-pauses-user'],
    needs: REPORTING,
    async run(context) {
      const { gateway, dpc } = await withDestination(context);
      await gateway.abort();
      await expectPauseAfterLoss(context, dpc);
    },
  }),
  purpose({
    id: 'asp-destinations/single-stops-traffic',
    summary: 'DUNA for one point code stops traffic to a destination, and DAVA lets it resume.',
    covers: ['unavailable-destination-gets-no-traffic', 'available-destination-gets-traffic'],
    needs: { traffic: true, ...A_DESTINATION },
    async run(context) {
      const { gateway, dpc } = await withDestination(context);
      await proveTraffic(context, gateway);
      await stopAndResume(context, gateway, about(dpc), 'available-destination-gets-traffic');
    },
  }),
  ...Object.entries(STOPS).map(([name, { what, covers, needs, params }]) =>
    purpose({
      id: `asp-destinations/${name}-stops-traffic`,
      summary: `DUNA and DAVA ${what} stop traffic to a destination and let it resume, as plain ones do.`,
      covers,
      needs: allOf({ traffic: true }, A_DESTINATION, needs),
      async run(context) {
        const { gateway, dpc } = await withDestination(context, undefined, [NAMINGS.single, [what, params]]);
        await proveTraffic(context, gateway);
        const cycle = (variation: Variation): Promise<void> =>
          stopAndResume(context, gateway, { ...about(dpc), ...variation.params }, covers[1]);
        await vary(context, cycle, { params: params(dpc) });
      },
    }),
  ),
  purpose({
    id: 'asp-destinations/other-traffic-goes-on',
    summary: 'DUNA for the range next to that of a destination does not stop traffic to it.',
    covers: ['user-traffic-sent'],
    needs: { traffic: true, ...A_DESTINATION },
    async run(context) {
      const { gateway, dpc } = await withDestination(context, undefined, [NEIGHBOURS]);
      await proveTraffic(context, gateway);
      gateway.send('DUNA', NEIGHBOURS[1](dpc));
      await settle(context, gateway);
      await expectUserTraffic(context, gateway);
    },
  }),
]);
