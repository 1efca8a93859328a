// What a gateway is free to send, and so an ASP has to take: sections 1.4.7, 3.4.1 and 3.4.4 of RFC 4666.
import {
  acknowledge,
  ackParams,
  purpose,
  Status,
  type Context,
  type Needs,
  type Params,
  type Peer,
  type Purpose,
} from '../kit.js';
import { REFUSAL, REPORTING, reportLossAndReturn, withDestination } from './asp-destinations.js';
import { about, destinationOf, forAsp, ONE_SERVER, requested, settle } from './asp-steps.js';
import { expectNoError, inWords, rehearse, vary, type Variation } from './controls.js';
import { NO_KEYS, otherStream } from './steps.js';

/** An ASP that drops a report draws no Error either, so the requirement is met in full only with the second. */
const OFF_STREAM_0: Record<string, [summary: string, needs: Needs]> = {
  'streams/reports-on-data-stream': ['DUNA and DAVA off stream 0 draw no Error.', {}],
  'streams/reports-on-data-stream-reach-user': ['DUNA and DAVA off stream 0 reach the user.', REPORTING],
};

/** Two neighbouring point codes, of each of which the ASP takes a report. It may refuse one that it does not know. */
function twoDestinations(context: Context): Promise<{ gateway: Peer; codes: [number, number] }> {
  return context.exchange.setup(async () => {
    const { gateway, dpc } = await withDestination(context);
    const codes: [number, number] = [dpc ^ 1, dpc];
    await settle(context, gateway);
    for (const code of codes) gateway.send('DAVA', about(code));
    await expectNoError(context, gateway);
    return { gateway, codes };
  });
}

const TOGETHER: Record<string, (codes: [number, number]) => Params> = {
  list: (codes) => ({ affectedPointCode: codes.map((pointCode) => ({ mask: 0, pointCode })) }),
  mask: ([code]) => about(code & ~1, 1),
};

const OPTIONS: Record<string, [what: string, needs: Needs, params: (context: Context) => Params]> = {
  'without-context': ['without a Routing Context', { ...ONE_SERVER, keys: true }, () => NO_KEYS],
  'with-options': [
    'with an INFO String and, in SUA, an SMI',
    {},
    ({ protocol }) => ({ infoString: 'sigspec', smi: protocol === 'sua' ? 0 : undefined }),
  ],
};

/** Reports a destination as lost and as back, plainly and then in another form. */
async function varyReports(context: Context, gateway: Peer, dpc: number, variation: Variation): Promise<void> {
  const { exchange, profile, check } = context;
  const shows = exchange.sut.actions.has('delivered') && destinationOf({ profile }) !== undefined;
  const report = async (how: Variation): Promise<void> => {
    const { params, ...options } = how;
    if (shows) await reportLossAndReturn(context, gateway, dpc, how);
    else for (const type of ['DUNA', 'DAVA'] as const) gateway.send(type, { ...about(dpc), ...params }, options);
    if (exchange.inSetup) return expectNoError(context, gateway);
    // That no Error came does not show that a report was acted on.
    const observed = await gateway.maybe('ERR');
    if (!observed) await gateway.alive();
    else if (!exchange.derailed) check(false, `The report drew ${inWords(context, observed)}`, { observed });
  };
  await settle(context, gateway);
  await vary(context, report, variation);
}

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
    summary:
      'SCON without Congestion Indications, as networks without congestion levels have it, draws no Error about its form.',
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
  ...Object.entries(OFF_STREAM_0).map(([id, [summary, needs]]) =>
    purpose({
      id,
      summary,
      covers: ['reports-on-any-stream'],
      symptoms: REFUSAL,
      needs: { ...needs, streams: true },
      async run(context) {
        const { gateway, dpc } = await withDestination(context);
        await varyReports(context, gateway, dpc, { stream: otherStream(context, gateway) });
      },
    }),
  ),
  ...Object.entries(OPTIONS).map(([name, [what, needs, params]]) =>
    purpose({
      id: `asp-destinations/reports-${name}`,
      summary: `DUNA and DAVA ${what} draw no Error, and reach the user where the profile can show that.`,
      covers: ['ssnm-reaches-user'],
      symptoms: REFUSAL,
      needs,
      async run(context) {
        const { gateway, dpc } = await withDestination(context);
        await varyReports(context, gateway, dpc, { params: params(context) });
      },
    }),
  ),
  purpose({
    id: 'streams/notify-on-data-stream',
    summary: 'A Notify off stream 0 draws no Error.',
    covers: ['reports-on-any-stream'],
    symptoms: REFUSAL,
    needs: { streams: true },
    async run(context) {
      const gateway = await context.peers.active();
      const notify = (options: Variation): Promise<void> => {
        gateway.send('NTFY', { status: Status.AsActive }, options);
        return expectNoError(context, gateway);
      };
      await vary(context, notify, { stream: otherStream(context, gateway) });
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
      await rehearse(context, async () => {
        const plain = await requested(context, 'active');
        acknowledge(plain.gateway, plain.request);
        await expectNoError(context, plain.gateway);
      });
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
