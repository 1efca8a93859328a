import type { Purpose } from '../kit.js';
import { transfer } from './transfer.js';

/** One entry for each file of purposes. */
export const m3ua: Purpose[][] = [transfer];
