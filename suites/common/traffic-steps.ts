// Traffic through the SUT, either way, as the subject of a case or as its witness.
import { standIn } from '../../harness/tester/far-side.js';
import { matches, type Match } from '../../harness/tester/match.js';
import { toHex, TrafficMode, type Arrival, type Context, type FarSide, type Peer, type Sent } from '../kit.js';
import { expectWithheld, vary, type Variation } from './controls.js';

/** The requirements by which traffic is due at an active peer. Which one holds turns on the role and the traffic mode. */
export const DISTRIBUTION = ['traffic-reaches-active-asp', 'loadshare-selects-one-asp', 'broadcast-reaches-every-asp'];

/** The requirement that the SUT breaks by losing traffic for the case's active peer. */
export function trafficDue({ profile, server }: Context): string {
  if (profile.role === 'asp') return profile.protocol === 'm2ua' ? 'mtp3-primitives-sent' : 'user-traffic-sent';
  if (server.mode === TrafficMode.loadshare) return 'loadshare-selects-one-asp';
  return server.mode === TrafficMode.broadcast ? 'broadcast-reaches-every-asp' : 'traffic-reaches-active-asp';
}

/** Every SLS that the network is sure to have: ITU has four bits, and ANSI five or eight. */
export function everySls({ profile }: Context): number[] {
  return Array.from({ length: profile.pointCodeFormat === 'ansi' ? 32 : 16 }, (_, sls) => sls);
}

/** Sends one message for every SLS, or for a few where each costs a command. */
export async function spread(context: Context, far: FarSide): Promise<Sent[]> {
  const all = everySls(context);
  const sent = [];
  for (const sls of far.peer ? all : [0, 5, 10, all.length - 1]) sent.push(await far.send({ sls }));
  return sent;
}

/** Every requirement that traffic between a peer and the SUT's other side can break by getting lost. */
export const BOTH_WAYS = [
  'data-reaches-user',
  'traffic-reaches-active-asp',
  'user-traffic-sent',
  'mtp3-primitives-sent',
] as const;

/** Recognises any of these units of traffic. */
export function anyOf(units: readonly Sent[]): Match {
  return (message) => units.some(({ match }) => matches(message, match));
}

/** Waits for one unit of traffic at one peer. */
export function expectTraffic({ trafficType }: Context, peer: Peer, sent: Sent, because?: string): Promise<Arrival> {
  return peer.expect(trafficType, sent.match, { because });
}

/** Waits for one unit of traffic at any of several peers, and gives the one that got it. */
export async function expectTrafficAtOneOf(context: Context, peers: readonly Peer[], sent: Sent): Promise<Peer> {
  const receiver = await context.exchange.until(
    () => peers.find(({ inbox }) => inbox.some(sent.match)),
    context.profile.patience.reply,
  );
  const late = `The traffic reached no active peer within ${context.exchange.waitText(context.profile.patience.reply)}`;
  if (!receiver) return context.exchange.missed(undefined, late);
  await expectTraffic(context, receiver, sent);
  return receiver;
}

/** Shows, as set-up, that plain traffic reaches an active peer. Gives it as it came. */
export function proveTraffic(context: Context, peer: Peer, far?: FarSide): Promise<Arrival> {
  return context.exchange.setup(async () =>
    expectTraffic(context, peer, await (far ?? (await context.farSide())).send(), trafficDue(context)),
  );
}

/** Sees that traffic which reaches one peer does not reach another. Whether it reaches the first is for other cases. */
export function expectOnlyAt(context: Context, receiver: Peer, other: Peer, sent: Sent): Promise<void> {
  const control = (): Promise<unknown> => expectTraffic(context, receiver, sent);
  return expectWithheld(context, other, context.trafficType, sent.match, { control });
}

/** Whether traffic can be sent towards the AS of a case that does not need it. */
export function hasFarSide({ config, server, profile, exchange: { sut } }: Context): boolean {
  if (profile.role === 'asp') return sut.actions.has('send');
  const known = config.topology.configured && server.minActive === 1 && !profile.features.doubleExchange;
  return known && (standIn(config, server.index) !== undefined || sut.actions.has('send'));
}

/** Where a peer's traffic comes out of the SUT: at the AS that stands in for the SS7 side, or at its user. */
export interface Outlet {
  send(peer: Peer, variation?: Variation, sls?: number): Sent;
  expect(sent: Sent, because?: string): Promise<unknown>;
  /** Checks that it has not come out by now. */
  checkKeptBack(sent: Sent, text: string, because?: string): Promise<void>;
}

/** The SUT's user, as the `delivered` action shows it. */
export function userOutlet({ sendTraffic, expectDelivery, deliveries, check }: Context): Outlet {
  return {
    send: (peer, { params, ...options } = {}, sls = 0) => sendTraffic(peer, { sls }, params, options),
    expect: ({ data }, because) => expectDelivery('data', { data: toHex(data) }, because),
    checkKeptBack: async ({ data }, text, because) =>
      check(!(await deliveries()).some(({ values }) => values.data === toHex(data)), text, { because }),
  };
}

/** The outlet that the profile offers, if it offers one. */
export function outletOf(context: Context, far?: FarSide): Outlet | undefined {
  if (context.exchange.sut.actions.has('delivered')) return userOutlet(context);
  const { peer: receiver, server: to } = far ?? {};
  return (
    receiver && {
      send: (peer, { params, ...options } = {}, sls = 0) => context.sendTraffic(peer, { to, sls }, params, options),
      expect: (sent, because) => expectTraffic(context, receiver, sent, because),
      checkKeptBack(sent, text, because) {
        const observed = receiver.take(context.trafficType, sent.match);
        return Promise.resolve(context.check(!observed, text, { because, observed }));
      },
    }
  );
}

export const NEEDS_OUTLET = 'Needs actions.delivered or, at a gateway, features.relay and a pointCode on two ASes';

/** A case's outlet, which has been seen to work for this active peer. */
export async function provenOutlet(context: Context, peer: Peer): Promise<Outlet> {
  const { config, server, exchange } = context;
  const byRelay = !exchange.sut.actions.has('delivered') && standIn(config, server.index) !== undefined;
  const far = byRelay ? await context.farSide() : undefined;
  // A SUA gateway shows with its first message whether it relays at all.
  if (far) await proveTraffic(context, peer, far);
  const outlet = outletOf(context, far) ?? context.skip(NEEDS_OUTLET);
  await exchange.setup(() => outlet.expect(outlet.send(peer), 'data-reaches-user'));
  return outlet;
}

/** Sends traffic to the SUT's user in the plain form, and then in each variation. */
export function varyDelivered(context: Context, peer: Peer, ...variations: Variation[]): Promise<void> {
  const user = userOutlet(context);
  return vary(
    context,
    (variation) => user.expect(user.send(peer, variation), context.exchange.inSetup ? 'data-reaches-user' : undefined),
    ...variations,
  );
}

/** Sees traffic reach an active peer, and the peer's traffic come out of the SUT where the profile can show that. */
export async function expectTrafficBothWays(context: Context, peer: Peer, far: FarSide, flows = [0]): Promise<void> {
  const outlet = outletOf(context, far);
  for (const sls of flows) {
    await expectTraffic(context, peer, await far.send({ sls }), trafficDue(context));
    await outlet?.expect(outlet.send(peer, {}, sls), 'data-reaches-user');
  }
}
