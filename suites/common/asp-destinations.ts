// Destination state at an M3UA or SUA ASP: sections 3.4, 4.5.2 and 4.6.
import { ISUP } from '../../harness/reference/common/traffic.js';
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
import {
  about,
  destinationOf,
  expectNoUserTraffic,
  expectUserTraffic,
  forAsp,
  readyForTraffic,
  settle,
} from './asp-steps.js';
import { MAY_CRASH } from './steps.js';

const SCCP = 3;
const UNEQUIPPED = 1;
/** What a gateway reports on where the profile lists no destination. */
const SOME_POINT_CODE = 0x1234;

/** The profile names a destination, and so says that the ASP's user cares about it. */
export const A_DESTINATION: Needs = {
  unless: (_server, config) =>
    destinationOf(config) === undefined ? 'Needs an available point code in destinations' : undefined,
};
const REPORTING: Needs = { ...A_DESTINATION, actions: ['delivered'] };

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
  afterwards(async () => {
    if (gateway.closure) return;
    for (const [, naming] of namings) gateway.send('DAVA', naming(dpc));
    await settle(context, gateway);
  });
  if (exchange.sut.actions.has('delivered')) await forgetDeliveries(context);
  return { gateway, dpc };
}

export async function forgetDeliveries({ deliveries }: Context): Promise<void> {
  (await deliveries()).length = 0;
}

/** Sees the user told of DUNA and DAVA for one point code, before a case that names it in another way. */
async function reportPlainly(context: Context, gateway: Peer, dpc: number): Promise<void> {
  gateway.send('DUNA', about(dpc));
  await context.expectDelivery('pause', { dpc });
  gateway.send('DAVA', about(dpc));
  await context.expectDelivery('resume', { dpc });
  await forgetDeliveries(context);
}

function extrasOf(context: Context, type: MessageType): Params {
  return type === 'SCON' ? { congestionLevel: 1 } : type === 'DUPU' ? { userCause: userCause(context) } : {};
}

/** Sends reports, for the oracle to judge whatever they draw, and makes sure that the ASP is still there. */
async function takes(context: Context, type: MessageType, namings: readonly Naming[]): Promise<void> {
  const { gateway, dpc } = await withDestination(context, undefined, namings);
  for (const [, naming] of namings) gateway.send(type, { ...naming(dpc), ...extrasOf(context, type) });
  await context.quiet();
  await gateway.alive();
}

const taken = [
  ...(['DUNA', 'DAVA', 'DRST', 'SCON', 'DUPU'] as const).map((type) =>
    purpose({
      id: `asp-destinations/${type.toLowerCase()}-taken`,
      summary: `${type}${type === 'DUPU' ? '' : ' for one point code, a list and a range'} draws no Error but one about those values, and any audit that follows is well formed.`,
      covers: ['ssnm-reaches-user', ...(type === 'DRST' ? ['restriction-acted-on'] : [])],
      symptoms: ['error-answers-an-error-event'],
      run: (context) =>
        takes(context, type, [NAMINGS.single, ...(type === 'DUPU' ? [] : [NAMINGS.list, NAMINGS.mask])]),
    }),
  ),
  purpose({
    id: 'asp-destinations/isolation-taken',
    summary: 'DUNA, DRST and SCON with a mask of 255, which in M3UA names the whole network, leave the ASP answering.',
    covers: ['ssnm-reaches-user'],
    symptoms: ['error-answers-an-error-event'],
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
      needs: REPORTING,
      async run(context) {
        const { gateway, dpc } = await withDestination(context, undefined, [[what, naming]]);
        if (NAMED_BY[name]) await context.exchange.setup(() => reportPlainly(context, gateway, dpc));
        gateway.send('DUNA', naming(dpc));
        await context.expectDelivery('pause', { dpc });
        gateway.send('DAVA', naming(dpc));
        await context.expectDelivery('resume', { dpc });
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
    summary: 'When the association is lost, the user is told that its destination is unavailable.',
    covers: ['lost-gateway-pauses-user'],
    needs: REPORTING,
    async run(context) {
      const { gateway, dpc } = await withDestination(context);
      if (context.exchange.memory.restartToConnect) context.skip('The ASP ends with its association, as it may');
      await gateway.abort();
      await context.expectDelivery('pause', { dpc });
    },
  }),
  ...(['single', 'mask'] as const).map((name) =>
    purpose({
      id: `asp-destinations/${name}-stops-traffic`,
      summary: `DUNA for ${NAMINGS[name][0]} stops traffic to a destination, and DAVA lets it resume.`,
      covers: ['unavailable-destination-gets-no-traffic', 'available-destination-gets-traffic'],
      needs: { traffic: true, ...A_DESTINATION },
      async run(context) {
        const { gateway, dpc } = await withDestination(context, undefined, [NAMINGS[name]]);
        await context.exchange.setup(() => expectUserTraffic(context, gateway));
        gateway.send('DUNA', NAMINGS[name][1](dpc));
        await settle(context, gateway);
        await expectNoUserTraffic(context, gateway);
        gateway.send('DAVA', NAMINGS[name][1](dpc));
        await settle(context, gateway);
        await expectUserTraffic(context, gateway, 'available-destination-gets-traffic');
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
      await context.exchange.setup(() => expectUserTraffic(context, gateway));
      gateway.send('DUNA', NEIGHBOURS[1](dpc));
      await settle(context, gateway);
      await expectUserTraffic(context, gateway);
    },
  }),
]);
