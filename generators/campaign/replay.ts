import type { Catalogue } from '../../harness/oracle/catalogue.js';
import type { CaseResult, Finding, Run } from '../../harness/results/results.js';
import { ActionError } from '../../harness/sut/actions.js';
import { verdictOf } from '../../harness/runner/case-result.js';
import { withStandings } from '../../harness/results/standing.js';
import { beginRun } from '../../harness/runner/begin-run.js';
import type { Sut } from '../../harness/sut/sut.js';
import { Interrupted, UserError } from '../../harness/support/errors.js';
import { printable } from '../../harness/support/text.js';
import { ConnectError } from '../../harness/transport/association.js';
import type { Profile } from '../../harness/profile/profile.js';
import { sendsOf } from '../script.js';
import { InputSet } from '../input-set.js';
import { causeOf } from './cause.js';
import { guard } from './lab-guard.js';
import type { Reproducer } from './reproducer.js';
import { Session } from './session.js';
import { AnomalyReader } from './input-anomalies.js';
import { bareClose, trialFinding, trial, type Trial } from './trial.js';

export interface ReplayOptions {
  /** The case's id; by default after the finding's kind. */
  id?: string;
  signal?: AbortSignal;
}

/** Refuses a reproducer that cannot show anything with this profile. */
export function checkReproducer({ protocol, role, finding }: Reproducer, profile: Profile, catalogue: Catalogue): void {
  const column = (of: Pick<Profile, 'protocol' | 'role'>): string => `${of.protocol} ${of.role}`.toUpperCase();
  if (protocol !== profile.protocol || role !== profile.role)
    throw new UserError(
      `The reproducer is for an ${column({ protocol, role })}, and the profile for an ${column(profile)}.`,
    );
  if (finding.kind === 'violation' && !catalogue.has(finding.requirement ?? ''))
    throw new UserError(
      `The reproducer names the requirement "${printable(finding.requirement ?? '')}", which is unknown. ` +
        'See `sigspec list --requirements`.',
    );
}

function findingsOf(result: Trial, { finding }: Reproducer, inputSet: InputSet, catalogue: Catalogue): Finding[] {
  const { death, violations, steps } = result;
  // A death of any kind counts. Other violations have reproducers of their own.
  const found = violations.filter(({ requirement }) => requirement === finding.requirement).slice(0, 1);
  if (!death) return found;
  const { culprit } = causeOf(inputSet, new AnomalyReader(inputSet), steps);
  return [trialFinding(catalogue, result, death, steps.length > 8 ? undefined : culprit), ...found];
}

/** Plays a reproducer against a SUT, which it opens and closes. The one case fails if the fault shows again. */
export async function replay(
  sut: Sut,
  catalogue: Catalogue,
  reproducer: Reproducer,
  { id = `${reproducer.finding.kind}/replay`, signal = new AbortController().signal }: ReplayOptions = {},
): Promise<Run> {
  const { profile } = sut;
  guard(profile);
  checkReproducer(reproducer, profile, catalogue);
  const { finding, steps } = reproducer;
  const inputSet = new InputSet(sut.machine.config);
  const session = new Session(sut, inputSet, catalogue, signal);
  // A fault that shows again fails the replay, even if it is only a `should`.
  const run: Run = { ...beginRun('replay', sut, catalogue), strict: true };
  const began = performance.now();
  let outcome: Pick<CaseResult, 'verdict' | 'reason' | 'findings' | 'trace'>;
  try {
    const absence = await session.open();
    if (absence) throw new ConnectError(absence, 'refused');
    const lacking = steps.find(
      (step) => step.do !== 'wait' && (step.peer >= inputSet.peers || !session.admits(step.peer)),
    );
    if (lacking)
      throw new ConnectError('The reproducer needs more associations than this SUT and profile give', 'refused');
    // Meeting the SUT has opened and closed an association already, which is all that such a reproducer does.
    const first =
      sendsOf(steps).length === 0 && steps.at(-1)?.do === 'drop' ? session.supervisor.firstDeath : undefined;
    const result = first ? bareClose(first) : await trial(session, steps, profile.patience.reply);
    const findings = findingsOf(result, reproducer, inputSet, catalogue);
    const reason = findings.length === 0 ? session.preamble.shortfall : undefined;
    outcome = { verdict: reason ? 'inconclusive' : verdictOf(findings), reason, findings, trace: result.trace };
    await session.renew(result.death ? 'abort' : 'close');
  } catch (error) {
    if (!(error instanceof Interrupted || error instanceof ActionError || error instanceof ConnectError)) throw error;
    run.stopReason = error instanceof Interrupted ? 'Interrupted' : error.message;
    outcome = { verdict: 'inconclusive', reason: run.stopReason, findings: [], trace: [] };
  } finally {
    await sut.close();
  }
  const durationMs = Math.round(performance.now() - began);
  const summary = `This does not happen again: ${finding.message ?? `a ${finding.kind}`}.`;
  const covers = [...new Set([finding.requirement, ...outcome.findings.map(({ requirement }) => requirement)])];
  run.cases.push({
    id,
    topic: id.slice(0, id.indexOf('/')),
    summary,
    covers: covers.filter((each): each is string => catalogue.has(each ?? '')),
    startedAt: run.startedAt,
    durationMs,
    ...outcome,
  });
  return withStandings({ ...run, durationMs, complete: run.stopReason === undefined });
}
