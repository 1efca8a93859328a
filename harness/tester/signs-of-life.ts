// How a case learns that the SUT is still there, on one association.
import { ErrorCode, type Decoded } from '../codec/index.js';
import { Decided, Inconclusive } from './endings.js';
import type { Exchange } from './exchange.js';
import type { Peer } from './peer.js';

const UNDEFINED_CLASS = 99;

export class SignsOfLife {
  /** A Heartbeat has been answered on this association. */
  private hasBeaten = false;

  constructor(
    private readonly exchange: Exchange,
    private readonly peer: Peer,
  ) {}

  async beat(): Promise<boolean> {
    const { memory, profile } = this.exchange;
    if (memory.failures.has('heartbeat')) return false;
    this.peer.send('BEAT', { heartbeatData: Uint8Array.of(0, 0, 0, this.peer.id) });
    if (await this.peer.maybe('BEAT_ACK', undefined, profile.patience.reply)) return (this.hasBeaten = true);
    if (!this.peer.closure && !this.hasBeaten) memory.failures.set('heartbeat', { count: 1, reason: 'unanswered' });
    return false;
  }

  async alive(): Promise<void> {
    const { exchange } = this;
    const subject = !exchange.inSetup;
    await exchange.setup(async () => {
      // A node may ignore a Heartbeat before ASP Up, and one that ignores them all has its own case to fail.
      if (this.peer.state !== 'down' && (await this.beat())) return;
      if (exchange.profile.role === 'asp') return this.provokeAsp(subject);
      const repeat = ({ down: 'ASPDN', inactive: 'ASPIA', active: 'ASPAC' } as const)[this.peer.state];
      this.peer.send(repeat);
      // A node that leaves a repeated ASP Down unanswered also has its own case to fail.
      if (this.peer.state === 'down') {
        if (await this.peer.maybe(['ASPDN_ACK', 'ERR'], undefined, exchange.profile.patience.reply)) return;
        if (await this.beat()) return;
      }
      await this.peer.expect([`${repeat}_ACK`, 'ERR']);
    });
  }

  /** An ASP answers no request, but it does refuse a message of an undefined class. */
  private async provokeAsp(subject: boolean): Promise<void> {
    const { exchange } = this;
    const isSign = ({ type, params }: Decoded): boolean =>
      type === 'BEAT_ACK' || params.errorCode === ErrorCode.UnsupportedMessageClass;
    if (this.peer.state === 'down') this.peer.send('BEAT');
    this.peer.send('BEAT', {}, { edit: (frame) => void (frame.messageClass = UNDEFINED_CLASS) });
    if (await this.peer.maybe(['BEAT_ACK', 'ERR'], isSign, exchange.profile.patience.reply)) return;
    if (this.peer.closure) throw new Inconclusive('The SUT closed the association');
    if (!subject || !this.hasBeaten || this.peer.state === 'down')
      throw new Inconclusive('The SUT gave no sign of life');
    exchange.blame(undefined, 'The SUT stopped answering', { kind: 'hang' });
    throw new Decided();
  }
}
