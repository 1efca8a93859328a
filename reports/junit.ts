// junit.xml: one test suite for each run, one test case for each case.
import { countVerdicts, isFailure, limitations, outcomeOf } from '../harness/results/outcome.js';
import type { CaseResult, Results, Run } from '../harness/results/results.js';
import { bothRuns, listingLines } from './evidence.js';
import { caveats, requirementsLine } from './requirements.js';
import { baselineLines, figuresLine, findingLines, findingSummary, outcomeLine, runTitles } from './wording.js';
import { xmlDocument, type Element } from './xml.js';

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

/** What a case has to say besides its name. */
function outcomeElement(run: Run, result: CaseResult): Element | undefined {
  const { verdict, findings, reason, known, rerun } = result;
  if (verdict === 'pass' && findings.length === 0) return undefined;

  const headline = findings.map(findingSummary).join('; ');
  const message = (known === undefined ? '' : `Known failure (${known}). `) + (reason ?? (headline || verdict));
  const details = [
    ...findings.flatMap((finding) => ['', ...findingLines(run, finding, result)]),
    ...(findings.length ? [] : listingLines(bothRuns(run, result))),
    ...(rerun ? ['', `rerun: ${rerun}`] : []),
  ];
  const explained = { attributes: { type: verdict, message }, lines: [result.summary, ...details] };
  if (verdict === 'skipped') return { name: 'skipped', attributes: { message } };
  if (isFailure(run, result)) return { name: 'failure', ...explained };
  if (verdict === 'inconclusive' || verdict === 'error') return { name: 'error', ...explained };
  return { name: 'system-out', lines: [`${verdict}: ${result.summary}`, ...details] };
}

function caseElement(run: Run, title: string, result: CaseResult): Element {
  const outcome = outcomeElement(run, result);
  return {
    name: 'testcase',
    attributes: { name: result.id, classname: title, time: seconds(result.durationMs) },
    children: outcome && [outcome],
  };
}

function runElement(run: Run, title: string, version: string): Element {
  const limits = limitations(run);
  // CI pages show a suite's name but seldom its properties.
  const name = [
    title,
    ...(run.integrity === 'edited' ? ['[EDITED]'] : []),
    ...limits.map((limit) => `[${limit}]`),
  ].join(' ');
  const facts = {
    sigspec: version,
    complete: run.complete,
    target: run.target,
    source: run.source?.file,
    seed: run.seed,
    vendor: run.system?.vendor,
    version: run.system?.version,
    testedBy: run.system?.testedBy,
    ...countVerdicts(run.cases),
    requirements: requirementsLine([run]) || undefined,
  };
  const properties = Object.entries(facts)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ({ name: 'property', attributes: { name: key, value: `${value}` } }));
  const outcome = `${outcomeOf([run]).headline}: ${outcomeLine([run])}`;
  const remarks = [
    outcome,
    ...limits,
    ...caveats(run),
    ...(run.notes ?? []),
    ...baselineLines(run),
    figuresLine(run) ?? [],
  ].flat();
  return {
    name: 'testsuite',
    attributes: { name, ...totals([run]), ...(run.startedAt ? { timestamp: run.startedAt } : {}) },
    children: [
      { name: 'properties', children: properties },
      ...run.cases.map((result) => caseElement(run, title, result)),
      { name: 'system-out', lines: remarks },
    ],
  };
}

/** A known failure is still a failure here. An inconclusive case is an error, and a warning passes unless strict. */
export function junitXml({ runs, tool }: Results): string {
  const titles = runTitles(runs);
  return xmlDocument({
    name: 'testsuites',
    attributes: { name: 'sigspec', ...totals(runs) },
    children: runs.map((run, index) => runElement(run, titles[index] ?? '', tool.version)),
  });
}
