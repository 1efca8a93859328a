/** An event of the trace, as findings point to it. */
export interface Mark {
  index: number | undefined;
  at: number;
  /** It only served to reach or leave the case's starting state. */
  setup: boolean;
  bytes?: Uint8Array;
  /** The case itself asked for this message. */
  expected?: boolean;
  /** The requirements by which the reference called for this message. */
  fulfils?: readonly string[];
}
