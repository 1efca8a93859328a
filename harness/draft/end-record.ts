// What one end of one association said, as far as a profile could state it.
import { isTraffic } from '../audit/sighting.js';
import { ErrorCode, RegistrationStatus, Status, type Decoded, type MessageType, type Params } from '../codec/index.js';
import { MAX_INTERFACE_IDS } from '../profile/notation.js';
import type { DestinationState } from '../profile/profile.js';
import type { Key } from '../reference/state.js';

/** A Routing Context or an Interface Identifier; undefined stands for a message that names none. */
export type KeyOrNone = Key | undefined;

/** Units of traffic that are alike in all that a profile can state. */
export interface TrafficKind {
  key: KeyOrNone;
  opc: number | undefined;
  dpc: number | undefined;
  networkIndicator: number | undefined;
  networkAppearance: number | undefined;
  /** SUA: the called subsystem. */
  ssn: number | undefined;
  count: number;
}

/** Bounds the kinds of traffic, the destinations and the heartbeats that are remembered. */
const MAX_REMEMBERED = 256;
const AS_STATES: readonly (number | undefined)[] = [Status.AsInactive, Status.AsActive, Status.AsPending];
const INVALID_KEY: readonly (number | undefined)[] = [
  ErrorCode.InvalidRoutingContext,
  ErrorCode.InvalidInterfaceIdentifier,
  ErrorCode.NoConfiguredAsForAsp,
];
const REPORTED: Partial<Record<MessageType, DestinationState>> = {
  DAVA: 'available',
  DUNA: 'unavailable',
  DRST: 'restricted',
};

function keysIn({ routingContext = [], interfaceId = [], interfaceText = [], interfaceRange = [] }: Params): Key[] {
  const keys: Key[] = [...routingContext, ...interfaceId, ...interfaceText];
  for (const { start, stop } of interfaceRange)
    for (let id = start; id <= stop && keys.length < MAX_INTERFACE_IDS; id++) keys.push(id);
  return keys;
}

function remember<K, V>(map: Map<K, V>, key: K, value: V, limit: number): void {
  if (map.size < limit || map.has(key)) map.set(key, value);
}

export class EndRecord {
  /** The frame of its first sound message of each type. */
  readonly sent = new Map<MessageType, number>();
  /** The ASP Identifier of its latest ASP Up, and of the first that was acknowledged. */
  offeredId: number | undefined;
  acceptedId: number | undefined;
  /** The Traffic Mode Type for each key of its ASP Actives, and for each key that was acknowledged. */
  readonly requested = new Map<KeyOrNone, number | undefined>();
  readonly granted = new Map<KeyOrNone, number | undefined>();
  /** What its peer said of keys: that it serves them, that they are invalid, and that it has registered them. */
  readonly standings = new Map<KeyOrNone, 'notified' | 'refused' | 'registered'>();
  readonly traffic = new Map<string, TrafficKind>();
  /** The state that it last reported for each point code. */
  readonly destinations = new Map<number, DestinationState>();
  /** The times between its heartbeats. */
  readonly beatIntervals: number[] = [];
  readonly shown = new Set<'aspIdRequired' | 'class1' | 'ttc' | 'registration'>();
  private lastRequested: Key[] = [];
  private lastBeatMs: number | undefined;

  /** Takes a sound message that this end sent to `peer`. */
  says(decoded: Decoded, frame: number, timeMs: number, peer: EndRecord): void {
    const { type, params } = decoded;
    if (!type) return;
    if (!this.sent.has(type)) this.sent.set(type, frame);
    // A message that comes back has its addresses the wrong way round, and was not routed by them.
    if (isTraffic(decoded) && type !== 'CLDR') return this.carries(params);
    const state = REPORTED[type];
    if (state) return this.reports(state, params);
    switch (type) {
      case 'ASPUP':
        this.offeredId = params.aspId;
        return;
      case 'ASPUP_ACK':
        peer.acceptedId ??= peer.offeredId;
        return;
      case 'ASPAC':
        this.lastRequested = keysIn(params);
        for (const key of orNone(this.lastRequested))
          remember(this.requested, key, params.trafficMode, MAX_INTERFACE_IDS);
        return;
      case 'ASPAC_ACK':
        return peer.isActivated(params);
      case 'NTFY':
        if (AS_STATES.includes(params.status)) peer.learns('notified', params);
        return;
      case 'ERR':
        if (params.errorCode === ErrorCode.AspIdentifierRequired) this.shown.add('aspIdRequired');
        if (INVALID_KEY.includes(params.errorCode)) peer.learns('refused', params);
        return;
      case 'REG_RSP':
        for (const result of params.registrationResult ?? []) {
          if (result.registrationStatus !== RegistrationStatus.Registered) continue;
          for (const end of [this, peer]) end.shown.add('registration');
          peer.learns('registered', result);
        }
        return;
      case 'BEAT':
        if (this.lastBeatMs !== undefined && this.beatIntervals.length < MAX_REMEMBERED)
          this.beatIntervals.push(timeMs - this.lastBeatMs);
        this.lastBeatMs = timeMs;
    }
  }

  /** The capture missed something that this end sent, perhaps a heartbeat. */
  interrupted(): void {
    this.lastBeatMs = undefined;
  }

  private isActivated(ack: Params): void {
    const named = keysIn(ack);
    for (const key of orNone(named.length > 0 ? named : this.lastRequested)) {
      const mode = ack.trafficMode ?? this.requested.get(key) ?? this.requested.get(undefined);
      remember(this.granted, key, this.granted.get(key) ?? mode, MAX_INTERFACE_IDS);
    }
  }

  private learns(standing: 'notified' | 'refused' | 'registered', params: Params): void {
    for (const key of keysIn(params))
      if (this.standings.get(key) !== 'registered') remember(this.standings, key, standing, MAX_INTERFACE_IDS);
  }

  private reports(state: DestinationState, { affectedPointCode = [], ssn }: Params): void {
    for (const { mask, pointCode } of ssn === undefined ? affectedPointCode : [])
      if (mask === 0) remember(this.destinations, pointCode, state, MAX_REMEMBERED);
  }

  private carries(params: Params): void {
    const { protocolData, sourceAddress, destinationAddress, networkAppearance } = params;
    if (params.ttcData) this.shown.add('ttc');
    if (params.protocolClass?.class === 1) this.shown.add('class1');
    const kind = {
      key: keysIn(params)[0],
      opc: protocolData?.opc ?? sourceAddress?.pointCode,
      dpc: protocolData?.dpc ?? destinationAddress?.pointCode,
      networkIndicator: protocolData?.ni,
      networkAppearance,
      ssn: destinationAddress?.ssn,
    };
    const name = Object.values(kind).join();
    remember(this.traffic, name, { ...kind, count: (this.traffic.get(name)?.count ?? 0) + 1 }, MAX_REMEMBERED);
  }
}

function orNone(keys: Key[]): KeyOrNone[] {
  return keys.length > 0 ? keys : [undefined];
}
