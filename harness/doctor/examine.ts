// The order of an examination, in its short form and in full.
import type { TraceEvent } from '../results/results.js';
import { formatDuration } from '../support/text.js';
import { pathText } from '../support/yaml-input.js';
import { ActionError } from '../sut/actions.js';
import type { Death } from '../sut/death.js';
import type { Supervisor } from '../sut/supervisor.js';
import type { Peer } from '../tester/peer.js';
import { tryBlocking, tryLifeActions, trySend, tryStateActions, tryTrafficActions } from './actions.js';
import { checkAllMinActive, checkAsps } from './asps.js';
import type { Chart } from './chart.js';
import { checkDestinations, checkOwnDestinations } from './destinations.js';
import { Examination, type ExaminationOptions, type Visit } from './examination.js';
import { checkConnections, checkIdentifierRequired, checkProtocol, noteUnasked } from './features.js';
import { checkExchangeModel, checkIpsp } from './ipsp.js';
import { checkLink } from './links.js';
import { checkAbsence } from './ports.js';
import { checkRegistration } from './registration.js';
import { checkRequests, checkSecondGateway } from './requests.js';
import { isWanted, measureAudit, measureBeat, measureRecovery } from './timers.js';
import { checkTrafficToAses, checkTrafficToSut, lookForRelay } from './traffic.js';

async function examineAsp(examination: Examination): Promise<void> {
  const { chart, full } = examination;
  const trouble = await examination.visit(async (visit) => {
    const peer = await checkRequests(visit);
    const server = peer.identity.asp?.servers[0] ?? 0;
    await checkProtocol(visit, peer, server);
    if (chart.refusals.length > 0) return;
    await checkSecondGateway(visit);
    await whileActive(visit, peer, server);
    if (full || visit.profile.protocol === 'm3ua') await trySend(visit, peer, server);
    if (full) await checkOwnDestinations(visit, peer);
    await measureAudit(visit, peer);
    await measureBeat(visit, peer);
    if (full) await tryStateActions(visit, peer);
  });
  if (!trouble) return;
  const action = /actions\.(\w+)/.exec(trouble)?.[1];
  if (action || examination.active.length === 0)
    chart.differ(action ? ['actions', action] : ['role'], action ? trouble : `is asp. ${trouble}`);
  else chart.remark(`The check ended early. ${trouble}`);
}

async function whileActive(visit: Visit, peer: Peer, server: number): Promise<void> {
  await checkTrafficToSut(visit, peer, server);
  await checkConnections(visit, peer, server);
  if (visit.examination.full) await tryTrafficActions(visit, peer, server);
}

async function examineGateway(examination: Examination): Promise<void> {
  const { chart, config, profile, active, full } = examination;
  const inTurn = async (steps: (visit: Visit) => Promise<unknown>): Promise<void> => {
    const trouble = await examination.visit(steps);
    if (trouble) chart.remark(`A part of the check ended early. ${trouble}`);
  };
  await checkAsps(examination);
  const member = active.find(({ server }) => config.topology.servers[server]?.minActive === 1) ?? active[0];
  if (!member || (!full && chart.refusals.length > 0)) return;
  const { server } = member;

  await checkAllMinActive(examination);
  await checkIdentifierRequired(examination);
  if (profile.role === 'ipsp') await checkIpsp(examination, member);
  if (full && profile.protocol === 'm2ua') await checkLink(examination, member);
  await checkTrafficToAses(examination);
  if (full) await lookForRelay(examination);
  if (full) await tryBlocking(examination, member);
  if (full && profile.role === 'ipsp')
    await inTurn(async (visit) => tryStateActions(visit, await visit.peers.active(member)));
  await inTurn(async (visit) => {
    const peer = await visit.peers.inactive(member);
    await checkRegistration(visit, peer);
    await visit.peers.activate(peer);
    if (profile.role === 'ipsp') await checkExchangeModel(visit, peer);
    await checkDestinations(visit, peer, server);
    await whileActive(visit, peer, server);
    // Last, so that no AS is pending when it is over.
    if (isWanted(examination, 'recovery')) await measureRecovery(visit, peer);
    await measureBeat(visit, peer);
  });
}

/** Gives the examination that counts. */
async function examine(supervisor: Supervisor, options: ExaminationOptions, full: boolean): Promise<Examination> {
  const { sut } = supervisor;
  for (let first = true; ; first = false) {
    const examination = new Examination(supervisor, options, full);
    await (sut.profile.role === 'asp' ? examineAsp : examineGateway)(examination);
    noteUnasked(examination);
    // The association may have been left over from before `start`, if the SUT has made another meanwhile.
    const stale = examination.active.length === 0 && !examination.fatal && sut.callers.first !== undefined;
    if (!first || !stale || examination.chart.refusals.length > 0) return examination;
  }
}

/** Everything that `sigspec doctor` checks. It opens the SUT, and leaves it to the caller to close. */
export async function examineFully(supervisor: Supervisor, options: ExaminationOptions): Promise<Chart> {
  let examination = new Examination(supervisor, options, true);
  supervisor.prober.soundOnly = true;
  try {
    const absence = await supervisor.open();
    if (absence) return checkAbsence(examination, absence).then(() => examination.chart);
    examination = await examine(supervisor, options, true);
    await tryLifeActions(examination);
  } catch (error) {
    if (!(error instanceof ActionError)) throw error;
    examination.chart.differ(['actions', 'start'], error.message);
  }
  return Object.assign(examination.chart, { death: examination.fatal?.death ?? supervisor.firstDeath });
}

export interface FirstCheck {
  /** Why the run should stop: each key that the SUT soundly refused, with its place and the SUT's answer. */
  refusal?: string;
  /** For `Run.seen` and `Run.notes`. */
  seen: Record<string, string | number | boolean>;
  notes: string[];
  /** The SUT crashed or hung on these sound messages. */
  fatal?: { death: Death; trace: TraceEvent[] };
  /** It could not be brought back after that. */
  obstacle?: string;
}

function refusalText(chart: Chart): string | undefined {
  const lines = chart.refusals.map((each) => `\n  ${chart.line(each)}`).join('');
  return lines
    ? `The SUT refuses what the profile declares, so nothing was judged:${lines}\nCorrect the profile (\`sigspec doctor\` checks all of it), or pass --force to go on all the same`
    : undefined;
}

/** The short form, with which a run or a campaign begins once the SUT is open. It amends the SUT's profile with what it measured. */
export async function firstCheck(supervisor: Supervisor, options: ExaminationOptions): Promise<FirstCheck> {
  const examination = await examine(supervisor, options, false);
  const { chart } = examination;
  supervisor.sut.amend(chart.amended);
  const seen = chart.undeclared.map(({ path, value }) => [
    pathText(path),
    typeof value === 'object' ? value.join(', ') : value,
  ]);
  const timers = Object.entries(chart.timers).map(([name, ms]) => [`timers.${name}`, `${ms} ms`]);
  const { roundTrip } = chart;
  return {
    refusal: examination.fatal ? undefined : refusalText(chart),
    seen: Object.fromEntries([
      ...seen,
      ...timers,
      ...(roundTrip === undefined ? [] : [['roundTrip', formatDuration(roundTrip)]]),
    ]) as FirstCheck['seen'],
    notes: [
      ...chart.disagreements.map((each) => `The profile and the SUT disagree. ${chart.line(each)}`),
      ...Object.entries(chart.timers).map(
        ([name, ms]) =>
          `The profile leaves out timers.${name}. It was measured as ${formatDuration(ms)}, and is not held to a provisioned value.`,
      ),
    ],
    fatal: examination.fatal,
    obstacle: examination.obstacle,
  };
}

/** Adds to the reason why a SUT could not be opened, if a port of the profile is why. */
export async function explainAbsence(
  supervisor: Supervisor,
  options: ExaminationOptions,
  reason: string,
): Promise<string> {
  const examination = new Examination(supervisor, options, false);
  await checkAbsence(examination, reason);
  return refusalText(examination.chart) ?? reason;
}
