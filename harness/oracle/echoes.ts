import type { Decoded, Defect } from '../codec/index.js';
import { toHex } from '../support/bytes.js';

/** Older ones are forgotten. */
const MAX_VALUES = 64;

const isOfValue = ({ kind }: Defect): boolean => kind === 'value' || kind === 'reserved-bits';
const octetsOf = ({ bytes }: Decoded, { offset, length }: Defect): string =>
  toHex(bytes.subarray(offset, offset + length));

/** The invalid values that a SUT was sent. To relay one, or to name it in an Error, is no fault of the SUT's. */
export class Echoes {
  private values: string[] = [];

  remember(sent: Decoded): void {
    if (sent.defects.length === 0) return;
    const values = sent.defects
      .filter(isOfValue)
      .slice(0, MAX_VALUES)
      .map((defect) => octetsOf(sent, defect));
    this.values = [...this.values, ...values].slice(-MAX_VALUES);
  }

  /** A message from the SUT with only the defects that are its own. */
  own(received: Decoded): Decoded {
    if (received.defects.length === 0 || this.values.length === 0) return received;
    const echoed = (defect: Defect): boolean => isOfValue(defect) && this.values.includes(octetsOf(received, defect));
    return { ...received, defects: received.defects.filter((defect) => !echoed(defect)) };
  }
}
