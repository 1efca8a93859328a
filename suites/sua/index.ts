import type { Purpose } from '../kit.js';

/** One entry for each file of purposes. */
export const sua: Purpose[][] = [];
