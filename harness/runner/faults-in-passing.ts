import { FAULTS_IN_PASSING, type CaseResult, type Finding } from '../results/results.js';
import { joined, shifted, verdictOf } from './case-result.js';

/** All crashes break one requirement, so only their words tell them apart. */
function nameOf({ kind, requirement, message }: Finding): string {
  return kind === 'violation' ? requirement : message;
}

/** Faults that only showed in passing, and that no case names, still count: they get a case of their own. */
export function faultsInPassing(cases: readonly CaseResult[]): CaseResult | undefined {
  const named = new Set(cases.flatMap(({ findings }) => findings.map(nameOf)));
  const findings: Finding[] = [];
  let trace: CaseResult['trace'] = [];
  let rerun: string | undefined;
  for (const result of cases) {
    const fresh = result.incidental?.filter((finding) => !named.has(nameOf(finding)) && named.add(nameOf(finding)));
    if (!fresh?.length) continue;
    findings.push(...shifted(fresh, trace.length + 1));
    trace = joined(trace, `From ${result.id}`, result.trace);
    rerun ??= result.rerun;
  }
  if (findings.length === 0) return undefined;
  return {
    id: FAULTS_IN_PASSING,
    topic: 'setup',
    summary: 'What the SUT sent and did while cases were set up, passed through and cleared up follows the RFC too.',
    verdict: verdictOf(findings),
    covers: [...new Set(findings.map(({ requirement }) => requirement))],
    startedAt: new Date().toISOString(),
    durationMs: 0,
    findings,
    trace,
    rerun,
  };
}
