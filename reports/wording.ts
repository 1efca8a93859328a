// Phrases that several formats share. They may hold any text of a results file: each format escapes them its own way.
import { summarize, tables } from '../harness/codec/index.js';
import { groupBy } from '../harness/results/group.js';
import { findingVerdict, plural, severity, type Counts } from '../harness/results/outcome.js';
import {
  VERDICTS,
  type CaseResult,
  type Change,
  type Finding,
  type Run,
  type TraceEvent,
} from '../harness/results/results.js';
import { fromHex } from '../harness/support/bytes.js';

/** "M3UA SGP" */
export function runRole({ protocol, role }: Pick<Run, 'protocol' | 'role'>): string {
  return `${protocol} ${role}`.toUpperCase();
}

/** "gateway (M3UA SGP, fuzz)", without repeating a bracket that the name ends in. */
export function runTitle(run: Pick<Run, 'name' | 'protocol' | 'role' | 'kind'>): string {
  const role = runRole(run);
  const repeated = [role, run.protocol.toUpperCase()].map((text) => ` (${text})`).find((end) => run.name.endsWith(end));
  const name = repeated ? run.name.slice(0, -repeated.length) : run.name;
  return `${name} (${role}${run.kind === 'run' ? '' : `, ${run.kind}`})`;
}

type Cited = Pick<Finding, 'rfc' | 'section'>;

/** "RFC 4666 §3.8.1" */
export function citation({ rfc, section }: Cited): string {
  return `RFC ${rfc} §${section}`;
}

export function rfcLink({ rfc, section }: Cited): string {
  const anchor = /^\d[\d.]*$/.test(section)
    ? `#section-${section}`
    : /^[A-Z][\d.]*$/.test(section)
      ? `#appendix-${section}`
      : '';
  return `https://www.rfc-editor.org/rfc/rfc${rfc}${anchor}`;
}

/** "RFC 4666 §3.8.1 MUST error-names-context", led by the kind if it is no mere violation. */
export function findingHeading(finding: Finding): string {
  const kind = finding.kind === 'violation' ? '' : `${finding.kind.toUpperCase()} `;
  return `${kind}${citation(finding)} ${finding.level.toUpperCase()} ${finding.requirement}`;
}

// Most messages recur in every case and in every format.
const messageLines = new WeakMap<Run, Map<string, string>>();

/** A message of the run's protocol, decoded on one line. */
export function messageLine(run: Run, hex: string): string {
  const known = messageLines.get(run) ?? new Map<string, string>();
  const line = known.get(hex) ?? summarize(tables[run.protocol], fromHex(hex));
  messageLines.set(run, known.set(hex, line));
  return line;
}

/** A finding's evidence as labels and texts. */
export function evidence(run: Run, finding: Finding): [label: string, text: string][] {
  const { stimulus, expected, observed, frame, count, reproducer } = finding;
  const rows: [string, string | undefined][] = [
    ['stimulus', stimulus === null ? undefined : messageLine(run, stimulus)],
    ['expected', expected],
    ['observed', observed === null ? 'no message' : messageLine(run, observed)],
    ['frame', frame?.toString()],
    ['seen', count === undefined ? undefined : plural(count, 'time')],
    ['reproducer', reproducer],
  ];
  return rows.filter((row): row is [string, string] => row[1] !== undefined);
}

/** A finding in full, as lines of plain text. */
export function findingLines(run: Run, finding: Finding): string[] {
  return [
    findingHeading(finding),
    finding.message,
    ...evidence(run, finding).map(([label, text]) => `${label}: ${text}`),
  ];
}

/** One event of a trace, without its time. */
export function eventLine(run: Run, { kind, peer = 'sigspec', hex, stream, text }: TraceEvent): string {
  const lead =
    kind === 'sent'
      ? `${peer} -> SUT`
      : kind === 'received'
        ? `SUT -> ${peer}`
        : kind === 'opened' || kind === 'closed'
          ? `${peer} ${kind}`
          : kind;
  const detail = [hex === undefined ? undefined : messageLine(run, hex), text].filter(Boolean).join(' ');
  return lead + (stream === undefined ? '' : ` (stream ${stream})`) + (detail && `: ${detail}`);
}

/** "3 pass, 0 warn, 1 fail, …": every verdict, so that skips are as visible as passes. */
export function countsLine(counts: Counts): string {
  return VERDICTS.map((verdict) => `${counts[verdict]} ${verdict}`).join(', ');
}

/** The figures of a fuzz campaign or a capture, if the run is one. */
export function figuresLine({ fuzz, messages, seed }: Run): string | undefined {
  if (messages) {
    const counts = Object.entries(messages).map(([protocol, count]) => `${count} ${protocol.toUpperCase()}`);
    return `messages: ${counts.join(', ') || 'none'}`;
  }
  if (!fuzz) return undefined;
  const covered = Object.entries(fuzz.coverage).map(([name, part]) => `${part.covered}/${part.total} ${name}`);
  const seeded = seed === undefined ? '' : `, seed ${seed}`;
  return `${plural(fuzz.inputs, 'input')} at ${Math.round(fuzz.inputsPerSecond)}/s${seeded}; covered ${covered.join(', ')}`;
}

/** One line for each baseline entry that no longer holds. */
export function baselineLines({ baseline }: Run): string[] {
  return (baseline?.fixed ?? []).map(
    ({ case: id, passes, requirements, reason }) =>
      `${id} ${passes ? 'now passes' : `no longer breaks ${requirements.join(', ')}`}; the baseline still lists it: ${reason}`,
  );
}

export const CHANGE_KINDS: readonly Change['change'][] = ['new', 'fixed', 'unchanged', 'unjudged'];

/** "1 new, 2 fixed, 0 unchanged, 0 unjudged" */
export function changesLine(changes: readonly Change[]): string {
  return CHANGE_KINDS.map((kind) => `${changes.filter(({ change }) => change === kind).length} ${kind}`).join(', ');
}

export function changeLine({ run, case: id, before, after, requirements }: Change): string {
  return `${id} in ${run}: ${before ?? 'absent'} -> ${after ?? 'absent'}${requirements.length ? ` (${requirements.join(', ')})` : ''}`;
}

/** One fault and the cases that show it. */
export interface FindingGroup {
  finding: Finding;
  cases: [CaseResult, ...CaseResult[]];
}

/** A run's findings, identical ones together: new failures first, then known ones, then warnings. */
export function groupFindings(run: Run): FindingGroup[] {
  const all = run.cases.flatMap((result) => result.findings.map((finding) => ({ result, finding })));
  const groups = groupBy(all, ({ result, finding }) =>
    JSON.stringify([finding.kind, finding.requirement, finding.message, finding.reproducer, result.known]),
  );
  const rank = ({ finding, cases }: FindingGroup): number =>
    severity(findingVerdict(finding)) * 2 + (cases[0].known === undefined ? 1 : 0);
  return [...groups.values()]
    .map(([first, ...rest]): FindingGroup => ({
      finding: first.finding,
      cases: [first.result, ...new Set(rest.map(({ result }) => result).filter((result) => result !== first.result))],
    }))
    .sort((a, b) => rank(b) - rank(a));
}
