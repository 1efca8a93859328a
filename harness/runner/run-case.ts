import type { Catalogue } from '../oracle/catalogue.js';
import { expiryWindow } from '../reference/tolerance.js';
import type { CaseResult, Finding, Verdict } from '../results/results.js';
import { messageOf, UserError } from '../support/errors.js';
import { ActionError } from '../sut/actions.js';
import { sleep } from '../support/clock.js';
import { createContext } from './context.js';
import { Decided, Inconclusive, Interrupted, Skipped } from '../tester/endings.js';
import { Exchange, type Memory } from '../tester/exchange.js';
import { meetNeeds } from './needs.js';
import { Peers } from '../tester/peers.js';
import { probe, type Absence } from '../sut/probe.js';
import type { Purpose } from './purpose.js';
import type { Sut } from '../sut/sut.js';

export interface Session {
  sut: Sut;
  catalogue: Catalogue;
  memory: Memory;
  /** Also run cases that wait longer than `patience.longest`. */
  long: boolean;
  signal?: AbortSignal;
}

export interface CaseOutcome {
  result: CaseResult;
  /** The SUT was gone after the case. */
  absence?: Absence;
}

export function verdictOf(findings: readonly Finding[]): Verdict {
  return findings.some(({ level }) => level === 'must') ? 'fail' : findings.length > 0 ? 'warn' : 'pass';
}

/** The result of a case that did not run. */
export function blankResult(
  { id, summary, covers }: Purpose,
  catalogue: Catalogue,
  verdict: Verdict,
  reason?: string,
): CaseResult {
  const topic = id.slice(0, id.indexOf('/'));
  return {
    id,
    topic,
    summary,
    verdict,
    reason,
    covers: covers.filter((each) => catalogue.has(each)),
    startedAt: new Date().toISOString(),
    durationMs: 0,
    findings: [],
    trace: [],
  };
}

/** Runs one case from a known state back to one. Rejects with `Interrupted`, or with a `UserError` about this machine. */
export async function runCase(purpose: Purpose, session: Session): Promise<CaseOutcome> {
  const { sut, catalogue, memory, signal } = session;
  const needs = purpose.needs ?? {};
  const server = meetNeeds(needs, sut, session.long);
  if (typeof server === 'string') return { result: blankResult(purpose, catalogue, 'skipped', server) };

  const stillPending = needs.fresh ? (memory.pendingUntil[server] ?? 0) - sut.clock.now() : 0;
  if (stillPending > 0) await sleep(sut.clock, stillPending + 1, signal);
  const result = blankResult(purpose, catalogue, 'pass');
  const exchange = new Exchange({ sut, catalogue, covers: result.covers, symptoms: purpose.symptoms, memory, signal });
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
  for (const undo of undos.reverse())
    await exchange
      .setup(undo)
      .catch((error: unknown) => exchange.record({ kind: 'note', text: `Clearing up: ${messageOf(error)}` }));
  await peers.clearUp();
  rememberPending(exchange, peers);
  if (ending instanceof Interrupted || signal?.aborted) throw new Interrupted();
  if (ending instanceof UserError) throw ending;

  const durationMs = exchange.elapsed();
  const absence = exchange.suspect ? await checkSurvival(exchange) : undefined;
  const { own, incidental } = exchange.findings();
  const { verdict, reason } = conclude(ending, own);
  const waited = exchange.waited || stillPending > 0 || undefined;
  return {
    result: {
      ...result,
      verdict,
      reason,
      durationMs,
      waited,
      findings: own,
      incidental: incidental.length > 0 ? incidental : undefined,
      trace: exchange.trace,
    },
    absence,
  };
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
  if (!(ending instanceof Inconclusive || ending instanceof Skipped || ending instanceof ActionError))
    return { verdict: 'error', reason };
  return judged === 'pass'
    ? { verdict: ending instanceof Skipped ? 'skipped' : 'inconclusive', reason }
    : { verdict: judged };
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

/** After a hang-up or a missing answer: has the case brought the SUT down? */
async function checkSurvival(exchange: Exchange): Promise<Absence | undefined> {
  const { sut, profile, lastStimulus, signal } = exchange;
  const died = sut.actions.hasExited?.() === true;
  // A SUT that connects may take its time to do so again, or never do: only the next case can tell.
  if (profile.transport.listen && !died) return undefined;
  const absence = await probe(sut, died ? 0 : profile.patience.silence, signal);
  if (signal?.aborted) throw new Interrupted();
  if (lastStimulus && (died || absence?.is === 'absent'))
    exchange.blame(undefined, died ? "The SUT's process ended" : 'The SUT stopped accepting associations', {
      kind: 'crash',
    });
  else if (lastStimulus && absence?.is === 'mute')
    exchange.blame(undefined, 'The SUT stopped answering, on a new association too', { kind: 'hang' });
  return absence;
}
