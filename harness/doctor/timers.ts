// Measures the timers that show on the wire.
import { Status, type MessageType } from '../codec/index.js';
import { resends, timerOrigin } from '../profile/claims.js';
import type { TimerName } from '../profile/profile.js';
import { expiryWindow } from '../reference/tolerance.js';
import { formatDuration } from '../support/text.js';
import { ACTION_FOR, type Request } from '../tester/answering.js';
import type { Match } from '../tester/match.js';
import type { Arrival, Peer } from '../tester/peer.js';
import type { Examination, Visit } from './examination.js';

const TITLES: Partial<Record<TimerName, string>> = {
  recovery: 'T(r)',
  ack: 'T(ack)',
  beat: 'T(beat)',
  audit: 'the period of audits',
};
/** Anything quicker is a SUT that does not wait at all, which is for the cases to judge. */
const SHORTEST_MS = 50;
/** How long to wait for something that the SUT need not do. */
const GLANCE_MS = 5000;
/** And for a timer that is known to run. */
const LONGEST_MS = 30_000;

export function isWanted({ profile, full, measure }: Examination, name: TimerName): boolean {
  return full || (timerOrigin(profile, name) === 'default' && (measure?.includes(name) ?? true));
}

function limit({ profile }: Visit, name: TimerName, runs: boolean): number {
  const stated = timerOrigin(profile, name) === 'stated' ? profile.timers[name] : undefined;
  const usual = runs ? LONGEST_MS : Math.min(GLANCE_MS, stated ? 2 * stated + profile.patience.reply : Infinity);
  return Math.min(profile.patience.longest, usual);
}

/** Timers are provisioned in round numbers, and the wire adds a little. */
function rounded(ms: number): number {
  const step = ms < 200 ? 10 : ms < 1000 ? 50 : 100;
  return Math.round(ms / step) * step;
}

function record({ chart, profile }: Visit, peer: Peer, name: TimerName, took: number): void {
  const title = TITLES[name] ?? name;
  if (peer.association.path?.().losses)
    return chart.remark(`Packets were lost while ${title} ran, so it was not measured.`);
  if (took < SHORTEST_MS) return chart.remark(`${title} ran out at once, so it was not measured.`);
  const value = (chart.timers[name] = rounded(took));
  const path = ['timers', name];
  const evidence = `${title} was measured as ${formatDuration(value)}`;
  if (timerOrigin(profile, name) !== 'stated') {
    chart.adopt(name, value);
    return chart.sight(path, value % 1000 === 0 ? `${value / 1000}s` : `${value}ms`, evidence);
  }
  const { earliest, latest } = expiryWindow(profile.timers[name], profile.patience);
  if (took >= earliest && took <= latest) chart.confirmed.push(evidence);
  else chart.differ(path, `is ${formatDuration(profile.timers[name])}, and ${evidence}`);
}

function missed({ chart, profile }: Visit, name: TimerName, waited: number): void {
  const text = `${TITLES[name]} did not run out within ${formatDuration(waited)}`;
  const overdue = expiryWindow(profile.timers[name], profile.patience).latest < waited;
  if (timerOrigin(profile, name) === 'stated' && overdue)
    chart.differ(['timers', name], `is ${formatDuration(profile.timers[name])}, and ${text}`);
  else chart.remark(`${text}, so it was not measured.`);
}

/** The next message of a kind that is not part of the same burst as `after`. */
function next(
  peer: Peer,
  type: MessageType,
  after: { at: number } | undefined,
  within: number,
  match?: Match,
): Promise<Arrival | undefined> {
  const later = (message: object): boolean => !after || (message as Arrival).at - after.at >= SHORTEST_MS;
  return peer.maybe(type, (message) => later(message) && (typeof match !== 'function' || match(message)), within);
}

/** T(r), from the Notify that an AS is pending to the one that it is no longer. */
export async function measureRecovery(visit: Visit, peer: Peer): Promise<void> {
  const { chart, examination } = visit;
  peer.inbox = [];
  if ((await visit.ask(peer, 'ASPIA'))?.type !== 'ASPIA_ACK')
    return chart.remark('The SUT did not acknowledge ASP Inactive, so T(r) was not measured.');
  const pending = await peer.maybe('NTFY', { status: Status.AsPending });
  if (!pending) return chart.remark('The SUT did not say that the AS is pending, so T(r) was not measured.');
  const within = limit(visit, 'recovery', true);
  const over = await peer.maybe('NTFY', { status: Status.AsInactive }, within);
  if (!over) return peer.closure ? undefined : missed(visit, 'recovery', within);
  record(visit, peer, 'recovery', over.at - pending.at);
  // It began after that of every other AS, and so has outlasted them.
  examination.nonePending();
}

/** How long to leave a request unanswered, to see whether it comes again. */
function ackWait(visit: Visit, type: Request): number {
  const { chart, profile } = visit;
  const claimed = resends(profile, type);
  const stated = timerOrigin(profile, 'ack') === 'stated';
  const after = (ms: number): number => expiryWindow(ms, profile.patience).latest + profile.patience.silence;
  if (chart.timers.ack !== undefined) return after(chart.timers.ack);
  if (claimed) return Math.min(limit(visit, 'ack', true), stated ? 3 * after(profile.timers.ack) : 2 * GLANCE_MS);
  return Math.min(limit(visit, 'ack', false), stated || type !== 'ASPUP' ? after(profile.timers.ack) : Infinity);
}

/** T(ack), by leaving a request unanswered; in full, also which requests come again. */
export async function measureAck(visit: Visit, peer: Peer, request: Arrival): Promise<void> {
  const { chart, config, profile, examination } = visit;
  const type = request.type as Request;
  const claimed = resends(profile, type);
  const measured = chart.timers.ack !== undefined;
  const likely = claimed ?? type === 'ASPUP';
  const worthIt = examination.full ? likely || measured || type === 'ASPUP' || type === 'ASPAC' : likely && !measured;
  if (!isWanted(examination, 'ack') || !worthIt) return;
  const keys = String(config.scope.read(request.params));
  const same: Match = ({ params }) => String(config.scope.read(params)) === keys;
  const within = ackWait(visit, type);
  // A Notify may prompt one more at once, which is no sign of a timer.
  const since = { at: request.at + (chart.timers.ack ?? 0) / 2 };
  const first = await next(peer, type, since, Math.max(0, request.at + within - visit.exchange.clock.now()), same);
  // The first period may be cut short by that, or by the tick of the SUT's clock.
  const second = first && !measured ? await next(peer, type, first, within, same) : undefined;
  const name = ACTION_FOR[type];
  const path = ['features', 'retransmission'];
  if (claimed && !first && !peer.closure)
    chart.differ(
      path,
      `has "${name}" sent again, and that request did not come again within ${formatDuration(within)}`,
    );
  if (!first && !claimed && type === 'ASPUP') chart.lacking.add('retransmission');
  if (!first || !(measured || second)) return;
  chart.lacking.delete('retransmission');
  if (claimed === false)
    chart.withdraw('retransmission', `does not have "${name}" sent again, and the SUT repeated that request`);
  examination.resent.push(name);
  if (second) record(visit, peer, 'ack', second.at - first.at);
}

/** T(beat), where it is short enough to wait for. */
export async function measureBeat(visit: Visit, peer: Peer): Promise<void> {
  const { chart, profile, examination } = visit;
  const claimed = profile.features.heartbeat;
  const heard = visit.heard.filter(({ type }) => type === 'BEAT');
  if (!isWanted(examination, 'beat') || !(claimed || (examination.full && heard.length > 0))) return;
  const within = limit(visit, 'beat', false);
  // A long period that the profile states is not waited for, but a short one may have shown by now.
  if (timerOrigin(profile, 'beat') === 'stated' && profile.timers.beat > 2 * GLANCE_MS && heard.length < 2) return;
  // The first may be sent on coming up, out of step with the rest.
  const first = heard.at(-1) ?? (await next(peer, 'BEAT', undefined, within));
  const before = first && heard.findLast(({ at }) => first.at - at >= SHORTEST_MS);
  const second = first && !before ? await next(peer, 'BEAT', first, within) : undefined;
  if (first && (before ?? second))
    return record(visit, peer, 'beat', Math.abs((before ?? second ?? first).at - first.at));
  if (peer.closure) return;
  const overdue =
    timerOrigin(profile, 'beat') === 'stated' && expiryWindow(profile.timers.beat, profile.patience).latest < within;
  if (!first && overdue)
    chart.differ(['features', 'heartbeat'], `is true, and no Heartbeat came within ${formatDuration(within)}`);
  missed(visit, 'beat', within);
}

/** How often an ASP audits a destination that it has been told is unavailable. */
export async function measureAudit(visit: Visit, peer: Peer): Promise<void> {
  const { chart, profile, examination } = visit;
  const { pointCode } = profile.destinations.find(({ state, ssn }) => state === 'available' && ssn === undefined) ?? {};
  const claimed = profile.features.audit;
  if (!(claimed || examination.full) || pointCode === undefined || !isWanted(examination, 'audit')) return;
  const affectedPointCode = [{ mask: 0, pointCode }];
  const about: Match = ({ params }) => params.affectedPointCode?.some((each) => each.pointCode === pointCode) === true;
  const { DAUD } = peer.reflexes;
  peer.reflexes.DAUD = ({ params }) => peer.reply('DUNA', params);
  peer.inbox = [];
  peer.send('DUNA', { affectedPointCode });
  const within = Math.min(limit(visit, 'audit', false), claimed ? Infinity : 1.5 * profile.timers.audit);
  const first = await next(peer, 'DAUD', undefined, within, about);
  const second = first && (await next(peer, 'DAUD', first, within, about));
  peer.reflexes.DAUD = DAUD;
  peer.send('DAVA', { affectedPointCode });
  if (first && second) chart.showed('audit', 'the ASP audited an unavailable destination again and again');
  if (first && second) return record(visit, peer, 'audit', second.at - first.at);
  if (!claimed) chart.lacking.add('audit');
  if (peer.closure || !claimed) return;
  const overdue =
    timerOrigin(profile, 'audit') === 'stated' && expiryWindow(profile.timers.audit, profile.patience).latest < within;
  if (!first && overdue)
    chart.differ(['features', 'audit'], `is true, and no audit came within ${formatDuration(within)} of a DUNA`);
  missed(visit, 'audit', within);
}
