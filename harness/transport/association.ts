/** One adaptation-layer message with its transport envelope. */
export interface Packet {
  bytes: Uint8Array;
  /** The SCTP stream. Absent over TCP, which has none. */
  stream?: number;
  /** The SCTP payload protocol identifier. Absent over TCP. */
  ppid?: number;
  /** It travels with SCTP's U bit, outside the order of its stream. */
  unordered?: boolean;
  /** When it came, if it had to wait for a case to take up its association. */
  at?: number;
}

export interface Closure {
  /** `framing`: a TCP peer sent a Message Length that cannot be followed, or any peer one past the size limit. */
  cause: 'local' | 'peer' | 'restart' | 'framing';
  /** With `framing`: the first octets of what could not be framed. Otherwise: those of a message left unfinished. */
  bytes?: Uint8Array;
  /** With `local`: the transport gave up because the peer flooded it (`receive`) or stopped reading (`send`). */
  overflow?: 'receive' | 'send';
}

/** What a stack knows of lost packets. The loss of the peer's latest message shows only when another follows it. */
export interface PathState {
  /** A TSN of the peer's is missing, or our data is unacknowledged. */
  recovering: boolean;
  /** Grows with each sign of a loss in either direction: a retransmission, a gap or a duplicate. */
  losses: number;
}

export interface AssociationHandlers {
  packet(packet: Packet): void;
  /** Called exactly once, after the last packet. */
  closed(closure: Closure): void;
}

/** An SCTP association, or a TCP connection that stands in for one. */
export interface Association {
  /** How many outbound streams were negotiated; 0 over TCP. */
  readonly streams: number;
  readonly localPort: number;
  readonly remoteHost: string;
  readonly remotePort: number;
  /** Starts delivery. Whatever arrived earlier is delivered first, and never from inside this call or `send`. */
  attach(handlers: AssociationHandlers): void;
  /** Sends the octets as they are, valid or not. Never throws; does nothing once closed. */
  send(packet: Packet): void;
  /** Graceful shutdown, aborted if the peer does not follow. Resolves when the local port can be used again. */
  close(): Promise<void>;
  /** SCTP ABORT or TCP RST. Resolves when the local port can be used again. */
  abort(): Promise<void>;
  /**
   * Forgets the association without telling the peer, so that the next one from the same port is an SCTP
   * restart to it. Absent where the stack cannot do that.
   */
  vanish?(): Promise<void>;
  /** Absent where the stack cannot tell. */
  path?(): PathState;
}

export interface ConnectOptions {
  /** The peer's addresses: more than one means multi-homing. */
  hosts: readonly string[];
  port: number;
  localHosts?: readonly string[];
  localPort?: number;
  timeoutMs: number;
  /** The most streams to offer in each direction, if fewer than usual. */
  streams?: number;
}

export interface ListenOptions {
  hosts: readonly string[];
  /** 0 picks a free port. */
  port: number;
  /**
   * The most streams to offer the next association in each direction, if fewer than usual. It may be asked at any time
   * and more than once, so it has no side effects.
   */
  streams?(): number | undefined;
}

export interface Listener {
  readonly port: number;
  /** Stops accepting and aborts the associations that are still open. */
  close(): Promise<void>;
}

/** A way to make associations. Local problems (privilege, an address in use) are thrown as `UserError`. */
export interface Transport {
  /** For reports: "TCP", "kernel SCTP", … */
  readonly description: string;
  /** Rejects with `ConnectError` when the peer refuses or does not answer. */
  connect(options: ConnectOptions): Promise<Association>;
  listen(options: ListenOptions, accept: (association: Association) => void): Promise<Listener>;
  /** Releases every socket and timer, so that the process can end. */
  close(): Promise<void>;
}

/** The peer refused an association or did not answer. */
export class ConnectError extends Error {
  override readonly name: string = 'ConnectError';

  constructor(
    message: string,
    readonly reason: 'refused' | 'timeout' | 'unreachable',
  ) {
    super(message);
  }
}
