// Traffic from and to an ASP: sections 3.3.1, 4.1.1 and 4.3.4.3.
import { ownServers } from '../../harness/reference/asp/own-keys.js';
import { farSide } from '../../harness/tester/far-side.js';
import { accept, ackParams, ErrorCode, purpose, Status, toHex, type Context, type Purpose, type Sent } from '../kit.js';
import {
  expectNoUserTraffic,
  expectUserTraffic,
  forAsp,
  readyForTraffic,
  recallAfterwards,
  requested,
  settle,
  TWO_SERVERS,
} from './asp-steps.js';

const WITH_USER_PARTS = ['m3ua', 'sua'] as const;
/** Errors that object to a message's parameters, and not to where it is going. */
const ABOUT_FORM: number[] = [
  ErrorCode.UnexpectedParameter,
  ErrorCode.ParameterFieldError,
  ErrorCode.InvalidParameterValue,
];

/** Has the user of the ASP's other AS send traffic. */
async function sendForOther({ exchange, peers, config, server }: Context): Promise<Sent> {
  const other = ownServers(config).find(({ keys }) => keys.length > 0 && keys[0] !== server.keys[0]);
  return (
    await farSide(
      exchange,
      peers,
      config.topology.servers.findIndex((each) => each === other),
    )
  ).send();
}

const sending = [
  purpose({
    id: 'asp-traffic/sent',
    summary: "Traffic from an active ASP's user is sent unchanged, naming its AS and off stream 0.",
    covers: [
      'user-traffic-sent',
      'traffic-names-its-as',
      'data-keeps-routing-label',
      'traffic-not-on-stream-0',
      'mandatory-parameters-present',
      'padding-zero',
      'parameter-order',
      'reserved-bits-zero',
      'layout-is-the-rfcs',
      'no-mtp3-management-in-data',
    ],
    async run(context) {
      const { exchange, profile, trafficType } = context;
      const gateway = await readyForTraffic(context);
      if (!exchange.sut.actions.has('send')) {
        if (await gateway.maybe(trafficType, undefined, profile.patience.reply)) return;
        context.skip('Needs actions.send, since the ASP sends no traffic by itself');
      }
      const user = await context.farSide();
      for (const extra of [0, 1, 2, 3, 200])
        await gateway.expect(trafficType, (await user.send({ extra, sls: extra % 16 })).match);
    },
  }),
  purpose({
    id: 'asp-traffic/names-each-as',
    summary: 'An ASP that serves several ASes says of its traffic which one it is for.',
    covers: ['traffic-names-its-as'],
    protocols: WITH_USER_PARTS,
    needs: { traffic: true, ...TWO_SERVERS },
    async run(context) {
      const gateway = await readyForTraffic(context);
      await expectUserTraffic(context, gateway, 'user-traffic-sent');
      await gateway.expect(context.trafficType, (await sendForOther(context)).match, { because: 'user-traffic-sent' });
    },
  }),
  purpose({
    id: 'asp-traffic/none-before-up-ack',
    summary: "Traffic from the ASP's user is not sent while ASP Up awaits its acknowledgement.",
    covers: ['asp-waits-for-up-ack'],
    needs: { traffic: true },
    async run(context) {
      const { exchange, trafficType } = context;
      const { gateway, request } = await requested(context, 'up');
      const observed = await gateway.maybe(trafficType, (await (await context.farSide()).send()).match);
      if (!exchange.derailed) context.check(!observed, 'The ASP sent traffic while it was down', { observed });
      await exchange.setup(() => accept(exchange, gateway, request));
      await gateway.alive();
    },
  }),
  purpose({
    id: 'asp-traffic/none-before-active-ack',
    summary: "Traffic from the ASP's user is not sent while ASP Active awaits its acknowledgement.",
    covers: ['asp-waits-for-active-ack'],
    needs: { traffic: true },
    run: async (context) => expectNoUserTraffic(context, (await requested(context, 'active')).gateway),
  }),
  purpose({
    id: 'asp-traffic/none-after-inactive-ack',
    summary: "Traffic from the ASP's user is not sent once the ASP has gone inactive.",
    covers: ['asp-waits-for-active-ack'],
    needs: { traffic: true, actions: ['inactive'] },
    async run(context) {
      const gateway = await readyForTraffic(context);
      await context.exchange.setup(() => expectUserTraffic(context, gateway));
      recallAfterwards(context, 'inactive');
      await expectNoUserTraffic(context, await context.peers.deactivate(gateway));
    },
  }),
  purpose({
    id: 'asp-traffic/none-for-unacknowledged-as',
    summary: 'An ASP whose ASP Active is acknowledged for one of its ASes sends no traffic for the other.',
    covers: ['asp-waits-for-active-ack'],
    protocols: WITH_USER_PARTS,
    needs: { traffic: true, ...TWO_SERVERS },
    async run(context) {
      const { server, config, trafficType } = context;
      const { gateway, request } = await requested(context, 'active');
      if (!server.keys.some((key) => config.scope.names(request.params, key)))
        context.skip("The ASP's first ASP Active does not name the first AS of the profile");
      gateway.send('ASPAC_ACK', { ...ackParams(request), ...gateway.keys });
      gateway.state = 'active';
      await settle(context, gateway);
      await gateway.expectNone(trafficType, (await sendForOther(context)).match);
    },
  }),
  purpose({
    id: 'asp-traffic/displaced-in-one-as',
    summary: 'An ASP that is displaced in one of its ASes goes on sending traffic for the other.',
    covers: ['user-traffic-sent', 'displaced-asp-is-inactive'],
    needs: { traffic: true, trafficMode: 'override', ...TWO_SERVERS },
    async run(context) {
      const gateway = await readyForTraffic(context);
      await context.exchange.setup(async () =>
        gateway.expect(context.trafficType, (await sendForOther(context)).match),
      );
      delete gateway.reflexes.ASPAC;
      gateway.send('NTFY', { status: Status.AlternateAspActive });
      await settle(context, gateway);
      await expectNoUserTraffic(context, gateway, 'displaced-asp-is-inactive');
      await gateway.expect(context.trafficType, (await sendForOther(context)).match);
    },
  }),
];

const receiving = [
  ...(['down', 'inactive'] as const).map((state) =>
    purpose({
      id: `asp-traffic/received-while-${state}`,
      summary: `Traffic for an ASP that is ${state} is discarded or refused, and the ASP can still go on.`,
      covers: ['message-fits-state-and-role', 'error-unexpected-message', 'error-unexpected-names-context'],
      async run({ peers, sendTraffic }) {
        const gateway = await peers[state]();
        sendTraffic(gateway);
        await gateway.maybe('ERR');
        await (state === 'down' ? await peers.up(gateway) : gateway).alive();
      },
    }),
  ),
  purpose({
    id: 'asp-traffic/received-with-correlation-id',
    summary: 'Traffic with a Correlation Id is passed on to the user like any other.',
    covers: ['data-reaches-user'],
    protocols: WITH_USER_PARTS,
    needs: { actions: ['delivered'] },
    async run({ peers, sendTraffic, expectDelivery }) {
      const { data } = sendTraffic(await peers.active(), {}, { correlationId: 0x01020304 });
      await expectDelivery('data', { data: toHex(data) });
    },
  }),
  purpose({
    id: 'asp-traffic/correlation-id-taken',
    summary: 'An ASP that takes plain traffic without an Error does the same with traffic that has a Correlation Id.',
    covers: ['error-answers-an-error-event'],
    protocols: WITH_USER_PARTS,
    async run({ peers, sendTraffic, exchange, skip }) {
      const gateway = await peers.active();
      await exchange.setup(async () => {
        sendTraffic(gateway);
        if (await gateway.maybe('ERR'))
          skip('Needs applicationServers[].pointCode, as the ASP refuses the test traffic');
      });
      sendTraffic(gateway, {}, { correlationId: 0x01020304 });
      await gateway.expectNone('ERR', ({ params }) => ABOUT_FORM.includes(params.errorCode ?? 0));
    },
  }),
  purpose({
    id: 'asp-traffic/stray-segment',
    summary: 'A last segment that follows no first one is discarded or returned, and the ASP is still there.',
    covers: ['message-fits-state-and-role', 'reassembly-failure-reported'],
    protocols: ['sua'],
    needs: { features: { reassembly: true } },
    async run({ peers, sendTraffic }) {
      const gateway = await peers.active();
      const segmentation = { first: 0, remaining: 0, reference: 0xabcdef };
      sendTraffic(gateway, {}, { protocolClass: { class: 1, returnOnError: 1 }, segmentation });
      await gateway.maybe(['CLDR', 'ERR']);
      await gateway.alive();
    },
  }),
  purpose({
    id: 'asp-traffic/unknown-context-refused',
    summary:
      'Traffic with a Routing Context that the ASP does not have draws Invalid Routing Context, naming the value.',
    covers: ['asp-refuses-unknown-context', 'error-names-invalid-key'],
    needs: { keys: true },
    async run({ peers, sendTraffic, unknownKey }) {
      const gateway = await peers.active();
      sendTraffic(gateway, {}, unknownKey.params);
      await gateway.expectError(ErrorCode.InvalidRoutingContext);
    },
  }),
  purpose({
    id: 'asp-traffic/unknown-key-survived',
    summary:
      'Traffic for an AS that the ASP does not have is discarded, or refused with an Error that names the value.',
    covers: ['error-names-invalid-key', 'error-protocol-error'],
    protocols: ['m2ua', 'sua'],
    needs: { keys: true },
    async run({ peers, sendTraffic, unknownKey }) {
      const gateway = await peers.active();
      sendTraffic(gateway, {}, unknownKey.params);
      await gateway.maybe('ERR');
      await gateway.alive();
    },
  }),
];

export const aspTraffic: Purpose[] = forAsp([...sending, ...receiving]);
