import type { Packet, PathState } from '../association.js';
import { BaseAssociation } from '../base.js';
import { MAX_MESSAGE, MESSAGE_OVERHEAD, MESSAGES_PER_TURN } from '../limits.js';
import { localPortOf, outboundStreams, pathState, receiveNext, sendMessage, type Piece } from './kernel-socket.js';
import { libc, setOption, SocketOption, SOL_SOCKET, type Watcher } from './libc.js';

const SHUT_WR = 1;

/** Closes a socket with an ABORT. */
export function abortSocket(socket: Watcher): void {
  if (socket.open) setOption(socket.fd, SOL_SOCKET, SocketOption.linger, Int32Array.of(1, 0));
  socket.close();
}

/** An association of the kernel's stack. */
export class KernelAssociation extends BaseAssociation {
  private pieces: Uint8Array[] = [];
  private pieceOctets: number = 0;
  private readonly unsent: Packet[] = [];
  private unsentOctets: number = 0;
  private shutdownDue: boolean = false;
  private handedOn: boolean = false;
  private losses: number = 0;

  /** A peer's restart keeps the socket: `restarted` makes the next association on it. Without that it is aborted. */
  constructor(
    private readonly socket: Watcher,
    peer: { host: string; port: number },
    private readonly restarted?: () => void,
  ) {
    const { fd } = socket;
    super({ streams: outboundStreams(fd), localPort: localPortOf(fd), remoteHost: peer.host, remotePort: peer.port });
    socket.onReady = () => {
      this.read();
      if (!this.finished) this.write();
    };
  }

  path(): PathState {
    if (this.finished) return { recovering: false, losses: this.losses };
    const { recovering, losses } = pathState(this.socket.fd);
    // The kernel's counters go when the association does.
    this.losses = Math.max(this.losses, losses);
    return { recovering: recovering || this.unsent.length > 0, losses: this.losses };
  }

  private read(): void {
    for (let count = 0; count < MESSAGES_PER_TURN && !this.finished; count++) {
      const next = receiveNext(this.socket.fd);
      if (next === 'nothing') return;
      if (next === 'restart') this.restart();
      else if (typeof next === 'object') this.assemble(next);
      else if (next !== 'up') this.finish({ cause: 'peer' });
    }
  }

  private restart(): void {
    this.handedOn = this.restarted !== undefined;
    this.finish({ cause: 'restart' }, true);
    this.restarted?.();
  }

  private assemble({ last, ...packet }: Piece): void {
    const { bytes } = packet;
    if (last && this.pieces.length === 0) return this.receive(packet);
    this.pieces.push(bytes);
    this.pieceOctets += bytes.length;
    if (this.pieceOctets > MAX_MESSAGE) return this.finish({ cause: 'framing' }, true);
    if (!last) return;
    const whole = new Uint8Array(Buffer.concat(this.pieces));
    [this.pieces, this.pieceOctets] = [[], 0];
    this.receive({ ...packet, bytes: whole });
  }

  protected override unfinished(): Uint8Array | undefined {
    return this.pieces[0];
  }

  protected transmit(packet: Packet): void {
    // Any other error means that the association has ended, which reading finds out.
    if (this.unsent.length === 0 && sendMessage(this.socket.fd, packet) !== 'EAGAIN') return;
    this.unsent.push({ ...packet, bytes: Buffer.from(packet.bytes) });
    this.unsentOctets += packet.bytes.length + MESSAGE_OVERHEAD;
    this.socket.wantWritable(true);
  }

  override get backlog(): number {
    return this.unsentOctets;
  }

  private write(): void {
    let sent = 0;
    for (const packet of this.unsent) {
      if (sendMessage(this.socket.fd, packet) === 'EAGAIN') break;
      this.unsentOctets -= packet.bytes.length + MESSAGE_OVERHEAD;
      sent++;
    }
    this.unsent.splice(0, sent);
    this.socket.wantWritable(this.unsent.length > 0);
    if (this.unsent.length > 0 || !this.shutdownDue) return;
    this.shutdownDue = false;
    libc.shutdown(this.socket.fd, SHUT_WR);
  }

  protected shutDown(): void {
    this.shutdownDue = true;
    this.write();
  }

  protected release(abort: boolean): void {
    if (this.handedOn) return;
    if (abort) abortSocket(this.socket);
    else this.socket.close();
  }
}
