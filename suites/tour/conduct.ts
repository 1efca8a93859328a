// One case of the tour: walks its legs, shrinks what goes wrong, and goes on.
import type { CaseResult, Finding } from '../../harness/results/results.js';
import { joined, shifted, verdictOf } from '../../harness/runner/case-result.js';
import type { Trials } from '../../harness/runner/trials.js';
import type { Leg } from './itinerary.js';
import { faultName } from './journal.js';
import type { Place } from './model.js';
import { Scout } from './scout.js';
import { faultsOf, shrink, type Shrunk } from './shrink.js';
import type { Stage } from './stage.js';

/** A case gives up the rest of its legs after this many new starts, and one more for each so many legs taken. */
const MAX_SETBACKS = 12;
const LEGS_PER_SETBACK = 10;
/** How much of a walk that found nothing is kept. */
const EVENTS_KEPT = 120;

interface Part {
  title: string;
  result: CaseResult;
}

/** The beginning of a walk, without the faults that other cases report. */
function excerpt({ trace, ...walk }: CaseResult): CaseResult {
  const at = trace[EVENTS_KEPT]?.at;
  const rest =
    at === undefined ? [] : [{ at, kind: 'note' as const, text: 'The rest of the walk was judged but is not kept' }];
  return { ...walk, findings: [], incidental: undefined, trace: [...trace.slice(0, EVENTS_KEPT), ...rest] };
}

function titleOf({ steps }: Shrunk): string {
  const [first] = steps;
  if (!first) return 'Setting up';
  return `From the state ${first.from.replace('+', ' and ')}: ${steps.map(({ move }) => move.name).join(', then ')}`;
}

class Conductor {
  private readonly parts: Part[] = [];
  private readonly walks: CaseResult[] = [];

  constructor(
    private readonly stage: Stage,
    private readonly trials: Trials,
    private readonly scout: Scout,
  ) {}

  /** Gives the exchange that kept the walk from going on, if one did. */
  async walk(): Promise<CaseResult | undefined> {
    const { scout, trials } = this;
    for (let crashes = 0; !scout.done && scout.setbacks + crashes < MAX_SETBACKS + scout.taken / LEGS_PER_SETBACK;) {
      const [taken, setbacks] = [scout.taken, scout.setbacks];
      const result = await trials.once(scout.exchange);
      this.walks.push(result);
      const learned = await this.investigate(result);
      if (result.verdict === 'error') return result;
      if (scout.taken > taken || scout.setbacks > setbacks) continue;
      if (!learned) return scout.done ? undefined : result;
      crashes++;
    }
    return undefined;
  }

  /** The parts in one result, with the evidence of every walk. */
  result(blank: CaseResult, summary: string): CaseResult {
    const [first] = this.walks;
    const parts = this.parts.length > 0 || !first ? this.parts : [{ title: 'The walk', result: excerpt(first) }];
    let { trace } = blank;
    const [findings, incidental]: [Finding[], Finding[]] = [[], []];
    for (const { title, result } of parts) {
      findings.push(...shifted(result.findings, trace.length + 1));
      incidental.push(...shifted(result.incidental ?? [], trace.length + 1));
      trace = joined(trace, title, result.trace);
    }
    const held: Record<string, number[]> = {};
    for (const walk of this.walks)
      for (const [id, events] of Object.entries(walk.held ?? {}))
        held[id] ??=
          walk === first && this.parts.length === 0
            ? events.filter((event) => event < EVENTS_KEPT).map((event) => event + 1)
            : [];
    return {
      ...blank,
      verdict: verdictOf(findings),
      durationMs: [...this.walks, ...this.parts.map(({ result }) => result)].reduce(
        (sum, each) => sum + each.durationMs,
        0,
      ),
      waited: true,
      findings,
      incidental: incidental.length > 0 ? incidental : undefined,
      held: Object.keys(held).length > 0 ? held : undefined,
      trace: joined(trace, summary, []),
    };
  }

  /** Shrinks the faults of a walk that are new to the run. Gives whether one stands. */
  private async investigate(walk: CaseResult): Promise<boolean> {
    const { stage, trials } = this;
    const { journal, scene } = stage;
    const { history, broken } = this.scout;
    const last = history.at(-1);
    const isNews = (finding: Finding): boolean =>
      last && finding.requirement === broken ? journal.isNews(broken, last) : !journal.knows(faultName(finding));
    const all = faultsOf(walk).filter(isNews);
    // A wrong state may show in passing in more ways than one.
    const isSymptom = ({ kind, requirement }: Finding): boolean =>
      broken !== undefined && kind === 'violation' && requirement !== broken;
    const news = all.filter((finding) => !isSymptom(finding));

    const wanted = news.map(faultName);
    const shrunk = news.length > 0 ? await shrink(stage, trials, history, wanted) : undefined;
    if (shrunk) this.keep(shrunk, wanted, broken);
    const deaths = shrunk ? [] : news.filter(({ kind }) => kind === 'crash');
    // An end of the SUT needs no second showing.
    if (deaths.length > 0) {
      const of = (findings: Finding[] = []): Finding[] =>
        findings.filter((each) => deaths.includes(each)).map((each) => ({ ...each, intermittent: true }));
      this.parts.push({
        title: 'The walk',
        result: { ...walk, findings: of(walk.findings), incidental: of(walk.incidental) },
      });
      journal.learn(deaths);
    }
    if (last && faultsOf(walk).some(({ kind }) => kind !== 'violation')) journal.setBack(scene, last);
    // A SUT that has got into a wrong state may stay in it on new associations.
    if (broken && trials.sut.restartable) await trials.restart();
    return shrunk !== undefined || deaths.length > 0;
  }

  private keep(shrunk: Shrunk, wanted: readonly string[], broken: string | undefined): void {
    const { journal, scene } = this.stage;
    const { steps, result } = shrunk;
    const [first] = steps;
    const isWanted = (finding: Finding): boolean => wanted.includes(faultName(finding));
    // Whatever else a wrong state brings about is no further fault.
    const others = faultsOf(result).filter((each) => !isWanted(each) && (!broken || each.kind !== 'violation'));
    const fresh = others.filter((each) => !journal.knows(faultName(each)));
    const kept = (findings: Finding[] = []): Finding[] =>
      findings.filter((each) => isWanted(each) || fresh.includes(each));
    const shown = { ...result, findings: kept(result.findings), incidental: kept(result.incidental) };
    this.parts.push({ title: titleOf(shrunk), result: shown });
    journal.learn(faultsOf(shown));
    if (!first) return;
    if (broken) for (const step of [first, ...this.scout.history.slice(-1)]) journal.reported(broken, step);
    if (broken && (steps.length === 1 || first.move.inert)) journal.setBack(scene, first, true);
  }
}

/** @param blank the case's result as it would be with nothing to report */
export async function conduct(
  stage: Stage,
  trials: Trials,
  place: Place,
  legs: readonly Leg[],
  blank: CaseResult,
): Promise<CaseResult> {
  const scout = new Scout(stage, place, legs, trials.long);
  const conductor = new Conductor(stage, trials, scout);
  stage.journal.learn(trials.known);
  const obstacle = await conductor.walk();
  const { taken } = scout;
  stage.journal.taken.set(stage.id, taken);
  const rest = taken < legs.length ? '. Faults that the run has reported stood in the way of the others' : '';
  const result = conductor.result(blank, `Took ${taken} of the ${legs.length} transitions from this state${rest}`);
  if (obstacle?.verdict === 'error') return { ...result, verdict: 'error', reason: obstacle.reason };
  if ((taken > 0 && scout.hasMoved) || result.findings.length > 0) return result;
  const verdict = obstacle?.verdict === 'skipped' ? 'skipped' : 'inconclusive';
  const reason =
    obstacle?.reason ?? 'Setting up: every way to or from this state has a fault that another case reports';
  return { ...result, verdict, reason, held: undefined };
}
