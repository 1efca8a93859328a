// Small pieces that every section uses.
import type { CaseResult, Finding, Run, Verdict } from '../../harness/results/results.js';
import type { Fault } from '../faults.js';
import { SIGNS } from '../matrix.js';
import { citation, rfcLink } from '../wording.js';
import { h, type LazyParts, type Markup, type Value } from './markup.js';

/** A run, as the page's sections see it. */
export interface RunView {
  run: Run;
  /** No other run of the page has it. */
  title: string;
  faults: Fault[];
  /** From 1. */
  number: number;
  parts: LazyParts;
}

/** An element id, the same in every report of the same suite. */
export function anchor(kind: 'case' | 'requirement', { number }: RunView, id: string): string {
  return `${kind}-${number}-${id.replace(/[^\w./-]/g, (sign) => `~${sign.charCodeAt(0).toString(16)}~`)}`;
}

/** A verdict as a sign and a word, and in colour. */
export function badge(verdict: Verdict, label: string = verdict): Markup {
  return h`<span class="badge ${verdict}">${SIGNS[verdict]} ${label}</span>`;
}

export function caseLink(view: RunView, { id }: CaseResult): Markup {
  return h`<a class="id" href="#${anchor('case', view, id)}">${id}</a>`;
}

/** A link that opens a case, and marks these events in its ladder. */
export function eventsLink(view: RunView, { id }: CaseResult, events: readonly number[], content: Value): Markup {
  return h`<a href="#${anchor('case', view, id)}?events=${events.join(',')}">${content}</a>`;
}

export function requirementLink(view: RunView, id: string): Markup {
  return h`<a class="id" href="#${anchor('requirement', view, id)}">${id}</a>`;
}

export function sectionLink(place: Pick<Finding, 'rfc' | 'section'>): Markup {
  return h`<a class="rfc" href="${rfcLink(place)}" rel="noreferrer">${citation(place)}</a>`;
}

/** A link to the list of cases, filtered. */
export function filterLink(filter: Record<string, string>, content: Value): Markup {
  return h`<a href="#cases?${new URLSearchParams(filter).toString()}">${content}</a>`;
}

/** Labels and values. Those with no value are left out. */
export function facts(rows: [label: string, value: Value][]): Markup {
  const given = rows.filter(([, value]) => (Array.isArray(value) ? value.length > 0 : value || value === 0));
  return h`<dl>${given.map(([label, value]) => h`<dt>${label}</dt><dd>${value}</dd>`)}</dl>`;
}

/** A table whose first column heads the rows. */
export function grid(heading: readonly Value[], rows: readonly (readonly Value[])[], look = ''): Markup {
  return h`
    <div class="scroll"><table class="grid ${look}">
      <thead><tr>${heading.map((name) => h`<th>${name}</th>`)}</tr></thead>
      <tbody>${rows.map(([first, ...rest]) => h`<tr><th scope="row">${first}</th>${rest.map((cell) => h`<td>${cell}</td>`)}</tr>`)}</tbody>
    </table></div>`;
}

/** A section's part for each run, under the run's title where there are several. */
export function perRun(views: readonly RunView[], part: (view: RunView) => Value): Value[] {
  return views.map((view) => {
    const content = part(view);
    return content && [views.length > 1 && h`<h3>${view.title}</h3>`, content];
  });
}

export function separated(values: readonly Value[], separator = ', '): Value[] {
  return values.map((value, index) => [index > 0 && separator, value]);
}

/** "2025-01-31 09:30:00 UTC" */
export function timeText(iso: string): string {
  const time = new Date(iso);
  return Number.isNaN(time.getTime()) ? 'not recorded' : `${time.toISOString().slice(0, 19).replace('T', ' ')} UTC`;
}

/**
 * Rows in blocks, which a browser lays out only when they come into view.
 * @param defer may store a block's rows as a lazy part and return its number
 */
export function inBlocks(
  rows: readonly Markup[],
  size: number,
  defer?: (rows: Markup, index: number) => number | undefined,
): Markup[] {
  if (rows.length <= size * 4) return [...rows];
  return Array.from({ length: Math.ceil(rows.length / size) }, (_, index) => {
    const block = h`${rows.slice(index * size, (index + 1) * size)}`;
    const part = defer?.(block, index);
    return part === undefined ? h`<div class="block">${block}</div>` : h`<div class="block" data-part="${part}"></div>`;
  });
}
