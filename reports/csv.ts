// requirements.csv: the result for each requirement, for a spreadsheet.
import { stringify } from 'csv-stringify/sync';
import { unique } from '../harness/results/group.js';
import { levelWord } from '../harness/results/level.js';
import type { Results, Run } from '../harness/results/results.js';
import { printable } from '../harness/support/text.js';
import { casesNaming, caveats, requirementRows, type RequirementRow } from './requirements.js';
import { limitations } from '../harness/results/outcome.js';
import { runTitles } from './wording.js';

/** A spreadsheet's cell holds 32,767 characters. results.json has every case and event. */
const MOST_ITEMS = 20;

function some(items: readonly string[]): string {
  const more = items.length > MOST_ITEMS ? [`and ${items.length - MOST_ITEMS} more`] : [];
  return [...items.slice(0, MOST_ITEMS), ...more].join('; ');
}

function evidenceOf({ evidence }: RequirementRow): string[] {
  return evidence.map(({ result, events }) =>
    [result.id, ...events.slice(0, MOST_ITEMS).map((event) => `#${event}`)].join(' '),
  );
}

const COLUMNS: Record<string, (row: RequirementRow, run: Run) => string | number | undefined> = {
  protocol: (_, run) => run.protocol,
  role: (_, run) => run.role,
  requirement: ({ requirement }) => requirement.id,
  rfc: ({ requirement }) => requirement.rfc,
  // Bare, a spreadsheet would take 3.10 for a number and 3.8.1 for a date.
  section: ({ requirement }) => `§${requirement.section}`,
  page: ({ requirement }) => requirement.page,
  paragraph: ({ requirement }) => requirement.paragraph,
  level: ({ requirement }) => levelWord(requirement),
  basis: ({ requirement }) => requirement.basis,
  standing: ({ standing }) => standing,
  text: ({ requirement }) => requirement.text,
  reason: ({ why }) => why,
  findings: ({ findings }) => some(unique(findings.map(({ finding }) => finding.message))),
  'found in': (row) => some(casesNaming(row)),
  'covered by': ({ cases, leftOut }) =>
    some([...cases.map(({ id, verdict }) => `${id} (${verdict})`), ...leftOut.map((id) => `${id} (left out)`)]),
  evidence: (row) => some(evidenceOf(row)),
};

/** UTF-8 with a byte-order mark, which Excel needs. A cell that would be read as a formula is led by an apostrophe. */
export function requirementsCsv({ runs }: Results): string {
  const titles = runTitles(runs);
  const records = runs.flatMap((run, index) => {
    // Rows get sorted and filtered, so each says for itself that its run is less than a full one.
    const marks = [...limitations(run), ...caveats(run)].join('; ');
    return requirementRows(run).map((row) =>
      [titles[index], ...Object.values(COLUMNS).map((cell) => cell(row, run)), marks].map((value) =>
        typeof value === 'string' ? printable(value).trim() : value,
      ),
    );
  });
  return stringify([['run', ...Object.keys(COLUMNS), 'caveats'], ...records], {
    bom: true,
    quoted_string: true,
    escape_formulas: true,
    record_delimiter: 'windows',
  });
}
