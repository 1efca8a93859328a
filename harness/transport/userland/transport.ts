import { isIPv6 } from 'node:net';
import { UserError } from '../../support/errors.js';
import { ConnectError } from '../association.js';
import type { Association, ConnectOptions, Listener, ListenOptions, Transport } from '../association.js';
import { AssociationSet } from '../base.js';
import { bindProblem, codeOf, connectProblem, place } from '../problems.js';
import { resolveOnly } from '../resolve.js';
import { UserlandAssociation } from './association.js';
import { openHub, type Claim, type Hub } from './hub.js';
import type { OpenWire, WireRequest } from './wire.js';

/** The peer still holds an association from this SCTP port, and lets only its UDP port restart it. */
interface Stale {
  udpPort: number;
}

/** SCTP inside this process, over whichever wire it is given. IPv4 only, and one address for each side. */
export class UserlandTransport implements Transport {
  private readonly hubs: Map<string, Promise<Hub>> = new Map();
  private readonly associations: AssociationSet = new AssociationSet();
  private readonly listeners: Set<Listener> = new Set();
  private readonly handshakes: Set<(code: string) => void> = new Set();
  /** The UDP ports taken over from an earlier run, by SCTP port. */
  private readonly inherited: Map<number | undefined, number> = new Map();

  constructor(
    readonly description: string,
    private readonly openWire: OpenWire,
  ) {}

  async connect(options: ConnectOptions): Promise<Association> {
    const peer = (await this.address(options.hosts)) ?? '127.0.0.1';
    const localHost = await this.address(options.localHosts);
    const first = await this.attempt({ localHost, peer, udpPort: this.inherited.get(options.localPort) }, options);
    if (first instanceof UserlandAssociation) return first;
    // A killed run left that association behind. Its UDP port is free now, unless the run still lives.
    const second = first.udpPort ? await this.attempt({ localHost, peer, udpPort: first.udpPort }, options) : first;
    if (second instanceof UserlandAssociation) {
      this.inherited.set(options.localPort, first.udpPort);
      return second;
    }
    throw new ConnectError(
      `${place(options.hosts, options.port)} still holds an association from port ${options.localPort} that used ` +
        'another encapsulation. Restart the SUT, or wait until it drops that association.',
      'refused',
    );
  }

  private async attempt(request: WireRequest, options: ConnectOptions): Promise<UserlandAssociation | Stale> {
    const hub = await this.hub(request).catch((thrown: unknown) => {
      throw thrown instanceof UserError ? thrown : connectProblem(codeOf(thrown), options);
    });
    const { endpoint, free } = await this.claim(hub, request, options.localPort);
    return new Promise((resolve, reject) => {
      if (!hub.wire.path) throw new Error('A wire to a peer has a path.');
      const tcb = endpoint.create(hub.wire.path, options.port, options.streams);
      let cause = 'ECONNREFUSED';
      const fail = (code: string): void => {
        cause = code;
        // Once the peer has answered it may think the association established.
        tcb.abort({ cause: 'local' });
      };
      const timer = setTimeout(fail, options.timeoutMs, 'ETIMEDOUT');
      this.handshakes.add((endpoint.trouble = fail));
      tcb.changed = () => {
        if (!tcb.established && !tcb.closure) return;
        clearTimeout(timer);
        this.handshakes.delete(fail);
        endpoint.trouble = undefined;
        if (tcb.established) {
          const association = new UserlandAssociation(tcb, free);
          this.associations.add(association);
          resolve(association);
          return tcb.changed();
        }
        free();
        const udpPort = tcb.encapsulationPorts.find((port) => port !== (hub.wire.udpPort ?? 0));
        if (udpPort === undefined) reject(connectProblem(cause, options));
        else resolve({ udpPort: hub.wire.udpPort === undefined ? 0 : udpPort });
      };
      tcb.init();
    });
  }

  async listen({ hosts, port, streams }: ListenOptions, accept: (association: Association) => void): Promise<Listener> {
    const request = { localHost: await this.address(hosts) };
    const hub = await this.hub(request);
    const { endpoint, free } = await this.claim(hub, request, port);
    const accepted = new AssociationSet();
    endpoint.service = {
      streams,
      accept(tcb) {
        const association = new UserlandAssociation(tcb);
        accepted.add(association);
        // Deferred, so that it follows the closure of an association that this one restarts.
        void Promise.resolve(association).then(accept);
      },
    };
    const keepAlive = setInterval(() => undefined, 2 ** 30);
    const listener: Listener = {
      port: endpoint.localPort,
      close: async () => {
        if (!this.listeners.delete(listener)) return;
        clearInterval(keepAlive);
        endpoint.service = undefined;
        await accepted.abortAll();
        free();
        if (hub.idle && this.hubs.delete(JSON.stringify(request))) await hub.wire.close();
      },
    };
    this.listeners.add(listener);
    return listener;
  }

  async close(): Promise<void> {
    for (const fail of this.handshakes) fail('ECANCELED');
    await Promise.all([...[...this.listeners].map((listener) => listener.close()), this.associations.abortAll()]);
    const hubs = [...this.hubs.values()];
    this.hubs.clear();
    await Promise.allSettled(hubs.map(async (hub) => (await hub).wire.close()));
  }

  private hub(request: WireRequest): Promise<Hub> {
    const key = JSON.stringify(request);
    const known = this.hubs.get(key);
    if (known) return known;
    const hub = openHub(this.openWire, request);
    this.hubs.set(key, hub);
    hub.catch(() => this.hubs.delete(key));
    return hub;
  }

  private async claim(hub: Hub, { localHost }: WireRequest, port: number | undefined): Promise<Claim> {
    const claim = await hub.claim(port);
    if (!claim) throw bindProblem('EADDRINUSE', 'SCTP', localHost ? [localHost] : [], port);
    return claim;
  }

  private async address(hosts: readonly string[] | undefined): Promise<string | undefined> {
    const address = await resolveOnly(hosts, this.description);
    if (address && isIPv6(address)) {
      throw new UserError(
        `${this.description} cannot use the IPv6 address ${address}. ` +
          'Give an IPv4 address, or use transport.kind "sctp" on a kernel that has SCTP.',
      );
    }
    return address;
  }
}
