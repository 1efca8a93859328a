// Which end is which, by the messages that only one role sends.
import type { Side } from '../capture/capture.js';
import type { Decoded, MessageType, ProtocolName } from '../codec/index.js';
import type { Role } from '../profile/profile.js';
import { otherSide } from './sighting.js';

/** The sender of a message is an ASP or an SGP by this, unless both ends send such messages. */
export function senderOf(type: MessageType | undefined): 'asp' | 'sgp' | undefined {
  if (type === undefined || type === 'BEAT_ACK' || type === 'DATA_ACK') return undefined;
  if (/^ASP..$|_REQ$|^DAUD$/.test(type)) return 'asp';
  return /_(ACK|RSP|CFM|IND)$|^(NTFY|DUNA|DAVA|DUPU|DRST)$/.test(type) ? 'sgp' : undefined;
}

/** The roles on one association, as far as its messages have shown them. */
export class Roles {
  /** Whether each end has acted as the ASP, or been treated as one. */
  private readonly asAsp: [boolean, boolean] = [false, false];

  constructor(private readonly protocol: ProtocolName) {}

  /** Gives whether the message changed what is known. */
  learn(from: Side, { type, defects }: Decoded): boolean {
    const sender = defects.some(({ kind }) => kind === 'version') ? undefined : senderOf(type);
    const asp = sender === 'asp' ? from : otherSide(from);
    if (!sender || this.asAsp[asp]) return false;
    return (this.asAsp[asp] = true);
  }

  /** Undefined until a message has shown it, and in M2UA, which has no IPSP, once the messages disagree. */
  of(side: Side): Role | undefined {
    const [own, other] = [this.asAsp[side], this.asAsp[otherSide(side)]];
    if (own && other) return this.protocol === 'm2ua' ? undefined : 'ipsp';
    return own ? 'asp' : other ? 'sgp' : undefined;
  }
}
