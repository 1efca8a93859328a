// Notify at an ASP: sections 4.3.4.3 and 4.3.4.5.
import {
  accept,
  acknowledge,
  ErrorCode,
  purpose,
  Status,
  TrafficMode,
  type Context,
  type Decoded,
  type Peer,
  type Purpose,
} from '../kit.js';
import {
  activeInOverride,
  displace,
  expectNoObjection,
  expectNoUserTraffic,
  expectUserTraffic,
  forAsp,
  needsUp,
  OVERRIDE,
  pastAck,
  proveUserTraffic,
  readyForTraffic,
  requested,
} from './asp-steps.js';
import { expectNoError, vary, type Variation } from './controls.js';
import { NO_KEYS, otherStream } from './steps.js';
import { proveTraffic, trafficDue } from './traffic-steps.js';

const { AsActive, AsInactive, AsPending, AspFailure } = Status;

/** What an ASP that comes up may be told, in this order, where other ASPs have been in its AS. */
const HISTORIES: Record<string, [what: string, ...statuses: number[]]> = {
  pending: ['its AS is pending, and then inactive', AsPending, AsInactive],
  'failure-first': ['its AS is active, an ASP has failed, and its AS is pending', AsActive, AspFailure, AsPending],
  'failure-last': ['its AS is active, its AS is pending, and an ASP has failed', AsActive, AsPending, AspFailure],
};

/** An ASP Identifier that is not the SUT's. */
function otherAspId({ config }: Context): number {
  return Math.max(0, ...config.topology.asps.map(({ id = 0 }) => id % 0xffff)) + 1;
}

/** The traffic of an ASP that has no `send` action stops, where it had kept coming. */
async function expectOwnTrafficStops(context: Context, gateway: Peer): Promise<void> {
  const { profile, trafficType, config } = context;
  const { keys } = gateway.identity;
  const within = profile.patience.reply;
  const ofItsAs = ({ params }: Decoded): boolean =>
    keys.length === 0 || keys.some((key) => config.scope.names(params, key) ?? true);
  // Traffic on other streams may still be on its way.
  const forget = async (): Promise<void> => {
    await context.quiet();
    gateway.inbox = [];
  };
  for (let round = 0; round < 3; round++) {
    await forget();
    if (!(await gateway.maybe(trafficType, ofItsAs, within)))
      context.skip('Needs actions.send, since the ASP does not keep sending traffic by itself');
  }
  await displace(context, gateway);
  await forget();
  await gateway.expectNone(trafficType, ofItsAs, { within });
}

export const aspNotify: Purpose[] = forAsp([
  ...(['inactive', 'active'] as const).map((state) =>
    purpose({
      id: `asp-notify/taken-while-${state}`,
      summary: `An ASP that is ${state} takes each Notify that such an ASP may be sent, without an Error.`,
      covers: ['error-answers-an-error-event', 'notify-compels-nothing'],
      async run(context) {
        const { peers, server } = context;
        const gateway = await peers[state]();
        const other = otherAspId(context);
        const shared = server.mode === TrafficMode.loadshare || server.mode === TrafficMode.broadcast;
        gateway.send('NTFY', { status: Status.AsActive, infoString: 'sigspec' });
        gateway.send('NTFY', { status: Status.AspFailure, aspId: other });
        if (state === 'inactive') {
          if (shared) gateway.send('NTFY', { status: Status.InsufficientAspResources });
          gateway.send('NTFY', { status: Status.AsPending, aspId: other });
          gateway.send('NTFY', { status: Status.AsInactive });
        }
        await expectNoObjection(context, gateway);
      },
    }),
  ),
  purpose({
    id: 'asp-notify/parameters-reversed',
    summary: 'A Notify with its optional parameters in reverse order is taken without an Error.',
    covers: ['any-order-accepted'],
    symptoms: ['error-answers-an-error-event'],
    // Without a Routing Context there is only one optional parameter, and so no order.
    needs: { keys: true },
    async run(context) {
      const gateway = await context.peers.active();
      const notify = (options: Variation): Promise<void> => {
        gateway.send('NTFY', { status: AsActive, infoString: 'sigspec' }, options);
        return expectNoError(context, gateway);
      };
      await vary(context, notify, { edit: ({ tlvs }) => void tlvs.push(...tlvs.splice(1).reverse()) });
    },
  }),
  purpose({
    id: 'asp-notify/displaced-takes-it',
    summary: 'An active ASP takes a Notify "Alternate ASP Active" without an Error.',
    covers: ['error-answers-an-error-event'],
    needs: OVERRIDE,
    async run(context) {
      const gateway = await activeInOverride(context);
      gateway.state = 'inactive';
      gateway.send('NTFY', { status: Status.AlternateAspActive });
      await gateway.expectNone('ERR', ({ params }) => params.errorCode !== ErrorCode.UnexpectedMessage);
    },
  }),
  purpose({
    id: 'asp-notify/displaced-stops-traffic',
    summary: 'After a Notify "Alternate ASP Active", the ASP sends no more traffic for that AS.',
    covers: ['displaced-asp-is-inactive'],
    needs: OVERRIDE,
    async run(context) {
      const gateway = await activeInOverride(context);
      if (!context.exchange.sut.actions.has('send')) return expectOwnTrafficStops(context, gateway);
      await proveTraffic(context, gateway);
      await expectNoUserTraffic(context, await displace(context, gateway));
    },
  }),
  purpose({
    id: 'asp-notify/displaced-without-keys',
    summary: 'A Notify "Alternate ASP Active" that names the other ASP and no AS stops the traffic too.',
    covers: ['displaced-asp-is-inactive'],
    needs: { ...OVERRIDE, keys: true, traffic: true },
    async run(context) {
      const gateway = await activeInOverride(context);
      await proveTraffic(context, gateway);
      await expectNoUserTraffic(context, await displace(context, gateway, { ...NO_KEYS, aspId: otherAspId(context) }));
    },
  }),
  ...Object.entries(HISTORIES).map(([name, [what, ...statuses]]) =>
    purpose({
      id: `asp-notify/history-${name}`,
      summary: `An ASP that comes up and is told that ${what} carries traffic once it is active.`,
      covers: ['notify-compels-nothing', 'user-traffic-sent', 'mtp3-primitives-sent'],
      needs: { traffic: true },
      async run(context) {
        const { exchange, profile } = context;
        await proveUserTraffic(context);
        const { gateway, request } = await requested(context, 'up');
        acknowledge(gateway, request);
        for (const status of statuses)
          gateway.send('NTFY', { status, aspId: status === AspFailure ? otherAspId(context) : undefined });
        const willing =
          exchange.sut.actions.has('active') ||
          (await exchange.until(() => gateway.inbox.find(needsUp), pastAck(context) + profile.patience.reply));
        if (!willing)
          context.skip('Needs actions.active, since the ASP stayed inactive after these Notifies, as it may');
        await readyForTraffic(context, await context.peers.activate(gateway));
        await expectUserTraffic(context, gateway, trafficDue(context));
      },
    }),
  ),
  purpose({
    id: 'asp-notify/overtakes-active-ack',
    summary: 'An ASP carries traffic though the Notify "AS-Active", on another stream, overtook its ASP Active Ack.',
    covers: ['user-traffic-sent'],
    protocols: ['m3ua'],
    needs: { traffic: true, streams: true },
    async run(context) {
      await proveUserTraffic(context);
      const { gateway, request } = await requested(context, 'active');
      gateway.send('NTFY', { status: AsActive }, { stream: otherStream(context, gateway) });
      await context.quiet();
      // The Notify may have prompted the request again, and a second acknowledgement is another case's subject.
      const keys = String(context.config.scope.read(request.params));
      gateway.inbox = gateway.inbox.filter(
        ({ type, params }) => type !== 'ASPAC' || String(context.config.scope.read(params)) !== keys,
      );
      await context.exchange.setup(() => accept(context.exchange, gateway, request));
      await expectUserTraffic(context, await readyForTraffic(context, gateway));
    },
  }),
]);
