import type { ProtocolName } from '../codec/index.js';
import type { Profile, Role } from '../profile/profile.js';
import { destinationsAtAsp } from './asp/destinations.js';
import { ownAssociation } from './asp/pursuit.js';
import { registrationAtAsp } from './asp/registration.js';
import { ownRequests } from './asp/requests.js';
import { trafficFromUser, transferAtAsp } from './asp/user.js';
import { heartbeat } from './common/heartbeat.js';
import { management } from './common/management.js';
import { exchanges } from './ipsp/exchanges.js';
import { initiative } from './ipsp/initiative.js';
import { asides, transferAtIpsp } from './ipsp/traffic.js';
import { dataAtGateway } from './m2ua/data.js';
import { linkControl } from './m2ua/link-control.js';
import { linkEvents } from './m2ua/link-events.js';
import { linkUser } from './m2ua/link-user.js';
import { retrieval } from './m2ua/retrieval.js';
import { transferAtGateway } from './m3ua/transfer.js';
import type { Procedure } from './step.js';
import { registrationAtGateway } from './registration/gateway.js';
import { applicationServers } from './sgp/application-server.js';
import { aspStateMaintenance } from './sgp/aspsm.js';
import { aspTrafficMaintenance } from './sgp/asptm.js';
import { destinations } from './sgp/destinations.js';
import { distribution } from './sgp/distribution.js';
import { connectionless, connectionlessAtGateway } from './sua/connectionless.js';
import { connections } from './sua/connections.js';
import { labels } from './sua/labels.js';
import { priority } from './sua/priority.js';

/** Keeping the state of remote ASPs, which an SGP and an IPSP both do. */
const responder = [aspStateMaintenance, aspTrafficMaintenance, applicationServers, distribution, registrationAtGateway];

const SHARED: Record<Role, Procedure[]> = {
  sgp: responder,
  asp: [registrationAtAsp, ownAssociation, ownRequests],
  ipsp: [ownAssociation, exchanges, initiative, asides, ...responder],
};

const M2UA: Record<Role, Procedure[]> = {
  sgp: [dataAtGateway, linkControl, linkEvents, retrieval],
  asp: [linkUser],
  ipsp: [],
};

const M3UA: Record<Role, Procedure[]> = {
  sgp: [transferAtGateway, destinations],
  asp: [transferAtAsp, trafficFromUser, destinationsAtAsp],
  ipsp: [transferAtIpsp],
};

const SUA: Record<Role, Procedure[]> = {
  sgp: [labels, connectionless, connections, connectionlessAtGateway, destinations, priority],
  asp: [connectionless, connections, trafficFromUser, destinationsAtAsp, priority],
  ipsp: [connectionless, connections, connectionlessAtGateway, priority],
};

const OWN: Record<ProtocolName, Record<Role, Procedure[]>> = { m2ua: M2UA, m3ua: M3UA, sua: SUA };

/** The procedures of a node. A protocol's own come first, so that they can take over from the shared ones. */
export function proceduresFor({ protocol, role }: Profile): Procedure[] {
  return [...OWN[protocol][role], ...SHARED[role], heartbeat, management];
}
