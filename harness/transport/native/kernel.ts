import { isIPv6 } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../../support/errors.js';
import type { Association, ConnectOptions, Listener, ListenOptions, Transport } from '../association.js';
import { AssociationSet } from '../base.js';
import { MAX_ASSOCIATIONS, SHUTDOWN_MS } from '../limits.js';
import { bindProblem, connectProblem } from '../problems.js';
import { resolveHosts } from '../resolve.js';
import { abortSocket, KernelAssociation } from './kernel-association.js';
import { bindAll, connectAll, localPortOf, offerStreams, openSctpSocket, pendingError } from './kernel-socket.js';
import { AF_INET, AF_INET6, libc, SOCK_FLAGS, Watcher } from './libc.js';
import { fromSockaddr, SOCKADDR_OCTETS } from './sockaddr.js';

const RETRY_MS = 5;
/** The kernel answers an INIT without asking, so a listener looks this often at how many streams it is to offer. */
const OFFER_MS = 10;

/** A socket that can reach `peers`, bound to `hosts` or else to every address. */
function boundSocket(hosts: readonly string[], port: number, peers: readonly string[] = []): Watcher {
  const ipv6 = [...hosts, ...peers].some((host) => isIPv6(host));
  const fd = openSctpSocket(ipv6 ? AF_INET6 : AF_INET);
  if (typeof fd === 'string') throw bindProblem(fd, 'SCTP', hosts, port);
  const bound = bindAll(fd, hosts.length > 0 ? hosts : [ipv6 ? '::' : '0.0.0.0'], port);
  if (typeof bound === 'number') return new Watcher(fd);
  libc.close(fd);
  throw bindProblem(bound, 'SCTP', hosts, port);
}

class KernelTransport implements Transport {
  readonly description: string = 'kernel SCTP';
  private readonly associations: AssociationSet = new AssociationSet();
  private readonly listeners: Set<Listener> = new Set();
  private readonly handshakes: Set<(code: string) => void> = new Set();

  async connect(options: ConnectOptions): Promise<Association> {
    const { port, localPort = 0, timeoutMs } = options;
    const hosts = await resolveHosts(options.hosts, options.localHosts?.[0]);
    const localHosts = await resolveHosts(options.localHosts, hosts[0]);
    // The kernel may still be ending the last association between these ports.
    for (const patience = performance.now() + Math.min(timeoutMs, SHUTDOWN_MS); ; await sleep(RETRY_MS)) {
      const socket = boundSocket(localHosts, localPort, hosts);
      offerStreams(socket.fd, options.streams);
      const started = connectAll(socket.fd, hosts, port);
      if (typeof started === 'number' || started === 'EINPROGRESS') return this.handshake(socket, hosts, options);
      socket.close();
      if (started !== 'EADDRNOTAVAIL') throw connectProblem(started, options);
      if (performance.now() > patience) throw bindProblem('EADDRINUSE', 'SCTP', localHosts, localPort);
    }
  }

  private handshake(socket: Watcher, [host = '']: string[], options: ConnectOptions): Promise<Association> {
    return new Promise((resolve, reject) => {
      const settle = (error: string | undefined): void => {
        clearTimeout(timer);
        this.handshakes.delete(settle);
        if (error) {
          abortSocket(socket);
          return reject(connectProblem(error, options));
        }
        const association = new KernelAssociation(socket, { host, port: options.port });
        this.associations.add(association);
        resolve(association);
      };
      const timer = setTimeout(settle, options.timeoutMs, 'ETIMEDOUT');
      this.handshakes.add(settle);
      // Success and failure are both notified, which makes the socket readable.
      socket.onReady = () => settle(pendingError(socket.fd));
    });
  }

  async listen(options: ListenOptions, accept: (association: Association) => void): Promise<Listener> {
    const hosts = await resolveHosts(options.hosts);
    const server = boundSocket(hosts, options.port);
    const offer = (): void => void (server.open && offerStreams(server.fd, options.streams?.()));
    offer();
    const listening = libc.listen(server.fd, MAX_ASSOCIATIONS);
    if (typeof listening === 'string') {
      server.close();
      throw bindProblem(listening, 'SCTP', hosts, options.port);
    }
    const offering = options.streams && setInterval(offer, OFFER_MS);
    const accepted = new AssociationSet();
    const admit = (socket: Watcher, peer: { host: string; port: number }): void => {
      const association = new KernelAssociation(socket, peer, () => admit(socket, peer));
      accepted.add(association);
      void association.ended.then(offer);
      // Deferred, so that it follows the closure of an association that this one restarts.
      void Promise.resolve(association).then(accept);
    };
    server.onReady = () => {
      const sockaddr = Buffer.alloc(SOCKADDR_OCTETS);
      const fd = libc.accept4(server.fd, sockaddr, Uint32Array.of(sockaddr.length), SOCK_FLAGS);
      if (typeof fd === 'string') return;
      if (accepted.size < MAX_ASSOCIATIONS) admit(new Watcher(fd), fromSockaddr(sockaddr));
      else abortSocket(new Watcher(fd));
    };
    const listener: Listener = {
      port: localPortOf(server.fd),
      close: async () => {
        this.listeners.delete(listener);
        clearInterval(offering);
        server.close();
        await accepted.abortAll();
      },
    };
    this.listeners.add(listener);
    return listener;
  }

  async close(): Promise<void> {
    for (const settle of this.handshakes) settle('ECANCELED');
    await Promise.all([...[...this.listeners].map((listener) => listener.close()), this.associations.abortAll()]);
  }
}

/** Whether the kernel has SCTP. Asking loads its module, where that is allowed. */
export function hasKernelSctp(): boolean {
  const fd = openSctpSocket(AF_INET);
  if (typeof fd === 'number') libc.close(fd);
  return typeof fd === 'number';
}

/** The kernel's SCTP, with IPv6 and multi-homing. */
export function createKernelTransport(): Transport {
  if (hasKernelSctp()) return new KernelTransport();
  throw new UserError(
    'This kernel has no SCTP. Load it with "sudo modprobe sctp", or set transport.stack to "auto" and run as root.',
  );
}
