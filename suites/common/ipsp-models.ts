// The single and the double exchange: section 4.3 of RFC 4666 and RFC 3868, and section 5.6 of the former.
import { purpose, Status, toHex, type Context, type Needs, type Peer, type Purpose } from '../kit.js';
import { expectNoUserTraffic, pastAck, REQUESTS } from './asp-steps.js';
import { credit, expectWithheld, prove, proveRequest } from './controls.js';
import { grant, ownExchange, ownRequest, proveIpspTraffic, readyFor } from './ipsp-steps.js';
import { DISTRIBUTION, expectTraffic, proveTraffic, userOutlet, varyDelivered } from './traffic-steps.js';

const SINGLE: Needs = { features: { doubleExchange: false } };
const DOUBLE: Needs = { features: { doubleExchange: true } };
const ROLES = ['ipsp'] as const;

/** An association on which the SUT's ASP Active, and none of sigspec's, has been acknowledged. */
async function activatedBySut(context: Context): Promise<Peer> {
  const peer = await readyFor(context, 'ASPAC');
  await ownExchange(context, peer, 'ASPAC');
  return peer;
}

const single = [
  purpose({
    id: 'ipsp/single/up-suffices',
    summary: "After the IPSP's own ASP Up, its peer is up too, and can go active.",
    covers: ['ipsp-single-exchange-suffices'],
    symptoms: ['asp-active-acknowledged', 'asp-active-without-keys-answered'],
    needs: {
      ...SINGLE,
      // An acknowledgement need not carry the identifier that such a SUT knows its peer by.
      unless: ({ index }, { profile, topology }) =>
        profile.transport.listen ||
        !topology.asps.some(({ id, localPort, servers }) => servers.includes(index) && id !== undefined && !localPort)
          ? undefined
          : 'Needs applicationServers[].asps[].localPort',
    },
    async run(context) {
      await proveRequest(context, 'ASPAC');
      const peer = await readyFor(context, 'ASPUP');
      await ownExchange(context, peer, 'ASPUP');
      peer.send('ASPAC');
      await peer.expect('ASPAC_ACK');
    },
  }),
  purpose({
    id: 'ipsp/single/active-lets-traffic-out',
    summary: "After the IPSP's own ASP Active, it sends traffic with no ASP Active from its peer.",
    covers: ['ipsp-single-exchange-suffices', 'traffic-names-its-as'],
    symptoms: DISTRIBUTION,
    needs: { ...SINGLE, traffic: true },
    async run(context) {
      await proveIpspTraffic(context);
      const peer = await activatedBySut(context);
      await expectTraffic(context, peer, await (await context.farSide()).send());
    },
  }),
  purpose({
    id: 'ipsp/single/active-lets-traffic-in',
    summary: "After the IPSP's own ASP Active, it takes traffic with no ASP Active from its peer.",
    covers: ['ipsp-single-exchange-suffices'],
    needs: { ...SINGLE, actions: ['delivered'] },
    async run(context) {
      await prove(context, 'passes on the traffic of a peer that has gone active', async () =>
        varyDelivered(context, await context.peers.active()),
      );
      const user = userOutlet(context);
      await user.expect(user.send(await activatedBySut(context)));
    },
  }),
  purpose({
    id: 'ipsp/single/inactive-stops-traffic',
    summary: "After the IPSP's own ASP Inactive, it sends no traffic, though it was its peer that went active.",
    covers: ['inactive-asp-gets-no-traffic'],
    roles: ROLES,
    needs: { ...SINGLE, traffic: true, actions: ['inactive'] },
    async run(context) {
      const peer = await readyFor(context, 'ASPIA');
      await proveTraffic(context, peer);
      await ownExchange(context, peer, 'ASPIA');
      await expectNoUserTraffic(context, peer);
    },
  }),
  purpose({
    id: 'ipsp/single/down-suffices',
    summary: "After the IPSP's own ASP Down, its peer is down too, and cannot go active.",
    covers: ['down-asp-gets-no-messages'],
    roles: ROLES,
    needs: { ...SINGLE, actions: ['down'] },
    async run(context) {
      await proveRequest(context, 'ASPAC');
      const peer = await readyFor(context, 'ASPDN');
      await ownExchange(context, peer, 'ASPDN');
      peer.send('ASPAC');
      await peer.expectNone('ASPAC_ACK');
    },
  }),
  purpose({
    id: 'ipsp/single/displaced-stops-traffic',
    summary: 'An IPSP that went active and gets a Notify "Alternate ASP Active" sends no more traffic for that AS.',
    covers: ['displaced-asp-is-inactive'],
    roles: ROLES,
    needs: { ...SINGLE, traffic: true, trafficMode: 'override' },
    async run(context) {
      const peer = await activatedBySut(context);
      await proveTraffic(context, peer);
      peer.send('NTFY', { status: Status.AlternateAspActive });
      peer.state = 'inactive';
      await context.quiet();
      const { match } = await (await context.farSide()).send();
      await expectWithheld(context, peer, context.trafficType, match, { control: () => peer.alive() });
    },
  }),
];

/** The SUT's half of an exchange, after sigspec's. */
function secondHalf(name: 'up' | 'active' | 'inactive'): Purpose {
  const { type } = REQUESTS[name];
  return purpose({
    id: `ipsp/double/${name}-from-each-end`,
    summary: `After its peer's ${REQUESTS[name].name}, the IPSP still sends its own.`,
    covers: [`ipsp-double-exchange-of-${name}`],
    // Without a Routing Context, RFC 4666 lets one exchange do.
    needs: { ...DOUBLE, keys: type !== 'ASPUP' },
    async run(context) {
      const { peers } = context;
      const peer = await readyFor(context, type);
      await (type === 'ASPUP' ? peers.up(peer) : type === 'ASPAC' ? peers.activate(peer) : peers.deactivate(peer));
      // An IPSP may answer its peer's ASP Inactive with its own at once.
      grant(context, peer, (await peer.maybe(type)) ?? (await ownRequest(context, peer, type)));
      credit(context);
      await peer.alive();
    },
  });
}

const double = [
  secondHalf('up'),
  secondHalf('active'),
  secondHalf('inactive'),
  purpose({
    id: 'ipsp/double/own-active-sends-nothing',
    summary: "The IPSP's own ASP Active does not make its peer active, so it sends no traffic yet.",
    covers: ['inactive-asp-gets-no-traffic', 'ipsp-double-exchange-follows-sgp'],
    roles: ROLES,
    needs: { ...DOUBLE, traffic: true, keys: true },
    async run(context) {
      await proveIpspTraffic(context);
      const peer = await readyFor(context, 'ASPAC');
      const request = await context.exchange.setup(() => ownRequest(context, peer, 'ASPAC'));
      if (!request.params.routingContext && context.protocol === 'm3ua')
        context.skip("Needs a Routing Context in the IPSP's ASP Active: without one, a single exchange may do");
      grant(context, peer, request);
      await context.quiet();
      if (context.protocol === 'm3ua') return expectNoUserTraffic(context, peer);
      // RFC 3868 has a rule for just this, where the oracle would name the general one.
      context.exchange.oracle.giveUp();
      await expectNoUserTraffic(context, peer, 'ipsp-double-exchange-follows-sgp');
    },
  }),
  purpose({
    id: 'ipsp/double/traffic-both-ways',
    summary: 'With both ends active, traffic flows each way under the Routing Context of the end that receives it.',
    covers: ['traffic-reaches-active-asp', 'traffic-names-its-as', 'data-reaches-user'],
    roles: ROLES,
    needs: { ...DOUBLE, traffic: true, actions: ['delivered'] },
    async run(context) {
      const peer = await activatedBySut(context);
      await context.peers.activate(peer);
      await expectTraffic(context, peer, await (await context.farSide()).send());
      const { data } = context.sendTraffic(peer);
      await context.expectDelivery('data', { data: toHex(data) }, 'data-reaches-user');
    },
  }),
];

export const ipspModels: Purpose[] = [
  purpose({
    id: 'ipsp/no-traffic-before-active-ack',
    summary: 'An IPSP whose ASP Active is unanswered sends no traffic to its inactive peer.',
    covers: ['inactive-asp-gets-no-traffic'],
    roles: ROLES,
    needs: { traffic: true },
    async run(context) {
      await proveIpspTraffic(context);
      const peer = await readyFor(context, 'ASPAC');
      await context.exchange.setup(() => ownRequest(context, peer, 'ASPAC'));
      const { match } = await (await context.farSide()).send();
      await expectWithheld(context, peer, context.trafficType, match, { within: pastAck(context) });
    },
  }),
  ...single,
  ...double,
];
