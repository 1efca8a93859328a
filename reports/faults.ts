// The distinct faults of a run: a vendor mends each once, however many cases show it.
import { faultName } from '../harness/results/baseline.js';
import { groupBy, unique } from '../harness/results/group.js';
import { findingVerdict, severity } from '../harness/results/outcome.js';
import { BASES, type CaseResult, type Finding, type Run } from '../harness/results/results.js';
import { basisOf } from './wording.js';

/** One way in which a fault showed, with the evidence of the first case that shows it so. */
export interface Symptom {
  finding: Finding;
  cases: [CaseResult, ...CaseResult[]];
}

export interface Fault {
  /** The first is the one to show in full: if possible not known, not intermittent, and with a message at fault. */
  symptoms: [Symptom, ...Symptom[]];
  /** Every case whose verdict it bears on. */
  cases: CaseResult[];
  /** The other cases that met it, on their way to something else. Their verdicts do not count it. */
  inPassing: CaseResult[];
}

/**
 * Nothing shows that two crashes have one cause, and the findings of a capture name the end at fault, which may be
 * anybody's. Of those, only the ones that read the same are taken together.
 */
function identity(run: Run, finding: Finding): string {
  const { kind, level, message, reproducer } = finding;
  return JSON.stringify([
    faultName(finding),
    level,
    (kind !== 'violation' || run.kind === 'check') && [message, reproducer],
  ]);
}

function byRank<Item>(rank: (item: Item) => number[]): (a: Item, b: Item) => number {
  return (a, b) => {
    const other = rank(b);
    return rank(a).reduce((order, value, index) => order || value - (other[index] ?? 0), 0);
  };
}

function symptomRank({ finding, cases: [first] }: Symptom): number[] {
  return [Number(first.known !== undefined), Number(finding.intermittent === true), Number(finding.observed === null)];
}

/** Failures before warnings, and new before known. Then crashes, hangs, the RFC's capitals, its text and our readings. */
function faultRank(run: Run, { symptoms: [lead], cases }: Fault): number[] {
  const { finding } = lead;
  const [known = 0, intermittent = 0] = symptomRank(lead);
  return [
    -severity(findingVerdict(finding)),
    known,
    ['crash', 'hang', 'violation'].indexOf(finding.kind),
    intermittent,
    BASES.indexOf(basisOf(run, finding) ?? 'statement'),
    -cases.length,
  ];
}

function symptomsOf(found: readonly { finding: Finding; result: CaseResult }[]): Symptom[] {
  const alike = groupBy(found, ({ finding: { message, reproducer, intermittent }, result }) =>
    JSON.stringify([message, reproducer, intermittent === true, result.known]),
  );
  return [...alike.values()]
    .map(([{ finding, result: first }, ...rest]): Symptom => {
      const others = unique(rest.map(({ result }) => result)).filter((result) => result !== first);
      return { finding, cases: [first, ...others] };
    })
    .sort(byRank(symptomRank));
}

/** One for each requirement that a case found broken, and for each crash or hang. Worst first. */
export function distinctFaults(run: Run): Fault[] {
  const grouped = (key: 'findings' | 'incidental'): Map<string, { finding: Finding; result: CaseResult }[]> =>
    groupBy(
      run.cases.flatMap((result) => (result[key] ?? []).map((finding) => ({ finding, result }))),
      ({ finding }) => identity(run, finding),
    );
  const incidental = grouped('incidental');
  return [...grouped('findings')]
    .flatMap(([key, found]): Fault[] => {
      const [lead, ...others] = symptomsOf(found);
      if (!lead) return [];
      const cases = unique([lead, ...others].flatMap((symptom) => symptom.cases));
      const passing = unique(incidental.get(key)?.map(({ result }) => result) ?? []);
      return [{ symptoms: [lead, ...others], cases, inPassing: passing.filter((each) => !cases.includes(each)) }];
    })
    .map((fault) => ({ fault, rank: faultRank(run, fault) }))
    .sort(byRank(({ rank }) => rank))
    .map(({ fault }) => fault);
}
