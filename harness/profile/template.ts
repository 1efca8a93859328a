// The commented profile that `sigspec init` writes. A line that starts with "# key:" works when the "# " is removed.
import { tables, type ProtocolName } from '../codec/index.js';
import type { Role, TransportSettings } from './profile.js';

export interface TemplateChoices {
  protocol: ProtocolName;
  role: Role;
  kind: TransportSettings['kind'];
  host: string;
  port?: number | undefined;
  localHost?: string | undefined;
}

/** A key, a remark on it, or both. */
type Line = string | readonly [setting: string, remark: string] | false;

function layOut(lines: readonly Line[]): string {
  return lines
    .filter((line) => line !== false)
    .map((line) => (typeof line === 'string' ? line : `${line[0].padEnd(33)} # ${line[1]}`))
    .join('\n');
}

/** An IPv6 address may end in a colon, which YAML would take for a key's. */
function address(host: string): string {
  return host.includes(':') ? `"${host}"` : host;
}

function transport({ protocol, role, kind, host, port, localHost }: TemplateChoices): Line[] {
  const listens = role === 'asp';
  // Where sigspec listens for a SUT on this machine, nobody else needs to reach it.
  const local = localHost ?? (listens && /^(127\.|::1$|localhost$)/.test(host) ? host : undefined);
  return [
    'transport:',
    '  # The kinds are',
    "  #   sctp      the kernel's SCTP where it has one, else userland over raw IP (needs root)",
    '  #   sctp-udp  SCTP over UDP (RFC 6951), with no privilege',
    '  #   tcp       with no privilege, and no streams to judge',
    `  kind: ${kind}`,
    [`  host: ${address(host)}`, "the SUT's address; a list for multi-homing"],
    [`  port: ${port ?? tables[protocol].port}`, `where ${listens ? 'sigspec' : 'the SUT'} listens`],
    [local ? `  localHost: ${address(local)}` : '  # localHost: 127.0.0.1', "sigspec's address"],
    [`  # listen: ${!listens}`, listens ? 'if the SUT listens' : 'if the SUT connects to sigspec'],
    ['  # udpPort: 9899', 'for sctp-udp'],
  ];
}

function server({ protocol }: TemplateChoices, number: number, mode: string, ids: readonly number[]): Line[] {
  const remarked = (setting: string, remark: string): Line => (number === 1 ? [setting, remark] : setting);
  return [
    protocol === 'm2ua'
      ? remarked(`  - interfaceIds: [${2 * number - 1}, ${2 * number}]`, 'integers, ranges (1-4) or text')
      : remarked(`  - routingContext: ${10 * number}`, '"none" if the AS has none'),
    remarked(`    trafficMode: ${mode}`, 'override, loadshare or broadcast'),
    protocol !== 'm2ua' && remarked(`    pointCode: 0.${number}.0`, 'traffic for this point code goes to this AS'),
    protocol === 'sua' && remarked('    # ssn: 8', 'and for this subsystem only'),
    remarked(`    asps: [${ids.map((id) => `{ id: ${id} }`).join(', ')}]`, 'each has an id, a localPort or both'),
  ];
}

function servers(choices: TemplateChoices): Line[] {
  if (choices.role !== 'sgp') {
    return [
      '# The Application Server, as the SUT is provisioned with it.',
      'applicationServers:',
      ...server(choices, 1, 'override', [1]),
    ];
  }
  return [
    '# The Application Servers that the SUT is provisioned with. sigspec plays their ASPs.',
    '# A case that needs a traffic mode or more ASPs than stand here is skipped.',
    'applicationServers:',
    ...server(choices, 1, 'override', [1, 2]),
    ...server(choices, 2, 'loadshare', [3, 4]),
    ...server(choices, 3, 'broadcast', [5, 6]),
  ];
}

/** The text of a profile to start from. */
export function profileTemplate(choices: TemplateChoices): string {
  const { protocol, role } = choices;
  const routed = protocol !== 'm2ua';
  return layOut([
    '# A sigspec profile: it describes the system under test (SUT).',
    '# Only protocol, role and transport are required. docs/profiles.md has every key.',
    'version: 1',
    [`name: My ${protocol.toUpperCase()} ${role.toUpperCase()}`, 'what reports call the SUT'],
    [`protocol: ${protocol}`, 'm2ua, m3ua or sua'],
    [`role: ${role}`, `the SUT's role: ${routed ? 'sgp, asp or ipsp' : 'sgp or asp'}`],
    ['# lab: true', 'allows fuzzing off loopback; never on live signalling'],
    '',
    ...transport(choices),
    '',
    routed && ['pointCodeFormat: itu', 'itu (3-8-3) or ansi (8-8-8)'],
    routed && ['pointCode: 0.0.1', "the SUT's own"],
    routed && '',
    ...servers(choices),
    '',
    '# What the SUT claims. The cases about an option run only if it is claimed.',
    'features:',
    ['  # registration: true', `dynamic registration of ${routed ? 'routing' : 'link'} keys`],
    routed && role === 'sgp' && ['  # relay: true', 'it routes traffic between its ASes'],
    ['  # heartbeat: true', 'it sends a heartbeat every timers.beat'],
    role !== 'sgp' && ['  # retransmission: true', 'it repeats requests after T(ack); or list some: [up, active]'],
    role !== 'asp' && ['  # upWhileBlocked: true', 'a locked-out ASP may come up, and not go active'],
    role === 'asp' &&
      protocol !== 'm2ua' && ['  # audit: true', 'it audits unavailable destinations every timers.audit'],
    role === 'asp' &&
      protocol !== 'm2ua' && ['  # severalGateways: true', 'it keeps two associations, as if with two gateways'],
    role === 'ipsp' && ['  # doubleExchange: true', 'false for single exchange; without it, either will do'],
    role === 'ipsp' && ['  # initiates: true', 'it sends ASP Up and ASP Active without being told to'],
    '',
    "# The SUT's provisioned timers. It is held to one that stands here; sigspec measures the others.",
    'timers:',
    role !== 'asp' && ['  # recovery: 2s', 'T(r)'],
    role !== 'sgp' && ['  # ack: 2s', 'T(ack)'],
    ['  # beat: 30s', 'T(beat)'],
    '',
    '# How long sigspec waits.',
    'patience:',
    ['  reply: 2s', 'for an answer'],
    ['  silence: 300ms', 'to be sure that none comes'],
    '',
    "# Shell commands that make the SUT act, run in this file's folder.",
    '# actions:',
    '#   start: ./sut.sh start',
    '#   stop: ./sut.sh stop',
    '',
  ]);
}
