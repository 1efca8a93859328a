// When a live IPSP sends requests of its own. A judge has no need of this: it rules on each request as it comes.
import type { Params } from '../../codec/index.js';
import { resends } from '../../profile/claims.js';
import { ackRule, request, type Request } from '../asp/pursuit.js';
import type { Received } from '../procedure.js';
import { serversOf } from '../sgp/application-server.js';
import { aspStateMaintenance, isBlocked } from '../sgp/aspsm.js';
import { aspTrafficMaintenance } from '../sgp/asptm.js';
import { aspStateOf, type AspState, type PeerState } from '../state.js';
import type { Procedure, Step } from '../step.js';
import { modelOf, standing } from './model.js';

function paramsOf(step: Step, peer: PeerState, type: Request): Params {
  if (type === 'ASPUP' || type === 'ASPDN') return {};
  const { ownRoutingContext } = step.profile;
  if (ownRoutingContext !== undefined) return step.scope.write([ownRoutingContext]);
  return step.scope.write(serversOf(step, peer).flatMap(({ config }) => config.keys));
}

function nextRequest(step: Step, peer: PeerState): Request | undefined {
  const { goal } = peer.own;
  const state = standing(step, peer);
  if (state === goal || isBlocked(step, peer.asp)) return undefined;
  return goal === 'down' ? 'ASPDN' : state === 'down' ? 'ASPUP' : goal === 'active' ? 'ASPAC' : 'ASPIA';
}

/** Sends the next request on the way to the state that management wants, unless it is out already. */
export function advance(step: Step, peer: PeerState, because = 'asp-follows-management'): void {
  const type = step.judging ? undefined : nextRequest(step, peer);
  const out = peer.own.pending?.type;
  // Whatever followed an ASP Down would find the node down at its peer.
  if (type && type !== out && out !== 'ASPDN') request(step, peer, [type, paramsOf(step, peer, type)], because);
}

/** The peer's request has been answered. In a single exchange that settles the matter; in a double one it is half. */
function follow(step: Step, peer: PeerState, before: AspState): void {
  const state = aspStateOf(peer);
  if (state === before) return;
  const starts = step.profile.features.initiates ?? step.profile.transport.listen;
  if (starts && state !== 'down' && before !== 'active') peer.own.goal = 'active';
  else if (modelOf(step) === 'single' ? !starts : step.profile.features.initiates !== false) peer.own.goal = state;
  else if (starts) peer.own.goal = step.choose<AspState>(state, 'active');
  else if (standing(step, peer) === state) peer.own.goal = state;
  advance(step, peer);
}

function followed({ receives }: Procedure, type: Request) {
  return (step: Step, peer: PeerState, message: Received): void => {
    const before = aspStateOf(peer);
    receives?.[type]?.(step, peer, message);
    if (!step.judging) follow(step, peer, before);
  };
}

function wants(goal: AspState, unless?: AspState) {
  return (step: Step): void => {
    for (const peer of step.judging ? [] : step.state.peers) {
      if (standing(step, peer) === unless) continue;
      peer.own.goal = goal;
      advance(step, peer);
    }
  };
}

export const initiative: Procedure = {
  receives: {
    ASPUP: followed(aspStateMaintenance, 'ASPUP'),
    ASPDN: followed(aspStateMaintenance, 'ASPDN'),
    ASPAC: followed(aspTrafficMaintenance, 'ASPAC'),
    ASPIA: followed(aspTrafficMaintenance, 'ASPIA'),
  },
  connected(step, peer) {
    const { features, transport } = step.profile;
    if (!(features.initiates ?? transport.listen)) return;
    peer.own.goal = 'active';
    advance(step, peer, transport.listen && step.protocol === 'sua' ? 'ipsp-that-connects-starts' : undefined);
  },
  timers: {
    ack(step, id) {
      const peer = step.peer(id);
      if (!peer || resends(step.profile, (peer.own.pending?.type ?? 'ASPUP') as Request) === false) return;
      peer.own.pending = undefined;
      const type = nextRequest(step, peer);
      if (type) advance(step, peer, ackRule('resends', type));
    },
  },
  actions: {
    up: wants('inactive', 'active'),
    down: wants('down'),
    active: wants('active'),
    inactive: wants('inactive'),
  },
};
