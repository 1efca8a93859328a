import { setFlagsFromString } from 'node:v8';

/**
 * Keeps the heap near what is in use. Left alone, V8 lets garbage pile up to four times that, a step at a time, so a
 * long campaign would take more memory than a short one though it holds no more.
 */
export function keepHeapSmall(): void {
  setFlagsFromString('--heap-growing-percent=15');
  // The young generation takes its full size at once, instead of doubling now and then.
  setFlagsFromString('--semi-space-growth-factor=16');
}
