// What a gateway is free to send, and so an ASP has to take: sections 1.4.7, 3.4.1 and 3.4.4 of RFC 4666.
import { ackParams, purpose, Status, type Context, type Params, type Peer, type Purpose } from '../kit.js';
import { forgetDeliveries, withDestination } from './asp-destinations.js';
import { about, destinationOf, forAsp, requested, settle } from './asp-steps.js';
import { otherStream } from './streams.js';

const REFUSAL = ['error-answers-an-error-event'];

/** Two neighbouring point codes, of each of which the ASP takes a report. It may refuse one that it does not know. */
function twoDestinations(context: Context): Promise<{ gateway: Peer; codes: [number, number] }> {
  return context.exchange.setup(async () => {
    const { gateway, dpc } = await withDestination(context);
    const codes: [number, number] = [dpc ^ 1, dpc];
    await settle(context, gateway);
    for (const code of codes) gateway.send('DAVA', about(code));
    if (await gateway.maybe('ERR'))
      context.skip(`Needs an ASP that takes reports on point codes ${codes.join(' and ')}`);
    return { gateway, codes };
  });
}

const TOGETHER: Record<string, (codes: [number, number]) => Params> = {
  list: (codes) => ({ affectedPointCode: codes.map((pointCode) => ({ mask: 0, pointCode })) }),
  mask: ([code]) => about(code & ~1, 1),
};

export const aspFreedoms: Purpose[] = forAsp([
  ...Object.entries(TOGETHER).map(([name, naming]) =>
    purpose({
      id: `asp-destinations/${name}-accepted`,
      summary: `Reports on two point codes that are each taken alone draw no Error when a ${name} names both.`,
      covers: [`point-code-${name}-accepted`],
      symptoms: REFUSAL,
      async run(context) {
        const { gateway, codes } = await twoDestinations(context);
        for (const type of ['DUNA', 'DAVA'] as const) gateway.send(type, naming(codes));
        await gateway.expectNone('ERR');
      },
    }),
  ),
  purpose({
    id: 'asp-destinations/scon-without-level',
    summary: 'SCON without Congestion Indications, as networks without congestion levels have it, is taken.',
    covers: ['ssnm-reaches-user'],
    symptoms: REFUSAL,
    protocols: ['m3ua'],
    async run(context) {
      const { gateway, dpc } = await withDestination(context);
      gateway.send('SCON', about(dpc));
      await context.quiet();
      await gateway.alive();
    },
  }),
  purpose({
    id: 'streams/reports-on-data-stream',
    summary: 'DUNA and DAVA off stream 0 draw no Error, and reach the user where the profile can show that.',
    covers: ['reports-on-any-stream'],
    symptoms: REFUSAL,
    needs: { streams: true },
    async run(context) {
      const { gateway, dpc } = await withDestination(context);
      const stream = otherStream(context, gateway);
      const shows = context.exchange.sut.actions.has('delivered') && destinationOf(context) !== undefined;
      const report = async (options?: { stream: number }): Promise<void> => {
        gateway.send('DUNA', about(dpc), options);
        if (shows) await context.expectDelivery('pause', { dpc });
        gateway.send('DAVA', about(dpc), options);
        if (shows) await context.expectDelivery('resume', { dpc });
      };
      await context.exchange.setup(async () => {
        await settle(context, gateway);
        await report();
        if (await gateway.maybe('ERR')) context.skip('Needs an available point code in destinations');
        if (shows) await forgetDeliveries(context);
      });
      await report({ stream });
      await gateway.expectNone('ERR');
    },
  }),
  purpose({
    id: 'streams/notify-on-data-stream',
    summary: 'A Notify off stream 0 draws no Error.',
    covers: ['reports-on-any-stream'],
    symptoms: REFUSAL,
    needs: { streams: true },
    async run(context) {
      const gateway = await context.peers.active();
      await context.exchange.setup(async () => {
        gateway.send('NTFY', { status: Status.AsActive });
        if (await gateway.maybe('ERR')) context.skip('The ASP refuses this Notify on stream 0 too');
      });
      gateway.send('NTFY', { status: Status.AsActive }, { stream: otherStream(context, gateway) });
      await gateway.expectNone('ERR');
    },
  }),
  purpose({
    id: 'streams/active-ack-on-data-stream',
    summary: 'An ASP Active Ack off stream 0 draws no Error, and the request is not sent again.',
    covers: ['asptm-on-data-stream'],
    symptoms: REFUSAL,
    needs: { streams: true, waits: ({ timers }) => timers.ack },
    async run(context) {
      const { config, profile, latest } = context;
      const { gateway, request } = await requested(context, 'active');
      const stream = otherStream(context, gateway);
      // The Notify that follows the ASP Up Ack may prompt one more ASP Active, and other ASes have their own.
      await context.exchange.setup(() => context.quiet());
      const requests = [request, ...gateway.inbox.filter(({ type }) => type === 'ASPAC')];
      const named = ({ params }: { params: Params }): string => String(config.scope.read(params));
      gateway.inbox = [];
      for (const each of new Map(requests.map((one) => [named(one), one])).values())
        gateway.send('ASPAC_ACK', ackParams(each), { stream });
      gateway.state = 'active';
      await gateway.expectNone('ERR');
      // One that crossed the acknowledgement has come by now.
      gateway.inbox = [];
      await gateway.expectNone('ASPAC', (again) => named(again) === named(request), {
        within: latest(profile.timers.ack),
      });
    },
  }),
]);
