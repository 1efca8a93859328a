// The keys of a profile. A new one takes a line here and its field in profile.ts; `npm run schemas` then
// carries it into schemas/profile.schema.json.
import type { z } from 'zod';
import { PROTOCOL_NAMES } from '../codec/table.js';
import {
  boolean,
  choice,
  duration,
  formatVersion,
  integer,
  list,
  mapping,
  oneOrMany,
  pointCode,
  text,
} from '../support/values.js';
import { command, host, interfaceIds, retransmission, routingContext } from './notation.js';
import { ACTION_NAMES, KEY_PARTS, KEY_TREATMENTS, type ActionName } from './profile.js';

export const ROLES = ['sgp', 'asp', 'ipsp'] as const;
export const TRANSPORT_KINDS = ['sctp', 'sctp-udp', 'tcp'] as const;

function optional<T>(value: z.ZodType<T>, description: string): z.ZodOptional<z.ZodType<T>> {
  return value.optional().describe(description);
}

/** A key with a default, which is written as it would be in the file. */
function preset<T>(value: z.ZodType<T>, written: unknown, description: string): z.ZodType<T> {
  return value.prefault(written).describe(description);
}

const port = integer(1, 65535);

const system = mapping({
  vendor: optional(text(), 'Who makes the SUT.'),
  version: optional(text(), 'Its version or build.'),
  testedBy: optional(text(), 'The person or laboratory that runs the tests.'),
});

const transport = mapping({
  kind: preset(choice(TRANSPORT_KINDS), 'sctp', 'SCTP, SCTP over UDP (RFC 6951), or TCP.'),
  stack: preset(choice(['auto', 'kernel', 'userland']), 'auto', "For sctp: auto is the kernel's where it has one."),
  host: preset(oneOrMany(host()), '127.0.0.1', "The SUT's address, or a list of them for multi-homing."),
  port: optional(port, "The port of whichever side listens. The protocol's registered port unless stated."),
  localHost: optional(oneOrMany(host()), "sigspec's address, or a list. The system chooses unless stated."),
  listen: optional(boolean(), 'sigspec listens and the SUT connects. Unless stated, true for role asp only.'),
  udpPort: preset(port, 9899, 'For sctp-udp: the UDP port of whichever side listens.'),
  localUdpPort: optional(port, 'For sctp-udp: the UDP port of the side that connects, if it must be fixed.'),
});

const asp = mapping({
  id: optional(integer(), 'ASP Identifier.'),
  localPort: optional(port, 'The port by which the listening side knows this ASP.'),
  blocked: optional(boolean(), 'The SUT refuses this ASP for management reasons.'),
});

const applicationServer = mapping({
  routingContext: optional(routingContext(), 'M3UA and SUA: the Routing Context, or none. Leave it out if unknown.'),
  interfaceIds: optional(oneOrMany(interfaceIds()), 'M2UA: Interface Identifiers, as integers, ranges (1-4) or text.'),
  trafficMode: optional(choice(['override', 'loadshare', 'broadcast']), 'Leave it out if ASP Active sets the mode.'),
  pointCode: optional(pointCode(), 'The destination point code of the routing key.'),
  serviceIndicators: optional(oneOrMany(integer(0, 255)), 'M3UA: the Service Indicators of the routing key.'),
  originatingPointCodes: optional(oneOrMany(pointCode()), 'The originating point codes of the routing key.'),
  ssn: optional(integer(0, 255), 'The subsystem number of the routing key.'),
  minActive: preset(integer(1, 65535), 1, 'The n of n+k: how many active ASPs the AS needs.'),
  asps: optional(list(asp), 'The ASPs of this AS, each with an id, a localPort or both.'),
});

const destination = mapping({
  pointCode: pointCode().describe("The destination's point code."),
  ssn: optional(integer(0, 255), 'A subsystem at that point code.'),
  state: preset(choice(['available', 'unavailable', 'restricted', 'congested']), 'available', 'The state it is in.'),
});

const features = mapping({
  registration: optional(boolean(), 'Dynamic registration of routing keys or link keys.'),
  relay: optional(boolean(), 'It routes traffic between its ASes, so one AS can stand in for the SS7 side.'),
  heartbeat: optional(boolean(), 'It sends heartbeats every timers.beat.'),
  retransmission: optional(retransmission(), 'As an ASP, it sends every request, or those listed, again after T(ack).'),
  audit: optional(boolean(), 'As an ASP, it audits unavailable destinations every timers.audit.'),
  severalGateways: optional(boolean(), 'As an ASP, it keeps two associations, and takes each for another gateway.'),
  aspIdRequired: optional(boolean(), 'As an SGP, it refuses an ASP Up without an ASP Identifier.'),
  upWhileBlocked: optional(boolean(), 'An ASP that is locked out may still come up: only its ASP Active is refused.'),
  doubleExchange: optional(boolean(), 'As an IPSP, it uses the double exchange model.'),
  initiates: optional(boolean(), 'As an IPSP, it sends ASP Up and ASP Active without being told to.'),
  class1: optional(boolean(), 'SUA: it offers protocol class 1, connectionless transfer in sequence.'),
  class2: optional(boolean(), 'SUA: it offers protocol class 2, and accepts or relays connections.'),
  class3: optional(boolean(), 'SUA: it offers protocol class 3, connections with flow control.'),
  reassembly: optional(boolean(), 'SUA: it puts segments together before it passes them to its user.'),
  labels: optional(boolean(), 'SUA: as an SGP, it checks TID and DRN Labels and routes by them.'),
  messagePriority: optional(boolean(), 'SUA: its network has message priorities. True with pointCodeFormat: ansi.'),
  liveLink: optional(boolean(), "M2UA: false if the gateway's links have no far end, and so cannot be aligned."),
  congestionLevels: optional(boolean(), 'M2UA: its SS7 variant has several levels of congestion.'),
  ttc: optional(boolean(), 'M2UA: it uses the TTC form of Protocol Data.'),
});

const registrationKey = mapping({
  pointCode: optional(pointCode(), 'M3UA and SUA: the destination point code.'),
  ssn: optional(integer(0, 255), 'SUA: the subsystem number.'),
  sdt: optional(integer(0, 65535), 'M2UA: the Signalling Data Terminal Identifier.'),
  sdl: optional(integer(0, 65535), 'M2UA: the Signalling Data Link Identifier.'),
  interfaceId: optional(integer(), 'M2UA: the Interface Identifier of an AS that this link key is provisioned for.'),
  is: preset(choice(KEY_TREATMENTS), 'accepted', 'What the SUT makes of it. A permanent key cannot be deregistered.'),
});

const registration = mapping({
  dynamic: optional(boolean(), 'It creates keys that it was not provisioned with.'),
  change: optional(boolean(), 'It lets an ASP change a routing key.'),
  capacity: optional(integer(0, 1024), 'How many registered keys it has room for.'),
  unsupported: preset(list(choice(KEY_PARTS)), [], 'The parts of a routing key that it does not support.'),
  keys: preset(list(registrationKey), [], 'Keys to register. sigspec makes some up if none is accepted.'),
});

const timers = mapping({
  recovery: optional(duration(), 'T(r): how long an AS stays pending. Measured unless stated.'),
  ack: optional(duration(), 'T(ack): how long an ASP waits for an acknowledgement. Measured unless stated.'),
  beat: optional(duration(), 'T(beat): the period of heartbeats. Measured unless stated.'),
  audit: optional(duration(), 'The period of destination audits.'),
  ta: optional(duration(), "SUA's name for audit."),
  ias: optional(duration(), 'SUA T(ias): idle time before an inactivity test is sent.'),
  iar: optional(duration(), 'SUA T(iar): idle time before a connection is released.'),
});

const patience = mapping({
  reply: preset(duration(), '2s', 'How long to wait for a reply.'),
  silence: preset(duration(), '300ms', 'How long a silence must last.'),
  connect: preset(duration(), '10s', 'How long to wait for the SUT to connect, or to listen again.'),
  action: preset(duration(), '30s', "How long to wait for an action's command to end."),
  alignment: preset(duration(), '15s', 'M2UA: how long to wait for a link to come into service.'),
  tolerance: preset(duration({ mayBeZero: true }), '250ms', 'How far off a timer may be, or a tenth of it if more.'),
  longest: preset(duration({ mayBeZero: true }), '30s', 'A case that would wait longer for timers is skipped.'),
});

const actions = mapping(
  Object.fromEntries(
    ACTION_NAMES.map((name) => [
      name,
      optional(command(), `The command for "${name}": shell text, or a list of words.`),
    ]),
  ) as Record<ActionName, z.ZodOptional<z.ZodType<string>>>,
);

/** A profile in the file's notation. */
export const profileSchema = mapping({
  $schema: optional(text(), 'Where an editor finds this schema.'),
  version: optional(formatVersion(1), 'The version of the profile format.'),
  name: optional(text(), "What reports call the SUT. The file's name unless stated."),
  system: optional(system, 'For the test report: what is tested, and by whom.'),
  protocol: choice(PROTOCOL_NAMES).describe('M2UA (RFC 3331), M3UA (RFC 4666) or SUA (RFC 3868).'),
  role: choice(ROLES).describe("The SUT's role. M2UA has no ipsp."),
  transport: transport.describe('How sigspec and the SUT reach each other.'),
  lab: preset(boolean(), false, 'The SUT is a lab system, which may be fuzzed even off loopback.'),
  pointCodeFormat: optional(choice(['itu', 'ansi']), 'How to read three-part point codes: 3-8-3 or 8-8-8.'),
  pointCode: optional(pointCode(), "The SUT's own point code."),
  networkAppearance: optional(integer(), 'M3UA and SUA: the Network Appearance, where one was coordinated.'),
  ownRoutingContext: optional(integer(), 'Double exchange: the Routing Context in the ASP Active of sigspec serve.'),
  networkIndicator: preset(integer(0, 3), 0, 'The Network Indicator of test traffic.'),
  applicationServers: optional(list(applicationServer), 'The Application Servers that the SUT is provisioned with.'),
  unassignedAsp: optional(asp, 'An ASP that the SUT lets come up, and that belongs to no AS.'),
  destinations: preset(list(destination), [], 'SS7 destinations beyond the gateway.'),
  features: preset(features, {}, 'Options that the SUT claims. One left out is neither claimed nor denied.'),
  registration: preset(registration, {}, 'How the SUT is provisioned for dynamic registration.'),
  timers: preset(timers, {}, "The SUT's provisioned timers."),
  patience: preset(patience, {}, 'How long sigspec waits.'),
  actions: preset(actions, {}, "Commands that make the SUT act or report, run in the profile's folder."),
}).meta({ title: 'sigspec profile', description: 'Describes a system under test (SUT).' });

/** A profile whose values are read, before the defaults that depend on other keys. */
export type ProfileFile = z.output<typeof profileSchema>;
export type ServerEntry = z.output<typeof applicationServer>;
