// allure-results/, in the format that Allure 2 reads. Writing it needs neither Allure nor Java.
import { unique } from '../harness/results/group.js';
import { isFailure, limitations, outcomeOf } from '../harness/results/outcome.js';
import type { CaseResult, Requirement, Results, Run, TraceEvent } from '../harness/results/results.js';
import { printable } from '../harness/support/text.js';
import { escapeHtml } from './escape.js';
import { eventLine, evidence, logLines } from './evidence.js';
import { sha256 } from './folder/files.js';
import { caveats } from './requirements.js';
import {
  citation,
  countsLine,
  figuresLine,
  findingHeading,
  findingLines,
  findingSummary,
  outcomeLine,
  rfcLink,
  runRole,
  runTitles,
  systemLine,
} from './wording.js';

type File = [name: string, content: string];
type Status = 'passed' | 'failed' | 'broken' | 'skipped';

/** The attachment has them all. */
const MOST_STEPS = 200;

const CATEGORIES = [
  { name: 'Known failures', matchedStatuses: ['failed'], messageRegex: '(?s)Known failure.*' },
  { name: 'Requirements broken', matchedStatuses: ['failed'], messageRegex: '(?s)(?!Known failure).*' },
  { name: 'Warnings', matchedStatuses: ['passed'], messageRegex: '(?s)warn: .*' },
  { name: 'Inconclusive', matchedStatuses: ['broken'], messageRegex: '(?s)inconclusive: .*' },
  { name: 'Errors of sigspec', matchedStatuses: ['broken'], messageRegex: '(?s)error: .*' },
];

function statusOf(run: Run, result: CaseResult): Status {
  if (isFailure(run, result)) return 'failed';
  return result.verdict === 'skipped'
    ? 'skipped'
    : result.verdict === 'pass' || result.verdict === 'warn'
      ? 'passed'
      : 'broken';
}

function pairs(entries: [string, string][]): { name: string; value: string }[] {
  return entries.map(([name, value]) => ({ name, value: printable(value) }));
}

function details(run: Run, result: CaseResult): object | undefined {
  const { verdict, reason, known, findings, rerun } = result;
  if (verdict === 'pass') return undefined;
  const cause = reason ?? findings.map(findingSummary).join('; ');
  const lines = [
    ...findings.flatMap((finding) => findingLines(run, finding, result)),
    ...(rerun ? [`rerun: ${rerun}`] : []),
  ];
  return {
    known: known !== undefined,
    flaky: result.secondTrace !== undefined || findings.some(({ intermittent }) => intermittent),
    message: printable(`${known === undefined ? verdict : `Known failure (${known})`}: ${cause}`),
    trace: lines.map(printable).join('\n'),
  };
}

function steps(run: Run, result: CaseResult, lines: string[], start: number): object[] {
  return [
    ...result.trace.slice(0, MOST_STEPS).map(({ at }, index) => {
      const time = start + Math.round(at);
      return { name: lines[index], status: 'passed', start: time, stop: time };
    }),
    ...result.findings.map((finding) => ({
      name: printable(`${findingHeading(finding, run)}: ${finding.message}`),
      status: statusOf(run, result),
      parameters: pairs(evidence(run, finding, result)),
    })),
  ];
}

function exchangeText(run: Run, trace: readonly TraceEvent[]): string {
  return trace
    .map(
      (event) =>
        `${event.at.toFixed(1)} ms  ${printable(eventLine(run, event))}\n${event.hex ? `    ${event.hex}\n` : ''}`,
    )
    .join('');
}

function attachments(run: Run, { trace, secondTrace = [], findings }: CaseResult): File[] {
  const texts: File[] = [
    ['Exchange', exchangeText(run, trace)],
    ['Exchange of the second run', exchangeText(run, secondTrace)],
    [
      "The SUT's last output",
      findings
        .flatMap(logLines)
        .map((line) => `${printable(line)}\n`)
        .join(''),
    ],
  ];
  return texts.filter(([, text]) => text !== '');
}

interface RunContext {
  run: Run;
  title: string;
  /** Distinct within the results, and the same from one night to the next. */
  identity: string;
  suite: string;
  requirements: ReadonlyMap<string, Requirement>;
}

function* caseFiles(
  { run, title, identity, suite, requirements }: RunContext,
  result: CaseResult,
  key: string,
): Iterable<File> {
  const historyId = sha256(`${identity}\n${key}`).slice(0, 32);
  const uuid = sha256(historyId + run.startedAt)
    .slice(0, 32)
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
  const start = Date.parse(result.startedAt) || 0;
  const lines = result.trace.slice(0, MOST_STEPS).map((event) => printable(eventLine(run, event)));
  const cited = [...result.findings, ...result.covers.flatMap((id) => requirements.get(id) ?? [])];
  const links = new Map(cited.map((place) => [printable(citation(place)), rfcLink(place)]));
  const attached = attachments(run, result).map(([name, text], index) => {
    return { name, text, source: `${uuid}${index ? `-${index}` : ''}-attachment.txt` };
  });
  for (const { source, text } of attached) yield [source, text];
  const tags = unique([result.verdict, ...(result.known === undefined ? [] : ['known']), ...(result.aliases ?? [])]);
  const test = {
    uuid,
    historyId,
    testCaseId: historyId,
    name: printable(result.id),
    fullName: printable(`${title}: ${result.id}`),
    // Allure would read a plain description as Markdown, markup included.
    descriptionHtml: `<p>${escapeHtml(result.summary)}</p>`,
    status: statusOf(run, result),
    statusDetails: details(run, result),
    stage: 'finished',
    start,
    stop: start + Math.round(result.durationMs),
    labels: pairs([
      ['framework', 'sigspec'],
      ['parentSuite', suite],
      ['suite', result.topic],
      ['epic', runRole(run)],
      ['feature', result.topic],
      ...tags.map((tag): [string, string] => ['tag', tag]),
    ]),
    links: [...links].map(([name, url]) => ({ type: 'link', name, url })),
    steps: steps(run, result, lines, start),
    attachments: attached.map(({ name, source }) => ({ name, type: 'text/plain', source })),
  };
  yield [`${uuid}-result.json`, JSON.stringify(test)];
}

function environment({ tool, runs }: Results): string {
  const { headline, counts } = outcomeOf(runs);
  const titles = runTitles(runs);
  const entries = [
    ['sigspec', tool.version],
    ['outcome', `${headline}: ${outcomeLine(runs)}`],
    ['verdicts', countsLine(counts)],
    ...runs.map((run, index) => [
      `run.${index + 1}`,
      [titles[index], systemLine(run), run.target, figuresLine(run), ...limitations(run), ...caveats(run)]
        .filter(Boolean)
        .join('; '),
    ]),
  ];
  // A properties file is ASCII, with the rest as Java escapes.
  const escaped = (value: string): string =>
    printable(value).replace(/[^ -~]|\\/g, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return entries.map(([key, value = '']) => `${key}=${escaped(value)}\n`).join('');
}

/** The files of allure-results/. Inconclusive and error are "broken" there; a warning passes, with the tag `warn`. */
export function* allureFiles(results: Results): Iterable<File> {
  // Allure would fold cases of one identity into retries of each other, and its counts would be short.
  const seen = new Map<string, number>();
  const distinct = (name: string): string => {
    seen.set(name, (seen.get(name) ?? 0) + 1);
    return `${name}\n${seen.get(name)}`;
  };
  const titles = runTitles(results.runs);
  for (const [index, run] of results.runs.entries()) {
    const title = titles[index] ?? '';
    const context = {
      run,
      title,
      identity: distinct(JSON.stringify([run.name, run.protocol, run.role, run.kind])),
      suite: [title, ...limitations(run).map((limit) => `[${limit}]`)].join(' '),
      requirements: new Map(run.requirements.map((requirement) => [requirement.id, requirement])),
    };
    for (const result of run.cases) yield* caseFiles(context, result, distinct(context.identity + result.id));
  }
  yield ['categories.json', JSON.stringify(CATEGORIES)];
  yield ['environment.properties', environment(results)];
}
