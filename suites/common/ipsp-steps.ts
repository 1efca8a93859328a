// Steps for cases in which an IPSP's own requests are the subject.
import { ACTION_FOR, type Request } from '../../harness/tester/answering.js';
import { acknowledge, ackParams, type Arrival, type Context, type Peer } from '../kit.js';
import { REQUESTS } from './asp-steps.js';
import { prove } from './controls.js';
import { proveTraffic } from './traffic-steps.js';

/** Gets a request about the case's AS from the SUT: unasked if it sends one, or else by the profile's action. */
export async function ownRequest(context: Context, peer: Peer, type: Request, because?: string): Promise<Arrival> {
  const { exchange, profile, server } = context;
  const { initiates, doubleExchange } = profile.features;
  const action = ACTION_FOR[type];
  const { name } = REQUESTS[action];
  const concerns = ({ params: { routingContext } }: Pick<Arrival, 'params'>): boolean =>
    doubleExchange !== false ||
    server.keys.length === 0 ||
    (routingContext?.some((key) => server.keys.includes(key)) ?? true);
  const starts = (type === 'ASPUP' || type === 'ASPAC') && initiates !== false;
  const unasked = starts
    ? await peer.maybe(type, concerns, initiates ? profile.patience.reply : undefined)
    : peer.take(type, concerns);
  if (unasked) return unasked;
  if (peer.closure) context.inconclusive('The SUT closed the association');
  if (!exchange.sut.actions.has(action)) {
    if (starts && initiates)
      context.inconclusive(`The SUT sent no ${name} within patience.reply, though features.initiates is true`);
    context.skip(`Needs actions.${action}, or an IPSP that sends ${name} by itself`);
  }
  // A SUT that management has taken out of service might stay so for later cases.
  const back = type === 'ASPDN' ? 'up' : 'active';
  if ((type === 'ASPIA' || type === 'ASPDN') && exchange.sut.actions.has(back))
    context.afterwards(() => context.act(back));
  await context.act(action);
  return peer.expect(type, concerns, { because });
}

/** Acknowledges a request of the SUT, which moves sigspec's end too only in a single exchange. */
export function grant({ profile }: Context, peer: Peer, request: Arrival): void {
  if (profile.features.doubleExchange === false) acknowledge(peer, request);
  else peer.send(`${request.type as Request}_ACK`, ackParams(request));
  // Whether or not it took sigspec's end down too, only an ASP Down is now sure of an answer.
  if (request.type === 'ASPDN') peer.state = 'down';
  peer.half?.grant(request);
}

/** The whole of an exchange that the SUT starts, as set-up. It ends when the SUT has had time to take the answer in. */
export function ownExchange(context: Context, peer: Peer, type: Request): Promise<void> {
  return context.exchange.setup(async () => {
    grant(context, peer, await ownRequest(context, peer, type));
    // An action, or traffic on another stream, could otherwise overtake the acknowledgement.
    await context.quiet();
  });
}

/** An association in the state from which the SUT can send this request. Its requests are left to the case. */
export async function readyFor(context: Context, type: Request): Promise<Peer> {
  const { peers, profile } = context;
  const peer = await peers[REQUESTS[ACTION_FOR[type]].from]();
  const earlier = type === 'ASPIA' ? 'ASPAC' : 'ASPUP';
  peer.half?.leaveToCase();
  // RFC 4666 lets one ASP Up do for both ends.
  const needed = type !== 'ASPUP' && (earlier === 'ASPAC' || profile.protocol === 'sua');
  if (needed && profile.features.doubleExchange && !peer.half?.has(earlier)) await ownExchange(context, peer, earlier);
  return peer;
}

/** Makes sure that the user's traffic does reach an active peer of an IPSP, before a case that activates it otherwise. */
export function proveIpspTraffic(context: Context): Promise<void> {
  return prove(context, "sends its user's traffic to a peer that has gone active", async () =>
    proveTraffic(context, await context.peers.active()),
  );
}
