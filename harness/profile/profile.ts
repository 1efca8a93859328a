import type { ProtocolName } from '../codec/table.js';

export type Role = 'sgp' | 'asp' | 'ipsp';
export type TrafficModeName = 'override' | 'loadshare' | 'broadcast';

export interface TransportSettings {
  kind: 'sctp' | 'sctp-udp' | 'tcp';
  /** With `sctp`: which stack to use. `auto` is the kernel's where it has one, else userland over raw IP. */
  stack: 'auto' | 'kernel' | 'userland';
  /** The SUT's addresses (`host`, one or a list). */
  hosts: string[];
  /** The port of whichever side listens. */
  port: number;
  /** sigspec's addresses (`localHost`, one or a list); empty lets the system choose. */
  localHosts: string[];
  /** Whether sigspec listens and the SUT connects. */
  listen: boolean;
  /** RFC 6951: the UDP port of whichever side listens. */
  udpPort: number;
  /** RFC 6951: the UDP port of the side that connects, where the listening side insists on one. */
  localUdpPort?: number;
}

export interface AspSettings {
  /** ASP Identifier. An ASP listed in several ASes has the same `id` and `localPort` in each. */
  id?: number;
  /** The port by which the listening side knows this ASP. */
  localPort?: number;
  /** The SUT refuses this ASP for management reasons, so it is used only to test that. */
  blocked?: boolean;
}

export interface ApplicationServerSettings {
  /** M3UA and SUA. Absent where it is not known, or where there is none. */
  routingContext?: number;
  /** `routingContext: none`: the AS is known to have no Routing Context. */
  noRoutingContext?: boolean;
  /** M2UA: integer or text Interface Identifiers. Empty for the other protocols. */
  interfaceIds: (number | string)[];
  /** Absent where the SUT takes the mode from the first ASP Active. */
  trafficMode?: TrafficModeName;
  pointCode?: number;
  /** Further parts of the routing key: absent matches anything. */
  serviceIndicators?: number[];
  originatingPointCodes?: number[];
  ssn?: number;
  /** The n of n+k: how many active ASPs the AS needs. 1 unless stated. */
  minActive: number;
  /** Never empty. */
  asps: AspSettings[];
}

export type DestinationState = 'available' | 'unavailable' | 'restricted' | 'congested';

/** An SS7 destination beyond the gateway, in the state that the lab holds it in. */
export interface DestinationSettings {
  pointCode: number;
  ssn?: number;
  state: DestinationState;
}

/** Options that the SUT claims. One that is not stated is neither claimed nor denied. */
export interface Features {
  /** Dynamic registration of routing keys or link keys. */
  registration?: boolean;
  /** It routes traffic between its ASes, so that one AS can stand in for the SS7 side. */
  relay?: boolean;
  /** It sends heartbeats every `timers.beat`. */
  heartbeat?: boolean;
  /** As an ASP, it sends each request again when T(ack) expires. For some requests only, see `Profile.resent`. */
  retransmission?: boolean;
  /** As an ASP, it audits unavailable destinations every `timers.audit`. */
  audit?: boolean;
  /** As an ASP, it keeps two associations with sigspec, and takes each for another gateway. */
  severalGateways?: boolean;
  /** As an SGP, it refuses an ASP Up without an ASP Identifier. */
  aspIdRequired?: boolean;
  /** An ASP that management has locked out may still come up: only its ASP Active is refused. */
  upWhileBlocked?: boolean;
  /** As an IPSP, it uses the double exchange model. */
  doubleExchange?: boolean;
  /** As an IPSP, it sends ASP Up and ASP Active without being told to. */
  initiates?: boolean;
  /** SUA: it offers protocol class 1, connectionless transfer in sequence. */
  class1?: boolean;
  /** SUA: it offers protocol class 2, and accepts or relays connections. */
  class2?: boolean;
  /** SUA: it offers protocol class 3, connections with flow control. */
  class3?: boolean;
  /** SUA: it puts segments together before it passes them to its user. */
  reassembly?: boolean;
  /** SUA: as an SGP, it checks TID and DRN Labels and routes by them. */
  labels?: boolean;
  /** SUA: its network has message priorities. */
  messagePriority?: boolean;
  /** M2UA: whether the gateway's links can be aligned. Taken to be so unless denied. */
  liveLink?: boolean;
  /** M2UA: its SS7 variant has several levels of congestion. */
  congestionLevels?: boolean;
  /** M2UA: it uses the TTC form of Protocol Data. */
  ttc?: boolean;
}

/** What the SUT makes of a key. `invalid-sdt` is M2UA's, where `invalid` is about the SDL Identifier. */
export const KEY_TREATMENTS = ['accepted', 'denied', 'unprovisioned', 'invalid', 'invalid-sdt', 'permanent'] as const;
/** The parts of a routing key that a SUT may do without. */
export const KEY_PARTS = ['serviceIndicators', 'originatingPointCodes', 'sourceAddress', 'addressRange'] as const;
export type KeyPart = (typeof KEY_PARTS)[number];

/** A routing key (`pointCode`, `ssn`) or a link key (`sdt`, `sdl`) that sigspec may try to register. */
export interface KeySettings {
  pointCode?: number;
  ssn?: number;
  sdt?: number;
  sdl?: number;
  /** M2UA: the Interface Identifier, of one of the ASes, that the link key is provisioned for. */
  interfaceId?: number;
  is: (typeof KEY_TREATMENTS)[number];
}

/** How a SUT with `features.registration` is provisioned for it. */
export interface RegistrationSettings {
  /** It creates keys that it was not provisioned with. */
  dynamic?: boolean;
  /** It lets an ASP change a key. */
  change?: boolean;
  /** How many registered keys it has room for. */
  capacity?: number;
  unsupported: KeyPart[];
  keys: KeySettings[];
}

/** The SUT's provisioned timers, in milliseconds. */
export interface Timers {
  /** T(r) */
  recovery: number;
  /** T(ack) */
  ack: number;
  /** T(beat) */
  beat: number;
  /** The period of destination audits; Ta in SUA. */
  audit: number;
  /** SUA T(ias) */
  ias: number;
  /** SUA T(iar) */
  iar: number;
}

export type TimerName = keyof Timers;

/** The requests of an ASP, by the state that each asks for. */
export const REQUEST_NAMES = ['up', 'down', 'active', 'inactive'] as const;
export type RequestName = (typeof REQUEST_NAMES)[number];

/** How long sigspec waits, in milliseconds. */
export interface Patience {
  reply: number;
  silence: number;
  /** For a SUT to connect, or to listen again after a start or a crash. */
  connect: number;
  /** For an action's command to end. */
  action: number;
  /** M2UA: for a link to come into service. */
  alignment: number;
  /** A timer may be off by this much, or by a tenth of its value if that is more. */
  tolerance: number;
  /** A case that would wait longer than this for timers is skipped, unless asked for. */
  longest: number;
}

/** What a profile's commands can make the SUT do or tell. */
export const ACTION_NAMES = [
  'start',
  'stop',
  'alive',
  'up',
  'down',
  'active',
  'inactive',
  'block',
  'unblock',
  'register',
  'deregister',
  'send',
  'destination',
  'link',
  'connection',
  'delivered',
] as const;

export type ActionName = (typeof ACTION_NAMES)[number];

/** For the test report: what was tested, and by whom. */
export interface SystemSettings {
  vendor?: string;
  version?: string;
  testedBy?: string;
}

/** A loaded profile, with every default filled in. */
export interface Profile {
  name: string;
  system?: SystemSettings;
  protocol: ProtocolName;
  role: Role;
  transport: TransportSettings;
  /** The target is a lab system, which may be fuzzed even off loopback. */
  lab: boolean;
  pointCodeFormat: 'itu' | 'ansi';
  /** The SUT's own point code. */
  pointCode?: number;
  networkAppearance?: number;
  /** Double exchange: the Routing Context under which `serve` asks for its own traffic. */
  ownRoutingContext?: number;
  /** The Network Indicator of test traffic. */
  networkIndicator: number;
  /** Never empty: a profile without any gets one AS of one ASP about which nothing is known. */
  applicationServers: ApplicationServerSettings[];
  /** An ASP that the SUT lets come up, and that belongs to no AS. */
  unassignedAsp?: AspSettings;
  destinations: DestinationSettings[];
  features: Features;
  /** `features.retransmission` as a list: the SUT sends these requests again, and no others. */
  resent?: RequestName[];
  registration: RegistrationSettings;
  timers: Timers;
  /** The timers whose values are not the profile's word. Ask `timerOrigin`. */
  unstatedTimers?: Partial<Record<TimerName, 'default' | 'measured'>>;
  patience: Patience;
  /** Shell commands, run in the profile's folder. */
  actions: Partial<Record<ActionName, string>>;
  /** Where it was loaded from; absent for a profile built in code. */
  source?: { file: string; sha256: string };
}
