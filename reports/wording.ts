// Phrases that several formats share. They may hold any text of a results file: each format escapes them its own way.
import { groupBy } from '../harness/results/group.js';
import { levelText } from '../harness/results/level.js';
import { casesRun, outcomeOf, plural, type Counts } from '../harness/results/outcome.js';
import {
  FAULTS_IN_PASSING,
  VERDICTS,
  type Basis,
  type CaseResult,
  type Change,
  type Finding,
  type FuzzSummary,
  type Requirement,
  type Run,
} from '../harness/results/results.js';
import { evidence, listingLines, listings } from './evidence.js';
import { requirementsLine } from './requirements.js';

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

/** The end of each path, just long enough to tell different ones apart. */
function distinctTails(paths: readonly string[]): string[] {
  const parts = paths.map((path) => path.split(/[\\/]/));
  for (let length = 1; ; length++) {
    const tails = parts.map((each) => each.slice(-length).join('/'));
    if (new Set(tails).size === new Set(parts.map((each) => each.join('/'))).size) return tails;
  }
}

/** A title for each run, no two the same. Namesakes are told apart by their files, or else by their place. */
export function runTitles(runs: readonly Run[]): string[] {
  const titles = runs.map(runTitle);
  const namesakes = (): number[][] =>
    [...groupBy(titles.keys(), (index) => titles[index]).values()].filter(({ length }) => length > 1);
  for (const indexes of namesakes()) {
    const tails = distinctTails(indexes.map((index) => runs[index]?.source?.file ?? ''));
    if (new Set(tails).size > 1)
      indexes.forEach((index, place) => (titles[index] += ` from ${tails[place] || 'no file'}`));
  }
  for (let same; (same = namesakes().flat()).length > 0;)
    for (const index of same) titles[index] += `, run ${index + 1}`;
  return titles;
}

/** "Acme, version 1.6; tested by The Lab", as far as the profile says. */
export function systemLine({ system = {} }: Run): string | undefined {
  const { vendor, version, testedBy } = system;
  const what = [vendor, version && `version ${version}`].filter(Boolean).join(', ');
  return [what, testedBy && `tested by ${testedBy}`].filter(Boolean).join('; ') || undefined;
}

/** Why the outcome is what it is, and in the same breath how much of the RFC that rests on. */
export function outcomeLine(runs: readonly Run[]): string {
  return [outcomeOf(runs).reason, requirementsLine(runs)].filter(Boolean).join('. ');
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

/** "page 57, paragraph 3" */
export function placeText({ page, paragraph }: Pick<Requirement, 'page' | 'paragraph'>): string | undefined {
  return page === undefined ? undefined : `page ${page}${paragraph === undefined ? '' : `, paragraph ${paragraph}`}`;
}

const catalogues = new WeakMap<Requirement[], Map<string, Requirement>>();

/** The requirement that a finding names, if the run lists it. */
export function requirementOf({ requirements }: Run, finding: Finding): Requirement | undefined {
  const catalogue = catalogues.get(requirements) ?? new Map(requirements.map((each) => [each.id, each]));
  catalogues.set(requirements, catalogue);
  return catalogue.get(finding.requirement);
}

/** A finding whose level is not its requirement's, as a crash's may be, cannot borrow the RFC's word for it. */
export function basisOf(run: Run, finding: Finding): Basis | undefined {
  const requirement = requirementOf(run, finding);
  return finding.kind === 'violation' && requirement?.level === finding.level ? requirement.basis : undefined;
}

export function findingLevel(run: Run | undefined, finding: Finding): string {
  return levelText({ level: finding.level, basis: run && basisOf(run, finding) });
}

/** Where the RFC states the rule. A finding on a parameter cites that parameter's section, which may be another. */
export function findingPlace(run: Run, finding: Finding): string | undefined {
  const requirement = requirementOf(run, finding);
  const place = requirement && finding.kind === 'violation' ? placeText(requirement) : undefined;
  return place && (requirement?.section === finding.section ? place : `§${requirement?.section}, ${place}`);
}

/** "RFC 4666 §3.8.1 MUST error-names-context", led by the kind if it is no mere violation. The run knows the basis. */
export function findingHeading(finding: Finding, run?: Run): string {
  const kind = finding.kind === 'violation' ? '' : `${finding.kind.toUpperCase()} `;
  return `${kind}${citation(finding)} ${findingLevel(run, finding)} ${finding.requirement}`;
}

/** "RFC 4666 §3.8.1: The Error names no context" */
export function findingSummary(finding: Finding): string {
  return `${citation(finding)}: ${finding.message}${finding.intermittent ? ' (intermittent)' : ''}`;
}

/** A finding in full, as lines of plain text. */
export function findingLines(run: Run, finding: Finding, result: CaseResult): string[] {
  const place = findingPlace(run, finding);
  return [
    findingHeading(finding, run),
    finding.message,
    ...(place ? [`stated at: ${place}`] : []),
    ...evidence(run, finding, result).map(([label, text]) => `${label}: ${text}`),
    ...listingLines(listings(run, finding, result)),
  ];
}

/** "3 pass, 0 warn, 1 fail, …": every verdict, so that skips are as visible as passes. */
export function countsLine(counts: Counts): string {
  return VERDICTS.map((verdict) => `${counts[verdict]} ${verdict}`).join(', ');
}

/** Why a total is above the number of cases that were selected, if it is. */
export function extraCasesText(runs: readonly Run[]): string {
  const extra = runs.reduce((sum, run) => sum + run.cases.length - casesRun(run), 0);
  return extra ? ` (${extra} added as ${FAULTS_IN_PASSING})` : '';
}

/** The figures of a fuzz campaign, a capture or a tour, if the run has any. */
export function figuresLine({ fuzz, messages, seed, transitions }: Run): string | undefined {
  if (messages) {
    const counts = Object.entries(messages).map(([protocol, count]) => `${count} ${protocol.toUpperCase()}`);
    return `messages: ${counts.join(', ') || 'none'}`;
  }
  if (!fuzz) return transitions && `transitions taken: ${transitions.covered} of ${transitions.total}`;
  const { inputs, inputsPerSecond, sweep, replyKinds, edges, coverage } = fuzz;
  const covered = Object.entries(coverage).map(([name, part]) => `${part.covered}/${part.total} ${name}`);
  return [
    `${plural(inputs, 'input')} at ${Math.round(inputsPerSecond)}/s${seed === undefined ? '' : `, seed ${seed}`}`,
    sweep ? `sweep ${sweepText(sweep)}` : `covered ${covered.join(', ')}`,
    ...(replyKinds === undefined ? [] : [`${plural(replyKinds, 'kind')} of reply`]),
    ...(edges === undefined ? [] : [plural(edges, 'edge')]),
  ].join('; ');
}

/** "40 s", "12 min", "3.5 h" */
export function roughDuration(ms: number): string {
  if (ms < 100_000) return `${ms < 10_000 ? Math.ceil(ms / 100) / 10 : Math.round(ms / 1000)} s`;
  return ms < 6_000_000 ? `${Math.round(ms / 60_000)} min` : `${Math.round(ms / 360_000) / 10} h`;
}

/** "12% sent, the rest needs about 4 min" */
export function sweepText({ covered, total, remainingMs }: NonNullable<FuzzSummary['sweep']>): string {
  if (covered >= total) return '100% sent';
  const share = Math.floor((1000 * covered) / total) / 10;
  const rest = remainingMs === undefined ? '' : `, the rest needs about ${roughDuration(remainingMs)}`;
  return `${share < 10 ? share : Math.floor(share)}% sent${rest}`;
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
