// Distribution of traffic among the ASPs of an AS: sections 4.1.1, 4.3.4.3 and 4.3.4.4.
import { purpose, toHex, type Context, type FarSide, type Purpose, type Sent } from '../kit.js';
import { anyOf, aspOfSeveral, expectTraffic, expectTrafficAtOneOf, NEEDS_ASP_OF_SEVERAL } from './steps.js';

/** One message for every SLS of ITU, or for a few where each costs a command. */
async function spread(far: FarSide): Promise<Sent[]> {
  const sent = [];
  for (let sls = 0; sls < 16; sls += far.peer ? 1 : 5) sent.push(await far.send({ sls }));
  return sent;
}

export const traffic: Purpose[] = [
  purpose({
    id: 'traffic/reaches-active-asp',
    summary: 'Traffic of every SLS reaches the active ASP unchanged, naming its AS and off stream 0.',
    covers: [
      'traffic-reaches-active-asp',
      'traffic-names-its-as',
      'data-keeps-routing-label',
      'traffic-not-on-stream-0',
    ],
    needs: { traffic: true },
    async run(context) {
      const { exchange, profile, trafficType } = context;
      const asp = await context.peers.active();
      const far = await context.farSide();
      const sent = await spread(far);
      const anyCame = (): true | undefined => asp.inbox.some(({ type }) => type === trafficType) || undefined;
      // A SUT that relays nothing fails this case, and the others that need a relay are skipped.
      if (far.peer && !(await exchange.until(anyCame, profile.patience.reply)))
        exchange.memory.failures.set('relay', { count: 1, reason: 'traffic/reaches-active-asp' });
      for (const each of sent) await expectTraffic(context, asp, each);
    },
  }),
  purpose({
    id: 'traffic/every-padding',
    summary:
      'Payloads of four consecutive lengths, and one near the limit of narrowband SS7, arrive unchanged and well padded.',
    covers: ['traffic-reaches-active-asp', 'padding-zero', 'message-length-includes-padding'],
    needs: { traffic: true },
    async run(context) {
      const asp = await context.peers.active();
      const far = await context.farSide();
      for (const extra of [200, 0, 1, 2, 3]) await expectTraffic(context, asp, await far.send({ extra }));
    },
  }),
  purpose({
    id: 'traffic/from-asp-accepted',
    summary: 'Traffic from an active peer is passed on to the user or to the SS7 side.',
    covers: ['data-reaches-user'],
    protocols: ['m3ua', 'sua'],
    needs: { actions: ['delivered'] },
    async run({ peers, sendTraffic, expectDelivery }) {
      const { data } = sendTraffic(await peers.active());
      await expectDelivery('data', { data: toHex(data) });
    },
  }),
  purpose({
    id: 'traffic/standby-gets-none',
    summary: 'Traffic reaches the active ASP and not the inactive one.',
    covers: ['inactive-asp-gets-no-traffic', 'traffic-reaches-active-asp'],
    needs: { traffic: true, asps: 2 },
    async run(context) {
      const standby = await context.peers.inactive();
      const active = await context.peers.active();
      for (const sent of await spread(await context.farSide()))
        await expectTraffic(context, active, sent, 'traffic-reaches-active-asp');
      await standby.expectNone(context.trafficType);
    },
  }),
  purpose({
    id: 'traffic/inactive-as-gets-none',
    summary: 'Traffic for an AS whose only ASP has never been active is not sent to that ASP.',
    covers: ['inactive-asp-gets-no-traffic'],
    needs: { traffic: true, fresh: true },
    async run(context) {
      const asp = await context.peers.inactive();
      const sent = await (await context.farSide()).send();
      await asp.expectNone(context.trafficType, sent.match);
    },
  }),
  purpose({
    id: 'traffic/override-moves-to-newcomer',
    summary: 'After a takeover all traffic goes to the new ASP, and none to the one that it displaced.',
    covers: ['traffic-reaches-active-asp', 'inactive-asp-gets-no-traffic'],
    needs: { traffic: true, trafficMode: 'override', asps: 2 },
    async run(context) {
      const far = await context.farSide();
      const displaced = await context.peers.active();
      await expectTraffic(context, displaced, await far.send());
      const newcomer = await context.peers.active();
      const later = await spread(far);
      for (const sent of later) await expectTraffic(context, newcomer, sent);
      await displaced.expectNone(context.trafficType, anyOf(later), { because: 'inactive-asp-gets-no-traffic' });
    },
  }),
  purpose({
    id: 'traffic/loadshare-one-copy',
    summary: 'With two active ASPs in a loadshare AS, each message reaches exactly one of them.',
    covers: ['loadshare-selects-one-asp', 'traffic-not-on-stream-0'],
    needs: { traffic: true, trafficMode: 'loadshare', asps: 2 },
    async run(context) {
      const asps = [await context.peers.active(), await context.peers.active()];
      for (const sent of await spread(await context.farSide())) await expectTrafficAtOneOf(context, asps, sent);
      await context.quiet();
    },
  }),
  purpose({
    id: 'traffic/broadcast-every-copy',
    summary: 'With two active ASPs in a broadcast AS, each message reaches both, off stream 0.',
    covers: ['broadcast-reaches-every-asp', 'traffic-not-on-stream-0'],
    needs: { traffic: true, trafficMode: 'broadcast', asps: 2 },
    async run(context) {
      const asps = [await context.peers.active(), await context.peers.active()];
      const far = await context.farSide();
      // The first message is another case's subject, for its Correlation Id.
      await context.exchange.setup(async () => expectTrafficAtOneOf(context, asps, await far.send()));
      for (const sent of await spread(far)) for (const asp of asps) await expectTraffic(context, asp, sent);
    },
  }),
  purpose({
    id: 'traffic/broadcast-correlation-id',
    summary: 'Each time an ASP goes active in a broadcast AS, the next message carries a new Correlation Id.',
    covers: ['broadcast-tags-first-traffic'],
    needs: { traffic: true, trafficMode: 'broadcast', asps: 2 },
    async run(context) {
      const far = await context.farSide();
      const ids: (number | undefined)[] = [];
      while (ids.length < 2) {
        const observed = await expectTraffic(
          context,
          await context.peers.active(),
          await far.send(),
          'broadcast-reaches-every-asp',
        );
        const { correlationId } = observed.params;
        context.check(
          correlationId !== undefined && !ids.includes(correlationId),
          'The first traffic after an ASP joined has no new Correlation Id',
          { observed },
        );
        ids.push(correlationId);
      }
    },
  }),
  ...(['loadshare', 'broadcast'] as const).map((mode) =>
    purpose({
      id: `traffic/${mode}-after-one-leaves`,
      summary: `When one of two ASPs of a ${mode} AS goes inactive, all traffic goes to the other.`,
      covers: ['inactive-ack-after-traffic-stops', 'inactive-asp-gets-no-traffic'],
      symptoms: ['loadshare-selects-one-asp', 'broadcast-reaches-every-asp'],
      needs: { traffic: true, trafficMode: mode, asps: 2 },
      async run(context: Context) {
        const far = await context.farSide();
        const leaver = await context.peers.active();
        const stayer = await context.peers.active();
        await context.exchange.setup(async () => expectTrafficAtOneOf(context, [stayer, leaver], await far.send()));
        await context.peers.deactivate(leaver);
        const sent = await spread(far);
        for (const each of sent) await expectTraffic(context, stayer, each);
        await leaver.expectNone(context.trafficType, (message) => sent.some(({ match }) => match(message)), {
          because: 'inactive-asp-gets-no-traffic',
        });
      },
    }),
  ),
  purpose({
    id: 'traffic/selects-its-as',
    summary: 'Traffic for one AS does not reach the active ASP of another.',
    covers: ['traffic-follows-routing-key'],
    protocols: ['m3ua', 'sua'],
    roles: ['sgp'],
    needs: { relay: true },
    async run(context) {
      const asp = await context.peers.active();
      const far = await context.farSide();
      const sent = await far.send();
      await expectTraffic(context, asp, sent);
      await far.peer?.expectNone(context.trafficType, sent.match);
    },
  }),
  purpose({
    id: 'traffic/names-as-on-shared-association',
    summary: 'On an association that serves several ASes, traffic says which one it is for.',
    covers: ['traffic-names-its-as'],
    roles: ['sgp', 'ipsp'],
    needs: { traffic: true, ...NEEDS_ASP_OF_SEVERAL },
    async run(context) {
      const { peers, config, server } = context;
      const asp = await peers.active({ asp: aspOfSeveral(config, server.index) });
      await expectTraffic(context, asp, await (await context.farSide()).send(), 'traffic-reaches-active-asp');
    },
  }),
];
