import type { Purpose } from '../kit.js';
import { ackTimer } from './ack-timer.js';
import { aspDestinations } from './asp-destinations.js';
import { aspFreedoms } from './asp-freedoms.js';
import { aspInactive } from './asp-inactive.js';
import { aspNotify } from './asp-notify.js';
import { aspRegistration } from './asp-registration.js';
import { aspRequests } from './asp-requests.js';
import { aspRoutes } from './asp-routes.js';
import { aspSetbacks } from './asp-setbacks.js';
import { aspTraffic } from './asp-traffic.js';
import { aspsm } from './aspsm.js';
import { severalServers } from './asptm-several.js';
import { asptm } from './asptm.js';
import { association } from './association.js';
import { destinations } from './destinations.js';
import { errors } from './errors.js';
import { format } from './format.js';
import { heartbeat } from './heartbeat.js';
import { ipspModels } from './ipsp-models.js';
import { ipspTransfer } from './ipsp-transfer.js';
import { ipsp } from './ipsp.js';
import { notify } from './notify.js';
import { recovery } from './recovery.js';
import { secondTimes } from './second-time.js';
import { streams } from './streams.js';
import { traffic } from './traffic.js';
import { deregistration } from './registration-ending.js';
import { routingKeys } from './registration-routing-keys.js';
import { registration } from './registration.js';

/** One entry for each file of purposes. */
export const common: Purpose[][] = [
  aspRequests,
  ackTimer,
  aspSetbacks,
  aspNotify,
  aspsm,
  asptm,
  severalServers,
  notify,
  association,
  heartbeat,
  format,
  errors,
  streams,
  traffic,
  recovery,
  destinations,
  aspTraffic,
  aspInactive,
  secondTimes,
  aspDestinations,
  aspFreedoms,
  aspRoutes,
  aspRegistration,
  registration,
  routingKeys,
  deregistration,
  ipsp,
  ipspModels,
  ipspTransfer,
];
