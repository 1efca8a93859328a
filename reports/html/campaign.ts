// How much each fuzz campaign did, and when it last found something new.
import type { FuzzSample, Results, Run } from '../../harness/results/results.js';
import { roughDuration, runTitle, sweepText } from '../wording.js';
import { grid } from './common.js';
import { h, type Markup, type Value } from './markup.js';

const PLOT = { width: 300, height: 90, left: 44, top: 22, right: 12, bottom: 22 };
const SERIES = { findings: 'Findings', replyKinds: 'Kinds of reply', edges: 'Edges' } as const;

/** One count over time, on an axis of its own. A line that has gone flat says that more time will bring little. */
function plot(timeline: readonly FuzzSample[], key: keyof typeof SERIES): Markup | undefined {
  const last = timeline.at(-1);
  const most = last?.[key];
  if (!last || most === undefined) return undefined;
  const { width, height, left, top, right, bottom } = PLOT;
  const x = (ms: number): number => Math.round(left + (width * ms) / Math.max(1, last.ms));
  const y = (count = 0): number => Math.round(top + height - (height * count) / Math.max(1, most));
  const line = timeline.map((sample) => `H${x(sample.ms)}V${y(sample[key])}`).join('');
  const latest = timeline.find((sample) => sample[key] === most) ?? last;
  const title = `${SERIES[key]}: ${most > 0 ? `${most}, the last after ${roughDuration(latest.ms)}` : 'none'}`;
  const [outerWidth, outerHeight, base] = [left + width + right, top + height + bottom, top + height];
  return h`<svg role="img" aria-label="${title}" width="${outerWidth}" height="${outerHeight}" viewBox="0 0 ${outerWidth} ${outerHeight}" font-size="12" fill="currentColor">
    <text x="${left}" y="13">${title}</text>
    <path d="M${left} ${top}V${base}H${left + width}" fill="none" stroke="currentColor" opacity="0.4"/>
    <path d="M${left} ${base}${line}" fill="none" stroke="#2f7ed8" stroke-width="2"/>
    <text x="${left - 6}" y="${top + 8}" text-anchor="end">${Math.max(1, most)}</text>
    <text x="${left - 6}" y="${base}" text-anchor="end">0</text>
    <text x="${left + width}" y="${base + 16}" text-anchor="end">${roughDuration(last.ms)}</text>
  </svg>`;
}

function plots(run: Run): Markup | undefined {
  const timeline = run.fuzz?.timeline;
  const keys = Object.keys(SERIES) as (keyof typeof SERIES)[];
  return timeline && h`<h3>${runTitle(run)}</h3><p>${keys.map((key) => plot(timeline, key))}</p>`;
}

export function fuzzSection({ runs }: Results): Markup | undefined {
  const rows = runs.flatMap(({ fuzz, ...run }): Value[][] => {
    if (!fuzz) return [];
    const { inputs, inputsPerSecond, sweep, coverage } = fuzz;
    // Release 0.1.0 counted only these.
    const touched = Object.entries(coverage).map(([name, { covered, total }]) => `${covered} of ${total} ${name}`);
    const sent = sweep
      ? h`${sweepText(sweep)}<br><meter value="${sweep.covered}" max="${sweep.total}"></meter>`
      : touched.join(', ');
    const findings = run.cases.flatMap((result) => result.findings).length;
    return [[runTitle(run), run.seed, inputs, Math.round(inputsPerSecond), findings, sent]];
  });
  const heading = ['Campaign', 'seed', 'inputs', 'a second', 'findings', 'sweep'];
  return rows.length
    ? h`<section id="fuzzing"><h2>Fuzzing</h2>${grid(heading, rows)}${runs.map(plots)}</section>`
    : undefined;
}
