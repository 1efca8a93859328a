import { copyBytes } from '../support/bytes.js';
import { UserError } from '../support/errors.js';
import { ConnectError } from './association.js';
import type { Association, Closure, ConnectOptions, Listener, ListenOptions } from './association.js';
import type { Packet, Transport } from './association.js';
import { AssociationSet, BaseAssociation, type Ends } from './base.js';
import { MAX_MESSAGE } from './limits.js';

const FIRST_EPHEMERAL_PORT = 49152;
const LAST_PORT = 65535;
const RESOLVED = Promise.resolve();

/** What is on its way. It keeps its order, which is all the wire there is. */
class Wire {
  private tasks: (() => void)[] = [];

  /** Runs `task` in a microtask, which it shares with the rest of its burst. */
  later(task: () => void): void {
    if (this.tasks.push(task) === 1) void RESOLVED.then(this.deliver);
  }

  private readonly deliver = (): void => {
    const { tasks } = this;
    this.tasks = [];
    for (const task of tasks) task();
  };
}

class MemoryAssociation extends BaseAssociation {
  peer: MemoryAssociation | undefined;
  readonly vanish?: () => Promise<void>;

  constructor(
    ends: Ends,
    private readonly wire: Wire,
    private readonly freePort: () => void,
  ) {
    super(ends);
    if (ends.streams === 0) return;
    this.vanish = () => {
      this.finish({ cause: 'local' });
      return this.ended;
    };
  }

  /** Ends this side once what is already on its way has arrived. */
  endLater(closure: Closure): void {
    this.wire.later(() => this.finish(closure));
  }

  protected transmit({ bytes, stream = 0, ppid = 0, unordered }: Packet): void {
    const copy = copyBytes(bytes);
    const packet: Packet = this.streams === 0 ? { bytes: copy } : { bytes: copy, stream, ppid };
    if (unordered && this.streams > 0) packet.unordered = true;
    this.wire.later(() => this.peer?.arrive(packet));
  }

  private arrive(packet: Packet): void {
    if (packet.bytes.length > MAX_MESSAGE) this.finish({ cause: 'framing', bytes: packet.bytes }, true);
    else this.receive(packet);
  }

  protected shutDown(): void {
    // Two steps, so that the answers to what was sent before the shutdown still arrive.
    this.wire.later(() => {
      this.peer?.finish({ cause: 'peer' });
      this.endLater({ cause: 'local' });
    });
  }

  protected override limitShutdown(): undefined {
    return undefined;
  }

  protected release(abort: boolean): void {
    this.freePort();
    if (abort) this.peer?.endLater({ cause: 'peer' });
  }
}

interface Service {
  accept(association: Association): void;
  streams: ListenOptions['streams'];
  /** The listener's side of each association, by the port it came from. */
  accepted: Map<number, MemoryAssociation>;
}

class MemoryTransport implements Transport {
  readonly description: string = 'memory';
  private readonly services: Map<number, Service> = new Map();
  private readonly connectedPorts: Set<number> = new Set();
  private readonly associations: AssociationSet = new AssociationSet();
  private readonly wire: Wire = new Wire();
  private nextPort: number = FIRST_EPHEMERAL_PORT;

  constructor(private readonly streams: number) {}

  async connect({ hosts, port, localHosts, localPort: wanted, streams: most }: ConnectOptions): Promise<Association> {
    // Lets the end of an earlier association from this port reach the listener first.
    await Promise.resolve();
    const old = wanted ? this.services.get(port)?.accepted.get(wanted) : undefined;
    if (old && !this.connectedPorts.has(old.remotePort)) {
      old.endLater({ cause: 'restart' });
      await old.ended;
    }
    const localPort = this.choosePort(wanted);
    const service = this.services.get(port);
    if (!service) throw new ConnectError(`Nothing listens on port ${port}.`, 'refused');

    const { wire } = this;
    const streams = Math.min(this.streams, Math.max(1, Math.min(most ?? Infinity, service.streams?.() ?? Infinity)));
    const near = new MemoryAssociation(
      { streams, localPort, remoteHost: hosts[0] ?? '127.0.0.1', remotePort: port },
      wire,
      () => this.connectedPorts.delete(localPort),
    );
    const far = new MemoryAssociation(
      { streams, localPort: port, remoteHost: localHosts?.[0] ?? '127.0.0.1', remotePort: localPort },
      wire,
      () => service.accepted.get(localPort) === far && service.accepted.delete(localPort),
    );
    near.peer = far;
    far.peer = near;
    this.connectedPorts.add(localPort);
    service.accepted.set(localPort, far);
    this.associations.add(near);
    this.associations.add(far);
    service.accept(far);
    return near;
  }

  async listen(options: ListenOptions, accept: (association: Association) => void): Promise<Listener> {
    const port = this.choosePort(options.port);
    const service: Service = { accept, streams: options.streams, accepted: new Map() };
    this.services.set(port, service);
    return {
      port,
      close: async () => {
        if (this.services.get(port) === service) this.services.delete(port);
        await Promise.all([...service.accepted.values()].map((association) => association.abort()));
      },
    };
  }

  async close(): Promise<void> {
    this.services.clear();
    await this.associations.abortAll();
  }

  private choosePort(wanted: number | undefined): number {
    const taken = (port: number): boolean => this.connectedPorts.has(port) || this.services.has(port);
    if (wanted) {
      if (taken(wanted)) throw new UserError(`Port ${wanted} is in use.`);
      return wanted;
    }
    for (let tried = FIRST_EPHEMERAL_PORT; tried <= LAST_PORT; tried++) {
      const port = this.nextPort;
      this.nextPort = port === LAST_PORT ? FIRST_EPHEMERAL_PORT : port + 1;
      if (!taken(port)) return port;
    }
    throw new UserError('Every port is in use.');
  }
}

/**
 * A network inside the process, driven by microtasks alone so that it runs under a virtual clock. It has one host.
 * With `streams: 0` its packets have no stream and no payload protocol identifier, as over TCP.
 */
export function createMemoryTransport(options: { streams?: number } = {}): Transport {
  return new MemoryTransport(options.streams ?? 16);
}
