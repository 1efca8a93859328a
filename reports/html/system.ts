// What ISO 9646 asks a test report to identify: the system, the tester, the conditions, and the claims (the ICS).
import { tables } from '../../harness/codec/index.js';
import { groupBy, unique } from '../../harness/results/group.js';
import type { Results, Run } from '../../harness/results/results.js';
import { formatDuration } from '../../harness/support/text.js';
import { messageName } from '../evidence.js';
import { runRole } from '../wording.js';
import { facts, grid, perRun, timeText, type RunView } from './common.js';
import { h, type Markup, type Value } from './markup.js';
import { KINDS } from './overview.js';

type Setting = string | number | boolean;

/** These keys say how sigspec tested, and claim nothing of the SUT. */
const CONDITION = /^(patience\.|actions$)/;

function settingText(value: Setting | undefined): string | undefined {
  return typeof value === 'boolean' ? (value ? 'yes' : 'no') : value?.toString();
}

function stated(value: string | undefined, key: string): Value {
  return value ?? h`<em>not stated (<code>system.${key}</code> in the profile)</em>`;
}

function identification(run: Run, tool: Results['tool']): Markup {
  const { system = {}, source, declared = {} } = run;
  const live = run.kind !== 'check';
  const waits = Object.entries(declared)
    .filter(([key]) => key.startsWith('patience.'))
    .map(([key, value]) => `${key.slice('patience.'.length)} ${settingText(value)}`);
  return facts([
    [live ? 'System under test' : 'Capture', h`<b>${run.name}</b>`],
    ['Vendor', live && stated(system.vendor, 'vendor')],
    ['Version', live && stated(system.version, 'version')],
    ['Tested by', live && stated(system.testedBy, 'testedBy')],
    [
      'Specification',
      `RFC ${tables[run.protocol].rfc}, ${live ? `as ${runRole(run)}` : 'both ends of each association'}`,
    ],
    ['Means of testing', `sigspec ${tool.version}, ${KINDS[run.kind]}${run.strict ? '; a warning fails the run' : ''}`],
    ['Date', `${timeText(run.startedAt)}, for ${formatDuration(run.durationMs)}`],
    ['Link', run.target],
    [
      live ? 'Profile' : 'File',
      source &&
        h`<code>${source.file}</code>${source.sha256 && h`<br><small>SHA-256 <code>${source.sha256}</code></small>`}`,
    ],
    ['Actions on the SUT', settingText(declared['actions'])],
    ['Waits (patience)', waits.join(', ')],
    ['Seed', run.seed],
    ['Known failures', run.baseline && h`<code>${run.baseline.file}</code>`],
    [
      'Integrity',
      run.integrity === 'unchecked' && 'Rendered from a results file that had no manifest to check it against.',
    ],
  ]);
}

export function systemSection(views: readonly RunView[], tool: Results['tool']): Markup {
  return h`<section id="system" class="wide"><h2>The system and the conditions</h2>${perRun(views, ({ run }) => identification(run, tool))}</section>`;
}

/** The kinds of message that the SUT sent, in the order of their class and type. */
function messagesSeen(run: Run): string {
  const received = run.cases.flatMap(({ trace }) =>
    trace.flatMap(({ kind, hex }) => (kind === 'received' && hex ? [hex] : [])),
  );
  return [...groupBy(received, (hex) => hex.slice(4, 8))]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, all]) => `${messageName(run, all[0])} (${all.length})`)
    .join(', ');
}

function claims({ run }: RunView): Markup | undefined {
  const { declared = {}, seen = {} } = run;
  const [claimed, observed] = [new Map(Object.entries(declared)), new Map(Object.entries(seen))];
  const rows = unique([...claimed.keys(), ...observed.keys()])
    .filter((key) => !CONDITION.test(key))
    .map((key) => [
      h`<code>${key}</code>`,
      settingText(claimed.get(key)) ?? h`<em>not declared</em>`,
      settingText(observed.get(key)) ?? h`<em>not recorded</em>`,
    ]);
  const messages = run.kind === 'run' ? messagesSeen(run) : '';
  if (rows.length === 0 && !messages) return undefined;
  return h`${rows.length > 0 && grid(['Key', 'Declared', 'Seen'], rows)}${messages && h`<p><b>Messages that the SUT sent:</b> ${messages}.</p>`}`;
}

export function claimsSection(views: readonly RunView[]): Markup | undefined {
  const parts = perRun(views, claims).filter(Boolean);
  return parts.length
    ? h`<section id="declared"><h2>What was declared, and what was seen</h2>${parts}</section>`
    : undefined;
}

/** Lines to sign on, in print only. */
export function signOff(views: readonly RunView[]): Markup {
  const testers = unique(views.flatMap(({ run }) => run.system?.testedBy ?? [])).join(', ');
  return h`
    <section class="sign-off">
      <h2>Sign-off</h2>
      <p>The results hold for the system, the profile and the conditions named in this report, and for what its cases tried. It is no certificate of conformance.</p>
      ${grid(
        ['', 'Name', 'Date', 'Signature'],
        [
          ['Tested by', testers, '', ''],
          ['Reviewed by', '', '', ''],
        ],
      )}
    </section>`;
}
