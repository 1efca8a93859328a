// Distribution of traffic among the ASPs of an AS: sections 4.1.1, 4.3.4.3 and 4.3.4.4.
import { purpose, toHex, type Context, type Purpose } from '../kit.js';
import { expectWithheld } from './controls.js';
import { aspOfSeveral, checkNoContext, NEEDS_ASP_OF_SEVERAL } from './steps.js';
import {
  anyOf,
  everySls,
  expectOnlyAt,
  expectTraffic,
  expectTrafficAtOneOf,
  provenOutlet,
  proveTraffic,
  spread,
} from './traffic-steps.js';

export const traffic: Purpose[] = [
  purpose({
    id: 'traffic/reaches-active-asp',
    summary: 'Traffic of every SLS reaches the active ASP unchanged, naming its AS and off stream 0.',
    covers: [
      'traffic-reaches-active-asp',
      'traffic-names-its-as',
      'data-keeps-routing-label',
      'traffic-not-on-stream-0',
      'reserved-bits-zero',
      'ordered-delivery-selected',
    ],
    needs: { traffic: true },
    async run(context) {
      const { profile } = context;
      const asp = await context.peers.active();
      for (const each of await spread(context, await context.farSide())) {
        const observed = await expectTraffic(context, asp, each);
        if (profile.protocol === 'm3ua') checkNoContext(context, observed, 'traffic-names-its-as');
      }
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
      await proveTraffic(context, asp, far);
      for (const extra of [200, 1, 2, 3]) await expectTraffic(context, asp, await far.send({ extra }));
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
    id: 'traffic/from-peer-of-every-sls',
    summary:
      'Traffic from an active peer is passed on for every SLS of the network, and in SUA for any Sequence Control.',
    covers: ['data-reaches-user'],
    protocols: ['m3ua', 'sua'],
    async run(context) {
      const peer = await context.peers.active();
      const outlet = await provenOutlet(context, peer);
      const wide = context.protocol === 'sua' ? [0xff, 0x100, 0x8000_0000, 0xffff_ffff] : [];
      const sent = [...everySls(context), ...wide].map((sls) => outlet.send(peer, {}, sls));
      for (const each of sent) await outlet.expect(each);
    },
  }),
  purpose({
    id: 'traffic/from-displaced-asp',
    summary: 'After a takeover, traffic from the new ASP is passed on and traffic from the displaced one is not.',
    covers: ['displaced-asp-traffic-stopped'],
    protocols: ['m3ua', 'sua'],
    needs: {
      trafficMode: 'override',
      asps: 2,
      // There, what a peer may send turns on the SUT's own ASP Active.
      unless: (_, { profile }) =>
        profile.role === 'ipsp' && profile.features.doubleExchange !== false
          ? 'Needs features.doubleExchange: false'
          : undefined,
    },
    async run(context) {
      const { peers, exchange } = context;
      const displaced = await peers.active();
      const outlet = await provenOutlet(context, displaced);
      const newcomer = await peers.active();
      await displaced.alive();
      const stale = outlet.send(displaced);
      await context.quiet();
      await exchange.setup(() => outlet.expect(outlet.send(newcomer)));
      await outlet.checkKeptBack(stale, 'The traffic of the displaced ASP was passed on');
    },
  }),
  purpose({
    id: 'traffic/standby-gets-none',
    summary: 'Traffic reaches the active ASP and not the inactive one.',
    covers: ['inactive-asp-gets-no-traffic'],
    needs: { traffic: true, asps: 2 },
    async run(context) {
      const standby = await context.peers.inactive();
      const active = await context.peers.active();
      const sent = await spread(context, await context.farSide());
      const control = async (): Promise<void> => {
        for (const each of sent) await expectTraffic(context, active, each);
      };
      await expectWithheld(context, standby, context.trafficType, anyOf(sent), { control });
    },
  }),
  purpose({
    id: 'traffic/inactive-as-gets-none',
    summary: 'Traffic for an AS whose only ASP has never been active is not sent to that ASP.',
    covers: ['inactive-asp-gets-no-traffic'],
    needs: { traffic: true, fresh: true },
    async run(context) {
      const asp = await context.peers.inactive();
      const far = await context.farSide();
      const { match } = await far.send();
      // An M2UA far side has the link established only for an ASP that is active when it first sends.
      const control = async (): Promise<unknown> =>
        proveTraffic(context, await context.peers.activate(asp), far.peer && far);
      await expectWithheld(context, asp, context.trafficType, match, { control });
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
      await proveTraffic(context, displaced, far);
      const newcomer = await context.peers.active();
      const later = await spread(context, far);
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
      const sent = await spread(context, await context.farSide());
      for (const each of sent) await expectTrafficAtOneOf(context, asps, each);
      for (const asp of asps) await asp.expectNone(context.trafficType, anyOf(sent));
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
      for (const sent of await spread(context, far)) for (const asp of asps) await expectTraffic(context, asp, sent);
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
        const observed = await proveTraffic(context, await context.peers.active(), far);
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
        const sent = await spread(context, far);
        for (const each of sent) await expectTraffic(context, stayer, each);
        await leaver.expectNone(context.trafficType, anyOf(sent), {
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
      if (far.peer) await expectOnlyAt(context, asp, far.peer, sent);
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
      const observed = await proveTraffic(context, await peers.active({ asp: aspOfSeveral(config, server.index) }));
      const named = server.keys.some((key) => config.scope.names(observed.params, key));
      context.check(named, `The traffic does not carry the ${config.scope.name} of its AS`, { observed });
    },
  }),
];
