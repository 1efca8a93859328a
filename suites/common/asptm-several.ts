// ASP Active and ASP Inactive from an ASP that serves several ASes: sections 4.3.4.3 and 4.3.4.4.
import { GOAL_OF } from '../../harness/reference/asp/pursuit.js';
import type { Key } from '../../harness/reference/state.js';
import { purpose, Status, type Arrival, type Context, type Decoded, type Peer, type Purpose } from '../kit.js';
import { askFirst, expectWithheld, hiddenBy, proveRequest } from './controls.js';
import { registering } from './registration-steps.js';
import { aspOfSeveral, NEEDS_ASP_OF_SEVERAL, NO_KEYS } from './steps.js';
import { DISTRIBUTION, expectTraffic, hasFarSide, proveTraffic } from './traffic-steps.js';

/** Sends a request for these keys alone, and waits for its acknowledgement. */
function move(context: Context, asp: Peer, request: 'ASPAC' | 'ASPIA', keys: readonly Key[]): Promise<Arrival> {
  const params = { ...NO_KEYS, ...context.config.scope.write(keys), trafficMode: undefined };
  return askFirst(context, asp, request, { params });
}

/** Sees a request for another AS of an ASP leave the case's AS as it was: by its traffic, or else by its Notifies. */
async function leavesOwnAs(
  context: Context,
  asp: Peer,
  request: 'ASPAC' | 'ASPIA',
  other: readonly Key[],
): Promise<void> {
  const { peers, exchange, config, server, trafficType } = context;
  const far = hasFarSide(context) ? await context.farSide() : undefined;
  await exchange.setup(async () => {
    await peers.activate(asp);
    if (far) await proveTraffic(context, asp, far);
    if (request === 'ASPIA') return void (await move(context, asp, 'ASPAC', other));
    await peers.deactivate(asp);
    if (far && (await asp.maybe(trafficType, (await far.send()).match)))
      hiddenBy(
        context,
        'inactive-asp-gets-no-traffic',
        'Setting up: traffic reached the ASP after its ASP Inactive Ack',
      );
  });
  asp.inbox = [];
  await move(context, asp, request, other);
  asp.state = 'active';
  if (far && request === 'ASPIA') return void (await expectTraffic(context, asp, await far.send()));
  if (far) return asp.expectNone(trafficType, (await far.send()).match);
  const status = request === 'ASPAC' ? Status.AsActive : Status.AsPending;
  const ofOwnAs = ({ params }: Decoded): boolean =>
    params.status === status && server.keys.some((key) => config.scope.names(params, key));
  const control = async (): Promise<void> => {
    await move(context, asp, request, server.keys);
    if (!(await asp.maybe('NTFY', ofOwnAs, context.profile.patience.reply)))
      context.skip('Needs actions.send or features.relay, since no Notify named the AS when its state did change');
  };
  await expectWithheld(context, asp, 'NTFY', ofOwnAs, { control });
}

const onlyNamed = (['ASPAC', 'ASPIA'] as const).flatMap((request) => {
  const goal = GOAL_OF[request];
  const shared = {
    covers: [`asp-${goal}-only-named-servers`] as const,
    symptoms: request === 'ASPAC' ? ['inactive-asp-gets-no-traffic'] : DISTRIBUTION,
  };
  return [
    purpose({
      ...shared,
      id: `asptm/${goal}-only-in-named-as`,
      summary: `An ASP that goes ${goal} in one of its two ASes stays as it was in the other.`,
      needs: NEEDS_ASP_OF_SEVERAL,
      async run(context) {
        const { peers, config, server } = context;
        const asp = aspOfSeveral(config, server.index);
        const other = config.topology.servers[asp?.servers.find((each) => each !== server.index) ?? -1];
        await leavesOwnAs(context, await peers.inactive({ asp }), request, other?.keys ?? []);
      },
    }),
    registering({
      ...shared,
      id: `registration/${goal}-only-for-named-key`,
      summary: `An ASP that goes ${goal} for a key that it has registered stays as it was in its provisioned AS.`,
      needs: { keys: true, configured: true },
      async run(registrar, context) {
        const asp = await context.peers.inactive();
        await leavesOwnAs(context, asp, request, [await registrar.hold(asp)]);
      },
    }),
  ];
});

export const severalServers: Purpose[] = [
  ...onlyNamed,
  purpose({
    id: 'asptm/several-ases-at-once',
    summary:
      'One ASP Active and one ASP Inactive for several ASes are acknowledged for each, in one message or in several.',
    covers: ['asp-active-acknowledged', 'asp-inactive-acknowledged'],
    needs: NEEDS_ASP_OF_SEVERAL,
    async run({ peers, config, server, exchange }) {
      const shared = aspOfSeveral(config, server.index);
      const asp = await peers.inactive({ asp: shared });
      const all = config.scope.write(
        shared?.servers.flatMap((each) => config.topology.servers[each]?.keys ?? []) ?? [],
      );
      asp.send('ASPAC', { ...all, trafficMode: undefined });
      await asp.expect('ASPAC_ACK');
      await exchange.settle();
      asp.send('ASPIA', all);
      await asp.expect('ASPIA_ACK', {}, { because: 'asp-inactive-acknowledged' });
    },
  }),
  ...(['ASPAC', 'ASPIA'] as const).map((request) =>
    purpose({
      id: `asptm/several-ases-${request === 'ASPAC' ? 'active' : 'inactive'}-without-keys`,
      summary: `An ASP ${request === 'ASPAC' ? 'Active' : 'Inactive'} that names no AS, once acknowledged, holds for every AS of the ASP.`,
      covers: [
        request === 'ASPAC' ? 'asp-active-without-keys-answered' : 'asp-inactive-without-keys-answered',
        request === 'ASPAC' ? 'as-state-change-notified' : 'as-pending-notified',
      ],
      needs: NEEDS_ASP_OF_SEVERAL,
      async run(context) {
        const { peers, config, server, exchange, skip } = context;
        await proveRequest(context, request);
        const shared = aspOfSeveral(config, server.index);
        const asp = await peers.inactive({ asp: shared });
        for (const other of request === 'ASPIA' ? (shared?.servers ?? []) : [])
          await exchange.setup(() => move(context, asp, 'ASPAC', config.topology.servers[other]?.keys ?? []));

        asp.send(request, { ...NO_KEYS, trafficMode: undefined });
        // The oracle then waits for the Notify about each AS.
        const { type } = await asp.expect([`${request}_ACK`, 'ERR']);
        if (type === 'ERR') skip('The SUT refused a request that names no AS, as one that insists on being told may');
      },
    }),
  ),
  purpose({
    id: 'asptm/several-ases-one-by-one',
    summary: 'An ASP Active and an ASP Inactive for each of several ASes, one after the other, are acknowledged.',
    covers: ['asp-active-acknowledged', 'asp-inactive-acknowledged'],
    needs: NEEDS_ASP_OF_SEVERAL,
    async run(context) {
      const { peers, config, server } = context;
      const shared = aspOfSeveral(config, server.index);
      const asp = await peers.inactive({ asp: shared });
      for (const [request, status] of [
        ['ASPAC', Status.AsActive],
        ['ASPIA', Status.AsPending],
      ] as const) {
        for (const each of shared?.servers ?? []) {
          await move(context, asp, request, config.topology.servers[each]?.keys ?? []);
          // The oracle holds each Notify against the state of the AS that it names.
          await asp.maybe('NTFY', { status });
        }
      }
    },
  }),
];
