// Before a failure stands, its case runs again from a clean state.
import { isJudged } from '../results/outcome.js';
import type { CaseResult, Finding, TraceEvent } from '../results/results.js';
import { cited, faultKey } from '../tester/findings.js';
import type { Attempt } from './attempt.js';
import { verdictOf } from './case-result.js';
import type { Purpose } from './purpose.js';
import type { Recovery } from './recovery.js';
import type { Session } from './session.js';

const MAX_TRIES = 3;
const MAX_LOSSY_TRIES = 5;
/** A restart that takes longer is spent only on a fault that the run has not seen confirmed. */
const QUICK_RESTART_MS = 2000;
/** RTO.Min of RFC 9260, and twice that. */
const TWO_RETRANSMISSIONS_MS = 3000;

interface Case {
  purpose: Purpose;
  server: number;
}

const faultsOf = ({ result }: Attempt): Finding[] => [...result.findings, ...(result.incidental ?? [])];
const shows = (faults: readonly Finding[], finding: Finding): boolean =>
  faults.some((each) => faultKey(each) === faultKey(finding));
const isEvident = ({ evident }: Attempt, finding: Finding): boolean => shows(evident, finding);

/** Whether a trace has a wait of `reply` that nothing ended, and no action or message that took longer than `prompt`. */
function waitedInVain(trace: readonly TraceEvent[], reply: number, prompt: number): boolean {
  const gaps = trace.map(({ kind, at }, index) => ({ kind, gap: at - (trace[index - 1]?.at ?? at) }));
  const isSlow = ({ kind, gap }: (typeof gaps)[number]): boolean =>
    kind === 'action' || (kind === 'received' && gap > prompt);
  return gaps.some(({ gap }) => gap > reply - prompt) && !gaps.some(isSlow);
}

/** Whether the SUT had taken up the case's association, and so was done with the last, before each fault showed. */
function wasServed(first: Attempt): boolean {
  const served = first.result.trace.findIndex(({ kind, setup }) => kind === 'received' && setup);
  return served >= 0 && faultsOf(first).every(({ event = -1 }) => event > served);
}

/** What several tries at one case amount to. */
class Tries {
  constructor(readonly all: [Attempt, ...Attempt[]]) {}

  /** Whether it showed often enough. A lost packet can explain one showing, and a second that had a loss too. */
  repeats(finding: Finding): boolean {
    const showing = this.all.filter((each) => shows(faultsOf(each), finding));
    return showing.length >= (showing.every(({ lossy }) => lossy) ? 3 : 2);
  }

  /** A try that got as far as this fault would have shown, and did not show it. */
  without(finding: Finding): Attempt | undefined {
    return this.all.find((each) => isJudged(each.result.verdict) && !shows(faultsOf(each), finding));
  }

  stands(attempt: Attempt, finding: Finding): boolean {
    // If the SUT never let the case run again, nothing speaks against the first showing.
    return this.repeats(finding) || isEvident(attempt, finding) || (!attempt.lossy && !this.without(finding));
  }

  /** The try to report: the first with a failure that stands, or else the last that came to a verdict. */
  get chosen(): Attempt {
    const { all } = this;
    return (
      all.find((each) => each.result.findings.some((finding) => this.stands(each, finding))) ??
      all.find(({ result, lossy }) => result.findings.length > 0 && !lossy) ??
      all.find(({ result }) => result.verdict === 'pass') ??
      all[0]
    );
  }
}

export class Confirmation {
  /** The faults that have shown twice in some case of this run. */
  private readonly confirmed = new Set<string>();
  private previous: Case | undefined;

  constructor(
    private readonly session: Session,
    private readonly recovery: Recovery,
  ) {}

  async run(current: Case): Promise<Attempt> {
    const { previous } = this;
    const first = await this.tryOnce(current);
    const tries = new Tries([first]);
    this.previous = current;
    const witnessed = first.hungUp && this.canWitness ? await this.witnessed(current) : undefined;
    // The SUT has then hung up twice, so that is no first showing.
    if (witnessed?.result.findings.some(({ kind }) => kind === 'crash')) return witnessed;
    if (witnessed) tries.all.push(witnessed);
    while (this.wantsAnother(tries)) {
      await this.clean(tries);
      tries.all.push((await this.briefly(current, tries)) ?? (await this.rerun(current)));
    }
    const chosen = tries.chosen;
    for (const finding of faultsOf(chosen)) if (tries.repeats(finding)) this.confirmed.add(faultKey(finding));
    const result = this.judge(tries, chosen);
    const clean = tries.all.find((each) => each.result.verdict === 'pass');
    const isDoubt = result.verdict === 'inconclusive' && result.secondTrace !== undefined;
    if (isDoubt && clean && chosen === first && previous && (await this.isLeftOver(previous, current, first)))
      return { ...clean, result: { ...this.judge(tries, clean), secondTrace: first.result.trace } };
    return { ...chosen, result };
  }

  /** Without one, a crash under a supervisor looks like a legal close. */
  private get canWitness(): boolean {
    const { blind, witness, sut } = this.session.supervisor;
    return blind && witness.asp !== null && !sut.profile.transport.listen && !sut.habits.spoiltByClose;
  }

  private tryOnce({ purpose, server }: Case): Promise<Attempt> {
    return this.recovery.run(purpose, server);
  }

  private rerun({ purpose, server }: Case): Promise<Attempt> {
    const { memory, supervisor } = this.session;
    const { reply } = supervisor.sut.profile.patience;
    return this.recovery.run(purpose, server, memory.lossyPath ? reply + TWO_RETRANSMISSIONS_MS : undefined);
  }

  /**
   * The first try has shown that a message does not come in the whole of `patience.reply`. If all else came at once,
   * a far shorter wait shows that again. Gives nothing if that try fails in another way, so that one in full decides.
   */
  private async briefly({ purpose, server }: Case, { all }: Tries): Promise<Attempt | undefined> {
    const { sut, waiter } = this.session.supervisor;
    const [first] = all;
    const { quick } = waiter;
    const { patience, transport } = sut.profile;
    const isPlain = ({ lossy, death, stalled }: Attempt): boolean => !lossy && !death && stalled === undefined;
    if (all.length > 1 || transport.listen || this.session.memory.lossyPath) return undefined;
    if (2 * quick > patience.reply || !isPlain(first)) return undefined;
    if (!waitedInVain(first.result.trace, patience.reply, quick / 2)) return undefined;
    const again = await this.recovery.tryOnce(purpose, server, quick);
    if (again.death?.kind === 'crash') return again;
    const [earlier, later] = [faultsOf(first), faultsOf(again)];
    const same = earlier.every((each) => shows(later, each)) && later.every((each) => shows(earlier, each));
    const passed = again.result.verdict === 'pass' && later.length === 0;
    return (same || passed) && isPlain(again) ? again : undefined;
  }

  private async witnessed(current: Case): Promise<Attempt> {
    const { supervisor } = this.session;
    supervisor.witnesses = [{}];
    await supervisor.meet(0);
    supervisor.witnesses = [];
    return this.tryOnce(current).finally(() => supervisor.witness.close());
  }

  private wantsAnother(tries: Tries): boolean {
    const { all } = tries;
    const last = all.at(-1) ?? all[0];
    if (all.length >= (all.some(({ lossy }) => lossy) ? MAX_LOSSY_TRIES : MAX_TRIES)) return false;
    if (all.length > 1 && last.stalled !== undefined && last.result.findings.length === 0) return false;
    const isOpen = (each: Attempt, finding: Finding): boolean =>
      !tries.repeats(finding) && !(each.lossy && all.some((other) => !other.lossy && !shows(faultsOf(other), finding)));
    return all.some(
      (each) =>
        each.result.findings.some((finding) => isOpen(each, finding)) ||
        each.result.incidental?.some(
          (finding) =>
            !this.confirmed.has(faultKey(finding)) &&
            !isEvident(each, finding) &&
            !each.stalled &&
            isOpen(each, finding),
        ),
    );
  }

  /** Only the first rerun starts afresh, so that a fault which needs a second time shows in the next. */
  private async clean({ all }: Tries): Promise<void> {
    const { sut, waiter } = this.session.supervisor;
    const [first] = all;
    const isNew = faultsOf(first).some((finding) => !this.confirmed.has(faultKey(finding)));
    if (all.at(-1)?.death || all.length > 1) return;
    if (sut.restartable && (isNew || this.recovery.restartMs < QUICK_RESTART_MS)) await this.recovery.restart();
    // The SUT may not have seen the end of the last association yet.
    else if (isNew && !wasServed(first)) await waiter.sleep(sut.profile.patience.silence);
  }

  /** Whether the failure comes back after the case that ran before it, and so is that case's doing. */
  private async isLeftOver(previous: Case, current: Case, { result }: Attempt): Promise<boolean> {
    const { sut } = this.session.supervisor;
    await this.tryOnce(previous);
    const again = await this.tryOnce(current);
    const finding = result.findings.find((each) => shows(again.result.findings, each));
    if (!finding) return false;
    sut.notes.add(
      `${current.purpose.id} passes on its own, and breaks ${finding.requirement} right after ${previous.purpose.id}: ${finding.message}`,
    );
    if (sut.restartable) await this.recovery.restart();
    return true;
  }

  private judge(tries: Tries, chosen: Attempt): CaseResult {
    const { result } = chosen;
    const marked = (finding: Finding): Finding =>
      tries.without(finding) ? { ...finding, intermittent: true } : finding;
    const findings = result.findings.filter((finding) => tries.stands(chosen, finding)).map(marked);
    const incidental = result.incidental?.filter(
      (finding) => tries.stands(chosen, finding) || (this.confirmed.has(faultKey(finding)) && !chosen.lossy),
    );
    const [doubted] = findings.length > 0 ? findings.filter(({ intermittent }) => intermittent) : result.findings;
    const common = {
      ...result,
      findings,
      incidental: incidental?.length ? incidental : undefined,
      secondTrace: doubted && tries.without(doubted)?.result.trace,
      // The reruns are no part of the case, but its reader waits for them too.
      waited: result.waited || tries.all.length > 1 || undefined,
    };
    if (findings.length > 0) return { ...common, verdict: verdictOf(findings) };
    if (!doubted) return common;
    const fault = cited(doubted.message, doubted);
    const reason = chosen.lossy
      ? `Packets were lost, which may be why: ${fault}`
      : `Intermittent: ${fault}. It did not show again in a rerun from a clean state`;
    return { ...common, verdict: 'inconclusive', reason, held: undefined };
  }
}
