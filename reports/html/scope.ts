// What was tested and what was not.
import { groupBy, unique } from '../../harness/results/group.js';
import { casesRun, isJudged, plural } from '../../harness/results/outcome.js';
import { FAULTS_IN_PASSING } from '../../harness/results/results.js';
import { requirementRows, tally } from '../requirements.js';
import { badge, grid, perRun, type RunView } from './common.js';
import { h, type Markup, type Value } from './markup.js';
import { matrixTable } from './tables.js';

const MOST_REASONS = 100;

function topicsOf(cases: readonly { id: string }[]): string {
  return unique(cases.map(({ id }) => id.replace(/\/.*/s, ''))).join(', ');
}

function untested({ run }: RunView): Markup | undefined {
  const { cases, leftOut = [], planned } = run;
  const reasons = groupBy(
    cases.filter(({ verdict }) => !isJudged(verdict)),
    ({ verdict, reason }) => `${verdict} ${reason}`,
  );
  const rows: Value[][] = [...reasons.values()]
    .sort((a, b) => b.length - a.length)
    .slice(0, MOST_REASONS)
    .map((group) => [
      badge(group[0].verdict),
      group.length,
      group[0].reason ?? 'no reason was recorded',
      topicsOf(group),
    ]);
  if (leftOut.length)
    rows.push([badge('skipped', 'left out'), leftOut.length, 'Not selected, or not reached', topicsOf(leftOut)]);

  const judged = casesRun({ cases: cases.filter(({ verdict }) => isJudged(verdict)) });
  const { unobservable } = tally(requirementRows(run));
  const sentences = [
    planned && `${judged} of the suite's ${plural(planned.suite, 'case')} for this role reached a verdict.`,
    casesRun(run) < cases.length &&
      `One more entry, ${FAULTS_IN_PASSING}, holds the faults that showed only in setting up.`,
    run.kind === 'run' && unobservable > 0 && `No test from outside can see ${unobservable} of the requirements.`,
    run.transitions &&
      `The tour took ${run.transitions.covered} of the reference's ${run.transitions.total} transitions.`,
    reasons.size > MOST_REASONS && `The table gives the ${MOST_REASONS} commonest reasons.`,
  ].filter(Boolean);
  if (sentences.length + rows.length === 0) return undefined;
  return h`<p>${sentences.join(' ')}</p>${rows.length > 0 && grid(['Not tested', 'Cases', 'Why', 'Topics'], rows)}`;
}

export function scopeSection(views: readonly RunView[]): Markup {
  return h`<section id="scope"><h2>What was and was not tested</h2>${matrixTable(views)}${perRun(views, untested)}</section>`;
}
