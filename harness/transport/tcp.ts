import { createServer, Socket, type AddressInfo } from 'node:net';
import { copyBytes } from '../support/bytes.js';
import type { Association, ConnectOptions, Listener, ListenOptions, Packet, Transport } from './association.js';
import { AssociationSet, BaseAssociation } from './base.js';
import { Framer } from './framer.js';
import { MAX_ASSOCIATIONS, MESSAGE_OVERHEAD, MESSAGES_PER_TURN } from './limits.js';
import { bindProblem, codeOf, connectProblem } from './problems.js';
import { resolveOnly } from './resolve.js';

const MAX_GATHERED = 16 * 1024;

class TcpAssociation extends BaseAssociation {
  private readonly framer: Framer = new Framer();
  private sinceRest: number = 0;
  private unwritten: number = 0;
  /** While the messages of one read are delivered: what they draw in reply, to go out in one write. */
  private replies: Uint8Array[] | undefined;
  private repliedOctets: number = 0;

  constructor(private readonly socket: Socket) {
    super({
      streams: 0,
      localPort: socket.localPort ?? 0,
      remoteHost: socket.remoteAddress ?? '',
      remotePort: socket.remotePort ?? 0,
    });
    socket.setNoDelay(true);
    socket.on('data', (chunk: Buffer) => this.read(chunk));
    socket.on('end', () => this.finish({ cause: 'peer' }));
    // An error is always followed by `close`.
    socket.on('error', () => undefined);
    socket.on('close', () => this.finish({ cause: 'peer' }));
  }

  private read(chunk: Buffer): void {
    this.framer.push(chunk);
    this.replies = [];
    try {
      this.deliver();
    } finally {
      this.flush();
    }
    if (this.finished || this.sinceRest < MESSAGES_PER_TURN) return;
    this.sinceRest = 0;
    this.socket.pause();
    setImmediate(() => this.socket.resume());
  }

  private deliver(): void {
    while (!this.finished) {
      const bytes = this.framer.next();
      if (bytes === 'more') break;
      if (bytes === 'lost') return this.finish({ cause: 'framing' });
      this.sinceRest++;
      this.receive({ bytes });
    }
  }

  private flush(): void {
    const { replies } = this;
    this.replies = undefined;
    this.repliedOctets = 0;
    if (replies?.length) this.write(Buffer.concat(replies));
  }

  protected override unfinished(): Uint8Array | undefined {
    const { pending } = this.framer;
    // Whole messages that a local abort leaves undelivered are not the peer's fault.
    return typeof this.framer.next() === 'string' ? pending : undefined;
  }

  protected transmit({ bytes }: Packet): void {
    if (!this.replies) return this.write(Buffer.from(bytes));
    this.replies.push(copyBytes(bytes));
    this.repliedOctets += bytes.length;
    if (this.repliedOctets >= MAX_GATHERED) this.flush();
  }

  private write(octets: Buffer): void {
    this.socket.write(octets);
    const { writableLength } = this.socket;
    this.unwritten = writableLength === 0 ? 0 : Math.min(this.unwritten + 1, writableLength / octets.length);
  }

  override get backlog(): number {
    const { writableLength } = this.socket;
    return writableLength === 0 ? 0 : writableLength + this.unwritten * MESSAGE_OVERHEAD;
  }

  protected shutDown(): void {
    this.flush();
    this.socket.end();
  }

  protected release(abort: boolean): void {
    this.flush();
    // libuv refuses a reset while a shutdown is under way, and would then leave the socket open.
    const shuttingDown = this.socket.writableEnded && !this.socket.writableFinished && this.socket.writableLength === 0;
    if (abort && !shuttingDown && !this.socket.destroyed) this.socket.resetAndDestroy();
    else this.socket.destroy();
  }
}

class TcpTransport implements Transport {
  readonly description: string = 'TCP';
  private readonly associations: AssociationSet = new AssociationSet();
  private readonly listeners: Set<Listener> = new Set();
  private readonly connecting: Set<Socket> = new Set();

  async connect(options: ConnectOptions): Promise<Association> {
    const host = await resolveOnly(options.hosts, 'TCP', options.localHosts?.[0]);
    const localAddress = await resolveOnly(options.localHosts, 'TCP', host);
    const { port, localPort, timeoutMs } = options;
    const socket = new Socket();
    this.connecting.add(socket);
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => socket.destroy(new Error('ETIMEDOUT')), timeoutMs);
      const settle = (): void => {
        clearTimeout(timer);
        this.connecting.delete(socket);
        socket.off('error', fail);
      };
      const fail = (error: NodeJS.ErrnoException): void => {
        settle();
        // `connect` gives EADDRNOTAVAIL when the same pair of ports is already connected.
        const taken = error.syscall === 'connect' && error.code === 'EADDRNOTAVAIL' && Boolean(localPort);
        const code = taken ? 'EADDRINUSE' : codeOf(error);
        if (error.syscall !== 'bind' && code !== 'EADDRINUSE') reject(connectProblem(code, options));
        else reject(bindProblem(code, 'TCP', options.localHosts ?? [], localPort));
      };
      socket.on('error', fail);
      socket.connect({ host, port, localAddress, localPort }, () => {
        settle();
        // With nobody listening, TCP can connect an ephemeral port to itself.
        if (socket.localPort === port && socket.localAddress === socket.remoteAddress) {
          socket.resetAndDestroy();
          return reject(connectProblem('ECONNREFUSED', options));
        }
        const association = new TcpAssociation(socket);
        this.associations.add(association);
        resolve(association);
      });
    });
  }

  async listen({ hosts, port }: ListenOptions, accept: (association: Association) => void): Promise<Listener> {
    const host = (await resolveOnly(hosts, 'TCP')) ?? '0.0.0.0';
    const accepted = new AssociationSet();
    const server = createServer((socket) => {
      const association = new TcpAssociation(socket);
      // A connection that was reset before it was accepted has no remote port.
      if (accepted.size >= MAX_ASSOCIATIONS || association.remotePort === 0) return void association.abort();
      accepted.add(association);
      accept(association);
    });
    await new Promise<void>((resolve, reject) => {
      server.on('error', (error) => reject(bindProblem(codeOf(error), 'TCP', [host], port)));
      server.listen({ host, port }, resolve);
    });
    const listener: Listener = {
      port: (server.address() as AddressInfo).port,
      close: async () => {
        if (this.listeners.delete(listener)) server.close();
        await accepted.abortAll();
      },
    };
    this.listeners.add(listener);
    return listener;
  }

  async close(): Promise<void> {
    for (const socket of this.connecting) socket.destroy(new Error('ECANCELED'));
    await Promise.all([...[...this.listeners].map((listener) => listener.close()), this.associations.abortAll()]);
  }
}

/** Messages over TCP, framed by their Message Length. */
export function createTcpTransport(): Transport {
  return new TcpTransport();
}
