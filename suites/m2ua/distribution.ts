// Which ASP a gateway exchanges Data with, and how it tags it: sections 1.5.1, 3.3.1.1, 4.3.4.3 and 4.3.4.4.
import { trafficBetween } from '../../harness/tester/far-side.js';
import { purpose, sameBytes, toHex, TrafficMode, type Arrival, type Context, type Peer, type Purpose } from '../kit.js';
import { pduOf } from '../../harness/reference/m2ua/maup.js';
import { A_LIVE_LINK, linkInService, LinkUnderTest } from './steps.js';

/** Gets Data from the first two links of the AS: by the `send` action, or else from links that loop back or talk unasked. */
async function gather(context: Context, asp: Peer): Promise<Arrival[]> {
  const { exchange, profile, server } = context;
  const byAction = exchange.sut.actions.has('send');
  const arrivals: (Arrival | undefined)[] = [];
  for (const key of server.keys.slice(0, 2)) {
    const link = new LinkUnderTest(context, asp, key);
    await link.align();
    const interfaceId = link.key;
    if (byAction)
      await context.act('send', {
        interfaceId,
        data: toHex(trafficBetween(context.config, undefined, server.index).data),
      });
    else context.sendTraffic(asp, {}, link.header);
    arrivals.push(await asp.maybe('DATA', link.own, byAction ? profile.patience.reply : undefined));
  }
  const all = [...arrivals, ...asp.inbox].filter((message): message is Arrival => message?.type === 'DATA');
  if (all.length === 0 && byAction) context.inconclusive('actions.send drew no Data from the gateway');
  if (all.length === 0) context.skip('Needs actions.send, or a link that brings Data by itself');
  return all.sort((a, b) => (a.mark.index ?? Infinity) - (b.mark.index ?? Infinity));
}

function isSameMsu(a: Arrival, b: Arrival): boolean {
  return sameBytes(pduOf(a.params) ?? new Uint8Array(), pduOf(b.params) ?? new Uint8Array());
}

const purposes: Purpose[] = [
  purpose({
    id: 'data/none-after-inactive-ack',
    summary: 'An ASP that has had Data gets no more once its ASP Inactive has been acknowledged.',
    covers: ['data-only-to-active-asp'],
    needs: { keys: true },
    async run(context) {
      const asp = await context.peers.active();
      await context.exchange.setup(() => gather(context, asp));
      await context.peers.deactivate(asp);
      const sent = context.exchange.sut.actions.has('send') ? await (await context.farSide()).send() : undefined;
      if (sent) return asp.expectNone('DATA', sent.match);
      // The oracle knows which of a link's own Data may still have been on its way.
      await context.quiet();
      await asp.alive();
    },
  }),
  purpose({
    id: 'data/broadcast-tags-each-stream',
    summary: 'The first Data on each stream to an ASP that has joined a broadcast AS has a Correlation Id.',
    covers: ['broadcast-tags-first-traffic'],
    needs: { keys: true, trafficMode: 'broadcast', fresh: true },
    async run(context) {
      const arrivals = await gather(context, await context.peers.active());
      for (const observed of arrivals.filter((each) => arrivals.find(({ stream }) => stream === each.stream) === each))
        context.check(observed.params.correlationId !== undefined, 'The first Data on a stream has no Correlation Id', {
          observed,
        });
    },
  }),
  purpose({
    id: 'data/correlation-ids-differ',
    summary: 'Different MSUs of an AS do not share a Correlation Id.',
    covers: ['correlation-id-unique'],
    needs: {
      keys: true,
      // A broadcast AS is the one in which Data has to be tagged.
      unless: ({ mode }, { topology }) =>
        mode === TrafficMode.broadcast || topology.servers.every((each) => each.mode !== TrafficMode.broadcast)
          ? undefined
          : 'Needs applicationServers[].interfaceIds in the broadcast AS',
    },
    async run(context) {
      const { peers, exchange } = context;
      const asp = await peers.active();
      const arrivals = await exchange.setup(() => gather(context, asp));
      await peers.activate(await peers.deactivate(asp));
      arrivals.push(...(await gather(context, asp)));
      const tagged = [...new Set(arrivals)].filter(({ params }) => params.correlationId !== undefined);
      if (tagged.length < 2) context.skip('The gateway tagged fewer than two MSUs with a Correlation Id');
      const observed = tagged.findLast((each) =>
        tagged.some((other) => other.params.correlationId === each.params.correlationId && !isSameMsu(other, each)),
      );
      context.check(!observed, 'Two MSUs have the same Correlation Id', { observed });
    },
  }),
  purpose({
    id: 'data/from-displaced-asp',
    summary: 'After a takeover, the link gets the Data of the new ASP and not that of the displaced one.',
    covers: ['displaced-asp-traffic-stopped'],
    needs: { ...A_LIVE_LINK, trafficMode: 'override', asps: 2, actions: ['delivered'] },
    async run(context) {
      const displaced = await context.peers.active();
      const { asp } = await linkInService(context);
      const stale = toHex(context.sendTraffic(displaced).data);
      await context.quiet();
      await context.exchange.setup(() =>
        context.expectDelivery('data', { data: toHex(context.sendTraffic(asp).data) }),
      );
      const passed = (await context.deliveries()).some(({ values }) => values.data === stale);
      context.check(!passed, 'The Data of the displaced ASP was passed to the link');
    },
  }),
];

export const distribution: Purpose[] = purposes.map((each) => ({ ...each, roles: ['sgp'] }));
