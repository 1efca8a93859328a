import type { Catalogue } from '../oracle/catalogue.js';
import type { CaseResult, Finding, TraceEvent, Verdict } from '../results/results.js';
import type { Purpose } from './purpose.js';

export function verdictOf(findings: readonly Finding[]): Verdict {
  return findings.some(({ level }) => level === 'must') ? 'fail' : findings.length > 0 ? 'warn' : 'pass';
}

/** The result of a case that did not run. */
export function blankResult(
  { id, summary, covers }: Pick<Purpose, 'id' | 'summary'> & { covers: readonly string[] },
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

export function shifted(findings: readonly Finding[], by: number): Finding[] {
  return findings.map((finding) => ({
    ...finding,
    event: finding.event === undefined ? undefined : finding.event + by,
  }));
}

/** One trace after another, with a note between them. */
export function joined(first: readonly TraceEvent[], note: string, second: readonly TraceEvent[]): TraceEvent[] {
  const start = first.at(-1)?.at ?? 0;
  return [
    ...first,
    { at: start, kind: 'note', text: note },
    ...second.map((event) => ({ ...event, at: Math.round((start + event.at) * 1000) / 1000 })),
  ];
}

/** A result that begins with an earlier try, as part of its set-up. Of that try's faults, only `kept` stay. */
export function afterTry(earlier: CaseResult, kept: readonly Finding[], note: string, result: CaseResult): CaseResult {
  const by = earlier.trace.length + 1;
  const incidental = [...kept, ...shifted(result.incidental ?? [], by)];
  const held = Object.entries(result.held ?? {}).map(([id, events]) => [id, events.map((event) => event + by)]);
  return {
    ...result,
    startedAt: earlier.startedAt,
    durationMs: earlier.durationMs + result.durationMs,
    waited: true,
    findings: shifted(result.findings, by),
    incidental: incidental.length > 0 ? incidental : undefined,
    held: result.held && (Object.fromEntries(held) as CaseResult['held']),
    trace: joined(
      earlier.trace.map((event) => ({ ...event, setup: true })),
      note,
      result.trace,
    ),
  };
}
