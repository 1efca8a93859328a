// One try at a case, from a known state back to one.
import { expiryWindow } from '../reference/tolerance.js';
import type { CaseResult, Finding, Verdict } from '../results/results.js';
import { sleep } from '../support/clock.js';
import { Interrupted, messageOf, UserError } from '../support/errors.js';
import { ActionError, Impostor, Unsupported } from '../sut/actions.js';
import { Death } from '../sut/death.js';
import { GENTLE } from '../sut/prober.js';
import type { Sut } from '../sut/sut.js';
import { Decided, Inconclusive, Skipped } from '../tester/endings.js';
import { Exchange } from '../tester/exchange.js';
import { cited, type Sighting } from '../tester/findings.js';
import { Peers } from '../tester/peers.js';
import { blankResult, verdictOf } from './case-result.js';
import { createContext } from './context.js';
import type { Purpose } from './purpose.js';
import type { Session } from './session.js';
import { refusedAnyway } from './refused-anyway.js';
import { closedBySut, deathAfter, findingOf, lastRequest, likelyCause, probeAll } from './survival.js';

export interface Attempt {
  result: CaseResult;
  /** The findings that need no second showing: a message that is at fault in itself, or a process that ended. */
  evident: Finding[];
  /** The step at which it could not get to a state that it needs. */
  stalled?: string;
  /** The SUT said nothing at all on the newest association, which may be the work of whatever came before. */
  unanswered?: boolean;
  /** It fell silent while down, and nobody knows whether it ever answers then. */
  unsure?: boolean;
  /** It took up an association only after the case had given up on it. */
  servedLate?: boolean;
  /** The SUT closed an association in the case, and lived. */
  hungUp?: boolean;
  lossy?: boolean;
  /** The SUT has died, and has to be brought back. */
  death?: Death;
}

interface Fatality {
  death: Death;
  /** Where in the trace its likely cause is. */
  cause: number;
  /** `case`: the case's own stimulus came before it, and no sign of life after that. */
  during: 'case' | 'set-up' | 'clearing up';
}

/**
 * Rejects with `Interrupted`, with `Impostor`, or with a `UserError` about this machine.
 * @param reply in place of `patience.reply`
 */
export async function attempt(purpose: Purpose, server: number, session: Session, reply?: number): Promise<Attempt> {
  const { supervisor, catalogue, memory, signal } = session;
  const { sut } = supervisor;
  const { needs = {}, symptoms } = purpose;
  const stillPending = needs.fresh ? (memory.pendingUntil[server] ?? 0) - sut.clock.now() : 0;
  if (stillPending > 0) await sleep(sut.clock, stillPending + 1, signal);
  const blank = blankResult(purpose, catalogue, 'pass');
  const exchange = new Exchange({ supervisor, catalogue, covers: blank.covers, symptoms, memory, signal, reply });
  const peers = new Peers(exchange, server);
  const undos: (() => Promise<unknown>)[] = [];
  let ending: unknown;
  try {
    if (needs.actions?.includes('delivered')) await forgetDeliveries(sut);
    await purpose.run(createContext(exchange, peers, server, undos));
    await exchange.settle();
  } catch (error) {
    ending = error;
  }
  const { stalled } = exchange;
  // A later association shows that the SUT was there on one which the case itself has ended.
  const outlived = peers.all.slice(0, -1).filter(({ closure }) => closure?.cause === 'local');
  const hidden = exchange.findings.wrongTurn;
  const { fatality, hungUp } = await finish(exchange, peers, undos, ending);
  if (ending instanceof Interrupted || signal?.aborted) throw new Interrupted();
  if (ending instanceof UserError || ending instanceof Impostor) throw ending;

  const refused = fatality ? undefined : refusedAnyway(exchange);
  const sightings = sightingsOf(exchange, fatality, session).filter((each) => !refused?.explains(each));
  const findings = sightings.filter(({ own }) => own).map(({ finding }) => finding);
  const incidental = sightings.filter(({ own }) => !own).map(({ finding }) => finding);
  const diedInSetup = fatality?.during === 'set-up' && ending !== undefined;
  if (refused && findings.length === 0 && (!ending || ending instanceof Decided))
    ending = new Inconclusive(refused.reason);
  else if (diedInSetup)
    ending = new Inconclusive(`Setting up: ${incidental[0]?.message} (${incidental[0]?.requirement})`);
  else if (ending instanceof Inconclusive && hidden && ending.message.startsWith('Setting up'))
    ending = new Inconclusive(`Setting up: ${cited(hidden.message, hidden)}`);
  else if (!ending && peers.all.some((peer) => peer.signs.owed && !outlived.includes(peer)))
    ending = new Inconclusive('The SUT answers no probe in this state, so its silence proves nothing');
  const newest = peers.all.at(-1);
  memory.lossyPath ||= exchange.lossy;
  // The loss of the SUT's last packet leaves no gap. It shows only in a wait that outlasts the retransmission.
  const mayHaveLost = memory.lossyPath && reply === undefined && sightings.some(({ absence }) => absence);
  const { verdict, reason } = conclude(ending, findings);
  const judged = verdict !== 'inconclusive' && verdict !== 'skipped' && verdict !== 'error';
  return {
    result: {
      ...blank,
      verdict,
      reason,
      durationMs: exchange.elapsed(),
      waited: exchange.waited || stillPending > 0 || undefined,
      findings,
      incidental: incidental.length > 0 ? incidental : undefined,
      held: exchange.evidence.byRequirement(judged && fatality?.during !== 'case'),
      trace: exchange.trace,
    },
    evident: sightings.filter(({ evident }) => evident).map(({ finding }) => finding),
    stalled:
      ending === undefined || fatality?.during === 'case'
        ? undefined
        : (stalled ?? (diedInSetup ? 'surviving' : undefined)),
    unanswered:
      verdict !== 'pass' &&
      verdict !== 'skipped' &&
      (newest ? newest.signs.servedLate === undefined : fatality !== undefined),
    unsure:
      !fatality &&
      !supervisor.prober.knows('down', GENTLE) &&
      peers.all.some(({ signs, state }) => signs.silent && state === 'down'),
    servedLate: verdict !== 'pass' && !exchange.lossy && peers.all.some(({ signs }) => signs.servedLate),
    hungUp,
    lossy: (exchange.lossy || mayHaveLost) && !fatality,
    death: fatality?.death,
  };
}

/** Sees whether the SUT has lived through the case, clears up, and sees whether it has lived through that. */
async function finish(
  exchange: Exchange,
  peers: Peers,
  undos: (() => Promise<unknown>)[],
  ending: unknown,
): Promise<{ fatality?: Fatality; hungUp: boolean }> {
  const { trace, supervisor } = exchange;
  const note = (error: unknown): void => {
    if (error instanceof Impostor) throw error;
    exchange.record({ kind: 'note', text: `Clearing up: ${messageOf(error)}` });
  };
  const troubled = (): Peers['all'] => peers.all.filter((peer) => closedBySut(peer) || peer.signs.silent);
  const likely = likelyCause(exchange);
  let death = ending instanceof Death ? ending : undefined;
  if (!death && !exchange.signal?.aborted) {
    await probeAll(exchange, peers.all).catch(note);
    death = await deathAfter(exchange, peers.all, troubled()).catch((error: unknown) => void note(error));
  }
  const earlier = troubled();
  let fatality: Fatality | undefined = death && { death: await supervisor.autopsy(death), ...likely };
  if (death) await exchange.setup(() => Promise.all(peers.all.map((peer) => peer.abort())));

  // A SUT that is restarted has forgotten what the case did.
  const forgets = death && death.extent !== 'association' && exchange.sut.restartable;
  for (const undo of forgets ? [] : undos.reverse()) await exchange.setup(undo).catch(note);
  await peers.clearUp();
  rememberPending(exchange, peers);
  if (!fatality && !exchange.signal?.aborted && !exchange.sut.habits.spoiltByClose) {
    const later = troubled().filter((peer) => !earlier.includes(peer));
    const last = later.length > 0 ? lastRequest(trace) : trace.findLastIndex(({ kind }) => kind === 'closed');
    death = await deathAfter(exchange, peers.all, later).catch((error: unknown) => void note(error));
    fatality = death && { death: await supervisor.autopsy(death), cause: last, during: 'clearing up' };
  }
  if (fatality) exchange.record({ kind: 'note', text: fatality.death.message });
  return { fatality, hungUp: !fatality && earlier.some(closedBySut) };
}

/** A death is the one finding of its case. Whatever then did not come is no further fault. */
function sightingsOf(exchange: Exchange, fatality: Fatality | undefined, { catalogue }: Session): Sighting[] {
  const all = exchange.findings.sightings();
  if (!fatality) return all;
  const { death, cause, during } = fatality;
  const finding = findingOf(death, exchange, catalogue, cause);
  const own = during === 'case';
  const seen = during === 'clearing up' ? all : all.filter(({ absence }) => !absence);
  const others = own ? seen.map((each) => ({ ...each, own: false })) : seen;
  return [{ finding, own, evident: death.extent === 'process', absence: false }, ...others];
}

/** What the SUT told its user before a case is no evidence in it. */
async function forgetDeliveries({ actions, profile }: Sut): Promise<void> {
  try {
    await actions.run('delivered');
  } catch (error) {
    // Only a SUT that is started for each association may be absent now, and then it has told nothing.
    if (!(error instanceof ActionError && profile.transport.listen && actions.has('start'))) throw error;
  }
}

function conclude(ending: unknown, findings: Finding[]): { verdict: Verdict; reason?: string } {
  const judged = verdictOf(findings);
  if (ending === undefined || ending instanceof Decided) return { verdict: judged };
  const reason = messageOf(ending);
  if (![Inconclusive, Skipped, ActionError, Death].some((kind) => ending instanceof kind))
    return { verdict: 'error', reason };
  if (judged !== 'pass') return { verdict: judged };
  return { verdict: ending instanceof Skipped || ending instanceof Unsupported ? 'skipped' : 'inconclusive', reason };
}

/** An AS in which an ASP asked to be active may stay pending for T(r) after the case. */
function rememberPending({ trace, memory, profile, clock }: Exchange, peers: Peers): void {
  const until = clock.now() + expiryWindow(profile.timers.recovery, profile.patience).latest;
  for (const { identity } of peers.all) {
    // Class 4 is ASPTM, in either direction.
    const activated = trace.some(({ peer, hex }) => peer === identity.name && hex?.startsWith('04', 4));
    for (const server of activated ? (identity.asp?.servers ?? []) : []) memory.pendingUntil[server] = until;
  }
}
