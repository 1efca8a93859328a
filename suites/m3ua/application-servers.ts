// What only RFC 4666 says of the ASPs of one AS: section 3.3.1.
import { expectTraffic } from '../common/traffic-steps.js';
import { purpose, type Arrival, type Purpose } from '../kit.js';

export const applicationServers: Purpose[] = [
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
        if (ids.size > 0)
          context.check(ids.size === 1, 'Two copies of one message have different Correlation Ids', { observed });
        for (const id of ids) {
          context.check(!used.has(id), `Two messages have Correlation Id ${id}`, { observed });
          used.add(id);
        }
      }
      if (used.size === 0) context.skip('The SUT sent no Correlation Id');
    },
  }),
];
