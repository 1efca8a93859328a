import { groupBy } from '../../harness/results/group.js';
import { plural, severity } from '../../harness/results/outcome.js';
import type { Verdict } from '../../harness/results/results.js';
import { requirementRows, STANDINGS, type RequirementRow, type Standing } from '../requirements.js';
import { runTitle } from '../wording.js';
import { anchor, badge, caseLink, filterLink, inBlocks, sectionLink, separated, type RunView } from './common.js';
import { h, type Markup } from './markup.js';

const LOOKS: Readonly<Record<Standing, Verdict>> = {
  broken: 'fail',
  'not followed': 'warn',
  met: 'pass',
  'not established': 'inconclusive',
  'not tested': 'skipped',
};
const NAMED_CASES = 8;
const NAMED_FINDINGS = 3;

function row(view: RunView, { requirement, standing, why, cases, findings }: RequirementRow): Markup {
  const { id, level, text } = requirement;
  const more = (count: number, noun: string): Markup | false =>
    count > 0 && h`<p>${filterLink({ run: `${view.number}`, q: id }, `and ${plural(count, `more ${noun}`)}`)}</p>`;
  const faults = [...groupBy(findings, ({ finding }) => finding.message).values()];
  const worstFirst = cases.toSorted((a, b) => severity(b.verdict) - severity(a.verdict));
  return h`
    <div role="row" id="${anchor('requirement', view, id)}" data-standing="${standing}">
      <div role="cell">${sectionLink(requirement)}<br><small>${level.toUpperCase()}</small></div>
      <div role="cell"><code>${id}</code><br>${text}</div>
      <div role="cell">${badge(LOOKS[standing], standing)}</div>
      <div role="cell">
        ${why && h`<p><em>${why}</em></p>`}
        ${faults.slice(0, NAMED_FINDINGS).map(([{ finding, result }]) => h`<p><b>${finding.message}</b> (${caseLink(view, result)})</p>`)}
        ${more(faults.length - NAMED_FINDINGS, 'finding')}
        ${worstFirst.slice(0, NAMED_CASES).map((result) => h`<p>${badge(result.verdict)} ${caseLink(view, result)}</p>`)}
        ${more(cases.length - NAMED_CASES, 'case')}
      </div>
    </div>`;
}

function standingsLine(rows: readonly RequirementRow[]): string {
  const groups = groupBy(rows, ({ standing }) => standing);
  return STANDINGS.flatMap((standing) =>
    groups.has(standing) ? `${groups.get(standing)?.length} ${standing}` : [],
  ).join(', ');
}

function table(view: RunView): Markup {
  const all = requirementRows(view.run);
  // A campaign or a capture does not go through the catalogue, so only what it touched is listed.
  const rows = view.run.kind === 'run' ? all : all.filter(({ cases, findings }) => cases.length + findings.length > 0);
  const sentences = [
    rows.length > 0 && `${plural(rows.length, 'requirement')}: ${standingsLine(rows)}.`,
    rows.length < all.length &&
      `A ${view.run.kind} does not test requirements one by one: no case or finding names the other ${all.length - rows.length}.`,
    view.run.requirements.length === 0 && 'These results hold no catalogue.',
  ];
  const heading = ['Section', 'Requirement', 'Standing', 'Findings, cases or reason'].map(
    (name) => h`<div role="columnheader">${name}</div>`,
  );
  return h`
    <h3>${runTitle(view.run)}</h3><p>${separated(sentences.filter(Boolean), ' ')}</p>
    ${
      rows.length > 0 &&
      h`<div role="table"><div role="row">${heading}</div>${inBlocks(
        rows.map((entry) => row(view, entry)),
        25,
      )}</div>`
    }`;
}

export function requirementsSection(views: readonly RunView[]): Markup {
  return h`
    <section id="requirements">
      <h2>Requirements</h2>
      <p class="hint">A requirement is broken only if a finding names it. “Met” holds for what the cases tried, and no further.</p>
      <form><select id="standing" aria-label="Standing"><option value="">Every standing</option>${STANDINGS.map((standing) => h`<option>${standing}</option>`)}</select></form>
      <p id="standing-shown" role="status"></p>
      ${views.map(table)}
    </section>`;
}
