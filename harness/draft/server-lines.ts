import { TrafficMode, type ProtocolName } from '../codec/index.js';
import { MAX_INTERFACE_IDS } from '../profile/notation.js';
import type { Role } from '../profile/profile.js';
import type { Key } from '../reference/state.js';
import { plural } from '../results/outcome.js';
import { comment, guessed, seen, text, unseen, type Line } from './lines.js';
import { pointCodeOf, tallyOf, type SeenAsp, type SeenServer } from './servers.js';

export interface Setting {
  protocol: ProtocolName;
  role: Role;
  /** The ASPs open their associations, from ports that the capture shows. */
  aspsConnect: boolean;
  /** The addresses that sigspec is to have. */
  standIn: readonly string[];
  /** A point code as the profile writes it; undefined if it is too wide for any format. */
  pointCode(value: number | undefined): string | undefined;
}

const MAX_SERVERS = 256;
const MAX_ASPS = 32;
/** 0 is "not known" and 1 is SCCP management. */
const FIRST_USER_SSN = 2;

/** RFC 3331, 3.2 */
function isWritable(key: Key): boolean {
  return typeof key === 'number' || /^[ -~]{1,255}$/.test(key);
}

function interfaceList(keys: readonly Key[]): string {
  const runs: [first: number, last: number][] = [];
  for (const id of keys.filter((key) => typeof key === 'number').sort((a, b) => a - b)) {
    const run = runs.at(-1);
    if (run?.[1] === id - 1) run[1] = id;
    else runs.push([id, id]);
  }
  const integers = runs.map(([first, last]) =>
    last === first ? first : `${first}${last > first + 1 ? '-' : ', '}${last}`,
  );
  const texts = keys.filter((key) => typeof key === 'string').map((key) => `{ text: ${text(key)} }`);
  return `[${[...integers, ...texts].join(', ')}]`;
}

function keyLine({ keys, activated }: SeenServer, { protocol }: Setting): string {
  const where = activated ? 'in ASP Active or its Ack' : 'in traffic or a Notify';
  if (protocol !== 'm2ua') {
    if (keys.length > 0) return seen(`routingContext: ${keys[0]}`, where);
    return activated
      ? seen('routingContext: none', 'neither ASP Active nor any other message names one')
      : unseen('routingContext: 1', 'no message names one');
  }
  if (keys.length === 0) return unseen('interfaceIds: [1]', 'no message names one that a profile can hold');
  return seen(
    `interfaceIds: ${interfaceList(keys)}`,
    where + (keys.length > 1 ? '; that they are one AS is guessed' : ''),
  );
}

function routingKeyLines(server: SeenServer, setting: Setting): Line[] {
  const pointCode = setting.pointCode(pointCodeOf(server));
  const destinations = tallyOf(server.inbound, 'dpc').ranked.length;
  const ssn = tallyOf(server.inbound, 'ssn').ranked.find((each) => each >= FIRST_USER_SSN);
  const pointCodeLine = (): string => {
    if (!pointCode) return unseen('pointCode: 1', "the routing key's destination");
    if (destinations === 1) return seen(`pointCode: ${pointCode}`, 'the destination of the traffic to this AS');
    const why = destinations > 1 ? `the commonest of ${destinations} destinations` : 'the origin of its traffic';
    return guessed(`pointCode: ${pointCode}`, why);
  };
  return [pointCodeLine(), ssn !== undefined && guessed(`ssn: ${ssn}`, 'its traffic is for this subsystem')];
}

/** Writes ASPs so that no two claim one port, nor one identifier within an AS. */
class AspWriter {
  private readonly holders = new Map<number, SeenAsp>();

  constructor(private readonly setting: Setting) {}

  linesOf(asps: readonly SeenAsp[]): string[] {
    const ids = new Set<number | undefined>([undefined]);
    const entries = asps.slice(0, MAX_ASPS).flatMap((asp) => {
      const id = ids.has(asp.id) ? undefined : asp.id;
      ids.add(id);
      return this.entryOf(asp, id) ?? [];
    });
    if (entries.length === 0) return [unseen('asps: [{ id: 1 }]', 'no ASP Identifier, and no port of its own')];
    const more = asps.length - entries.length;
    return [
      'asps:',
      ...entries,
      ...(more > 0 ? [comment(`${plural(more, 'more ASP')} could not be listed.`, '  ')] : []),
    ];
  }

  private entryOf(asp: SeenAsp, id: number | undefined): string | undefined {
    const { aspsConnect, standIn, role } = this.setting;
    const hasPort = aspsConnect && asp.fixedPort && (this.holders.get(asp.port) ?? asp) === asp;
    if (hasPort) this.holders.set(asp.port, asp);
    const parts = [...(id === undefined ? [] : [`id: ${id}`]), ...(hasPort ? [`localPort: ${asp.port}`] : [])];
    if (parts.length === 0) return undefined;
    const remarks = [
      role !== 'asp' && !standIn.includes(asp.address) && `at ${asp.address}, which is not localHost`,
      role !== 'asp' && aspsConnect && !hasPort && `add localPort if the SUT knows it by its port (${asp.port})`,
    ];
    return seen(`  - { ${parts.join(', ')} }`, remarks.filter(Boolean).join('; '));
  }
}

/** One entry of a list. Its first line must be a setting and no comment. */
function entry(lines: readonly Line[]): string[] {
  const present = lines.filter((line) => line !== false);
  const head =
    present.find((line) => /^\w+: /.test(line)) ?? guessed('minActive: 1', 'one active ASP is enough, as is usual');
  // The remarks stay in their column.
  const indented = (prefix: string, line: string): string => prefix + line.replace(/^([^"]*?) {1,4}( # )/, '$1$2');
  return [indented('  - ', head), ...present.filter((line) => line !== head).map((line) => indented('    ', line))];
}

export function serverLines(all: readonly SeenServer[], unplaced: readonly SeenAsp[], setting: Setting): Line[] {
  const writer = new AspWriter(setting);
  let room = MAX_INTERFACE_IDS;
  const bare = { keys: [], activated: false, trafficMode: undefined, asps: [...unplaced], inbound: [], outbound: [] };
  const entries = (all.length > 0 ? all : [bare]).slice(0, MAX_SERVERS).flatMap((server) => {
    const keys = server.keys.filter(isWritable).slice(0, room);
    room -= keys.length;
    const mode = Object.entries(TrafficMode).find(([, value]) => value === server.trafficMode)?.[0];
    return entry([
      keyLine({ ...server, keys }, setting),
      mode ? seen(`trafficMode: ${mode}`) : unseen('trafficMode: override', 'override, loadshare or broadcast'),
      ...(setting.protocol === 'm2ua' ? [] : routingKeyLines(server, setting)),
      ...writer.linesOf(server.asps),
    ]);
  });
  return [
    'applicationServers:',
    ...entries,
    all.length > MAX_SERVERS && comment(`The capture shows ${all.length - MAX_SERVERS} more.`, '  '),
    all.length > 0 &&
      unplaced.length > 0 &&
      comment(`Left out: ${plural(unplaced.length, 'ASP')} that the capture shows in no provisioned AS.`, '  '),
  ];
}
