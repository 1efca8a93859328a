import { findingVerdict, plural } from '../../harness/results/outcome.js';
import type { Finding } from '../../harness/results/results.js';
import { isInnerPath } from '../folder/files.js';
import { groupFindings, runTitle, type FindingGroup } from '../wording.js';
import {
  badge,
  caseLink,
  facts,
  filterLink,
  inBlocks,
  requirementLink,
  sectionLink,
  separated,
  type RunView,
} from './common.js';
import { h, type Markup, type Value } from './markup.js';
import { decodedMessage } from './message.js';

/** Later ones open on a click, or for printing. */
const OPEN_FINDINGS = 100;
const BLOCK_ROWS = 50;
const NAMED_CASES = 8;

function reproducerLink(path: string): Markup {
  if (!isInnerPath(path)) return h`<code>${path}</code>`;
  // Through a Buffer, since encodeURIComponent throws on a lone surrogate.
  const href = Buffer.from(path).toString().split('/').map(encodeURIComponent).join('/');
  return h`<a class="id" href="./${href}">${path}</a>`;
}

/** The verdict that a finding brings, and its message. */
export function findingTitle(finding: Finding, known = false): Markup {
  const verdict = findingVerdict(finding);
  const label = finding.kind !== 'violation' ? finding.kind : verdict === 'pass' ? 'note' : verdict;
  return h`${badge(verdict, known ? `${label}, known` : label)} <b>${finding.message}</b>`;
}

/** What the RFC asks, what was sent and what came back. */
export function findingEvidence(view: RunView, finding: Finding, more: [string, Value][] = []): Markup {
  const { run } = view;
  const { stimulus, observed, marks, count, reproducer } = finding;
  const text = run.requirements.find(({ id }) => id === finding.requirement)?.text;
  return facts([
    [
      'Requirement',
      h`${sectionLink(finding)} · ${finding.level.toUpperCase()} · ${requirementLink(view, finding.requirement)}${text && h`<br>${text}`}`,
    ],
    ['Stimulus', stimulus !== null && decodedMessage(run, stimulus)],
    ['Expected', finding.expected],
    ['Observed', observed === null ? 'No message.' : decodedMessage(run, observed, marks)],
    ['Frame', finding.frame],
    ['Seen', count !== undefined && plural(count, 'time')],
    ['Reproducer', reproducer && reproducerLink(reproducer)],
    ...more,
  ]);
}

/** The element id of a run's finding, counted from 0 in the order of `groupFindings`. */
export function findingAnchor({ number }: RunView, index: number): string {
  return `finding-${number}-${index + 1}`;
}

function card(view: RunView, { finding, cases }: FindingGroup, index: number): Markup {
  const [{ known, rerun }] = cases;
  const links: Value[] = cases.slice(0, NAMED_CASES).map((result) => caseLink(view, result));
  if (cases.length > NAMED_CASES) {
    links.push(filterLink({ run: `${view.number}`, q: finding.requirement }, `and ${cases.length - NAMED_CASES} more`));
  }
  const body = findingEvidence(view, finding, [
    ['Known', known],
    ['Exchange', separated(links)],
    ['Rerun', rerun && h`<code>${rerun}</code>`],
  ]);
  const open = index < OPEN_FINDINGS;
  return h`
    <details class="finding ${findingVerdict(finding)}" id="${findingAnchor(view, index)}" ${open ? 'open' : h`data-part="${view.parts.add(body)}"`}>
      <summary>${findingTitle(finding, known !== undefined)}</summary>${open && body}
    </details>`;
}

export function findingsSection(views: readonly RunView[]): Markup {
  const blocks = views.flatMap((view) => {
    const cards = groupFindings(view.run).map((group, index) => card(view, group, index));
    const defer = (rows: Markup, block: number): number | undefined =>
      block * BLOCK_ROWS < OPEN_FINDINGS ? undefined : view.parts.add(rows);
    return cards.length
      ? h`<h3>${runTitle(view.run)}: ${plural(cards.length, 'finding')}</h3>${inBlocks(cards, BLOCK_ROWS, defer)}`
      : [];
  });
  const body = blocks.length
    ? h`<p class="hint">Faulty octets are <mark>boxed</mark>.</p>${blocks}`
    : h`<p>No case has a finding.</p>`;
  return h`<section id="findings"><h2>Findings</h2>${body}</section>`;
}
