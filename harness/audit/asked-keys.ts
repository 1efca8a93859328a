import type { Decoded } from '../codec/index.js';

const MAX_KEYS = 1024;

/**
 * The Routing Contexts that an end has been asked to make active. The oracle lets a gateway that it knows nothing of
 * acknowledge any, but a capture of a whole association shows which were never asked for.
 */
export class AskedKeys {
  /** Undefined once a request has left the choice to the end. */
  private keys: Set<number> | undefined = new Set();

  hears({ type, params: { routingContext }, defects }: Decoded): void {
    if (type !== 'ASPAC') return;
    if (!routingContext || defects.length > 0 || routingContext.length + (this.keys?.size ?? 0) > MAX_KEYS)
      this.keys = undefined;
    else for (const key of routingContext) this.keys?.add(key);
  }

  /** Whether a message is an ASP Active Ack for nothing that was asked. */
  disowns({ type, params: { routingContext }, defects }: Decoded): boolean {
    const { keys } = this;
    if (type !== 'ASPAC_ACK' || defects.length > 0 || !keys?.size || !routingContext) return false;
    return !routingContext.some((key) => keys.has(key));
  }
}
