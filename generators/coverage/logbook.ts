// A file in which the fuzzed process notes each input before it tries it, so that the input outlives a hang or a kill.
import { existsSync, openSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { inspect } from 'node:util';
import type { Check } from './target.js';

/** Two 32-bit numbers, the count of inputs and the length of the last, come before that input. */
const HEAD = 8;

export interface Entry {
  count: number;
  input: Uint8Array;
  /** What the input made the target throw. */
  thrown?: string;
}

/** The function that jsfuzz calls. */
export function logged(check: Check, file: string): (input: Buffer) => void {
  const descriptor = openSync(file, 'w');
  const head = Buffer.alloc(HEAD);
  let count = 0;
  return (input) => {
    head.writeUInt32BE(++count, 0);
    head.writeUInt32BE(input.length, 4);
    writeSync(descriptor, Buffer.concat([head, input]), 0, undefined, 0);
    try {
      check(new Uint8Array(input));
    } catch (error) {
      writeFileSync(`${file}.thrown`, inspect(error));
      // jsfuzz would go on to write its coverage, which nobody reads.
      process.exit(1);
    }
  };
}

/** The newest entry, if there is one yet. */
export function readLogbook(file: string): Entry | undefined {
  const thrown = existsSync(`${file}.thrown`) ? readFileSync(`${file}.thrown`, 'utf8') : undefined;
  const bytes = existsSync(file) ? readFileSync(file) : Buffer.alloc(0);
  if (bytes.length < HEAD) return undefined;
  return { count: bytes.readUInt32BE(0), input: bytes.subarray(HEAD, HEAD + bytes.readUInt32BE(4)), thrown };
}
