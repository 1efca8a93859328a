// What only RFC 4666 says of the ASPs of one AS: sections 3.3.1 and 4.3.4.3.
import { expectTraffic } from '../common/steps.js';
import { purpose, Status, type Arrival, type Purpose } from '../kit.js';

export const applicationServers: Purpose[] = [
  purpose({
    id: 'traffic/from-displaced-asp',
    summary: 'After a takeover, traffic from the new ASP is relayed and traffic from the displaced one is not.',
    covers: ['displaced-asp-traffic-stopped'],
    needs: { relay: true, trafficMode: 'override', asps: 2 },
    async run(context) {
      const { peers, exchange, sendTraffic, skip } = context;
      const far = await context.farSide();
      const [displaced, newcomer] = [await peers.active(), await peers.active()];
      const relayed = await exchange.setup(async () => {
        await displaced.maybe('NTFY', { status: Status.AlternateAspActive });
        return far.peer?.maybe('DATA', sendTraffic(newcomer, { to: far.server }).match, context.profile.patience.reply);
      });
      if (!relayed) skip('Needs features.relay to hold: the SUT relayed nothing from the active ASP');
      await far.peer?.expectNone('DATA', sendTraffic(displaced, { to: far.server }).match);
    },
  }),
  purpose({
    id: 'traffic/correlation-id-identifies-message',
    summary: 'In a broadcast AS, the copies of a message have one Correlation Id, which no other message has.',
    covers: ['correlation-id-identifies-msu'],
    needs: { traffic: true, trafficMode: 'broadcast', asps: 2 },
    async run(context) {
      const far = await context.farSide();
      const asps = [await context.peers.active(), await context.peers.active()];
      const used = new Set<number>();
      for (const sls of [0, 1, 2, 0]) {
        const sent = await far.send({ sls });
        const copies: Arrival[] = [];
        for (const asp of asps) copies.push(await expectTraffic(context, asp, sent, 'broadcast-reaches-every-asp'));
        const ids = new Set(copies.flatMap(({ params }) => params.correlationId ?? []));
        const observed = copies.at(-1);
        context.check(ids.size <= 1, 'Two copies of one message have different Correlation Ids', { observed });
        for (const id of ids) {
          context.check(!used.has(id), `Two messages have Correlation Id ${id}`, { observed });
          used.add(id);
        }
      }
      if (used.size === 0) context.skip('The SUT sent no Correlation Id');
    },
  }),
];
