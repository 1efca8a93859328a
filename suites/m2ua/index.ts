import type { Purpose } from '../kit.js';
import { data } from './data.js';
import { distribution } from './distribution.js';
import { interfaces } from './interfaces.js';
import { linkControl } from './link-control.js';
import { linkEvents } from './link-events.js';
import { linkUser } from './link-user.js';
import { notify } from './notify.js';
import { retrieval } from './retrieval.js';
import { streams } from './streams.js';
import { unknownInterfaces } from './unknown-interfaces.js';
import { registration } from './registration.js';

/** One entry for each file of purposes. */
export const m2ua: Purpose[][] = [
  notify,
  interfaces,
  unknownInterfaces,
  linkControl,
  linkEvents,
  linkUser,
  retrieval,
  data,
  distribution,
  streams,
  registration,
];
