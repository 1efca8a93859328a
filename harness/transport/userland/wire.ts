/** The way to one address of a peer. */
export interface Path {
  readonly host: string;
  /** Never throws: a packet that cannot be sent is a lost packet. */
  send(packet: Buffer): void;
  /** Where sending does not reveal it: finds out whether the peer's UDP port is closed, and if so calls back. */
  knock?(closed: () => void): void;
}

export interface WireRequest {
  localHost?: string;
  /** Whom to connect to; absent for a listener. */
  peer?: string;
  /** The local UDP port, in place of the usual one. */
  udpPort?: number;
}

export interface WireEvents {
  packet(bytes: Buffer, from: Path): void;
  /** The network reported an error, such as `ECONNREFUSED`. */
  trouble(code: string): void;
}

/** A socket that carries SCTP packets. It does not keep the process alive. */
export interface Wire {
  /** Whether other programs get its packets too, so that only those for our own SCTP ports may be answered. */
  readonly shared: boolean;
  readonly udpPort?: number;
  /** The way to the requested peer. */
  readonly path?: Path;
  /** Reserves an SCTP port against other processes. Gives the way to free it, or undefined if it is taken. */
  reserve(port: number): Promise<(() => void) | undefined>;
  close(): Promise<void>;
}

/** What lies below the userland stack: UDP or raw IP. Fails with a `UserError`, or a system error from routing. */
export type OpenWire = (request: WireRequest, events: WireEvents) => Promise<Wire>;
