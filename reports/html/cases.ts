// The list of cases, with its filters. Each case's detail is a lazy part.
import { groupBy, unique } from '../../harness/results/group.js';
import { findingVerdict } from '../../harness/results/outcome.js';
import { VERDICTS, type CaseResult } from '../../harness/results/results.js';
import { formatDuration } from '../../harness/support/text.js';
import { citation } from '../wording.js';
import {
  anchor,
  badge,
  caseLink,
  facts,
  inBlocks,
  requirementLink,
  separated,
  timeText,
  type RunView,
} from './common.js';
import { findingEvidence, findingTitle } from './findings.js';
import { ladder } from './ladder.js';
import { h, type Markup } from './markup.js';

const BLOCK_ROWS = 50;
const EAGER_BLOCKS = 32;

function detail(view: RunView, result: CaseResult): Markup {
  const { findings, incidental = [], rerun, secondTrace } = result;
  const seenInPassing = incidental.map(
    (finding) => h`
      <details class="finding incidental">
        <summary>Seen while setting up or clearing up, and not part of this verdict: ${finding.message}</summary>
        ${findingEvidence(view, finding, result)}
      </details>`,
  );
  return h`
    <div class="detail">
      ${facts([
        ['Purpose', result.summary],
        ['Reason', result.reason],
        ['Known', result.known],
        ['Covers', separated(result.covers.map((id) => requirementLink(view, id)))],
        ['Also called', result.aliases?.join(', ')],
        [
          'Ran',
          result.verdict !== 'skipped' && `${timeText(result.startedAt)}, for ${formatDuration(result.durationMs)}`,
        ],
        ['Rerun', rerun && h`<code>${rerun}</code>`],
        ['Link', caseLink(view, result)],
      ])}
      ${findings.map((finding) => h`<div class="finding ${findingVerdict(finding)}"><p>${findingTitle(finding)}</p>${findingEvidence(view, finding, result)}</div>`)}
      ${ladder(view, result)}
      ${secondTrace && h`<h4>The second run, from a clean state</h4>${ladder(view, { trace: secondTrace, findings: [] })}`}
      ${seenInPassing}
    </div>`;
}

/** @param faults the numbers of those that it shows */
function row(view: RunView, result: CaseResult, faults: readonly number[]): Markup {
  const { id, verdict, summary, known } = result;
  const reason = result.reason ?? (faults.length > 0 && `Fault${faults.length > 1 ? 's' : ''} ${faults.join(', ')}.`);
  const words = [
    ...result.covers,
    ...(result.aliases ?? []),
    ...result.findings.flatMap((finding) => [finding.requirement, citation(finding), finding.message]),
    ...(result.incidental ?? []).map(({ requirement }) => requirement),
  ];
  return h`
    <details class="case" id="${anchor('case', view, id)}" data-verdict="${verdict}" data-topic="${result.topic}" data-words="${words.join(' ')}" data-part="${view.parts.add(detail(view, result))}">
      <summary>${badge(verdict, known === undefined ? verdict : `${verdict}, known`)} <code>${id}</code> <span>${summary}${reason && h` <em>${reason}</em>`}</span></summary>
    </details>`;
}

function filters(views: readonly RunView[]): Markup {
  const topics = unique(views.flatMap(({ run }) => run.cases.map(({ topic }) => topic)));
  return h`
    <form id="filters" role="search">
      <input type="search" name="q" aria-label="Search" placeholder="Search cases, requirements and findings">
      <select name="verdict" aria-label="Verdict"><option value="">Every verdict</option>${VERDICTS.map((verdict) => h`<option>${verdict}</option>`)}</select>
      <select name="topic" aria-label="Topic"><option value="">Every topic</option>${topics.map((topic) => h`<option value="${topic}">${topic}</option>`)}</select>
      <select name="run" aria-label="Run" ${views.length < 2 && 'hidden'}><option value="">Every run</option>${views.map(({ title, number }) => h`<option value="${number}">${title}</option>`)}</select>
      <button type="reset">Clear</button>
    </form>`;
}

/** Blocks after the `eager` first ones join the page just after it has opened. */
function list(view: RunView, eager: number): Markup {
  const shown = groupBy(
    view.faults.flatMap(({ cases }, index) => cases.map((result) => ({ result, number: index + 1 }))),
    ({ result }) => result,
  );
  const blocks = inBlocks(
    view.run.cases.map((result) => row(view, result, shown.get(result)?.map(({ number }) => number) ?? [])),
    BLOCK_ROWS,
    (rows, index) => (index < eager ? undefined : view.parts.add(rows)),
  );
  return h`<div data-run="${view.number}"><h3>${view.title}</h3>${blocks}</div>`;
}

export function casesSection(views: readonly RunView[]): Markup {
  const eager = Math.ceil(EAGER_BLOCKS / views.length);
  const lists = views.map((view) => list(view, eager));
  return h`
    <section id="cases">
      <h2>Verdict of each case</h2>${filters(views)}<p id="shown" role="status"></p>
      <noscript><p>Filters, the detail of each case and the rest of a long list need JavaScript. results.json holds the same facts.</p></noscript>
      ${lists}
    </section>`;
}
