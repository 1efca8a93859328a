// Destination state at an M3UA or SUA gateway: sections 3.4, 4.5.1 and 4.5.3.
import { ErrorCode, type MaskedPointCode, type Message, type MessageType, type Params } from '../../codec/index.js';
import type { DestinationSettings, DestinationState } from '../../profile/profile.js';
import { ofError, refuse, tolerateError, tolerateErrorOnContent } from '../common/errors.js';
import type { Demand, Seen } from '../effects.js';
import type { ActionValues, Received } from '../procedure.js';
import { slice, type Key, type PeerState } from '../state.js';
import type { Procedure, SendOptions, Step } from '../step.js';
import { ruleIfDown, serversOf } from './application-server.js';
import { admits } from './distribution.js';

/** What the `destination` action has changed, the newest first. */
export const reported = slice('destinations', (): DestinationSettings[] => []);

const REPORT_OF: Record<DestinationState, MessageType> = {
  available: 'DAVA',
  congested: 'DAVA',
  restricted: 'DRST',
  unavailable: 'DUNA',
};
const STATE_REPORTS: readonly MessageType[] = ['DAVA', 'DUNA', 'DRST'];

/** A mask that takes in every point code. */
export const WHOLE_NETWORK = 24;

export function coversPointCode({ mask, pointCode }: MaskedPointCode, other: number): boolean {
  return mask >= WHOLE_NETWORK || pointCode >> mask === other >> mask;
}

/** Whether an SSNM message or an Error is about a point code; undefined if it names none. */
export function affects({ affectedPointCode }: Params, pointCode: Key): boolean | undefined {
  return affectedPointCode?.some((entry) => coversPointCode(entry, Number(pointCode)));
}

/** `unknown`: the gateway has no route. `uncertain`: the RFC lets it see the destination either way. */
export function destinationState(
  step: Step,
  pointCode: number,
  ssn?: number,
): DestinationState | 'unknown' | 'uncertain' {
  const listed = [...reported(step.state), ...step.profile.destinations].filter(
    (entry) => entry.pointCode === pointCode,
  );
  const point = listed.find((entry) => entry.ssn === undefined);
  const subsystem = ssn === undefined ? undefined : listed.find((entry) => entry.ssn === ssn);
  if (subsystem) return subsystem.state;
  if (point) return ssn === undefined || point.state === 'unavailable' ? point.state : 'uncertain';
  const servers = step.state.servers.filter(({ config }) => config.pointCode === pointCode);
  if (servers.length === 0) return listed.length > 0 || pointCode === step.profile.pointCode ? 'uncertain' : 'unknown';
  if (!step.profile.features.relay || ssn !== undefined) return 'uncertain';
  if (servers.some(({ state }) => state === 'active')) return 'available';
  // A SUA gateway may hold the point code itself, and lose only a subsystem with the AS (RFC 3868, 1.3.1.1).
  if (step.protocol === 'sua' && step.judging) return 'uncertain';
  // An AS may share the gateway's own point code, which outlasts it.
  if (pointCode === step.profile.pointCode) return 'uncertain';
  return servers.every(({ state }) => state === 'down' || state === 'inactive') ? 'unavailable' : 'uncertain';
}

/** Sends an SSNM message about one point code. */
export function report(
  step: Step,
  peer: PeerState,
  type: MessageType,
  entry: MaskedPointCode,
  params: Params,
  because: string,
  options: SendOptions = {},
): void {
  const keys = serversOf(step, peer)
    .filter(({ id }) => peer.active.includes(id))
    .flatMap(({ config }) => config.keys);
  const demands: Demand[] = [...(options.demands ?? [])];
  const own = serversOf(step, peer).flatMap(({ config }) => config.keys);
  if (step.protocol === 'm3ua' && own.length > 1) {
    const holds: Demand['holds'] = (seen) =>
      seen.errorCode !== undefined || own.some((key) => step.scope.names(seen, key));
    demands.push({
      because: 'ssnm-names-its-as',
      key: 'routingContext',
      holds,
      text: 'The message names none of the Routing Contexts that the association serves',
    });
  }
  const networkAppearance = step.protocol === 'm3ua' ? step.profile.networkAppearance : undefined;
  step.send(
    peer,
    type,
    { networkAppearance, ...step.scope.write(keys), affectedPointCode: [entry], ...params },
    because,
    { items: [entry.pointCode], names: affects, ...options, demands },
  );
}

/** What RFC 3868 adds to an Error that withholds a status. */
function withheldDemands({ ssn, routingContext }: Params): Demand[] {
  const because = 'status-unknown-names-subject';
  return [
    {
      because,
      key: 'ssn',
      text: 'The Error does not name the subsystem whose status is withheld',
      ...ofError(ErrorCode.SubsystemStatusUnknown, (seen) => seen.ssn === ssn),
    },
    {
      because,
      key: 'routingContext',
      text: 'The Error that withholds a status has no Routing Context, though the audit had one',
      binds: (seen) => seen.errorCode !== undefined && routingContext !== undefined,
      holds: (seen) => seen.errorCode === undefined || !routingContext || seen.routingContext !== undefined,
    },
  ];
}

/** What RFC 4666 adds to such an Error. */
function withheldInContext({ networkAppearance, routingContext }: Params): Demand {
  const hasContext = (params: Params): boolean => (params.routingContext ?? params.networkAppearance) !== undefined;
  return {
    because: 'status-unknown-names-context',
    key: 'routingContext',
    text: 'The Error that withholds a status has neither the Routing Context nor the Network Appearance of the audit',
    binds: (seen) =>
      seen.errorCode === ErrorCode.DestinationStatusUnknown && hasContext({ networkAppearance, routingContext }),
    holds: (seen) =>
      seen.errorCode !== ErrorCode.DestinationStatusUnknown ||
      hasContext(seen) ||
      !hasContext({ networkAppearance, routingContext }),
  };
}

/** The point codes in a range that the gateway knows. */
function membersOfRange(step: Step, range: MaskedPointCode): number[] {
  const known = [
    ...reported(step.state),
    ...step.profile.destinations,
    ...step.state.servers.map(({ config }) => config),
  ];
  return [...new Set(known.flatMap(({ pointCode }) => pointCode ?? []))].filter((code) => coversPointCode(range, code));
}

function answerAudit(step: Step, peer: PeerState, entry: MaskedPointCode, { params }: Received): void {
  const { ssn } = params;
  const { pointCode } = entry;
  const known = entry.mask === 0 && !peer.stranger ? destinationState(step, pointCode, ssn) : 'uncertain';
  const uncertain = known === 'uncertain';
  const state =
    known === 'unknown' || entry.mask > 0
      ? 'unavailable'
      : uncertain
        ? destinationState(step, pointCode) === 'unavailable'
          ? 'unavailable'
          : 'available'
        : known;
  const codes: number[] = [
    ErrorCode.DestinationStatusUnknown,
    ...(ssn === undefined ? [] : [ErrorCode.SubsystemStatusUnknown]),
  ];
  const withholds = (seen: Message): boolean => codes.includes(seen.params.errorCode ?? 0);
  // A gateway without DRST, or without congestion levels, reports such a destination as available.
  const types: readonly MessageType[] = uncertain
    ? STATE_REPORTS
    : state === 'restricted'
      ? ['DRST', 'DAVA']
      : [REPORT_OF[state]];
  const demands: Demand[] = [
    {
      because: 'error-status-unknown-names-destination',
      key: 'affectedPointCode',
      text: 'The Error does not name the point code whose status is withheld',
      binds: (seen) => codes.includes(seen.errorCode ?? 0),
      holds: (seen) => !codes.includes(seen.errorCode ?? 0) || affects(seen, pointCode) === true,
    },
  ];
  if (step.protocol === 'm3ua') demands.push(withheldInContext(params));
  if (ssn !== undefined && !peer.stranger) {
    const holds: Demand['holds'] = (seen) =>
      seen.errorCode !== undefined || seen.ssn === ssn || state === 'unavailable' || uncertain;
    demands.push({
      because: 'audit-answered',
      key: 'ssn',
      holds,
      text: 'The answer is not about the subsystem that was audited',
    });
  }
  if (step.protocol === 'sua' && !peer.stranger) demands.push(...withheldDemands(params));
  if (state === 'congested')
    report(step, peer, 'SCON', entry, { ssn, congestionLevel: 1 }, 'audit-reports-congestion', { need: 'voluntary' });
  report(
    step,
    peer,
    REPORT_OF[state],
    entry,
    { ssn },
    known === 'unknown' ? 'audit-of-unknown-answered-duna' : 'audit-answered',
    {
      // A range may be answered by its known members alone, and so not at all.
      need: entry.mask === 0 ? 'required' : 'optional',
      or: [
        {
          type: 'ERR',
          params: {
            errorCode: codes.at(-1),
            ssn,
            routingContext: params.routingContext,
            networkAppearance: params.networkAppearance,
            affectedPointCode: [entry],
          },
        },
      ],
      accepts: (seen) => types.includes(seen.type) || withholds(seen) || (peer.stranger && seen.type === 'ERR'),
      demands,
    },
  );
  // Any Error may have been taken for the answer to a stranger, and then the real one is still to come.
  if (peer.stranger) step.unspecifiedIf(peer, withholds);
  // A range is reported as unavailable, and then each exception to that.
  for (const member of entry.mask > 0 ? membersOfRange(step, entry) : []) {
    const own = destinationState(step, member);
    if (own === 'available' || own === 'congested' || own === 'restricted')
      report(step, peer, REPORT_OF[own], { mask: 0, pointCode: member }, {}, 'audit-answered', { need: 'voluntary' });
  }
}

/** Demands that an Error about a Network Appearance carries it. */
export function namesNetwork({ protocol }: Step, networkAppearance: number): Demand {
  return {
    because: protocol === 'sua' ? 'network-appearance-error-names-value' : 'error-names-network-appearance',
    key: 'networkAppearance',
    text: 'The Error does not name the invalid Network Appearance',
    ...ofError(ErrorCode.InvalidNetworkAppearance, (seen) => seen.networkAppearance === networkAppearance),
  };
}

/** Refuses a Network Appearance that is not the gateway's. Gives whether the message may go on. */
export function admitsNetwork(step: Step, peer: PeerState, message: Received): boolean {
  const { networkAppearance } = message.params;
  const configured = step.profile.networkAppearance;
  if (networkAppearance === undefined || networkAppearance === configured || step.judging === 'capture') return true;
  const code = ErrorCode.InvalidNetworkAppearance;
  refuse(step, peer, message, {
    codes: [code],
    because: 'error-invalid-network-appearance',
    // The gateway may find fault first with the AS of an ASP that the profile does not describe.
    anyCode: peer.stranger,
    params: { networkAppearance },
    demands: [namesNetwork(step, networkAppearance)],
  });
  // A gateway in a single network may take 0 as the number of that network.
  if (configured === undefined && networkAppearance === 0) step.unspecified();
  return false;
}

function changeDestination(step: Step, values: ActionValues): void {
  const entry = { mask: Number(values.mask ?? 0), pointCode: Number(values.pointCode) };
  const ssn = values.ssn === undefined ? undefined : Number(values.ssn);
  const tell = (type: MessageType, params: Params, because: string, options?: SendOptions): void => {
    const subsystem: Demand[] = ssn === undefined ? [] : [{ because, key: 'ssn' }];
    const demands = [...subsystem, ...(options?.demands ?? [])];
    for (const peer of step.state.peers)
      if (peer.active.length > 0) report(step, peer, type, entry, { ssn, ...params }, because, { ...options, demands });
  };
  if (values.state === 'user-unavailable') {
    const userCause = { cause: Number(values.cause ?? 0), user: Number(values.user ?? 3) };
    return tell('DUPU', { userCause }, 'user-part-unavailability-reported', {
      demands: [{ because: 'user-part-unavailability-reported', key: 'userCause' }],
    });
  }
  const state = values.state as DestinationState;
  const before = destinationState(step, entry.pointCode, ssn);
  const isolated = step.protocol === 'm3ua' && state === 'unavailable' && entry.mask >= WHOLE_NETWORK;
  const lost = step.profile.destinations
    .map(({ pointCode }) => pointCode)
    .filter((pointCode) => isolated && destinationState(step, pointCode) !== 'unavailable');
  const list = reported(step.state);
  list.splice(
    0,
    list.length,
    { pointCode: entry.pointCode, ssn, state },
    ...list.filter((other) => other.pointCode !== entry.pointCode || other.ssn !== ssn),
  );
  for (const other of entry.mask > 0 ? step.profile.destinations : []) {
    const same = (each: DestinationSettings): boolean => each.pointCode === other.pointCode && each.ssn === other.ssn;
    if (coversPointCode(entry, other.pointCode))
      list.splice(0, list.length, { ...other, state }, ...list.filter((each) => !same(each)));
  }
  if (lost.length > 0) return tell('DUNA', {}, 'isolation-reported', { items: lost });
  // A gateway need not repeat what its ASPs already know.
  const need =
    before === state ||
    (before === 'unknown' && state === 'unavailable') ||
    (before === 'congested' && state === 'available')
      ? 'optional'
      : 'required';
  const congestionLevel = Number(values.level ?? 1);
  // A network without levels leaves the parameter out, or gives 0 for "undefined".
  const level: Demand = {
    because: 'congestion-reported',
    key: 'congestionLevel',
    text: `The congestion level is not ${congestionLevel}, which the SS7 side reported`,
    holds: (seen) => step.protocol !== 'm3ua' || (seen.congestionLevel || congestionLevel) === congestionLevel,
  };
  if (state === 'congested') tell('SCON', { congestionLevel }, 'congestion-reported', { demands: [level] });
  else if (state === 'restricted') tell('DRST', {}, 'restriction-reported', { need: 'optional' });
  else
    tell(REPORT_OF[state], {}, state === 'available' ? 'availability-reported' : 'unavailability-reported', {
      need: before === 'restricted' && state === 'available' ? 'optional' : need,
    });
}

/** RFC 4666 and RFC 3868 keep SSNM from inactive ASPs in 4.3.1 and allow it in 4.4.1. */
function ruleOnReport(step: Step, peer: PeerState, message: Seen): void {
  if (!ruleIfDown(step, peer, message)) step.permit();
}

/** What a node makes of its peer's own congestion is its business. */
export function receiveCongestion(step: Step, peer: PeerState, message: Received): void {
  // Only an active ASP is free to send it.
  if (peer.active.length === 0) tolerateError(step, peer);
  else tolerateErrorOnContent(step, peer, message, 'congestion-report-accepted');
}

export const destinations: Procedure = {
  receives: {
    DAUD(step, peer, message) {
      if (!admits(step, peer, message) || !admitsNetwork(step, peer, message)) return;
      const entries = message.params.affectedPointCode ?? [];
      const distinct = entries.filter(
        (entry, index) => index < 256 && entries.findIndex(({ pointCode }) => pointCode === entry.pointCode) === index,
      );
      for (const entry of distinct) answerAudit(step, peer, entry, message);
    },
    SCON: receiveCongestion,
  },
  unasked: { DUNA: ruleOnReport, DAVA: ruleOnReport, SCON: ruleOnReport, DUPU: ruleOnReport, DRST: ruleOnReport },
  actions: { destination: changeDestination },
  serverChanged(step, { id, state, config: { pointCode } }) {
    if (step.judging || !step.profile.features.relay || pointCode === undefined || state === 'pending') return;
    const available = destinationState(step, pointCode) === 'available';
    for (const peer of step.state.peers.filter(({ active, member }) => active.length > 0 && !member.includes(id))) {
      report(step, peer, available ? 'DAVA' : 'DUNA', { mask: 0, pointCode }, {}, 'destination-state-volunteered', {
        need: 'voluntary',
      });
    }
  },
};
