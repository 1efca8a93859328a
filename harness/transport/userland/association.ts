import type { Packet, PathState } from '../association.js';
import { BaseAssociation } from '../base.js';
import type { Tcb } from './tcb.js';

/** An established association of the userland stack. */
export class UserlandAssociation extends BaseAssociation {
  constructor(
    private readonly tcb: Tcb,
    private readonly freePort: () => void = () => undefined,
  ) {
    const { outbound, localPort, remotePort } = tcb;
    super({ streams: outbound.streams, localPort, remoteHost: tcb.path.host, remotePort });
    tcb.changed = () => this.collect();
  }

  vanish(): Promise<void> {
    this.tcb.vanished = true;
    this.finish({ cause: 'local' });
    return this.ended;
  }

  path(): PathState {
    const { inbound, outbound } = this.tcb;
    const recovering = !this.finished && (inbound.hasGap || outbound.pending);
    return { recovering, losses: inbound.losses + outbound.losses };
  }

  private collect(): void {
    const { tcb } = this;
    for (const packet of tcb.inbound.arrived.splice(0)) this.receive(packet);
    if (tcb.closure) this.finish(tcb.closure);
  }

  protected override unfinished(): Uint8Array | undefined {
    return this.tcb.inbound.unfinished;
  }

  protected transmit(packet: Packet): void {
    this.tcb.send(packet);
  }

  override get backlog(): number {
    return this.tcb.outbound.backlog;
  }

  protected shutDown(): void {
    this.tcb.shutDown();
  }

  protected release(abort: boolean): void {
    if (abort) this.tcb.abort({ cause: 'local' });
    else this.tcb.flush();
    this.tcb.end({ cause: 'local' });
    this.freePort();
  }
}
