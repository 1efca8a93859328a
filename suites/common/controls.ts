// What keeps blame and credit exact: a case first shows that the plain thing works, or that a forbidden one could happen.
import type { Request } from '../../harness/tester/answering.js';
import { cited } from '../../harness/tester/findings.js';
import type { Match } from '../../harness/tester/match.js';
import type { ExpectOptions, SendOptions } from '../../harness/tester/peer.js';
import { catalogueOf } from '../catalogue.js';
import {
  ErrorCode,
  summarizeMessage,
  type Arrival,
  type Context,
  type Decoded,
  type MessageType,
  type Params,
  type Peer,
} from '../kit.js';

/** The one thing by which a message differs from its plain form. `{}` is the plain form. */
export interface Variation extends SendOptions {
  params?: Params;
}

export const REVERSED: Variation = { edit: ({ tlvs }) => void tlvs.reverse() };

/** Makes an attempt in the plain form, as set-up, and then in each variation. A SUT that fails the plain one is not blamed. */
export async function vary(
  { exchange }: Context,
  attempt: (variation: Variation) => Promise<unknown>,
  ...variations: Variation[]
): Promise<void> {
  await exchange.setup(() => attempt({}));
  for (const variation of variations) await attempt(variation);
}

/** Sends a request, and waits for its acknowledgement. */
export function ask(
  peer: Peer,
  type: 'ASPUP' | 'ASPDN' | 'ASPAC' | 'ASPIA' | 'BEAT',
  { params, ...options }: Variation = {},
  because?: string,
): Promise<Arrival> {
  peer.send(type, params, options);
  return peer.expect(`${type}_ACK`, {}, { because });
}

const ACKNOWLEDGED = {
  ASPUP: 'asp-up-acknowledged',
  ASPDN: 'asp-down-acknowledged',
  ASPAC: 'asp-active-acknowledged',
  ASPIA: 'asp-inactive-acknowledged',
};
const SENT_FROM = { ASPUP: 'down', ASPDN: 'inactive', ASPAC: 'inactive', ASPIA: 'active' } as const;

/** Sends a request whose effect is the subject. If it is not acknowledged, that is the fault, and no effect is missed. */
export async function askFirst(
  { exchange, profile }: Context,
  peer: Peer,
  type: Request,
  { params }: Variation = {},
): Promise<Arrival> {
  const [ack, because, within] = [`${type}_ACK`, ACKNOWLEDGED[type], profile.patience.reply] as const;
  const over = (): boolean =>
    peer.inbox.some((each) => each.type === ack) || exchange.derailed || Boolean(peer.closure);
  peer.send(type, params);
  if (await exchange.until(() => over() || undefined, within)) return peer.expect(ack, {}, { because });
  exchange.oracle.giveUp();
  return peer.missed(ack, {}, { because, within });
}

/** Shows that sigspec's plain request is acknowledged. Reaching a state does not: an IPSP may have led the way there. */
export function proveRequest(context: Context, type: Request): Promise<void> {
  return prove(context, `acknowledges a plain ${inWords(context, { type, params: {} })}`, async () =>
    ask(await context.peers[SENT_FROM[type]](), type, {}, ACKNOWLEDGED[type]),
  );
}

/** A peer that is ready to vary a request which changes its state, since the plain one has been acknowledged and undone. */
export async function readyToVary(context: Context, request: 'ASPUP' | 'ASPAC'): Promise<Peer> {
  const { peers, exchange } = context;
  if (request === 'ASPUP') {
    // A node may end the association of an ASP that has gone down, so this takes one of its own.
    await proveRequest(context, request);
    return peers.down();
  }
  const peer = await peers.inactive();
  await exchange.setup(() => ask(peer, request, {}, ACKNOWLEDGED[request]));
  return backToInactive(context, peer);
}

/** A peer whose plain Heartbeat has been answered: an inactive one or, where the SUT answers none then, an active one. */
export function echoing({ peers, exchange }: Context): Promise<Peer> {
  return exchange.setup(async () => {
    const peer = await peers.inactive();
    if (!(await peer.beat())) await peers.activate(peer);
    peer.inbox = peer.inbox.filter(({ type }) => type !== 'ERR');
    return peers.echo(peer);
  });
}

/** Makes an active peer inactive: by ASP Inactive or, where that does not work, on a new association. */
export function backToInactive({ exchange, peers, profile }: Context, peer: Peer): Promise<Peer> {
  return exchange.setup(async () => {
    peer.inbox = peer.inbox.filter(({ type }) => type !== 'ERR');
    peer.send('ASPIA');
    const answer = await peer.maybe(['ASPIA_ACK', 'ERR'], undefined, profile.patience.reply);
    peer.inbox = peer.inbox.filter(({ type }) => type !== 'NTFY');
    if (answer?.type === 'ASPIA_ACK') return peer;
    await peer.close();
    await exchange.wait(profile.patience.silence);
    return peers.inactive({ asp: peer.identity.asp });
  });
}

/** Runs steps as set-up, on associations that are ended afterwards, so that the case can start afresh. */
export function rehearse<T>({ exchange, peers, profile }: Context, steps: () => Promise<T>): Promise<T> {
  return exchange.setup(async () => {
    const earlier = [...peers.all];
    const result = await steps();
    for (const peer of peers.all.filter((each) => !earlier.includes(each) && !each.closure)) {
      if (profile.role !== 'asp' && peer.state !== 'down') {
        peer.send('ASPDN');
        await peer.maybe(['ASPDN_ACK', 'ERR']);
      }
      await peer.close();
    }
    return result;
  });
}

const habits = new WeakMap<object, Map<string, boolean>>();

/** Finds out a habit of the SUT by a rehearsal, once in a run: an ASP may be slow to make each new association. */
export async function hasHabit(context: Context, habit: string, find: () => Promise<boolean>): Promise<boolean> {
  const { sut } = context.exchange;
  const known = habits.get(sut) ?? new Map<string, boolean>();
  habits.set(sut, known);
  const earlier = known.get(habit);
  if (earlier !== undefined)
    context.note(`An earlier case showed ${earlier ? 'that' : 'no sign that'} the SUT ${habit}`);
  const found = earlier ?? (await rehearse(context, find));
  known.set(habit, found);
  return found;
}

/** Rehearses steps that have to work before a case can begin: each time or, where associations come dear, once in a run. */
export async function prove(context: Context, habit: string, steps: () => Promise<unknown>): Promise<void> {
  const dear = context.profile.transport.listen || context.exchange.sut.habits.spoiltByClose;
  await (dear ? hasHabit(context, habit, () => steps().then(() => true)) : rehearse(context, steps));
}

/** Ends a case that another fault hides, and names that fault. */
export function hiddenBy({ protocol, inconclusive }: Context, because: string, text: string): never {
  const requirement = catalogueOf(protocol).get(because);
  return inconclusive(requirement ? cited(text, { ...requirement, requirement: because }) : text);
}

/** A message in a few words: its type, and its Error Code or Status. */
export function inWords({ config }: Context, { type, params }: Pick<Arrival, 'type' | 'params'>): string {
  return summarizeMessage(config.table, { type, params: { errorCode: params.errorCode, status: params.status } });
}

/** Sees a silence through without an Error. One that the plain form draws, as it may, leaves nothing to vary. */
export async function expectNoError(context: Context, peer: Peer, match?: Match, because?: string): Promise<void> {
  if (!context.exchange.inSetup) return peer.expectNone('ERR', match, { because });
  const refusal = await peer.maybe('ERR', match);
  if (refusal) context.skip(`The SUT refuses the plain message too, with ${inWords(context, refusal)}`);
  // From now on, the oracle must not take an Error for a late answer to the plain message.
  context.exchange.oracle.settle(context.exchange.clock.now(), undefined, () => false);
}

const AGAINST_THE_MESSAGE: (number | undefined)[] = [
  ErrorCode.UnsupportedMessageClass,
  ErrorCode.UnsupportedMessageType,
  ErrorCode.UnexpectedMessage,
];

/** Sees that a message which a peer is free to send draws no Error about its type. One about a value in it will do. */
export function expectNotRefusedAsSuch(context: Context, peer: Peer): Promise<void> {
  // Nothing has had time to answer the message yet.
  peer.inbox = peer.inbox.filter(({ type }) => type !== 'ERR');
  const refuses = ({ params }: Decoded): boolean => AGAINST_THE_MESSAGE.includes(params.errorCode);
  return expectWithheld(context, peer, 'ERR', refuses, { control: () => peer.alive() });
}

export interface Withheld extends ExpectOptions {
  /** Shows, as set-up, that the SUT does send such a message when it may. */
  control?(): Promise<unknown>;
}

/** Sees a silence through without such a message. That counts for the SUT only once the control has worked. */
export async function expectWithheld(
  context: Context,
  peer: Peer,
  types: MessageType | readonly MessageType[],
  match: Match | undefined,
  { because, within, control }: Withheld,
): Promise<void> {
  const { exchange, check } = context;
  const cause = exchange.lastStimulus;
  const observed = await peer.maybe(types, match, within);
  // The oracle knows best which rule a message breaks.
  if (exchange.derailed) return;
  if (!observed && control) await exchange.setup(control);
  const text = `${observed ? inWords(context, observed) : 'A message'} came though it must not`;
  check(!observed, text, { because, observed, cause, expected: 'No such message' });
}

/** Credits a requirement that the steps so far would have shown broken, where they make no check of their own. */
export function credit({ exchange }: Context, because?: string): void {
  exchange.hold(because);
}

/**
 * Waits for the answer to a request that the SUT may carry out or refuse. Silence breaks `whenRefused`, and each
 * answer shows only its own requirement to be met.
 */
export async function expectTakenOrRefused(
  context: Context,
  peer: Peer,
  answer: MessageType,
  {
    whenTaken,
    whenRefused,
    whenSilent = whenRefused,
  }: Partial<Record<'whenTaken' | 'whenRefused' | 'whenSilent', string>>,
): Promise<Arrival> {
  const { exchange, profile } = context;
  const types = [answer, 'ERR'] as const;
  const first = (): Arrival | null | undefined =>
    peer.inbox.find(({ type }) => type === answer || type === 'ERR') ?? (peer.closure ? null : undefined);
  const seen = await exchange.until(first, profile.patience.reply);
  if (!seen) {
    const text = peer.closure
      ? 'The SUT closed the association'
      : `Nothing came within ${exchange.waitText(profile.patience.reply)}`;
    const expected = types.map((type) => inWords(context, { type, params: {} })).join(', or ');
    return exchange.missed(whenSilent, `${text} in answer to the request`, expected);
  }
  const because = seen.type === answer ? whenTaken : whenRefused;
  return because ? peer.expect(types, undefined, { because }) : (peer.take(types) ?? seen);
}
