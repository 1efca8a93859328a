import { setFlagsFromString } from 'node:v8';

/** Sets V8 up for a campaign. Left alone, it takes more memory the longer one lasts, though no more is in use. */
export function tuneForCampaign(): void {
  // By default, garbage may pile up to four times the live heap.
  setFlagsFromString('--heap-growing-percent=15');
  // The young generation takes its full size at once, instead of doubling now and then.
  setFlagsFromString('--semi-space-growth-factor=16');
  // A campaign's objects are short-lived, yet V8 would take some for lasting ones and leave them to the costly collector.
  setFlagsFromString('--no-allocation-site-pretenuring');
  tuneCompiler();
}

/** Smaller compilations take less memory and time, and for the reference and the oracle their code is as fast. */
export function tuneCompiler(): void {
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=300');
}
