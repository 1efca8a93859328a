import { decode, HEADER_LENGTH, type Decoded, type MessageType, type Table } from '../../harness/codec/index.js';
import type { Packet } from '../../harness/transport/association.js';
import { typeOf } from '../script.js';

/** A message, as the oracle hands it back. An input is decoded only when a reply calls for that. */
export class WireMessage {
  /** It was sent as a probe or an answer, without waiting for what the input before it may still draw. */
  standIn = false;

  /** @param index its place in the trace */
  constructor(
    private readonly table: Table,
    readonly peer: number,
    readonly packet: Packet,
    readonly index: number | undefined,
    private known?: Decoded,
  ) {}

  get bytes(): Uint8Array {
    return this.packet.bytes;
  }

  get type(): MessageType | undefined {
    return this.bytes.length < HEADER_LENGTH ? undefined : typeOf(this.table, this.bytes);
  }

  get decoded(): Decoded {
    return (this.known ??= decode(this.table, this.bytes));
  }
}
