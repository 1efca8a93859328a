// The case `fuzz/campaign`, and the notes on a campaign as a whole.
import { plural } from '../../harness/results/outcome.js';
import type { CaseResult, Run } from '../../harness/results/results.js';
import { SURVIVAL } from '../../harness/sut/death.js';
import { formatDuration } from '../../harness/support/text.js';
import type { Faults } from './faults.js';
import type { Session } from './session.js';
import type { Suspicions } from './suspicions.js';
import type { Tally } from './tally.js';
import type { Triage } from './triage.js';

const NAMED = 4;

export interface Ending {
  run: Run;
  session: Session;
  faults: Faults;
  triage: Triage;
  tally: Tally;
  /** It had sent as many inputs as it was allowed. */
  atLimit: boolean;
  suspicions: Suspicions;
}

function listed(names: readonly string[], what: string): string[] {
  const more = names.length > NAMED ? ` and ${names.length - NAMED} more` : '';
  return names.length > 0 ? [`the ${what} ${names.slice(0, NAMED).join(', ')}${more}`] : [];
}

/** Why it did not come to every message and anomaly, if it did not. */
function shortfall({ run, session, tally, atLimit }: Ending): string | undefined {
  const { messages, anomalies } = tally.gaps;
  const missed = [...listed(messages, 'messages'), ...listed(anomalies, 'anomalies')].join(', nor to ');
  if (!missed) return undefined;
  const { dearMs } = session.cost;
  const advice = session.sut.restartable ? 'Give it more time' : 'Give it more time, or the profile actions.start';
  const why = atLimit
    ? 'Allow it more inputs'
    : (run.stopReason ??
      (dearMs > 0
        ? `The SUT takes about ${formatDuration(Math.round(dearMs))} for each new association. ${advice}`
        : 'The SUT was too slow for that. Give it more time'));
  return `With ${plural(tally.inputs, 'input')} in ${formatDuration(run.durationMs)}, the campaign did not come to ${missed}. ${why}`;
}

function doubt(ending: Ending): string | undefined {
  const { run, tally, triage, faults } = ending;
  const died = triage.unconfirmed.filter(({ extent }) => extent === 'process');
  const cut = triage.unfinished?.kind;
  const said = died.find(({ report }) => report)?.report?.headline;
  if (tally.inputs === 0) return run.stopReason?.split(/:?\n/)[0] ?? 'No input was sent';
  if (died.length > 0) {
    const what = died.every(({ survived }) => survived) ? 'sanitizer reported an error' : 'process ended';
    return `The SUT's ${what} ${plural(died.length, 'time')} in a way that no rerun showed again${said ? `: ${said}` : ''}`;
  }
  if (cut && !faults.has(cut)) return `The campaign ended before it could confirm a ${cut}. Give it more time`;
  return shortfall(ending);
}

export function campaignNotes({ session, triage, faults, suspicions: { open } }: Ending): string[] {
  const others = triage.unconfirmed.filter(({ extent }) => extent !== 'process').length;
  const cut = triage.unfinished?.kind;
  const { trouble } = session.judge;
  return [
    others > 0 && `${plural(others, 'silence')} or loss of service did not show again in a rerun.`,
    cut && faults.has(cut) && `The campaign ended before it could tell whether one more ${cut} was a new fault.`,
    open.length > 0 && `There was no time to confirm replies that seemed to break ${open.join(', ')}.`,
    trouble && `Some replies went unjudged over an error in sigspec: ${trouble}`,
    session.unprobed && 'The SUT answers no probe, so a hang shows only if it keeps the SUT from connecting again.',
  ].filter((note) => typeof note === 'string');
}

/** @param reason why it is inconclusive, whatever else it did */
export function campaignCase(ending: Ending, reason = doubt(ending)): CaseResult {
  const { run, session, triage, suspicions } = ending;
  const calm = !reason && triage.unconfirmed.length === 0 && !triage.unfinished;
  const survived = [
    ...(calm && !run.notes?.includes(BLIND) ? [SURVIVAL.crash] : []),
    ...(calm && !session.unprobed ? [SURVIVAL.hang] : []),
  ];
  const broken = run.cases.flatMap(({ covers }) => covers);
  const held = [...session.judge.held, ...survived].filter(
    (id) => !suspicions.requirements.has(id) && !broken.includes(id) && run.requirements.some((each) => each.id === id),
  );
  return {
    id: 'fuzz/campaign',
    topic: 'fuzz',
    summary: 'Apart from the findings, the SUT lives through every input, and answers none wrongly.',
    verdict: reason ? 'inconclusive' : 'pass',
    reason,
    covers: held.sort(),
    held: Object.fromEntries(held.map((id) => [id, []])),
    startedAt: run.startedAt,
    durationMs: run.durationMs,
    findings: [],
    trace: [],
  };
}

export const BLIND =
  'sigspec cannot see this SUT die if something restarts it at once: give the profile actions.alive or actions.start.';
