// What a run shows about each requirement. Credit needs evidence: a passing verdict alone is none.
import { groupBy, unique } from './group.js';
import { casesRun, findingVerdict, isJudged } from './outcome.js';
import type { CaseResult, Finding, Requirement, Run, Standing } from './results.js';

/** Everything in a run that bears on one requirement. */
export interface Assessment {
  requirement: Requirement;
  standing: Standing;
  /** The findings that name it, in whichever case, incidental ones last. */
  findings: { finding: Finding; result: CaseResult }[];
  /** The cases that held events against it, those that cover it first. */
  evidence: { result: CaseResult; events: number[] }[];
  /** The cases that cover it. */
  cases: CaseResult[];
  /** Those of `cases` that have no verdict, or that failed before they came to it. */
  unfinished: CaseResult[];
  /** The ids of the cases that cover it and were left out. */
  leftOut: string[];
}

/** Whether the run comes from release 0.1.0, which knew no basis and did not record what it held against a rule. */
export function lacksEvidence({ noEvidence, requirements, cases }: Run): boolean {
  return (
    noEvidence ??
    (requirements.length > 0 &&
      requirements.every(({ basis, standing }) => basis === undefined && standing === undefined) &&
      cases.every(({ held }) => held === undefined))
  );
}

/** Whether some cases neither ran nor are named as left out, as in a killed run. They may cover anything. */
export function hasUnknownGaps(run: Run): boolean {
  const { planned, leftOut, complete } = run;
  if (run.kind === 'run' && planned) return casesRun(run) + (leftOut?.length ?? 0) < planned.suite;
  return !complete && leftOut === undefined;
}

function byRequirement<Item>(pairs: (readonly [id: string, item: Item])[]): (id: string) => Item[] {
  const groups = groupBy(pairs, ([id]) => id);
  return (id) => groups.get(id)?.map(([, item]) => item) ?? [];
}

function standingOf(facts: Omit<Assessment, 'standing'>, unknownGaps: boolean): Standing {
  const { findings, evidence, cases, unfinished, leftOut } = facts;
  if (findings.some(({ finding }) => findingVerdict(finding) === 'fail')) return 'broken';
  if (findings.length > 0) return 'not followed';
  if (evidence.length > 0) return unknownGaps || unfinished.length + leftOut.length > 0 ? 'met in part' : 'met';
  return cases.some(({ verdict }) => isJudged(verdict)) ? 'not established' : 'not tested';
}

/** One for each requirement of the run, in its order, and then for any that a finding names but the run does not list. */
export function assess(run: Run): Assessment[] {
  const findings = (['findings', 'incidental'] as const).flatMap((key) =>
    run.cases.flatMap((result) => (result[key] ?? []).map((finding) => ({ finding, result }))),
  );
  const naming = byRequirement(findings.map((found) => [found.finding.requirement, found]));
  const covering = byRequirement(run.cases.flatMap((result) => unique(result.covers).map((id) => [id, result])));
  const omitting = byRequirement((run.leftOut ?? []).flatMap(({ id, covers }) => covers.map((each) => [each, id])));
  const holding = byRequirement(
    (run.noEvidence ? [] : run.cases).flatMap((result) =>
      Object.entries(result.held ?? {}).map(([id, events]) => [
        id,
        { result, events: events.toSorted((a, b) => a - b) },
      ]),
    ),
  );
  const listed = new Set(run.requirements.map(({ id }) => id));
  const unlisted = findings
    .filter(({ finding }) => !listed.has(finding.requirement) && listed.add(finding.requirement))
    .map(({ finding: { requirement: id, rfc, section, level } }): Requirement => {
      return { id, rfc, section, level, roles: [run.role], text: '' };
    });
  const unknownGaps = hasUnknownGaps(run);

  return [...run.requirements, ...unlisted].map((requirement) => {
    const { id } = requirement;
    const cases = covering(id);
    const covers = ({ result }: { result: CaseResult }): number => Number(result.covers.includes(id));
    const facts = {
      requirement,
      findings: naming(id),
      evidence: holding(id).sort((a, b) => covers(b) - covers(a)),
      cases,
      unfinished: cases.filter(
        ({ verdict, held = {} }) => !isJudged(verdict) || (verdict === 'fail' && !Object.hasOwn(held, id)),
      ),
      leftOut: omitting(id),
    };
    return { ...facts, standing: standingOf(facts, unknownGaps) };
  });
}

/** The run with a `standing` on each requirement, worked out afresh from its cases. It changes nothing that it is given. */
export function withStandings(run: Run): Run {
  const requirements = assess(run)
    .slice(0, run.requirements.length)
    .map(({ requirement, standing }) =>
      requirement.standing === standing ? requirement : { ...requirement, standing },
    );
  return { ...run, ...(lacksEvidence(run) && { noEvidence: true }), requirements };
}
