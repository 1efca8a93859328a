import { parse, resolve } from 'node:path';
import { tables } from '../codec/index.js';
import { checkValue, parseYaml, readYamlFile } from '../support/yaml-input.js';
import { crossCheck, expandInterfaceIds } from './cross-checks.js';
import { DEFAULT_TIMERS, TIMER_NAMES } from './claims.js';
import { rememberPlaces } from './places.js';
import { formatOf, numberPointCodes } from './point-codes.js';
import type { AspSettings, Profile } from './profile.js';
import { profileSchema, type ProfileFile } from './schema.js';

/** Reads a profile file. Every problem in it comes in one UserError, each with its line. */
export function loadProfile(file: string): Profile {
  const { value, sha256, locate } = readYamlFile(file, profileSchema, crossCheck);
  const source = { file: resolve(file), sha256 };
  rememberPlaces(source, file, locate);
  return { ...complete(value, parse(file).name), source };
}

/** Reads a profile's text. `label` stands for the file's name. */
export function parseProfile(text: string, label?: string): Profile {
  return complete(parseYaml(text, label ?? 'profile', profileSchema, crossCheck), label && parse(label).name);
}

/** Validates and completes a profile built in code, in the file's notation: `{ timers: { ack: '2s' }, … }`. */
export function resolveProfile(plain: unknown): Profile {
  return complete(checkValue(plain, 'profile', profileSchema, crossCheck));
}

/** Gives an ASP that is listed in several ASes, but in full only once, its id and port in each. */
function completer(all: readonly AspSettings[]): (asp: AspSettings) => AspSettings {
  const idOfPort = new Map<number | undefined, number>();
  const portsOfId = new Map<number | undefined, Set<number>>();
  for (const { id, localPort } of all) {
    if (id === undefined || localPort === undefined) continue;
    idOfPort.set(localPort, id);
    portsOfId.set(id, (portsOfId.get(id) ?? new Set<number>()).add(localPort));
  }
  return (asp) => {
    const id = idOfPort.get(asp.localPort);
    const [localPort, another] = portsOfId.get(asp.id) ?? [];
    return { ...(id !== undefined && { id }), ...(localPort && !another ? { localPort } : {}), ...asp };
  };
}

/** Fills in the defaults that depend on other keys. Any other key passes through as the schema read it. */
function complete(file: ProfileFile, fileName?: string): Profile {
  const pointCodeFormat = formatOf(file);
  const { applicationServers = [], ...keys } = numberPointCodes(file, pointCodeFormat);
  delete keys.version;
  delete keys.$schema;
  const { host, localHost = [], ...transport } = keys.transport;
  const stated = { ...keys.timers, audit: keys.timers.audit ?? keys.timers.ta };
  const timers = { ...DEFAULT_TIMERS };
  const unstatedTimers: Profile['unstatedTimers'] = {};
  for (const name of TIMER_NAMES) {
    timers[name] = stated[name] ?? timers[name];
    if (stated[name] === undefined) unstatedTimers[name] = 'default';
  }
  const { retransmission, ...features } = keys.features;
  // Only where the file says ANSI: other networks have 24-bit point codes too.
  if (keys.protocol === 'sua' && file.pointCodeFormat === 'ansi') features.messagePriority ??= true;
  const servers: typeof applicationServers = applicationServers.length > 0 ? applicationServers : [{ minActive: 1 }];
  const completeAsp = completer(servers.flatMap(({ asps = [] }) => asps));
  return {
    ...keys,
    name: keys.name ?? fileName ?? `${keys.protocol} ${keys.role}`.toUpperCase(),
    pointCodeFormat,
    features: { ...features, ...(typeof retransmission === 'boolean' && { retransmission }) },
    ...(Array.isArray(retransmission) && { resent: retransmission }),
    timers,
    unstatedTimers,
    transport: {
      ...transport,
      hosts: host,
      localHosts: localHost,
      port: transport.port ?? tables[keys.protocol].port,
      listen: transport.listen ?? keys.role === 'asp',
    },
    applicationServers: servers.map(({ routingContext, interfaceIds = [], asps = [], ...server }) => ({
      ...server,
      ...(routingContext === 'none' ? { noRoutingContext: true } : routingContext !== undefined && { routingContext }),
      interfaceIds: interfaceIds.flatMap(expandInterfaceIds),
      asps: asps.length > 0 ? asps.map(completeAsp) : [{}],
    })),
  };
}
