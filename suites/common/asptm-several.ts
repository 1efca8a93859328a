// ASP Active and ASP Inactive from an ASP that serves several ASes: sections 4.3.4.3 and 4.3.4.4.
import { purpose, Status, type Purpose } from '../kit.js';
import { aspOfSeveral, NEEDS_ASP_OF_SEVERAL, NO_KEYS } from './steps.js';

export const severalServers: Purpose[] = [
  purpose({
    id: 'asptm/several-ases-at-once',
    summary:
      'One ASP Active and one ASP Inactive for several ASes are acknowledged for each, in one message or in several.',
    covers: ['asp-active-acknowledged', 'asp-inactive-acknowledged', 'as-state-change-notified'],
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
      async run({ peers, config, server, exchange, skip }) {
        const shared = aspOfSeveral(config, server.index);
        const asp = await peers.inactive({ asp: shared });
        for (const other of request === 'ASPIA' ? (shared?.servers ?? []) : [])
          await exchange.setup(async () => {
            const keys = config.scope.write(config.topology.servers[other]?.keys ?? []);
            asp.send('ASPAC', { ...NO_KEYS, ...keys, trafficMode: undefined });
            await asp.expect('ASPAC_ACK');
          });
        asp.send(request, { ...NO_KEYS, trafficMode: undefined });
        // The oracle then waits for the Notify about each AS.
        const { type } = await asp.expect([`${request}_ACK`, 'ERR']);
        if (type === 'ERR') skip('The SUT insists on being told the AS, as it may');
      },
    }),
  ),
  purpose({
    id: 'asptm/several-ases-one-by-one',
    summary: 'An ASP goes active and inactive in each of its ASes separately, and the others are left as they were.',
    covers: ['asp-active-acknowledged', 'asp-inactive-acknowledged', 'notify-tells-the-truth'],
    needs: NEEDS_ASP_OF_SEVERAL,
    async run({ peers, config, server }) {
      const shared = aspOfSeveral(config, server.index);
      const asp = await peers.inactive({ asp: shared });
      for (const [request, status] of [
        ['ASPAC', Status.AsActive],
        ['ASPIA', Status.AsPending],
      ] as const) {
        for (const each of shared?.servers ?? []) {
          asp.send(request, {
            ...NO_KEYS,
            ...config.scope.write(config.topology.servers[each]?.keys ?? []),
            trafficMode: undefined,
          });
          await asp.expect(`${request}_ACK`);
          await asp.expect('NTFY', { status }, { because: 'as-state-change-notified' });
        }
      }
    },
  }),
];
