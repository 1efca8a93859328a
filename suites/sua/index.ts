import type { Purpose } from '../kit.js';
import { addresses } from './addresses.js';
import { connectionless } from './connectionless.js';
import { connections } from './connections.js';
import { coupling } from './coupling.js';
import { flowControl } from './flow-control.js';
import { inactivity } from './inactivity.js';
import { labels } from './labels.js';
import { management } from './management.js';
import { mandatory } from './mandatory.js';
import { returns } from './returns.js';
import { subsystems } from './subsystems.js';

/** One entry for each file of purposes. */
export const sua: Purpose[][] = [
  connectionless,
  addresses,
  returns,
  mandatory,
  connections,
  flowControl,
  inactivity,
  coupling,
  labels,
  subsystems,
  management,
];
