/** Throws if an input shows a fault. */
export type Check = (input: Uint8Array) => void;

/** Some of our code, and the way to feed it octets. */
export interface Target {
  name: string;
  /** The path of a module that exports `prepare(setting): Check`. All that it imports is instrumented. */
  module: string;
  /** Plain data for `prepare`. */
  setting(): unknown;
  /** The folder of its inputs, inside the corpus. */
  folder: string;
  /** The seeds stay in the corpus even where they add no coverage, since others read it. */
  keepsSeeds?: boolean;
  seeds(): Promise<Uint8Array[]>;
}
