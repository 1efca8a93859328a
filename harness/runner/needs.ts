import { TrafficMode } from '../codec/index.js';
import type { Features } from '../profile/profile.js';
import { isAnonymous } from '../reference/topology.js';
import { formatDuration } from '../support/text.js';
import { standIn } from '../tester/far-side.js';
import { NEEDS_OWN_HALF } from '../tester/ipsp-half.js';
import type { Needs } from './purpose.js';
import type { Sut } from '../sut/sut.js';

/** The AS that a case gets, by its place in the profile, or the reason why the case is skipped. */
export function meetNeeds(needs: Needs, sut: Sut, long: boolean): number | string {
  const { profile, actions } = sut;
  for (const [feature, wanted] of Object.entries(needs.features ?? {})) {
    if (profile.features[feature as keyof Features] !== wanted) return `Needs features.${feature}: ${String(wanted)}`;
  }
  const missing = needs.actions?.filter((name) => !actions.has(name)) ?? [];
  if (missing.length > 0) return `Needs ${missing.map((name) => `actions.${name}`).join(' and ')}`;
  if (needs.streams && profile.transport.kind === 'tcp') return 'Needs streams: transport.kind sctp or sctp-udp';
  const { doubleExchange, initiates } = profile.features;
  if (needs.traffic && doubleExchange && profile.role === 'ipsp' && !initiates && !actions.has('active'))
    return NEEDS_OWN_HALF;
  if (needs.relay && !profile.features.relay) return 'Needs features.relay: true';
  if ((needs.asps ?? 1) > 1 && profile.transport.listen)
    return 'Needs several associations at once: transport.listen: false';

  const { servers, asps } = sut.machine.config.topology;
  const usable = profile.role === 'asp' ? (asps[0]?.servers ?? []) : servers.keys();
  const obstacles = [...usable].map((index) => ({ index, ...obstacle(needs, sut, index) }));
  const fitting = obstacles.find(({ reason }) => reason === undefined);
  // The AS that came closest tells best what to add.
  if (!fitting) return obstacles.reduce((a, b) => (b.passed > a.passed ? b : a)).reason ?? '';
  const waits = needs.waits?.(profile) ?? 0;
  if (waits > profile.patience.longest && !long)
    return `Would wait ${formatDuration(waits)}: pass --long, raise patience.longest, or shorten the SUT's timers`;
  return fitting.index;
}

function obstacle(
  needs: Needs,
  { machine: { config }, actions }: Sut,
  index: number,
): { passed: number; reason?: string } {
  const { topology, profile } = config;
  const server = topology.servers[index];
  if (!server) return { passed: 0, reason: 'Needs applicationServers' };
  const { trafficMode, asps: count = 1 } = needs;
  const asps = topology.asps.filter(({ servers, blocked }) => servers.includes(index) && !blocked);
  const far = standIn(config, index);
  const stateful = needs.configured || needs.fresh || needs.traffic || needs.relay || count > 1;
  const relayNeeds = 'a pointCode on this AS and on another in applicationServers';
  const reasons = [
    trafficMode &&
      server.mode !== TrafficMode[trafficMode] &&
      `Needs an AS with applicationServers[].trafficMode: ${trafficMode}`,
    asps.length < count &&
      `Needs ${count} ASPs in the applicationServers[].asps of one${trafficMode ? ` ${trafficMode}` : ''} AS`,
    count > 1 && server.mode === undefined && 'Needs applicationServers[].trafficMode',
    count > 1 &&
      topology.servers.length > 1 &&
      asps.some(isAnonymous) &&
      'Needs an id or a localPort in each of applicationServers[].asps',
    stateful && profile.role !== 'asp' && !topology.configured && 'Needs applicationServers',
    needs.keys &&
      server.keys.length === 0 &&
      `Needs applicationServers[].${profile.protocol === 'm2ua' ? 'interfaceIds' : 'routingContext'}`,
    needs.minActive && server.minActive < 2 && 'Needs an AS with applicationServers[].minActive of 2 or more',
    !needs.minActive && stateful && server.minActive > 1 && 'Needs an AS with applicationServers[].minActive: 1',
    needs.relay && far === undefined && `Needs ${relayNeeds}`,
    needs.traffic &&
      far === undefined &&
      !actions.has('send') &&
      (profile.role === 'sgp' && profile.protocol !== 'm2ua'
        ? `Needs actions.send, or features.relay with ${relayNeeds}`
        : 'Needs actions.send'),
    needs.unless?.({ ...server, index }, config),
  ];
  const passed = reasons.findIndex((reason) => typeof reason === 'string');
  return passed < 0 ? { passed: reasons.length } : { passed, reason: String(reasons[passed]) };
}
