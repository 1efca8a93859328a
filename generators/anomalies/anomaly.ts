import type { Frame, ParamSpec, Table, Tlv } from '../../harness/codec/index.js';
import type { Input } from '../script.js';

/** One parameter of a message that is about to be written. An anomaly may change all of it. */
export interface Site {
  table: Table;
  param: ParamSpec;
  tlv: Tlv;
  /** The parameters of the message or of the parameter that holds this one. */
  siblings: Tlv[];
}

export interface ParameterAnomaly {
  name: string;
  /**
   * The ways of applying it to this parameter: none if it does not apply.
   * @param repeats the parameter may come more than once where it stands
   */
  edits(param: ParamSpec, repeats: boolean): ((site: Site) => void)[];
}

export interface MessageAnomaly {
  name: string;
  /** It needs SCTP's streams or payload protocol identifier. */
  sctp?: true;
  inputs(frame: Frame, table: Table): Input[];
}

export function filled(length: number, octet: number): Uint8Array {
  return new Uint8Array(length).fill(octet);
}

/** `pattern` over and over, cut off at `length`. */
export function repeatedTo(length: number, pattern: Uint8Array): Uint8Array {
  return pattern.length > 0 ? Buffer.alloc(length, pattern) : filled(length, 0x41);
}
