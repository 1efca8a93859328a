import { findingVerdict, plural } from '../../harness/results/outcome.js';
import type { CaseResult, Finding } from '../../harness/results/results.js';
import { INTERMITTENT, listings, whatCame } from '../evidence.js';
import type { Fault, Symptom } from '../faults.js';
import { isInnerPath } from '../folder/files.js';
import { basisOf, findingLevel, findingPlace, requirementOf } from '../wording.js';
import {
  badge,
  caseLink,
  facts,
  filterLink,
  grid,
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
const NAMED_CASES = 40;
const NAMED_SYMPTOMS = 30;
/** The summary lists no more faults of one run. */
const LISTED_FAULTS = 60;

function reproducerLink(path: string): Markup {
  if (!isInnerPath(path)) return h`<code>${path}</code>`;
  // Through a Buffer, since encodeURIComponent throws on a lone surrogate.
  const href = Buffer.from(path).toString().split('/').map(encodeURIComponent).join('/');
  return h`<a class="id" href="./${href}">${path}</a>`;
}

function findingBadge(finding: Finding, known: boolean): Markup {
  const verdict = findingVerdict(finding);
  const label = finding.kind !== 'violation' ? finding.kind : verdict === 'pass' ? 'note' : verdict;
  return badge(verdict, [label, known && 'known', finding.intermittent && 'intermittent'].filter(Boolean).join(', '));
}

/** The verdict that a finding brings, and its message. */
export function findingTitle(finding: Finding, known = false): Markup {
  return h`${findingBadge(finding, known)} <b>${finding.message}</b>`;
}

function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** How the message at fault travelled, which its octets do not show. */
function carriage({ observed, event }: Finding, { id, trace }: CaseResult): Markup | undefined {
  const carried = trace[event ?? -1];
  if (!carried || carried.hex !== observed) return undefined;
  const { peer, stream, ppid, unordered } = carried;
  const parts = [
    `Event #${event} of ${id}`,
    peer && `to ${peer}`,
    stream !== undefined && `stream ${stream}`,
    unordered && 'unordered',
    ppid !== undefined && `payload protocol identifier ${ppid}`,
  ];
  return h`<small>${parts.filter(Boolean).join(', ')}</small>`;
}

/** What the RFC asks, what was sent and what came back. */
export function findingEvidence(
  view: RunView,
  finding: Finding,
  result: CaseResult,
  more: [string, Value][] = [],
): Markup {
  const { run } = view;
  const { stimulus, observed, marks, count, reproducer } = finding;
  const text = requirementOf(run, finding)?.text;
  const place = findingPlace(run, finding);
  return facts([
    [
      'Requirement',
      h`${sectionLink(finding)}${place && ` (${place})`} · ${findingLevel(run, finding)} · ${requirementLink(view, finding.requirement)}${text && h`<br>${text}`}`,
    ],
    ['Stimulus', stimulus !== null && decodedMessage(run, stimulus)],
    ['Expected', finding.expected],
    [
      'Observed',
      observed === null
        ? `${capitalised(whatCame(run, finding, result.trace))}.`
        : [decodedMessage(run, observed, marks), carriage(finding, result)],
    ],
    ['Frame', finding.frame],
    ['Seen', count !== undefined && plural(count, 'time')],
    ['Reproducer', reproducer && reproducerLink(reproducer)],
    ['Intermittent', finding.intermittent && INTERMITTENT],
    ...listings(run, finding, result).map(([label, lines]): [string, Value] => [
      capitalised(label),
      h`<div class="listing">${lines.map((line) => h`<div>${line || ' '}</div>`)}</div>`,
    ]),
    ...more,
  ]);
}

/** The element id of a run's fault, counted from 0. */
function faultAnchor({ number }: RunView, index: number): string {
  return `finding-${number}-${index + 1}`;
}

function caseLinks(view: RunView, { finding, cases }: { finding: Finding; cases: readonly CaseResult[] }): Value[] {
  const links: Value[] = cases.slice(0, NAMED_CASES).map((result) => caseLink(view, result));
  if (cases.length > NAMED_CASES) {
    links.push(filterLink({ run: `${view.number}`, q: finding.requirement }, `and ${cases.length - NAMED_CASES} more`));
  }
  return separated(links);
}

function variant(view: RunView, symptom: Symptom): Markup {
  const {
    finding: { message, frame, intermittent, reproducer },
    cases: [{ known }],
  } = symptom;
  const remarks = [frame !== undefined && `frame ${frame}`, intermittent && 'intermittent', known && `known: ${known}`];
  return h`<li>${message} (${separated([caseLinks(view, symptom), ...remarks, reproducer && reproducerLink(reproducer)].filter(Boolean), '; ')})</li>`;
}

function card(view: RunView, { symptoms: [lead, ...others], inPassing }: Fault, index: number): Markup {
  const {
    finding,
    cases: [first],
  } = lead;
  const unnamed = others.length - NAMED_SYMPTOMS;
  const more =
    unnamed > 0 && h`<li>${filterLink({ run: `${view.number}`, q: finding.requirement }, `and ${unnamed} more`)}</li>`;
  const body = findingEvidence(view, finding, first, [
    ['Known', first.known],
    ['Exchange', caseLinks(view, lead)],
    [
      'Also as',
      others.length > 0 && h`<ul>${others.slice(0, NAMED_SYMPTOMS).map((other) => variant(view, other))}${more}</ul>`,
    ],
    [
      'In passing',
      inPassing.length > 0 &&
        h`${caseLinks(view, { finding, cases: inPassing })} <small>(no effect on their verdicts)</small>`,
    ],
    ['Rerun', first.rerun && h`<code>${first.rerun}</code>`],
  ]);
  const open = index < OPEN_FINDINGS;
  return h`
    <details class="finding ${findingVerdict(finding)}" id="${faultAnchor(view, index)}" ${open ? 'open' : h`data-part="${view.parts.add(body)}"`}>
      <summary><b>${index + 1}.</b> ${findingTitle(finding, first.known !== undefined)}</summary>${open && body}
    </details>`;
}

/** Links to the faults that break a requirement. */
export function faultLinks(view: RunView, requirement: string): Markup[] {
  return view.faults.flatMap(({ symptoms: [{ finding }] }, index) =>
    finding.requirement === requirement ? h`<a href="#${faultAnchor(view, index)}">Fault ${index + 1}</a>` : [],
  );
}

/** A line for each fault of a run, which leads to its evidence. `first` marks the page's worst. */
export function faultIndex(view: RunView, first: boolean): Markup {
  const { run, faults } = view;
  const rows = faults.slice(0, LISTED_FAULTS).map(
    (
      {
        symptoms: [
          {
            finding,
            cases: [lead],
          },
        ],
        cases,
      },
      index,
    ) => [
      index + 1,
      findingBadge(finding, lead.known !== undefined),
      h`<span ${first && index === 0 && h`id="first-failure"`}><a href="#${faultAnchor(view, index)}">${finding.message}</a></span>`,
      h`${sectionLink(finding)} <small>${findingLevel(run, finding)}</small>`,
      h`${caseLink(view, lead)}${cases.length > 1 && h` <small>and ${cases.length - 1} more</small>`}`,
    ],
  );
  const more =
    faults.length > LISTED_FAULTS && h`<p><a href="#findings">And ${faults.length - LISTED_FAULTS} more.</a></p>`;
  const keywords = faults.filter(
    ({ symptoms: [{ finding }] }) => finding.level === 'must' && basisOf(run, finding) === 'keyword',
  );
  const heading = `${plural(faults.length, 'distinct fault')}, worst first${keywords.length ? `; ${keywords.length} against a MUST` : ''}`;
  return h`${grid(['', '', heading, 'Rule', 'Shown by'], rows, 'faults')}${more}`;
}

export function findingsSection(views: readonly RunView[]): Markup {
  const blocks = views.flatMap((view) => {
    const cards = view.faults.map((fault, index) => card(view, fault, index));
    const defer = (rows: Markup, block: number): number | undefined =>
      block * BLOCK_ROWS < OPEN_FINDINGS ? undefined : view.parts.add(rows);
    return cards.length ? h`${views.length > 1 && h`<h3>${view.title}</h3>`}${inBlocks(cards, BLOCK_ROWS, defer)}` : [];
  });
  const body = blocks.length
    ? h`<p class="hint">Each fault stands once, with the evidence of its first case. Faulty octets are <mark>boxed</mark>.</p>${blocks}`
    : h`<p>No case has a finding.</p>`;
  return h`<section id="findings"><h2>Faults and their evidence</h2>${body}</section>`;
}
