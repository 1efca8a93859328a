import { readUint16 } from '../codec/bits.js';
import { HEADER_LENGTH, type Decoded, type Defect } from '../codec/index.js';
import { copyBytes, sameBytes, toHex } from '../support/bytes.js';

/** Older ones are forgotten. */
const MAX_VALUES = 64;

/** Of a longer value, only the start is compared. */
const MAX_OCTETS = 64;

const MAX_HEARTBEATS = 8;

const bodyOf = ({ bytes }: Decoded): Uint8Array => bytes.subarray(HEADER_LENGTH);
const isOfPadding = ({ kind }: Defect): boolean => kind === 'padding';
const isOfValue = ({ kind }: Defect): boolean =>
  kind === 'value' || kind === 'value-length' || kind === 'reserved-bits';

/** The octets at fault. A defect of size marks only the Parameter Length, so its whole parameter is taken. */
function octetsOf({ bytes }: Decoded, { kind, offset, length }: Defect): string {
  const [start, size] = kind === 'value-length' ? [offset - 2, readUint16(bytes, offset)] : [offset, length];
  return toHex(bytes.subarray(start, start + Math.min(size, MAX_OCTETS)));
}

/** The invalid values that a SUT was sent. To relay one, or to name it in an Error, is no fault of the SUT's. */
export class Echoes {
  private values: string[] = [];
  /** The bodies of Heartbeats whose padding was not zero. Their Acks may return them "without any change". */
  private heartbeats: Uint8Array[] = [];

  remember(sent: Decoded): void {
    if (sent.defects.length === 0) return;
    if (sent.type === 'BEAT' && sent.defects.some(isOfPadding))
      this.heartbeats = [...this.heartbeats, copyBytes(bodyOf(sent))].slice(-MAX_HEARTBEATS);
    const values = sent.defects
      .filter(isOfValue)
      .slice(0, MAX_VALUES)
      .map((defect) => octetsOf(sent, defect));
    this.values = [...this.values, ...values].slice(-MAX_VALUES);
  }

  /** A message from the SUT with only the defects that are its own. */
  own(received: Decoded): Decoded {
    if (received.defects.length === 0) return received;
    const returned = received.type === 'BEAT_ACK' && this.heartbeats.some((body) => sameBytes(body, bodyOf(received)));
    const echoed = (defect: Defect): boolean =>
      isOfValue(defect) ? this.values.includes(octetsOf(received, defect)) : returned && isOfPadding(defect);
    return { ...received, defects: received.defects.filter((defect) => !echoed(defect)) };
  }
}
