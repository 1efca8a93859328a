// Notify at an ASP: sections 4.3.4.3 and 4.3.4.5.
import { accept, ErrorCode, purpose, Status, TrafficMode } from '../kit.js';
import type { Arrival, Context, Needs, Peer, Purpose } from '../kit.js';
import {
  expectNoObjection,
  expectNoUserTraffic,
  expectUserTraffic,
  forAsp,
  readyForTraffic,
  requested,
  settle,
} from './asp-steps.js';

/** Only the ASP of an override AS is displaced. */
export const OVERRIDE: Needs = {
  unless: ({ mode = TrafficMode.override }) =>
    mode === TrafficMode.override ? undefined : 'Needs an AS with applicationServers[].trafficMode: override',
};

/** Tells an active ASP that another has taken over. */
async function displace(context: Context, gateway: Peer): Promise<void> {
  gateway.state = 'inactive';
  gateway.send('NTFY', { status: Status.AlternateAspActive });
  await settle(context, gateway);
}

/** An active ASP, unless it shows that its AS is not an override one. */
function activeInOverride(context: Context): Promise<Peer> {
  return context.exchange.setup(async () => {
    const { gateway, request } = await requested(context, 'active');
    const { trafficMode = TrafficMode.override } = request.params;
    if (trafficMode !== TrafficMode.override) context.skip('Needs an ASP of an override AS');
    await accept(context.exchange, gateway, request);
    return readyForTraffic(context, gateway);
  });
}

export const aspNotify: Purpose[] = forAsp([
  ...(['inactive', 'active'] as const).map((state) =>
    purpose({
      id: `asp-notify/taken-while-${state}`,
      summary: `An ASP that is ${state} takes each Notify that such an ASP may be sent, without an Error.`,
      covers: ['error-answers-an-error-event', 'notify-compels-nothing'],
      async run({ peers, server, config }) {
        const gateway = await peers[state]();
        const other = Math.max(0, ...config.topology.asps.map(({ id = 0 }) => id % 0xffff)) + 1;
        const shared = server.mode === TrafficMode.loadshare || server.mode === TrafficMode.broadcast;
        gateway.send('NTFY', { status: Status.AsActive, infoString: 'sigspec' });
        gateway.send('NTFY', { status: Status.AspFailure, aspId: other });
        if (state === 'inactive') {
          if (shared) gateway.send('NTFY', { status: Status.InsufficientAspResources });
          gateway.send('NTFY', { status: Status.AsPending, aspId: other });
          gateway.send('NTFY', { status: Status.AsInactive });
        }
        await expectNoObjection(gateway);
      },
    }),
  ),
  purpose({
    id: 'asp-notify/parameters-reversed',
    summary: 'A Notify with its optional parameters in reverse order is taken without an Error.',
    covers: ['any-order-accepted'],
    symptoms: ['error-answers-an-error-event'],
    async run({ peers }) {
      const gateway = await peers.active();
      const params = { status: Status.AsActive, infoString: 'sigspec' };
      gateway.send('NTFY', params, { edit: ({ tlvs }) => void tlvs.push(...tlvs.splice(1).reverse()) });
      await gateway.expectNone('ERR');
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
      const { exchange, profile, trafficType, config } = context;
      const gateway = await activeInOverride(context);
      if (exchange.sut.actions.has('send')) {
        await exchange.setup(() => expectUserTraffic(context, gateway));
        await displace(context, gateway);
        return expectNoUserTraffic(context, gateway);
      }
      const { keys } = gateway.identity;
      const ofItsAs = ({ params }: { params: Arrival['params'] }): boolean =>
        keys.length === 0 || keys.some((key) => config.scope.names(params, key) ?? true);
      if (!(await gateway.maybe(trafficType, ofItsAs, profile.patience.reply)))
        context.skip('Needs actions.send, since the ASP sends no traffic by itself');
      await displace(context, gateway);
      // Traffic on other streams may still have been on its way.
      await context.quiet();
      gateway.inbox = [];
      await gateway.expectNone(trafficType, ofItsAs, { within: profile.patience.reply });
    },
  }),
]);
