// The result for each requirement, and the key to it.
import { groupBy } from '../../harness/results/group.js';
import { BASIS_MEANINGS, levelText } from '../../harness/results/level.js';
import { plural, severity } from '../../harness/results/outcome.js';
import {
  BASES,
  LEVELS,
  STANDINGS,
  type CaseResult,
  type Standing,
  type Verdict,
} from '../../harness/results/results.js';
import { COUNTED, requirementRows, STANDING_MEANINGS, tally, type RequirementRow } from '../requirements.js';
import { placeText } from '../wording.js';
import {
  anchor,
  badge,
  caseLink,
  eventsLink,
  facts,
  filterLink,
  grid,
  inBlocks,
  perRun,
  sectionLink,
  separated,
  type RunView,
} from './common.js';
import { faultLinks } from './findings.js';
import { h, type Markup, type Value } from './markup.js';

const LOOKS: Readonly<Record<Standing, Verdict>> = {
  broken: 'fail',
  'not followed': 'warn',
  met: 'pass',
  'met in part': 'pass',
  'not established': 'inconclusive',
  'not tested': 'skipped',
};
const NAMED_CASES = 3;
const NAMED_EVENTS = 4;
const LINKED_EVENTS = 50;
const NAMED_FINDINGS = 2;

function standingBadge(standing: Standing): Markup {
  return standing === 'met in part'
    ? h`<span class="badge part">◐ ${standing}</span>`
    : badge(LOOKS[standing], standing);
}

function someOf(items: readonly Value[], total: number): Value[] {
  return [separated(items), total > items.length && ` and ${plural(total - items.length, 'more case')}`];
}

function heldIn(view: RunView, { result, events }: RequirementRow['evidence'][number]): Markup {
  const numbers =
    events
      .slice(0, NAMED_EVENTS)
      .map((event) => `#${event}`)
      .join(' ') + (events.length > NAMED_EVENTS ? ' …' : '');
  return h`${caseLink(view, result)}${events.length > 0 && h` ${eventsLink(view, result, events.slice(0, LINKED_EVENTS), numbers)}`}`;
}

/** The findings against it, or else the events that speak for it and the cases that did not. */
function grounds(view: RunView, { requirement, why, cases, findings, evidence }: RequirementRow): Markup {
  const faults = [...groupBy(findings, ({ finding }) => finding.message).values()];
  if (faults.length) {
    const more = faults.length - NAMED_FINDINGS;
    const links = faultLinks(view, requirement.id);
    const shown = `seen in ${plural(new Set(findings.map(({ result }) => result)).size, 'case')}`;
    return h`
      ${faults.slice(0, NAMED_FINDINGS).map(([{ finding, result }]) => h`<p><b>${finding.message}</b> (${caseLink(view, result)})</p>`)}
      ${more > 0 && h`<p>${filterLink({ run: `${view.number}`, q: requirement.id }, `and ${plural(more, 'more finding')}`)}</p>`}
      <p>${separated([...links.slice(0, NAMED_CASES), shown, ...(why ? [why] : [])])}</p>`;
  }
  const holding = new Set<CaseResult>(evidence.map(({ result }) => result));
  const others = cases
    .filter((result) => !holding.has(result))
    .sort((a, b) => severity(b.verdict) - severity(a.verdict));
  return h`
    ${
      evidence.length > 0 &&
      h`<p>Held in ${someOf(
        evidence.slice(0, NAMED_CASES).map((each) => heldIn(view, each)),
        evidence.length,
      )}</p>`
    }
    ${why && h`<p><em>${why}</em></p>`}
    ${
      why &&
      others.length > 0 &&
      h`<p>${evidence.length ? 'Also covered' : 'Covered'} by ${someOf(
        others.slice(0, NAMED_CASES).map((result) => caseLink(view, result)),
        others.length,
      )}</p>`
    }`;
}

function row(view: RunView, entry: RequirementRow): Markup {
  const { requirement, standing } = entry;
  const place = placeText(requirement);
  return h`
    <div role="row" id="${anchor('requirement', view, requirement.id)}" data-standing="${standing}">
      <div role="cell">${sectionLink(requirement)}${place && h`<br><small>${place}</small>`}<br>${levelText(requirement)}</div>
      <div role="cell"><code>${requirement.id}</code><br>${requirement.text}</div>
      <div role="cell">${standingBadge(standing)}</div>
      <div role="cell">${grounds(view, entry)}</div>
    </div>`;
}

/** The standings by level, with the RFC's own keywords apart. */
function counts(rows: readonly RequirementRow[]): Markup {
  const line = (label: Value, some: readonly RequirementRow[]): Value[] => {
    const figures = tally(some);
    return [label, some.length, ...COUNTED.map((standing) => figures[standing]), figures.unobservable];
  };
  const lines = LEVELS.flatMap((level) =>
    [...BASES, undefined].flatMap((basis) => {
      const some = rows.filter(({ requirement }) => requirement.level === level && requirement.basis === basis);
      return some.length ? [line(levelText({ level, basis }), some)] : [];
    }),
  );
  return grid(['Level', 'all', ...COUNTED, 'of these, unobservable'], [...lines, line('Total', rows)], 'counts matrix');
}

function table(view: RunView): Markup {
  const all = requirementRows(view.run);
  // A campaign or a capture does not go through the catalogue, so only what it touched is listed.
  const rows =
    view.run.kind === 'run'
      ? all
      : all.filter(({ cases, findings, evidence }) => cases.length + findings.length + evidence.length > 0);
  const sentences = [
    rows.length < all.length &&
      `A ${view.run.kind} does not test requirements one by one: the ${all.length - rows.length} that it did not touch are not tested, and are not listed here.`,
    view.run.requirements.length === 0 && 'These results hold no catalogue.',
  ].filter(Boolean);
  const heading = ['Statement', 'Requirement', 'Standing', 'Evidence or reason'].map(
    (name) => h`<div role="columnheader">${name}</div>`,
  );
  return h`
    ${all.length > 0 && counts(all)}<p>${separated(sentences, ' ')}</p>
    ${
      rows.length > 0 &&
      h`<div role="table"><div role="rowgroup"><div role="row">${heading}</div></div>${inBlocks(
        rows.map((entry) => row(view, entry)),
        25,
      )}</div>`
    }`;
}

function key(): Markup {
  const examples = { keyword: 'MUST, SHOULD, MAY', statement: 'plain statement', reading: 'our reading' };
  return h`
    <div class="key wide">
      <div><h4>Whose word it is</h4>${facts(BASES.map((basis) => [examples[basis], BASIS_MEANINGS[basis]]))}
        <p class="hint">The wording of each requirement is a paraphrase. Paragraphs are counted from the top of the RFC’s page, headings and diagrams included. #4 is an event of a case, counted from 0 as in results.json.</p>
      </div>
      <div><h4>Standings</h4>${facts(COUNTED.map((standing) => [standing, STANDING_MEANINGS[standing]]))}</div>
    </div>`;
}

export function requirementsSection(views: readonly RunView[]): Markup {
  return h`
    <section id="requirements">
      <h2>Result for each requirement</h2>
      ${key()}
      <form><select id="standing" aria-label="Standing"><option value="">Every standing</option>${STANDINGS.map((standing) => h`<option>${standing}</option>`)}</select></form>
      <p id="standing-shown" role="status"></p>
      ${perRun(views, table)}
    </section>`;
}
