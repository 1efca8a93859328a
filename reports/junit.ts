// junit.xml: one test suite for each run, one test case for each case.
import { create } from 'xmlbuilder2';
import { countVerdicts, isFailure, limitations } from '../harness/results/outcome.js';
import type { CaseResult, Results, Run } from '../harness/results/results.js';
import { printable } from '../harness/support/text.js';
import { baselineLines, citation, figuresLine, findingLines, runTitle } from './wording.js';

type Element = ReturnType<typeof create>;

/** xmlbuilder2 leaves alone whatever looks like an entity, so a SUT's "&lt;" or "&x;" would not stay text. */
function text(value: string): string {
  return printable(value).replaceAll('&', '&amp;');
}

function seconds(ms: number): string {
  return (ms / 1000).toFixed(3);
}

function totals(runs: readonly Run[]): Record<string, string | number> {
  const cases = runs.flatMap((run) => run.cases);
  const { inconclusive, error, skipped } = countVerdicts(cases);
  return {
    tests: cases.length,
    failures: runs.flatMap((run) => run.cases.filter((result) => isFailure(run, result))).length,
    errors: inconclusive + error,
    skipped,
    time: seconds(runs.reduce((sum, run) => sum + run.durationMs, 0)),
  };
}

function addCase(suite: Element, run: Run, result: CaseResult): void {
  const { id, verdict, findings, reason, known, rerun } = result;
  const element = suite.ele('testcase', {
    name: text(id),
    classname: text(runTitle(run)),
    time: seconds(result.durationMs),
  });
  if (verdict === 'pass' && findings.length === 0) return;

  const headline = findings.map((finding) => `${citation(finding)}: ${finding.message}`).join('; ');
  const message = text((known === undefined ? '' : `Known failure (${known}). `) + (reason ?? (headline || verdict)));
  const details = [
    result.summary,
    ...findings.flatMap((finding) => ['', ...findingLines(run, finding)]),
    ...(rerun ? ['', `rerun: ${rerun}`] : []),
  ]
    .map(text)
    .join('\n');
  if (verdict === 'skipped') element.ele('skipped', { message });
  else if (isFailure(run, result)) element.ele('failure', { type: verdict, message }).txt(details);
  else if (verdict === 'inconclusive' || verdict === 'error')
    element.ele('error', { type: verdict, message }).txt(details);
  else element.ele('system-out').txt(`${verdict}: ${details}`);
}

function addRun(root: Element, run: Run, version: string): void {
  const limits = limitations(run);
  // CI pages show a suite's name but seldom its properties.
  const name = [runTitle(run), ...limits.map((limit) => `[${limit}]`)].join(' ');
  const suite = root.ele('testsuite', {
    name: text(name),
    ...totals([run]),
    ...(run.startedAt ? { timestamp: text(run.startedAt) } : {}),
  });
  const properties = suite.ele('properties');
  const facts = {
    sigspec: version,
    complete: run.complete,
    target: run.target,
    source: run.source?.file,
    seed: run.seed,
    ...countVerdicts(run.cases),
  };
  for (const [key, value] of Object.entries(facts)) {
    if (value !== undefined) properties.ele('property', { name: key, value: text(`${value}`) });
  }
  for (const result of run.cases) addCase(suite, run, result);
  const remarks = [...limits, ...(run.notes ?? []), ...baselineLines(run), figuresLine(run) ?? []].flat();
  if (remarks.length) suite.ele('system-out').txt(remarks.map(text).join('\n'));
}

/** A known failure is still a failure here. An inconclusive case is an error, and a warning passes unless strict. */
export function junitXml({ runs, tool }: Results): string {
  const root = create({ version: '1.0', encoding: 'UTF-8' }).ele('testsuites', { name: 'sigspec', ...totals(runs) });
  for (const run of runs) addRun(root, run, tool.version);
  return `${root.end({ prettyPrint: true })}\n`;
}
