// Traffic from and to an ASP: sections 3.3.1, 4.1.1 and 4.3.4.3.
import { ownServers } from '../../harness/reference/asp/own-keys.js';
import { farSide } from '../../harness/tester/far-side.js';
import { ackParams, ErrorCode, purpose, Status, type Context, type Purpose, type Sent } from '../kit.js';
import {
  expectNotDelivered,
  expectNoUserTraffic,
  expectUserTraffic,
  forAsp,
  ONE_SERVER,
  pastAck,
  proveDelivery,
  proveUserTraffic,
  readyForTraffic,
  recallAfterwards,
  requested,
  settle,
  TWO_SERVERS,
} from './asp-steps.js';
import { expectNoError, expectWithheld, rehearse, vary, type Variation } from './controls.js';
import { checkNoContext, NO_KEYS } from './steps.js';
import { expectTraffic, proveTraffic, varyDelivered } from './traffic-steps.js';

const WITH_USER_PARTS = ['m3ua', 'sua'] as const;
/** Errors that object to a message's parameters, and not to where it is going. */
const ABOUT_FORM: number[] = [
  ErrorCode.UnexpectedParameter,
  ErrorCode.ParameterFieldError,
  ErrorCode.InvalidParameterValue,
];

const WITH_CORRELATION_ID: Variation = { params: { correlationId: 0x01020304 } };

/** What the oracle holds each unit of traffic against. */
const FORM_OF_TRAFFIC = [
  'traffic-names-its-as',
  'traffic-not-on-stream-0',
  'mandatory-parameters-present',
  'padding-zero',
  'parameter-order',
  'reserved-bits-zero',
  'ordered-delivery-selected',
  'layout-is-the-rfcs',
  'no-mtp3-management-in-data',
] as const;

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
    covers: ['user-traffic-sent', 'data-keeps-routing-label', ...FORM_OF_TRAFFIC],
    needs: { traffic: true },
    async run(context) {
      const gateway = await readyForTraffic(context);
      const user = await context.farSide();
      for (const extra of [0, 1, 2, 3, 200])
        await expectTraffic(context, gateway, await user.send({ extra, sls: extra % 16 }));
    },
  }),
  purpose({
    id: 'asp-traffic/well-formed',
    summary: 'The first traffic of an active ASP is well formed, names its AS and is off stream 0.',
    covers: FORM_OF_TRAFFIC,
    protocols: WITH_USER_PARTS,
    async run(context) {
      const { exchange, trafficType, profile } = context;
      const gateway = await readyForTraffic(context);
      const observed = exchange.sut.actions.has('send')
        ? await proveTraffic(context, gateway)
        : ((await gateway.maybe(trafficType, undefined, profile.patience.reply)) ??
          context.skip('Needs actions.send, since the ASP sent no traffic by itself'));
      if (trafficType === 'DATA') checkNoContext(context, observed, 'traffic-names-its-as');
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
      await proveUserTraffic(context);
      const { gateway } = await requested(context, 'up');
      const { match } = await (await context.farSide()).send();
      await expectWithheld(context, gateway, context.trafficType, match, { within: pastAck(context) });
    },
  }),
  purpose({
    id: 'asp-traffic/none-before-active-ack',
    summary: "Traffic from the ASP's user is not sent while ASP Active awaits its acknowledgement.",
    covers: ['asp-waits-for-active-ack'],
    needs: { traffic: true },
    async run(context) {
      await proveUserTraffic(context);
      await expectNoUserTraffic(context, (await requested(context, 'active')).gateway);
    },
  }),
  purpose({
    id: 'asp-traffic/none-after-inactive-ack',
    summary: "Traffic from the ASP's user is not sent once the ASP has gone inactive.",
    covers: ['asp-waits-for-active-ack'],
    needs: { traffic: true, actions: ['inactive'] },
    async run(context) {
      const gateway = await readyForTraffic(context);
      await proveTraffic(context, gateway);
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
      await rehearse(context, async () =>
        expectTraffic(context, await readyForTraffic(context), await sendForOther(context)),
      );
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
      summary: `Traffic for an ASP that is ${state} draws at most an Error, and does not reach its user where actions.delivered shows that.`,
      covers: [
        'message-fits-state-and-role',
        'error-unexpected-message',
        'error-unexpected-names-context',
        'inactive-asp-discards-traffic',
      ],
      async run(context) {
        const { peers, exchange } = context;
        const shows = exchange.sut.actions.has('delivered');
        if (shows) await proveDelivery(context);
        const gateway = await peers[state]();
        if (shows) await expectNotDelivered(context, gateway);
        else {
          context.sendTraffic(gateway);
          await gateway.maybe('ERR');
        }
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
    run: async (context) => varyDelivered(context, await context.peers.active(), WITH_CORRELATION_ID),
  }),
  purpose({
    id: 'asp-traffic/received-without-context',
    summary: 'DATA with no Routing Context reaches the user of an ASP that has one AS.',
    covers: ['data-reaches-user'],
    protocols: ['m3ua'],
    needs: { ...ONE_SERVER, keys: true, actions: ['delivered'] },
    run: async (context) => varyDelivered(context, await context.peers.active(), { params: NO_KEYS }),
  }),
  purpose({
    id: 'asp-traffic/correlation-id-taken',
    summary: 'An ASP that takes plain traffic without an Error does the same with traffic that has a Correlation Id.',
    covers: ['error-answers-an-error-event'],
    protocols: WITH_USER_PARTS,
    async run(context) {
      const gateway = await context.peers.active();
      const send = ({ params }: Variation): Promise<void> => {
        context.sendTraffic(gateway, {}, params);
        return expectNoError(context, gateway, (error) => !params || ABOUT_FORM.includes(error.params.errorCode ?? 0));
      };
      await vary(context, send, WITH_CORRELATION_ID);
    },
  }),
  purpose({
    id: 'asp-traffic/stray-segment',
    summary:
      'A last segment that follows no first one draws at most a return or an Error, and the ASP goes on answering.',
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
    summary: 'Traffic for an AS that the ASP does not have draws at most an Error, which names the value.',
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
