import { TrafficMode } from '../codec/index.js';
import type { AspSettings, Profile } from '../profile/profile.js';
import { scopeOf } from './scope.js';
import type { ServerConfig } from './state.js';

export interface AspConfig extends AspSettings {
  /** Its place in `Topology.asps`. */
  index: number;
  /** The ASes that list it. */
  servers: number[];
}

/** A profile's ASes and ASPs, with an ASP that several ASes list counted once. */
export interface Topology {
  servers: ServerConfig[];
  asps: AspConfig[];
  /** False if the profile says nothing about any AS. */
  configured: boolean;
}

/** Neither a port nor an identifier tells the SUT which ASP this is. */
export function isAnonymous({ id, localPort }: AspSettings): boolean {
  return id === undefined && localPort === undefined;
}

export function topologyOf(profile: Profile): Topology {
  const scope = scopeOf(profile.protocol);
  const asps: AspConfig[] = [];
  const servers = profile.applicationServers.map((settings, server): ServerConfig => {
    for (const asp of settings.asps) {
      const listed = asps.find(
        (other) => !isAnonymous(asp) && other.id === asp.id && other.localPort === asp.localPort,
      );
      if (listed) listed.servers.push(server);
      else asps.push({ ...asp, index: asps.length, servers: [server] });
    }
    const { trafficMode, pointCode, serviceIndicators, originatingPointCodes, ssn, minActive, noRoutingContext } =
      settings;
    const mode = trafficMode && TrafficMode[trafficMode];
    return Object.freeze({
      keys: scope.of(settings),
      mode,
      pointCode,
      serviceIndicators,
      originatingPointCodes,
      ssn,
      minActive,
      noRoutingContext,
    });
  });
  if (profile.unassignedAsp) asps.push({ ...profile.unassignedAsp, index: asps.length, servers: [] });
  const configured =
    !asps.every(isAnonymous) ||
    servers.some(
      ({ keys, mode, pointCode, noRoutingContext }) =>
        keys.length > 0 || noRoutingContext || mode !== undefined || pointCode !== undefined,
    );
  return { servers, asps, configured };
}
