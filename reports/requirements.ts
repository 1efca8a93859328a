// What a run shows about each requirement of its catalogue.
import { groupBy, unique } from '../harness/results/group.js';
import { findingVerdict, isJudged, limitations } from '../harness/results/outcome.js';
import type { CaseResult, Finding, Requirement, Run } from '../harness/results/results.js';

export const STANDINGS = ['broken', 'not followed', 'met', 'not established', 'not tested'] as const;
export type Standing = (typeof STANDINGS)[number];

export interface RequirementRow {
  requirement: Requirement;
  standing: Standing;
  why?: string;
  /** The cases that cover it. */
  cases: CaseResult[];
  /** The findings that name it, in whichever case. */
  findings: { finding: Finding; result: CaseResult }[];
}

type Judgement = Pick<RequirementRow, 'standing' | 'why'>;

function reasons(cases: CaseResult[]): string {
  return unique(cases.map(({ verdict, reason }) => (reason ? `${verdict}: ${reason}` : verdict)))
    .slice(0, 3)
    .join('; ');
}

/** For a requirement that no finding names. A case that failed on something else proves it neither way. */
function judge(requirement: Requirement, cases: CaseResult[], run: { judged: boolean; partial: boolean }): Judgement {
  if (cases.some(({ verdict }) => verdict === 'pass' || verdict === 'warn')) return { standing: 'met' };
  if (requirement.everyMessage && run.judged)
    return { standing: 'met', why: 'Checked on every message of every case.' };
  if (cases.some(({ verdict }) => verdict === 'fail')) {
    return { standing: 'not established', why: 'No finding names it, but its cases failed on something else.' };
  }
  if (cases.length) return { standing: 'not tested', why: reasons(cases) };
  if (requirement.unobservable) return { standing: 'not tested', why: `unobservable: ${requirement.unobservable}` };
  if (requirement.everyMessage) return { standing: 'not tested', why: 'no case was judged' };
  return {
    standing: 'not tested',
    why: run.partial ? 'not selected: no case in this partial run covers it' : 'no case covers it',
  };
}

/** A row for each requirement, and for any that a finding names but the catalogue lacks. */
export function requirementRows(run: Run): RequirementRow[] {
  const covering = groupBy(
    run.cases.flatMap((result) => unique(result.covers).map((id) => ({ id, result }))),
    ({ id }) => id,
  );
  const named = groupBy(
    [
      ...run.cases.flatMap((result) => result.findings.map((finding) => ({ finding, result }))),
      ...run.cases.flatMap((result) => (result.incidental ?? []).map((finding) => ({ finding, result }))),
    ],
    ({ finding }) => finding.requirement,
  );
  const listed = new Set(run.requirements.map(({ id }) => id));
  const unlisted = [...named]
    .filter(([id]) => !listed.has(id))
    .map(([id, [{ finding }]]): Requirement => ({
      id,
      rfc: finding.rfc,
      section: finding.section,
      level: finding.level,
      roles: [run.role],
      text: '',
    }));
  const state = { judged: run.cases.some(({ verdict }) => isJudged(verdict)), partial: limitations(run).length > 0 };

  return [...run.requirements, ...unlisted].map((requirement) => {
    const cases = (covering.get(requirement.id) ?? []).map(({ result }) => result);
    const findings = named.get(requirement.id) ?? [];
    const verdicts = findings.map(({ finding }) => findingVerdict(finding));
    const standing = verdicts.includes('fail') ? 'broken' : verdicts.length ? 'not followed' : undefined;
    return { requirement, cases, findings, ...(standing ? { standing } : judge(requirement, cases, state)) };
  });
}
