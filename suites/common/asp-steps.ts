// Steps that the cases for an ASP share. In them, sigspec is the gateway.
import { ownServers } from '../../harness/reference/asp/own-keys.js';
import type { Request } from '../../harness/tester/answering.js';
import { catchUp } from '../../harness/tester/gateway.js';
import {
  accept,
  answerRequests,
  ErrorCode,
  MessageClass,
  obtainRequest,
  Status,
  TrafficMode,
  type Arrival,
  type Context,
  type Decoded,
  type MessageType,
  type Needs,
  type Params,
  type Peer,
  type Purpose,
} from '../kit.js';
import { credit, expectWithheld, hasHabit, prove } from './controls.js';
import { NO_KEYS } from './steps.js';
import { pastTimer } from './timer-steps.js';
import { proveTraffic, userOutlet } from './traffic-steps.js';

export const REQUESTS = {
  up: { type: 'ASPUP', name: 'ASP Up', from: 'down', needs: {} },
  active: { type: 'ASPAC', name: 'ASP Active', from: 'inactive', needs: {} },
  inactive: { type: 'ASPIA', name: 'ASP Inactive', from: 'active', needs: { actions: ['inactive'] } },
  down: { type: 'ASPDN', name: 'ASP Down', from: 'inactive', needs: { actions: ['down'] } },
} as const satisfies Record<string, { type: Request; name: string; from: string; needs: Needs }>;

export type Goal = keyof typeof REQUESTS;
export const GOALS = Object.keys(REQUESTS) as Goal[];

export const TWO_SERVERS: Needs = {
  keys: true,
  unless: (_server, config) =>
    ownServers(config).filter(({ keys }) => keys.length > 0).length > 1
      ? undefined
      : 'Needs an ASP that is listed in the asps of two applicationServers',
};

/** A message to such an ASP need not say which AS it is about. */
export const ONE_SERVER: Needs = {
  unless: (_server, config) =>
    ownServers(config).length > 1 ? 'Needs an ASP of only one of applicationServers' : undefined,
};

export function forAsp(purposes: Purpose[]): Purpose[] {
  return purposes.map((each) => ({ ...each, roles: ['asp'] }));
}

/** An ASP that is told to withdraw stays so. If no action can call it back, only a restart does. */
export function recallAfterwards({ exchange: { sut }, afterwards }: Context, goal: Goal): void {
  const back = ({ up: undefined, active: undefined, inactive: 'active', down: 'up' } as const)[goal];
  if (back && !sut.actions.has(back)) afterwards(() => sut.restart());
}

/** An association on which the ASP has just made a request, which is not answered yet. */
export function requested(context: Context, goal: Goal): Promise<{ gateway: Peer; request: Arrival }> {
  const { exchange, peers } = context;
  const { type, from } = REQUESTS[goal];
  return exchange.setup(async () => {
    const gateway = await peers[from]();
    if (goal === 'down') await makeWayDown(context, gateway);
    recallAfterwards(context, goal);
    return { gateway, request: await obtainRequest(exchange, gateway, type) };
  });
}

/** An ASP may first see its last request through, or go inactive, on its way down. */
export async function makeWayDown({ exchange }: Context, gateway: Peer): Promise<void> {
  const eager = gateway.state === 'inactive' && (await gateway.maybe('ASPAC'));
  if (eager) await accept(exchange, gateway, eager);
  answerRequests(gateway, ['ASPIA']);
}

/** Whether a message is one that only an active ASP sends. */
export function needsActive({ messageClass }: Decoded): boolean {
  const { TRANSFER, SSNM, MAUP, CL, CO } = MessageClass;
  return ([TRANSFER, SSNM, MAUP, CL, CO] as number[]).includes(messageClass);
}

/** Whether a message is one that only an ASP that is up sends. */
export function needsUp({ messageClass }: Decoded): boolean {
  return messageClass !== MessageClass.MGMT && messageClass !== MessageClass.ASPSM;
}

/** Every message type of the protocol, for waiting on a message by a test of it. */
export function anyType({ exchange }: Context): MessageType[] {
  return [...exchange.table.byType.keys()];
}

/** Waits until the ASP has dealt with what it was sent, and forgets what it has said so far. */
export async function settle({ exchange }: Context, gateway: Peer): Promise<void> {
  await catchUp(exchange, gateway);
  gateway.inbox = [];
}

/** Gives the ASP time for an Error. The oracle judges it, since an ASP that has yet to register may refuse a Notify. */
export async function expectNoObjection(context: Context, gateway: Peer): Promise<void> {
  const objection = await gateway.maybe('ERR');
  await gateway.alive();
  if (!objection) credit(context, 'error-answers-an-error-event');
}

/** The destination that the profile gives as available, if it gives one. */
export function destinationOf({ profile }: Pick<Context, 'profile'>): number | undefined {
  return profile.destinations.find(({ state, ssn }) => state === 'available' && ssn === undefined)?.pointCode;
}

export function about(pointCode: number, mask = 0): Params {
  return { affectedPointCode: [{ mask, pointCode }] };
}

/** An active ASP that has no ground to hold traffic back: its destination is available, or its link in service. */
export function readyForTraffic(context: Context, given?: Peer): Promise<Peer> {
  const { exchange, peers, protocol, server } = context;
  return exchange.setup(async () => {
    const gateway = given ?? (await peers.active());
    const destination = destinationOf(context);
    if (destination !== undefined) {
      gateway.send('DAVA', about(destination));
      await catchUp(exchange, gateway);
    } else if (protocol === 'm2ua') {
      if (!(await gateway.maybe('ESTABLISH_REQ')) && exchange.sut.actions.has('link'))
        await context.act('link', { interfaceId: server.keys[0], request: 'establish' });
      await context.quiet();
    }
    return gateway;
  });
}

/** The same for a case that runs in every role. An active peer of a gateway or an IPSP is ready as it is. */
export async function readyInAnyRole(context: Context, peer: Peer): Promise<Peer> {
  return context.profile.role === 'asp' ? readyForTraffic(context, peer) : peer;
}

/** Has the ASP's user send traffic, and waits for it. */
export async function expectUserTraffic(context: Context, gateway: Peer, because?: string): Promise<Arrival> {
  const sent = await (await context.farSide()).send();
  return gateway.expect(context.trafficType, sent.match, { because });
}

/** Has the user of an ASP whose traffic the case has seen send some more, and sees a silence through without it. */
export async function expectNoUserTraffic(context: Context, gateway: Peer, because?: string): Promise<void> {
  const sent = await (await context.farSide()).send();
  await gateway.expectNone(context.trafficType, sent.match, { because });
}

/** Makes sure that the user's traffic does leave an active ASP, before a case in which none may. */
export function proveUserTraffic(context: Context): Promise<void> {
  return prove(context, "sends its user's traffic while it is active", async () =>
    proveTraffic(context, await readyForTraffic(context)),
  );
}

/** Makes sure that traffic does reach the user of an active ASP, before a case in which none may. */
export function proveDelivery(context: Context): Promise<void> {
  const user = userOutlet(context);
  return prove(context, 'passes traffic on to its user while it is active', async () =>
    user.expect(user.send(await readyForTraffic(context)), 'data-reaches-user'),
  );
}

/** Sends traffic to an ASP that is not active. Gives whether that showed anything: one that awaits its ASP Active Ack may take it. */
export async function expectNotDelivered(context: Context, gateway: Peer): Promise<boolean> {
  const user = userOutlet(context);
  const sent = user.send(gateway);
  await context.quiet();
  if (gateway.state !== 'down' && gateway.inbox.some(({ type }) => type === 'ASPAC')) return false;
  const text = `The ASP passed traffic on to its user while it was ${gateway.state}`;
  await user.checkKeptBack(sent, text, 'inactive-asp-discards-traffic');
  return true;
}

/** How long an ASP that awaits an acknowledgement is watched: it might go on without one when T(ack) runs out. */
export function pastAck(context: Context): number {
  return pastTimer(context, 'ack');
}

/** Makes sure that an active ASP has something to send: its user's traffic, or else messages of its own. */
export async function proveActiveSpeaks(context: Context): Promise<void> {
  const { exchange, peers, profile } = context;
  if (exchange.sut.actions.has('send')) return proveUserTraffic(context);
  const speaks = await hasHabit(context, 'sends traffic, link requests or audits by itself', async () =>
    Boolean(await (await peers.active()).maybe(anyType(context), needsActive, profile.patience.reply)),
  );
  if (!speaks) context.skip('Needs actions.send, since the ASP sent nothing by itself once it was active');
}

/** Sees that an ASP whose ASP Active has no acknowledgement sends nothing that needs one, after `proveActiveSpeaks`. */
export async function staysInactive(context: Context, gateway: Peer): Promise<void> {
  if (context.exchange.sut.actions.has('send')) await (await context.farSide()).send();
  const options = { because: 'asp-waits-for-active-ack', within: pastAck(context) };
  await expectWithheld(context, gateway, anyType(context), needsActive, options);
}

export function refuseActive({ config: { scope } }: Context, gateway: Peer, request: Arrival): void {
  gateway.send('ERR', { errorCode: ErrorCode.RefusedManagementBlocking, ...scope.write(scope.read(request.params)) });
}

/** Sends an acknowledgement that nothing asked for. */
export async function setBack(
  context: Context,
  gateway: Peer,
  ack: 'ASPUP_ACK' | 'ASPDN_ACK' | 'ASPIA_ACK',
): Promise<void> {
  await settle(context, gateway);
  gateway.state = ack === 'ASPDN_ACK' ? 'down' : 'inactive';
  // Without keys, it is about every AS.
  gateway.send(ack, NO_KEYS);
}

/** Only the ASP of an override AS is displaced. */
export const OVERRIDE: Needs = {
  unless: ({ mode = TrafficMode.override }) =>
    mode === TrafficMode.override ? undefined : 'Needs an AS with applicationServers[].trafficMode: override',
};

/** An active ASP that is ready for traffic, unless it shows that its AS is not an override one. */
export function activeInOverride(context: Context): Promise<Peer> {
  return context.exchange.setup(async () => {
    const { gateway, request } = await requested(context, 'active');
    const { trafficMode = TrafficMode.override } = request.params;
    if (trafficMode !== TrafficMode.override) context.skip('Needs an ASP of an override AS');
    await accept(context.exchange, gateway, request);
    return readyForTraffic(context, gateway);
  });
}

/** Tells an active ASP that another has taken over, and waits until it has taken that in. */
export async function displace(context: Context, gateway: Peer, params: Params = {}): Promise<Peer> {
  gateway.inbox = [];
  gateway.state = 'inactive';
  gateway.send('NTFY', { status: Status.AlternateAspActive, ...params });
  await catchUp(context.exchange, gateway);
  return gateway;
}
