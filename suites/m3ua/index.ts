import type { Purpose } from '../kit.js';
import { applicationServers } from './application-servers.js';
import { audits } from './audits.js';
import { registeredRouting } from './routing-registered.js';
import { transfer } from './transfer.js';
import { registration } from './registration.js';
import { routingRanges } from './routing-ranges.js';
import { routing } from './routing.js';

/** One entry for each file of purposes. */
export const m3ua: Purpose[][] = [
  transfer,
  registration,
  routing,
  routingRanges,
  registeredRouting,
  audits,
  applicationServers,
];
