// allure-results/, in the format that Allure 2 reads. Writing it needs neither Allure nor Java.
import { unique } from '../harness/results/group.js';
import { isFailure, limitations, outcomeOf } from '../harness/results/outcome.js';
import type { CaseResult, Requirement, Results, Run } from '../harness/results/results.js';
import { printable } from '../harness/support/text.js';
import { escapeHtml } from './escape.js';
import { sha256 } from './folder/files.js';
import {
  citation,
  countsLine,
  eventLine,
  evidence,
  figuresLine,
  findingHeading,
  findingLines,
  rfcLink,
  runRole,
  runTitle,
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

function details(run: Run, { verdict, reason, known, findings, rerun }: CaseResult): object | undefined {
  if (verdict === 'pass') return undefined;
  const cause = reason ?? findings.map((finding) => `${citation(finding)}: ${finding.message}`).join('; ');
  const lines = [...findings.flatMap((finding) => findingLines(run, finding)), ...(rerun ? [`rerun: ${rerun}`] : [])];
  return {
    known: known !== undefined,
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
      name: printable(`${findingHeading(finding)}: ${finding.message}`),
      status: statusOf(run, result),
      parameters: pairs(evidence(run, finding)),
    })),
  ];
}

interface RunContext {
  run: Run;
  /** Distinct within the results, and the same from one night to the next. */
  identity: string;
  suite: string;
  requirements: ReadonlyMap<string, Requirement>;
}

function* caseFiles(
  { run, identity, suite, requirements }: RunContext,
  result: CaseResult,
  key: string,
): Iterable<File> {
  const historyId = sha256(`${identity}\n${key}`).slice(0, 32);
  const uuid = sha256(historyId + run.startedAt)
    .slice(0, 32)
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
  const start = Date.parse(result.startedAt) || 0;
  const lines = result.trace.map((event) => printable(eventLine(run, event)));
  const cited = [...result.findings, ...result.covers.flatMap((id) => requirements.get(id) ?? [])];
  const links = new Map(cited.map((place) => [printable(citation(place)), rfcLink(place)]));
  const source = `${uuid}-attachment.txt`;
  if (lines.length) {
    const exchange = result.trace.map(
      ({ at, hex }, index) => `${at.toFixed(1)} ms  ${lines[index]}\n${hex ? `    ${hex}\n` : ''}`,
    );
    yield [source, exchange.join('')];
  }
  const tags = unique([result.verdict, ...(result.known === undefined ? [] : ['known']), ...(result.aliases ?? [])]);
  const test = {
    uuid,
    historyId,
    testCaseId: historyId,
    name: printable(result.id),
    fullName: printable(`${runTitle(run)}: ${result.id}`),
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
    attachments: lines.length ? [{ name: 'Exchange', type: 'text/plain', source }] : [],
  };
  yield [`${uuid}-result.json`, JSON.stringify(test)];
}

function environment({ tool, runs }: Results): string {
  const { headline, reason, counts } = outcomeOf(runs);
  const entries = [
    ['sigspec', tool.version],
    ['outcome', `${headline}: ${reason}`],
    ['verdicts', countsLine(counts)],
    ...runs.map((run, index) => [
      `run.${index + 1}`,
      [runTitle(run), run.target, figuresLine(run), ...limitations(run)].filter(Boolean).join('; '),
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
  for (const run of results.runs) {
    const context = {
      run,
      identity: distinct(JSON.stringify([run.name, run.protocol, run.role, run.kind])),
      suite: [runTitle(run), ...limitations(run).map((limit) => `[${limit}]`)].join(' '),
      requirements: new Map(run.requirements.map((requirement) => [requirement.id, requirement])),
    };
    for (const result of run.cases) yield* caseFiles(context, result, distinct(context.identity + result.id));
  }
  yield ['categories.json', JSON.stringify(CATEGORIES)];
  yield ['environment.properties', environment(results)];
}
