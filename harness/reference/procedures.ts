import type { ProtocolName } from '../codec/index.js';
import type { Profile, Role } from '../profile/profile.js';
import { ownRequests } from './asp/requests.js';
import { heartbeat } from './common/heartbeat.js';
import { management } from './common/management.js';
import { transferAtGateway } from './m3ua/transfer.js';
import type { Procedure } from './procedure.js';
import { applicationServers } from './sgp/application-server.js';
import { aspStateMaintenance } from './sgp/aspsm.js';
import { aspTrafficMaintenance } from './sgp/asptm.js';
import { destinations } from './sgp/destinations.js';
import { distribution } from './sgp/distribution.js';
import { connectionlessAtGateway } from './sua/connectionless.js';

/** Keeping the state of remote ASPs, which an SGP and an IPSP both do. */
const responder = [aspStateMaintenance, aspTrafficMaintenance, applicationServers, distribution];

const SHARED: Record<Role, Procedure[]> = {
  sgp: responder,
  asp: [ownRequests],
  ipsp: [ownRequests, ...responder],
};

const M2UA: Record<Role, Procedure[]> = {
  sgp: [],
  asp: [],
  ipsp: [],
};

const M3UA: Record<Role, Procedure[]> = {
  sgp: [transferAtGateway, destinations],
  asp: [],
  ipsp: [transferAtGateway],
};

const SUA: Record<Role, Procedure[]> = {
  sgp: [connectionlessAtGateway, destinations],
  asp: [],
  ipsp: [connectionlessAtGateway],
};

const OWN: Record<ProtocolName, Record<Role, Procedure[]>> = { m2ua: M2UA, m3ua: M3UA, sua: SUA };

/** The procedures of a node. A protocol's own come first, so that they can take over from the shared ones. */
export function proceduresFor({ protocol, role }: Profile): Procedure[] {
  return [...OWN[protocol][role], ...SHARED[role], heartbeat, management];
}
