import type { CaseResult, Results, Run, TraceEvent } from '../../harness/results/results.js';

export function caseOf(id: string, trace: TraceEvent[], startedAt = '2026-01-01T00:00:00.000Z'): CaseResult {
  return { id, topic: 't', summary: '', verdict: 'pass', covers: [], startedAt, durationMs: 1, findings: [], trace };
}

export function runOf(cases: CaseResult[], more: Partial<Run> = {}): Run {
  const startedAt = '2026-01-01T00:00:00.000Z';
  const run = { name: 'lab', protocol: 'm3ua', role: 'sgp', kind: 'run', startedAt, durationMs: 1 } as const;
  return { ...run, complete: true, requirements: [], cases, ...more };
}

export function resultsOf(...runs: Run[]): Results {
  return { version: 1, tool: { name: 'sigspec', version: '0.0.0' }, runs };
}
