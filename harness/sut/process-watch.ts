// Finds the process behind a SUT on this machine, as `ss -p` does, so that its end shows whoever restarts it.
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import type { TransportSettings } from '../profile/profile.js';
import { isLoopback } from '../profile/addresses.js';

const TCP_LISTEN = '0A';

/** Other users' processes, ones that have just ended, and systems without /proc all read as nothing. */
function orElse<T>(read: () => T, otherwise: T): T {
  try {
    return read();
  } catch {
    return otherwise;
  }
}

interface Socket {
  local: number;
  remote: number;
  listening: boolean;
  inode: string;
}

function socketsOf(protocol: 'tcp' | 'udp'): Socket[] {
  const portOf = (address: string): number => parseInt(address.split(':')[1] ?? '', 16);
  return [protocol, `${protocol}6`]
    .flatMap((name) => orElse(() => readFileSync(`/proc/net/${name}`, 'latin1').trim().split('\n').slice(1), []))
    .map((line) => {
      const [, local = '', remote = '', state, , , , , , inode = ''] = line.trim().split(/\s+/);
      return { local: portOf(local), remote: portOf(remote), listening: state === TCP_LISTEN, inode };
    });
}

function ownersOf(sockets: readonly Socket[]): string[] {
  const links = new Set(sockets.map(({ inode }) => `socket:[${inode}]`));
  const holds = (pid: string): boolean =>
    orElse(() => readdirSync(`/proc/${pid}/fd`), []).some((fd) =>
      links.has(orElse(() => readlinkSync(`/proc/${pid}/fd/${fd}`), '')),
    );
  const pids = links.size > 0 ? orElse(() => readdirSync('/proc'), []) : [];
  return pids.filter((pid) => /^\d+$/.test(pid) && holds(pid));
}

function hasEnded(pid: string): boolean {
  const stat = orElse(() => readFileSync(`/proc/${pid}/stat`, 'latin1'), '');
  return stat === '' || 'ZX'.includes(stat.charAt(stat.lastIndexOf(')') + 2));
}

/**
 * Gives the way to tell that every process which holds the SUT's socket has ended; undefined if none is found.
 * @param remotePort the SUT's port on an association that is open
 */
export function watchProcess(transport: TransportSettings, remotePort: number): (() => boolean) | undefined {
  const { kind, hosts, listen, port, udpPort, localUdpPort } = transport;
  if (kind === 'sctp' || !hosts.every(isLoopback)) return undefined;
  const isSuts = ({ local, remote, listening }: Socket): boolean => {
    if (kind === 'tcp') return listen ? local === remotePort && remote === port : local === port && listening;
    return listen ? remote === udpPort || local === localUdpPort : local === udpPort;
  };
  const pids = ownersOf(socketsOf(kind === 'tcp' ? 'tcp' : 'udp').filter(isSuts));
  return pids.length > 0 ? () => pids.every(hasEnded) : undefined;
}
