// Reading the state of an AS from its Notifies. A Notify that is missing is that fault, and no proof of the state.
import { Status, type Arrival, type Context, type Peer } from '../kit.js';
import { expectWithheld, hiddenBy, inWords } from './controls.js';
import { messagesSoFar } from './steps.js';

/** Whether the SUT has sent any of the case's peers a Notify of this status, or any Notify. */
export function hasNotified(context: Context, status?: number): boolean {
  return messagesSoFar(context).some(
    ({ fromSut, type, params }) => fromSut && type === 'NTFY' && (status === undefined || params.status === status),
  );
}

/** The requirement by which a Notify is due. */
function ruleOf(status: number): string {
  if (status === Status.AlternateAspActive) return 'override-notifies-displaced-asp';
  return status === Status.AsPending ? 'as-pending-notified' : 'as-state-change-notified';
}

/** Waits for a Notify that the case only reads something from. That it comes at all is for another case to judge. */
export async function witness(context: Context, peer: Peer, status: number): Promise<Arrival> {
  const { reply } = context.profile.patience;
  const name = inWords(context, { type: 'NTFY', params: { status } });
  const missing = `${name} did not come within ${context.exchange.waitText(reply)}, and the case has no other witness`;
  return (await peer.maybe('NTFY', { status }, reply)) ?? hiddenBy(context, ruleOf(status), missing);
}

/** Ends a case whose only evidence would be the silence of a SUT that sends no Notify anyway. */
export function requireNotifies(context: Context): void {
  if (!hasNotified(context))
    hiddenBy(context, 'as-state-change-notified', 'The SUT sent no Notify at all, so its silence shows nothing');
}

/** Sees a silence through without a false Notify. A SUT that has sent no Notify at all gets no credit for that. */
export function expectNoFalseNotify(context: Context, peer: Peer, status: number): Promise<void> {
  const control = (): Promise<void> => {
    requireNotifies(context);
    return peer.alive();
  };
  return expectWithheld(context, peer, 'NTFY', { status }, { because: 'notify-tells-the-truth', control });
}

/** Sends a request, and gives the AS state that the SUT then notifies, if any. */
export async function stateAfter(
  context: Context,
  peer: Peer,
  request: 'ASPUP' | 'ASPAC' | 'ASPIA',
): Promise<number | undefined> {
  const states: (number | undefined)[] = [Status.AsInactive, Status.AsActive, Status.AsPending];
  const { reply } = context.profile.patience;
  peer.inbox = [];
  peer.send(request);
  return (await peer.maybe('NTFY', ({ params }) => states.includes(params.status), reply))?.params.status;
}

/** Another witness than the Notify. It gives what shows that the state has not changed, if anything does. */
export type SecondWitness = () => Promise<string | undefined>;

/**
 * Waits for the Notify that shows the change of state which the case is about. If none comes, the state is blamed
 * only on the word of the second witness, and otherwise the Notify is.
 */
export async function expectChange(
  context: Context,
  peer: Peer,
  status: number,
  secondWitness: SecondWitness,
  within: number = context.profile.patience.reply,
): Promise<Arrival | undefined> {
  const { exchange, check } = context;
  const cause = exchange.lastStimulus;
  const expected = inWords(context, { type: 'NTFY', params: { status } });
  const observed = await peer.maybe('NTFY', { status }, within);
  if (!observed && exchange.derailed) return undefined;
  // The oracle would hold the answers to the witness against a state that the SUT may not be in.
  if (!observed) exchange.oracle.giveUp();
  const unchanged = observed ? undefined : await exchange.setup(secondWitness);
  if (observed ?? unchanged)
    check(!unchanged, `${expected} did not come, and ${unchanged}`, { cause, observed, expected });
  const because = ruleOf(status);
  const text = `${expected} did not come within ${exchange.waitText(within)}`;
  if (!unchanged) check(observed !== undefined, text, { because, cause, observed, expected });
  return observed;
}
