// Rules across the keys of a profile. They refuse only what no SUT can be.
import type { ProtocolName } from '../codec/table.js';
import { quoted } from '../support/scalars.js';
import { pathText, type Path, type Problem } from '../support/yaml-input.js';
import { MAX_INTERFACE_IDS, type InterfaceIds } from './notation.js';
import { formatOf, pointCodeProblems } from './point-codes.js';
import type { ProfileFile, ServerEntry } from './schema.js';

const FOREIGN_SERVER_KEYS: Readonly<Record<ProtocolName, Partial<Record<keyof ServerEntry, string>>>> = {
  m2ua: {
    routingContext: 'M2UA has no Routing Context: use interfaceIds',
    serviceIndicators: 'M2UA has no routing keys',
    originatingPointCodes: 'M2UA has no routing keys',
    ssn: 'M2UA has no routing keys',
  },
  m3ua: { interfaceIds: 'only M2UA has Interface Identifiers: use routingContext' },
  sua: {
    interfaceIds: 'only M2UA has Interface Identifiers: use routingContext',
    serviceIndicators: 'a SUA routing key has no Service Indicators: use ssn',
  },
};

export function expandInterfaceIds(ids: InterfaceIds): (number | string)[] {
  return typeof ids === 'string' ? [ids] : Array.from({ length: ids.last - ids.first + 1 }, (_, n) => ids.first + n);
}

/** Gives a function that reports a name which an earlier path has already. */
function unique(problems: Problem[]): (name: string, path: Path) => boolean {
  const seen = new Map<string, Path>();
  return (name, path) => {
    const earlier = seen.get(name);
    if (earlier) problems.push({ path, message: `${name} is also at ${pathText(earlier)}` });
    else seen.set(name, path);
    return !earlier;
  };
}

function protocolProblems(file: ProfileFile): Problem[] {
  const { protocol, role, networkAppearance, applicationServers = [] } = file;
  const problems: Problem[] = [];
  if (file.ownRoutingContext !== undefined && !(role === 'ipsp' && file.features.doubleExchange))
    problems.push({ path: ['ownRoutingContext'], message: 'needs role: ipsp and features.doubleExchange: true' });
  if (protocol === 'm2ua' && role === 'ipsp')
    problems.push({ path: ['role'], message: 'M2UA has no ipsp: use sgp or asp' });
  if (protocol === 'm2ua' && networkAppearance !== undefined) {
    problems.push({ path: ['networkAppearance'], message: 'M2UA has no Network Appearance' });
  }
  applicationServers.forEach((server, index) => {
    for (const [key, message] of Object.entries(FOREIGN_SERVER_KEYS[protocol])) {
      const given = [server[key as keyof ServerEntry] ?? []].flat().length > 0;
      if (given) problems.push({ path: ['applicationServers', index, key], message });
    }
  });
  return problems;
}

function identifierProblems(file: ProfileFile): Problem[] {
  const problems: Problem[] = [];
  const claim = unique(problems);
  let interfaces = 0;
  file.applicationServers?.forEach(({ routingContext, interfaceIds = [] }, index) => {
    const server = ['applicationServers', index];
    if (typeof routingContext === 'number') claim(`Routing Context ${routingContext}`, [...server, 'routingContext']);
    for (const [at, ids] of interfaceIds.entries()) {
      if (interfaces > MAX_INTERFACE_IDS) break;
      const path = [...server, 'interfaceIds', at];
      interfaces += typeof ids === 'string' ? 1 : ids.last - ids.first + 1;
      if (interfaces > MAX_INTERFACE_IDS) {
        problems.push({ path, message: `passes the limit of ${MAX_INTERFACE_IDS} Interface Identifiers in a profile` });
      } else {
        const names = expandInterfaceIds(ids).map((id) => (typeof id === 'string' ? quoted(id) : id));
        names.every((name) => claim(`Interface Identifier ${name}`, path));
      }
    }
  });
  const format = formatOf(file);
  file.destinations.forEach(({ pointCode, ssn }, index) => {
    const name = `point code ${pointCode[format] ?? pointCode.text}${ssn === undefined ? '' : ` with SSN ${ssn}`}`;
    claim(name, ['destinations', index]);
  });
  return problems;
}

function aspProblems({ applicationServers = [] }: ProfileFile): Problem[] {
  const problems: Problem[] = [];
  const idOfPort = new Map<number, number>();
  applicationServers.forEach(({ asps = [], minActive, trafficMode }, index) => {
    const server = ['applicationServers', index];
    // An ASP Identifier has to be unique only among the ASPs of one AS.
    const claim = unique(problems);
    asps.forEach(({ id, localPort }, at) => {
      const path = [...server, 'asps', at];
      if (id === undefined && localPort === undefined)
        problems.push({ path, message: 'needs an id, a localPort or both' });
      if (id !== undefined && !claim(`ASP Identifier ${id}`, path)) return;
      if (localPort === undefined || !claim(`port ${localPort}`, path) || id === undefined) return;
      const other = idOfPort.get(localPort) ?? id;
      if (other !== id)
        problems.push({ path, message: `the ASP on port ${localPort} has id ${other} in an earlier AS` });
      idOfPort.set(localPort, other);
    });
    const path = [...server, 'minActive'];
    if (minActive > 1 && trafficMode === 'override') {
      problems.push({ path, message: 'an override AS has one active ASP at a time' });
    } else if (minActive > Math.max(1, asps.length)) {
      problems.push({ path, message: `is ${minActive}, and asps lists only ${asps.length}` });
    }
  });
  return problems;
}

function transportProblems({ transport }: ProfileFile): Problem[] {
  const problems: Problem[] = [];
  if (transport.host.length === 0) problems.push({ path: ['transport', 'host'], message: 'lists no address' });
  if (transport.kind === 'sctp-udp' && transport.stack === 'kernel') {
    problems.push({ path: ['transport', 'stack'], message: 'sctp-udp runs on the userland stack only' });
  }
  return problems;
}

function timerProblems({ timers: { ta, audit } }: ProfileFile): Problem[] {
  return ta && audit && ta !== audit
    ? [{ path: ['timers', 'ta'], message: 'is another name for audit: keep one' }]
    : [];
}

export function crossCheck(file: ProfileFile): Problem[] {
  const checks = [
    protocolProblems,
    transportProblems,
    pointCodeProblems,
    identifierProblems,
    aspProblems,
    timerProblems,
  ];
  return checks.flatMap((check) => check(file));
}
