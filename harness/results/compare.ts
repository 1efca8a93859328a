import { faultsOf } from './baseline.js';
import { isJudged } from './outcome.js';
import type { CaseResult, Change, Run } from './results.js';

/** The earlier run of the same name, or else the only one of its sort: a SUT's name often holds its version. */
function counterpart(run: Run, earlier: readonly Run[], later: readonly Run[]): Run | undefined {
  const alike = (other: Run): boolean =>
    other.protocol === run.protocol && other.role === run.role && other.kind === run.kind;
  const candidates = earlier.filter(alike);
  const alone = candidates.length === 1 && later.filter(alike).length === 1;
  return alone ? candidates[0] : candidates.find(({ name }) => name === run.name);
}

/** A failure without a finding is a fault too: it goes by an empty name. */
function faults(result: CaseResult | undefined): string[] {
  if (result?.verdict !== 'fail' && result?.verdict !== 'warn') return [];
  return result.findings.length ? faultsOf(result) : [''];
}

function compareCases(run: Run, earlier: readonly CaseResult[], later: readonly CaseResult[]): Change[] {
  const [olds, news] = [
    new Map(earlier.map((result) => [result.id, result])),
    new Map(later.map((result) => [result.id, result])),
  ];
  return [...new Set([...news.keys(), ...olds.keys()])].flatMap((id) => {
    const [before, after] = [olds.get(id), news.get(id)];
    const [had, has] = [faults(before), faults(after)];
    const parts: [Change['change'], string[]][] = [
      ['new', has.filter((fault) => !had.includes(fault))],
      [after && isJudged(after.verdict) ? 'fixed' : 'unjudged', had.filter((fault) => !has.includes(fault))],
      ['unchanged', has.filter((fault) => had.includes(fault))],
    ];
    return parts
      .filter(([, names]) => names.length > 0)
      .map(([change, names]) => ({
        run: `${run.name} (${run.protocol.toUpperCase()} ${run.role.toUpperCase()})`,
        case: id,
        change,
        before: before?.verdict,
        after: after?.verdict,
        requirements: names.filter(Boolean),
      }));
  });
}

/** Each case's faults as new, fixed or unchanged. A fault is fixed only if its case was judged again. */
export function compareRuns(earlier: readonly Run[], later: readonly Run[]): Change[] {
  const pairs = later.map((run) => ({ run, before: counterpart(run, earlier, later) }));
  const dropped = earlier.filter((run) => !pairs.some(({ before }) => before === run));
  return [
    ...pairs.flatMap(({ run, before }) => compareCases(run, before?.cases ?? [], run.cases)),
    ...dropped.flatMap((run) => compareCases(run, run.cases, [])),
  ];
}
