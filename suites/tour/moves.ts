// What one of sigspec's peers can do in a step of the tour.
import { resultsIn } from '../../harness/reference/registration/results.js';
import type { AspState, Key } from '../../harness/reference/state.js';
import type { Config } from '../../harness/reference/step.js';
import { isTrafficClass } from '../../harness/reference/streams.js';
import type { AspConfig } from '../../harness/reference/topology.js';
import { NO_KEYS } from '../common/steps.js';
import {
  CauseType,
  LinkEvent,
  LinkState,
  messageSpec,
  Status,
  TrafficMode,
  type Arrival,
  type MessageType,
  type Params,
} from '../kit.js';
import { samplesOf, unknownKeyOf } from './samples.js';

/** An ASP of the tour, and the ASes in which its state is followed. */
export interface Actor {
  asp: AspConfig | undefined;
  servers: readonly [number, ...number[]];
}

export type Outgoing = readonly [MessageType, Params];

export interface Move {
  /** Completes "After …", and is unique among an actor's moves. */
  name: string;
  /** A message, the loss of the association, or the time that T(r) takes. */
  kind: MessageType | 'loss' | 'recovery';
  params: Params;
  /** In no state does it move an ASP. */
  inert: boolean;
  /** The walk uses it to get from one state to another. */
  steers?: boolean;
  /** In this state either end may have to start the exchange, so it is left to the tester's handshake. */
  handshake?: { from: AspState; request: 'ASPUP' | 'ASPAC' };
  /** It may stop the traffic, as of an M2UA link, for a time that no RFC limits. */
  stopsTraffic?: boolean;
  /** Takes back what it may have done beyond the states of ASPs, given what came in answer. */
  undo?(answers: readonly Arrival[]): Outgoing[];
}

const REQUESTS: readonly MessageType[] = ['ASPUP', 'ASPDN', 'ASPAC', 'ASPIA'];
const ACKS: readonly MessageType[] = ['ASPUP_ACK', 'ASPDN_ACK', 'ASPAC_ACK', 'ASPIA_ACK'];

export const LOSS: Move = { name: 'the loss of the association', kind: 'loss', params: {}, inert: false, steers: true };
export const RECOVERY: Move = { name: 'the end of T(r)', kind: 'recovery', params: {}, inert: false };

/** The State Requests that end what another began. */
const CLEARED_BY: Partial<Record<number, number[]>> = {
  [LinkState.LpoSet]: [LinkState.LpoClear, LinkState.Continue],
  [LinkState.EmergencySet]: [LinkState.EmergencyClear],
  [LinkState.CongestionAccept]: [LinkState.CongestionClear],
  [LinkState.CongestionDiscard]: [LinkState.CongestionClear],
};
const ENDED_BY: Partial<Record<number, number>> = {
  [LinkEvent.RpoEnter]: LinkEvent.RpoExit,
  [LinkEvent.LpoEnter]: LinkEvent.LpoExit,
};
const HARMLESS: readonly (number | undefined)[] = [LinkState.EmergencySet, LinkState.EmergencyClear, LinkState.Audit];

/** What a MAUP message that is meant for the SUT's role does to its link. */
function linkEffects({ profile }: Config, type: MessageType, params: Params): Partial<Move> {
  const { state, event, congestionStatus } = params;
  const undone = (...messages: Outgoing[]): Partial<Move> => ({ stopsTraffic: true, undo: () => messages });
  if (profile.role === 'sgp') {
    if (type === 'RELEASE_REQ' || type === 'RETRIEVAL_REQ') return { stopsTraffic: true };
    if (type !== 'STATE_REQ') return {};
    const clearing = (CLEARED_BY[state ?? -1] ?? []).map((each): Outgoing => [type, { state: each }]);
    return { ...undone(...clearing), stopsTraffic: !HARMLESS.includes(state) };
  }
  const end = ENDED_BY[event ?? -1];
  if (end !== undefined) return undone([type, { event: end }]);
  if (congestionStatus) return undone([type, { congestionStatus: 0 }]);
  if (type === 'RELEASE_IND' || type === 'RELEASE_CFM') return undone(['ESTABLISH_CFM', {}]);
  return { stopsTraffic: type !== 'DATA' && !type.endsWith('_REQ') };
}

function sideEffects(config: Config, type: MessageType, params: Params): Partial<Move> {
  const { scope, profile, table } = config;
  if (profile.protocol === 'm2ua' && isTrafficClass(messageSpec(table, type).messageClass))
    return linkEffects(config, type, params);
  const { affectedPointCode, congestionLevel, status } = params;
  // RFC 4666, 4.3.4.5: an ASP that is told that its AS is not active decides for itself what to do with its traffic.
  if (profile.role !== 'sgp' && (status === Status.AsPending || status === Status.AsInactive))
    return { stopsTraffic: true };
  if (type === 'DUNA' || type === 'DRST' || congestionLevel)
    return profile.role === 'asp' ? { undo: () => [['DAVA', { affectedPointCode }]] } : {};
  const release = ({ type: answer, params: { sourceReference } }: Arrival): Outgoing[] => {
    const sccpCause = { type: CauseType.Release, value: 0 };
    const references = { sourceReference: params.sourceReference, destinationReference: sourceReference };
    return answer === 'COAK' ? [['RELRE', { ...references, sccpCause }]] : [];
  };
  const deregister = (answer: Arrival): Outgoing[] =>
    (answer.type === 'REG_RSP' ? resultsIn(scope, answer.params) : []).flatMap(({ status, context }): Outgoing[] =>
      status === 0 && context !== undefined ? [['DEREG_REQ', scope.write([context])]] : [],
    );
  if (type === 'CORE') return { undo: (answers) => answers.flatMap(release) };
  return type === 'REG_REQ' ? { undo: (answers) => answers.flatMap(deregister) } : {};
}

/** ASP Active and ASP Inactive in each way of naming ASes, valid or not. */
function trafficRequests(config: Config, { servers }: Actor): Move[] {
  const { scope, topology, table, profile } = config;
  const keysOf = (...named: number[]): Key[] => named.flatMap((server) => topology.servers[server]?.keys ?? []);
  const { mode } = topology.servers[servers[0]] ?? {};
  return (['ASPIA', 'ASPAC'] as const).flatMap((kind) => {
    const { name } = messageSpec(table, kind);
    const move = (label: string, keys: Key[], more: Params = {}): Move => ({
      name: `${name} ${label}`.trim(),
      kind,
      params: { ...NO_KEYS, ...scope.write(keys), ...more },
      inert: false,
    });
    const steering = (label: string, ...named: number[]): Move => {
      const modes = new Set(named.map((server) => topology.servers[server]?.mode));
      const trafficMode = kind === 'ASPAC' && modes.size === 1 ? [...modes][0] : undefined;
      const shakes = kind === 'ASPAC' && profile.role === 'ipsp' && named.length === 1 && named[0] === servers[0];
      const handshake = shakes ? ({ from: 'inactive', request: kind } as const) : undefined;
      return { ...move(label, keysOf(...named), { trafficMode }), steers: true, handshake };
    };
    const own = keysOf(servers[0]);
    const valid =
      servers.length === 1
        ? [steering('', servers[0])]
        : [
            ...servers.map((each) => steering(`for ${scope.name} ${keysOf(each)[0]}`, each)),
            steering('for both ASes', ...servers),
          ];
    const others = Object.entries(kind === 'ASPAC' && mode !== undefined ? TrafficMode : {});
    return [
      ...valid,
      ...(own.length > 0 ? [move(`with no ${scope.name}`, [])] : []),
      ...(own.length > 0 ? [move(`for an unknown ${scope.name}`, [unknownKeyOf(config)])] : []),
      ...others.map(([label, trafficMode]) =>
        trafficMode === mode
          ? move('without a Traffic Mode Type', own, { trafficMode: undefined })
          : move(`in ${label} mode`, own, { trafficMode }),
      ),
    ];
  });
}

function steeringOf({ profile: { role } }: Config, type: MessageType): Partial<Move> {
  if (role !== 'asp') {
    const handshake = type === 'ASPUP' && role === 'ipsp' ? ({ from: 'down', request: type } as const) : undefined;
    return { steers: type === 'ASPUP' || type === 'ASPDN', handshake };
  }
  if (type === 'ASPUP_ACK') return { steers: true, handshake: { from: 'down', request: 'ASPUP' } };
  if (type === 'ASPAC_ACK') return { steers: true, handshake: { from: 'inactive', request: 'ASPAC' } };
  return { steers: type === 'ASPDN_ACK' };
}

/** Every message of the protocol, whichever role it is meant for, and the loss of the association. */
export function movesOf(config: Config, actor: Actor): Move[] {
  const { table, profile, topology } = config;
  const { role } = profile;
  const moving = [...(role === 'asp' ? [] : REQUESTS), ...(role === 'sgp' ? [] : ACKS)];
  // In M2UA and SUA traffic has to name a key, and one that sigspec makes up would be a fault of its own.
  const keyless = profile.protocol !== 'm3ua' && topology.servers[actor.servers[0]]?.keys.length === 0;
  const messages = table.messages.flatMap((spec): Move[] => {
    const { type, name, messageClass } = spec;
    if (role !== 'asp' && (type === 'ASPAC' || type === 'ASPIA')) return [];
    if (keyless && isTrafficClass(messageClass)) return [];
    return samplesOf(config, spec, actor.servers[0]).map(({ label, params }) => ({
      name: label ? `${name} (${label})` : name,
      kind: type,
      params,
      inert: !moving.includes(type) && (role === 'sgp' || params.status !== Status.AlternateAspActive),
      ...steeringOf(config, type),
      ...sideEffects(config, type, params),
    }));
  });
  // A SUT that connects may take seconds to come back. The written cases wait for that.
  return [
    ...messages,
    ...(role === 'asp' ? [] : [...trafficRequests(config, actor), ...(profile.transport.listen ? [] : [LOSS])]),
  ];
}
