import type { Association, AssociationHandlers, Closure, Packet } from './association.js';
import { Backlogs } from './backlogs.js';
import { EVIDENCE_OCTETS, MAX_BUFFERED, MESSAGE_OVERHEAD, SHUTDOWN_MS } from './limits.js';

/** Who is at the two ends of an association. */
export type Ends = Pick<Association, 'streams' | 'localPort' | 'remoteHost' | 'remotePort'>;

/** A copy of the first octets of a message, for a closure. */
export function evidence(bytes: Uint8Array): Uint8Array {
  return new Uint8Array(bytes.subarray(0, EVIDENCE_OCTETS));
}

const backlogs = new Backlogs<BaseAssociation>();

/** What every transport's association shares: delivery in order, one closure, and a bounded wait for `attach`. */
export abstract class BaseAssociation implements Association {
  readonly streams: number;
  readonly localPort: number;
  readonly remoteHost: string;
  readonly remotePort: number;
  /** Resolves when the association has ended and its port is free. */
  readonly ended: Promise<void>;

  private resolveEnded: () => void = () => undefined;
  private handlers: AssociationHandlers | undefined;
  private early: Packet[] = [];
  private earlyOctets: number = 0;
  private closure: Closure | undefined;
  private closing: boolean = false;
  private deadline: NodeJS.Timeout | undefined;

  protected constructor(ends: Ends) {
    this.streams = ends.streams;
    this.localPort = ends.localPort;
    this.remoteHost = ends.remoteHost;
    this.remotePort = ends.remotePort;
    this.ended = new Promise((resolve) => (this.resolveEnded = resolve));
  }

  /** Hands one message to the stack. */
  protected abstract transmit(packet: Packet): void;
  /** Starts a graceful shutdown, at the end of which the subclass calls `finish`. */
  protected abstract shutDown(): void;
  /** Frees what the association holds, after an ABORT or RST if `abort` is set. Called once. */
  protected abstract release(abort: boolean): void;

  attach(handlers: AssociationHandlers): void {
    void Promise.resolve().then(() => {
      for (const packet of this.early) handlers.packet(packet);
      this.early = [];
      this.handlers = handlers;
      if (this.closure) this.announce(this.closure);
    });
  }

  send(packet: Packet): void {
    if (this.closing || this.closure || packet.bytes.length === 0) return;
    if (this.streams === 0 || (packet.stream ?? 0) < this.streams) this.transmit(packet);
    if (!this.closure) backlogs.excess(this)?.finish({ cause: 'local', overflow: 'send' }, true);
  }

  /** What the messages that wait to be sent cost in memory, in octets. */
  get backlog(): number {
    return 0;
  }

  close(): Promise<void> {
    if (!this.closing && !this.closure) {
      this.closing = true;
      this.deadline = this.limitShutdown();
      this.shutDown();
    }
    return this.ended;
  }

  abort(): Promise<void> {
    this.finish({ cause: 'local' }, true);
    return this.ended;
  }

  protected get finished(): boolean {
    return this.closure !== undefined;
  }

  /** Starts the timer that aborts a shutdown which the peer does not follow. */
  protected limitShutdown(): NodeJS.Timeout | undefined {
    return setTimeout(() => void this.abort(), SHUTDOWN_MS);
  }

  /** The octets of a message that has begun to arrive. */
  protected unfinished(): Uint8Array | undefined {
    return undefined;
  }

  protected receive(packet: Packet): void {
    if (this.closure) return;
    if (this.handlers) return this.handlers.packet(packet);
    this.early.push(packet);
    this.earlyOctets += packet.bytes.length + MESSAGE_OVERHEAD;
    if (this.earlyOctets > MAX_BUFFERED) this.finish({ cause: 'local', overflow: 'receive' }, true);
  }

  /** Ends the association. A peer that follows our shutdown is not the cause of it. */
  protected finish(closure: Closure, abort: boolean = false): void {
    if (this.closure) return;
    const partial = closure.bytes ?? this.unfinished();
    this.closure = {
      ...closure,
      cause: this.closing && closure.cause === 'peer' ? 'local' : closure.cause,
      ...(partial?.length ? { bytes: evidence(partial) } : {}),
    };
    clearTimeout(this.deadline);
    backlogs.forget(this);
    this.release(abort);
    this.announce(this.closure);
    this.resolveEnded();
  }

  /** Deferred, because `send` can end an association and handlers never run inside it. */
  private announce(closure: Closure): void {
    const handlers = this.handlers;
    if (handlers) void Promise.resolve().then(() => handlers.closed(closure));
  }
}

/** The open associations of a listener or a transport. */
export class AssociationSet {
  private readonly open: Set<BaseAssociation> = new Set();

  get size(): number {
    return this.open.size;
  }

  add(association: BaseAssociation): void {
    this.open.add(association);
    void association.ended.then(() => this.open.delete(association));
  }

  async abortAll(): Promise<void> {
    await Promise.all([...this.open].map((association) => association.abort()));
  }
}
