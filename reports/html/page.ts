// index.html: one file that loads nothing, and prints as a test report.
// Summary, matrix, findings and requirements need no script.
import { createHash } from 'node:crypto';
import { unique } from '../../harness/results/group.js';
import { limitations, outcomeOf } from '../../harness/results/outcome.js';
import type { Results } from '../../harness/results/results.js';
import { VERSION } from '../../harness/support/package.js';
import { printable } from '../../harness/support/text.js';
import { distinctFaults } from '../faults.js';
import { runTitles } from '../wording.js';
import { casesSection } from './cases.js';
import { timeText } from './common.js';
import { findingsSection } from './findings.js';
import { h, LazyParts, Markup } from './markup.js';
import { overviewSection, subject } from './overview.js';
import { requirementsSection } from './requirements.js';
import { scopeSection } from './scope.js';
import { SCRIPT } from './script.js';
import { runningFoot, STYLE } from './style.js';
import { claimsSection, signOff, systemSection } from './system.js';
import { fuzzSection } from './campaign.js';
import { comparisonSection } from './tables.js';

function allow(source: string): string {
  return `'sha256-${createHash('sha256').update(source).digest('base64')}'`;
}

function policy(style: string): string {
  return `default-src 'none'; script-src ${allow(SCRIPT)}; style-src ${allow(style)}; img-src data:; base-uri 'none'; form-action 'none'`;
}

const LONGEST_NAME = 60;

export function htmlPage(results: Results): string {
  const parts = new LazyParts();
  const titles = runTitles(results.runs);
  const views = results.runs.map((run, index) => {
    return { run, title: titles[index] ?? '', faults: distinctFaults(run), number: index + 1, parts };
  });
  const sections = Object.entries({
    Summary: overviewSection(results, views),
    Findings: findingsSection(views),
    Comparison: comparisonSection(results),
    System: systemSection(views, results.tool),
    Declared: claimsSection(views),
    Scope: scopeSection(views),
    Fuzzing: fuzzSection(results),
    Requirements: requirementsSection(views),
    Cases: casesSection(views),
  }).filter(([, section]) => section);
  // The bar stays in view, so a partial run shows as one wherever a link lands.
  const marks = unique([
    ...results.runs.flatMap(limitations).map((limit) => limit.replace(/:.*/s, '')),
    ...(results.runs.some(({ integrity }) => integrity === 'edited') ? ['EDITED'] : []),
  ]).join(', ');
  const status = outcomeOf(results.runs).headline + (marks && ` · ${marks}`);
  const name = printable(subject(results.runs)).slice(0, LONGEST_NAME);
  const style = STYLE + runningFoot(`${name} · ${timeText(results.runs[0]?.startedAt ?? '')} · ${status}`);

  const head = h`
    <meta charset="utf-8">
    <meta name="generator" content="sigspec ${VERSION}">
    <meta http-equiv="Content-Security-Policy" content="${new Markup(policy(style))}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <link rel="icon" href="data:,">
    <title>${status}: ${subject(results.runs)} · sigspec</title>`;
  const body = h`
    <nav><b>sigspec</b>${sections.map(([name]) => h`<a href="#${name.toLowerCase()}">${name}</a>`)}<span>${status}</span></nav>
    <main>
      ${sections.map(([, section]) => section)}
      ${signOff(views)}
      <footer>
        Rendered by sigspec ${VERSION} from results.json. trace.pcapng holds the exchanges; its layers below SIGTRAN are synthesised. <code>sigspec verify</code> checks the folder against its manifest.
      </footer>
    </main>`;
  return [
    '<!doctype html>',
    `<html lang="en"><head>${head.source}<style>${style}</style></head>`,
    `<body>${body.source}`,
    parts.element(),
    `<script>${SCRIPT}</script></body></html>\n`,
  ].join('\n');
}
