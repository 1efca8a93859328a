// Joins the shards of a run. Runs that are not shards of each other stay apart.
import { isDeepStrictEqual } from 'node:util';
import { groupBy, unique } from './group.js';
import { mergeCases } from './merge-cases.js';
import type { CaseResult, Coverage, FuzzSummary, Run } from './results.js';
import { lacksEvidence, withStandings } from './standing.js';

type Parts = [Run, ...Run[]];

function indexesOf(run: Run): number[] {
  return (run.shards ?? []).map(({ index }) => index);
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function mergeFuzz(parts: FuzzSummary[]): FuzzSummary | undefined {
  if (parts.length < 2) return parts[0];
  const best = (name: keyof FuzzSummary['coverage']): Coverage =>
    parts.map(({ coverage }) => coverage[name]).reduce((a, b) => (b.covered > a.covered ? b : a));
  const most = (values: (number | undefined)[]): number | undefined =>
    values.includes(undefined) ? undefined : Math.max(...(values as number[]));
  const sweeps = parts.flatMap(({ sweep }) => sweep ?? []);
  const sweep = {
    covered: sum(sweeps.map(({ covered }) => covered)),
    total: sum(sweeps.map(({ total }) => total)),
    remainingMs: most(sweeps.map(({ remainingMs }) => remainingMs)),
  };
  const richest = parts.reduce((a, b) => ((b.edges ?? b.replyKinds ?? 0) > (a.edges ?? a.replyKinds ?? 0) ? b : a));
  return {
    sweep: sweeps.length === parts.length ? sweep : undefined,
    replyKinds: richest.replyKinds,
    edges: richest.edges,
    timeline: richest.timeline,
    inputs: sum(parts.map(({ inputs }) => inputs)),
    inputsPerSecond: sum(parts.map(({ inputsPerSecond }) => inputsPerSecond)),
    coverage: {
      messages: best('messages'),
      parameters: best('parameters'),
      anomalies: best('anomalies'),
      states: best('states'),
    },
  };
}

function mergeNotes(parts: Parts, count: number): string[] {
  const given = groupBy(parts.flatMap(indexesOf), (index) => index);
  const differing = (what: string, value: (run: Run) => string | number | undefined): string[] => {
    const values = unique(parts.map(value));
    return values.length > 1
      ? [`The shards differ in their ${what}: ${values.map((one) => one ?? 'none').join(', ')}.`]
      : [];
  };
  return unique([
    ...parts.flatMap(({ notes = [] }) => notes),
    ...[...given]
      .filter(([, times]) => times.length > 1)
      .map(([index]) => `Duplicate shard ${index}/${count}: each of its cases counts once, with its worst verdict.`),
    ...differing('profile (SHA-256)', ({ source }) => source?.sha256),
    ...differing('system version', ({ system }) => system?.version),
    ...differing('seed', ({ seed }) => seed),
    ...(parts.filter(({ fuzz, transitions }) => fuzz ?? transitions).length > 1
      ? ['Each coverage figure is that of the best shard: together they may have covered more.']
      : []),
  ]);
}

/** One part for each shard, so that a duplicate adds nothing to the figures. A finished part is preferred. */
function distinctParts(parts: Parts): Run[] {
  const seen = new Set<number>();
  return parts
    .toSorted((a, b) => indexesOf(b).length - indexesOf(a).length || Number(b.complete) - Number(a.complete))
    .filter((part) => {
      const before = seen.size;
      for (const index of indexesOf(part)) seen.add(index);
      return seen.size > before;
    });
}

/** A run that lacks shards is marked incomplete for that alone, which a later merge may make good. */
function wasStopped({ complete, missingShards, stopReason }: Run): boolean {
  return !complete && (stopReason !== undefined || !missingShards?.length);
}

/** The cases that no shard ran. */
function mergeLeftOut(parts: Parts, cases: readonly CaseResult[]): Run['leftOut'] {
  if (parts.every(({ leftOut }) => leftOut === undefined)) return undefined;
  const named = new Set(cases.map(({ id }) => id));
  return parts.flatMap(({ leftOut = [] }) => leftOut).filter(({ id }) => !named.has(id) && named.add(id));
}

/** What any shard saw. Where they differ, every value is given. */
function mergeSeen(parts: Parts): Run['seen'] {
  const keys = groupBy(
    parts.flatMap(({ seen = {} }) => Object.entries(seen)),
    ([key]) => key,
  );
  if (keys.size === 0) return undefined;
  return Object.fromEntries(
    [...keys].map(([key, entries]) => {
      const values = unique(entries.map(([, value]) => value));
      if (values.every((value) => typeof value === 'boolean')) return [key, values.includes(true)];
      return [key, values.length === 1 ? entries[0][1] : values.join(', ')];
    }),
  );
}

/** The shards of a tour take different transitions, but may share some on the way: the best is a lower bound. */
function mergeTransitions(parts: Parts): Run['transitions'] {
  return parts.flatMap(({ transitions }) => transitions ?? []).sort((a, b) => b.covered - a.covered)[0];
}

function mergeShards(parts: Parts): Run {
  const [first] = parts.sort((a, b) => Math.min(...indexesOf(a)) - Math.min(...indexesOf(b)));
  const count = first.shards?.[0]?.count ?? 0;
  const held = new Set(parts.flatMap(indexesOf));
  const all = Array.from({ length: count }, (_, index) => index + 1);
  const missing = all.filter((index) => !held.has(index));
  const distinct = distinctParts(parts);
  const stopped = distinct.filter(wasStopped);
  const durations = distinct.map(({ durationMs }) => durationMs);
  const notes = mergeNotes(parts, count);
  const cases = mergeCases(parts.flatMap((part) => part.cases));
  const baselines = distinct.flatMap(({ baseline }) => baseline ?? []);
  return {
    ...first,
    startedAt: parts.map(({ startedAt }) => startedAt).sort()[0] ?? '',
    durationMs: first.kind === 'fuzz' ? Math.max(...durations) : sum(durations),
    complete: missing.length === 0 && stopped.length === 0,
    stopReason:
      stopped
        .map((part) => `shard ${indexesOf(part).join(',')}/${count}: ${part.stopReason ?? 'it did not reach its end'}`)
        .join('; ') || undefined,
    planned: first.planned && {
      suite: first.planned.suite,
      selected: Math.min(first.planned.suite, sum(distinct.map(({ planned }) => planned?.selected ?? 0))),
    },
    shards: all.filter((index) => held.has(index)).map((index) => ({ index, count })),
    missingShards: missing.length ? missing : undefined,
    strict: parts.some(({ strict }) => strict) || first.strict,
    target: unique(parts.flatMap(({ target }) => target ?? [])).join('; ') || undefined,
    baseline: baselines[0] && { file: baselines[0].file, fixed: baselines.flatMap(({ fixed }) => fixed) },
    notes: notes.length ? notes : undefined,
    seen: mergeSeen(parts),
    leftOut: mergeLeftOut(parts, cases),
    transitions: mergeTransitions(parts),
    noEvidence: parts.some(lacksEvidence) || undefined,
    integrity: (['edited', 'unchecked'] as const).find((mark) => parts.some(({ integrity }) => integrity === mark)),
    requirements: [
      ...groupBy(
        parts.flatMap(({ requirements }) => requirements),
        ({ id }) => id,
      ).values(),
    ].map(([one]) => one),
    cases,
    fuzz: mergeFuzz(distinct.flatMap(({ fuzz }) => fuzz ?? [])),
  };
}

/**
 * Each shard has its own SUT, so their profiles may differ in an address. Where shard numbers recur, though,
 * different profiles mean different runs.
 */
function splitByProfile(parts: Parts): Parts[] {
  const indexes = parts.flatMap(indexesOf);
  const byProfile = [...groupBy(parts, ({ source }) => source?.sha256).values()];
  const isOneRun =
    unique(indexes).length === indexes.length ||
    byProfile.every((group) => group.length === 1 && indexesOf(group[0]).length < (group[0].shards?.[0]?.count ?? 0));
  return isOneRun ? [parts] : byProfile;
}

/** The runs, with shards joined and missing or duplicate ones reported. A run given twice counts once. */
export function mergeRuns(runs: readonly Run[]): Run[] {
  const keyOf = (run: Run, position: number): string | number =>
    run.shards?.[0]
      ? JSON.stringify([
          run.name,
          run.protocol,
          run.role,
          run.kind,
          run.shards[0].count,
          run.only ?? [],
          run.exclude ?? [],
          run.declared,
        ])
      : runs.slice(0, position + 1).findIndex((other) => isDeepStrictEqual(other, run));
  const keys = new Map(runs.map((run, position) => [run, keyOf(run, position)]));
  return [...groupBy(runs, (run) => keys.get(run)).values()].flatMap((parts) =>
    parts[0].shards?.length ? splitByProfile(parts).map(mergeShards).map(withStandings) : parts[0],
  );
}
