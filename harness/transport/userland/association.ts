import type { Packet } from '../association.js';
import { BaseAssociation } from '../base.js';
import type { Tcb } from './tcb.js';

/** An established association of the userland stack. */
export class UserlandAssociation extends BaseAssociation {
  constructor(
    private readonly tcb: Tcb,
    private readonly freePort: () => void = () => undefined,
  ) {
    super({ streams: tcb.OS, localPort: tcb.localPort, remoteHost: tcb.path.host, remotePort: tcb.remotePort });
    tcb.changed = () => this.collect();
  }

  vanish(): Promise<void> {
    this.finish({ cause: 'local' });
    return this.ended;
  }

  private collect(): void {
    for (const packet of this.tcb.arrived.splice(0)) this.receive(packet);
    if (this.tcb.closure) this.finish(this.tcb.closure);
    else this.tcb.flush();
  }

  protected transmit(packet: Packet): void {
    if (this.tcb.state !== 'ESTABLISHED') return;
    this.tcb.queue.push(packet);
    this.tcb.flush();
  }

  override get backlog(): number {
    return this.tcb.queue.octets;
  }

  protected shutDown(): void {
    this.tcb.startShutdown();
  }

  protected release(abort: boolean): void {
    if (abort) this.tcb.ABORT();
    else this.tcb.flush();
    this.tcb.forget({ cause: 'local' });
    this.freePort();
  }
}
