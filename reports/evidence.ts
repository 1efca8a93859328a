// What backs a finding, as plain text. Each format escapes it its own way.
import { summarize, tables } from '../harness/codec/index.js';
import { plural } from '../harness/results/outcome.js';
import type { CaseResult, Finding, Run, TraceEvent } from '../harness/results/results.js';
import { fromHex } from '../harness/support/bytes.js';
import { formatDuration } from '../harness/support/text.js';

/** A case's trace may join several exchanges, each led by such a note. */
const NEXT_EXCHANGE = /^(From \S+$|Excerpt around frame )/;
const NAMED_REPLIES = 3;
/** A shorter gap is only sigspec sending a probe straight after its stimulus. */
const NOTABLE_SILENCE_MS = 50;
const MOST_EVENTS = 30;

export const INTERMITTENT = 'It did not show again when the case was run again from a clean state.';

// Most messages recur in every case and in every format.
const messageLines = new WeakMap<Run, Map<string, string>>();

/** A message of the run's protocol, decoded on one line. */
export function messageLine(run: Run, hex: string): string {
  const known = messageLines.get(run) ?? new Map<string, string>();
  const line = known.get(hex) ?? summarize(tables[run.protocol], fromHex(hex));
  messageLines.set(run, known.set(hex, line));
  return line;
}

/** A message's name, without its parameters. */
export function messageName(run: Run, hex: string): string {
  const line = messageLine(run, hex);
  return line.slice(0, line.search(/ [[(]|$/));
}

/** One event of a trace, without its time. */
export function eventLine(run: Run, { kind, peer = 'sigspec', hex, stream, unordered, text }: TraceEvent): string {
  const lead =
    kind === 'sent'
      ? `${peer} -> SUT`
      : kind === 'received'
        ? `SUT -> ${peer}`
        : kind === 'opened' || kind === 'closed'
          ? `${peer} ${kind}`
          : kind;
  const detail = [hex === undefined ? undefined : messageLine(run, hex), text].filter(Boolean).join(' ');
  const carriage = stream === undefined ? '' : ` (stream ${stream}${unordered ? ', unordered' : ''})`;
  return lead + carriage + (detail && `: ${detail}`);
}

/** Where a finding's wait began: at its stimulus, or else where the set-up ended. */
function startOf({ event, stimulus }: Finding, trace: readonly TraceEvent[]): number {
  if (event !== undefined && trace[event]) return event;
  const sent = trace.findIndex(({ kind, hex }) => kind === 'sent' && hex === stimulus);
  return sent >= 0
    ? sent
    : Math.max(
        0,
        trace.findIndex(({ setup }) => !setup),
      ) - 1;
}

/** For a finding that has no message at fault: what the SUT did send. "No message" is said only if that is true. */
export function whatCame(run: Run, finding: Finding, trace: readonly TraceEvent[]): string {
  const start = startOf(finding, trace);
  const origin = trace[start];
  const rest = trace.slice(start + 1);
  const end = rest.findIndex(
    ({ kind, text = '' }, index) => index + start >= 0 && kind === 'note' && NEXT_EXCHANGE.test(text),
  );
  const later = end < 0 ? rest : rest.slice(0, end);
  const first = later.findIndex(({ kind }) => kind === 'received');
  if (first < 0) {
    const closed = later.find(({ kind, text = '' }) => kind === 'closed' && text.includes('by the SUT'));
    return closed ? `no message; the association was ${closed.text}` : 'no message';
  }
  const next = later.findIndex(({ kind }, index) => index > first && kind === 'sent');
  const replies = later.slice(first, next < 0 ? undefined : next).filter(({ kind }) => kind === 'received');
  const named = replies.slice(0, NAMED_REPLIES).map(({ hex = '', peer }) => {
    return messageLine(run, hex) + (peer && origin?.peer && peer !== origin.peer ? ` to ${peer}` : '');
  });
  const more = replies.length > NAMED_REPLIES ? `, and ${replies.length - NAMED_REPLIES} more` : '';
  const came = named.join(', then ') + more;
  // What follows a further message of ours may well answer that one.
  const between = later.slice(0, first).findLast(({ kind }) => kind === 'sent');
  if (!between) return `the SUT sent ${came}`;
  const silence = between.at - (origin?.at ?? between.at);
  const lead =
    silence < NOTABLE_SILENCE_MS ? 'sigspec also sent' : `silence for ${formatDuration(silence)}; then sigspec sent`;
  return `${lead} ${messageName(run, between.hex ?? '')}, and the SUT sent ${came}`;
}

/** A finding's evidence as labels and texts. `result` is the case that has it, if the run does not hold that. */
export function evidence(run: Run, finding: Finding, result?: CaseResult): [label: string, text: string][] {
  const { stimulus, expected, observed, frame, count, reproducer, intermittent } = finding;
  const { trace = [] } = result ?? run.cases.find(({ findings }) => findings.includes(finding)) ?? {};
  const rows: [string, string | undefined][] = [
    ['stimulus', stimulus === null ? undefined : messageLine(run, stimulus)],
    ['expected', expected],
    ['observed', observed === null ? whatCame(run, finding, trace) : messageLine(run, observed)],
    ['frame', frame?.toString()],
    ['seen', count === undefined ? undefined : plural(count, 'time')],
    ['reproducer', reproducer],
    ['repeat', intermittent ? `Intermittent. ${INTERMITTENT}` : undefined],
  ];
  return rows.filter((row): row is [string, string] => row[1] !== undefined);
}

export function logLines({ log = '' }: Finding): string[] {
  return log.trim() ? log.trimEnd().replaceAll('\t', '    ').split(/\r?\n/) : [];
}

/** A trace, or of a long one the stretch around event `focus`. */
function traceLines(run: Run, trace: readonly TraceEvent[], focus: number): string[] {
  const from = Math.max(0, Math.min(focus - MOST_EVENTS / 2, trace.length - MOST_EVENTS));
  const shown = trace.slice(from, from + MOST_EVENTS);
  const skipped = (count: number): string[] => (count > 0 ? [`(${plural(count, 'more event')} in results.json)`] : []);
  return [
    ...skipped(from),
    ...shown.map((event) => `${event.at.toFixed(1).padStart(7)} ms  ${eventLine(run, event)}`),
    ...skipped(trace.length - from - shown.length),
  ];
}

export type Listing = [label: string, lines: string[]];

/** The traces of a case that ran twice with different ends. Empty for any other. */
export function bothRuns(run: Run, { trace, secondTrace }: CaseResult, focus?: number): Listing[] {
  if (!secondTrace) return [];
  const around = focus ?? trace.findLastIndex(({ setup }) => !setup);
  return [
    ['first run', traceLines(run, trace, around)],
    ['second run', traceLines(run, secondTrace, around)],
  ];
}

/** The evidence that takes several lines: the SUT's output, and both runs of an intermittent finding. */
export function listings(run: Run, finding: Finding, result: CaseResult): Listing[] {
  const blocks: Listing[] = [
    ['log', logLines(finding)],
    ...(finding.intermittent ? bothRuns(run, result, finding.event) : []),
  ];
  return blocks.filter(([, lines]) => lines.length > 0);
}

export function listingLines(blocks: readonly Listing[]): string[] {
  return blocks.flatMap(([label, lines]) => [`${label}:`, ...lines.map((line) => `  | ${line}`)]);
}
