// The exchange models of an IPSP: section 4.3 of RFC 4666 and RFC 3868.
import { aspStateOf, slice, type AspState, type PeerState } from '../state.js';
import type { Step } from '../step.js';

/**
 * - `single`: one state, which a request from either end moves.
 * - `double`: each end has a state, which only its own requests move.
 * - `double-asptm`: the simplification of RFC 4666, in which ASP Up and ASP Down move both ends.
 */
export type Model = 'single' | 'double' | 'double-asptm';

const chosen = slice('exchange-model', (): { model?: Model } => ({}));

/** Each possible model costs a judge a candidate, so ask only where the answer matters. */
export function modelOf(step: Step): Model {
  const { doubleExchange } = step.profile.features;
  const pick = (): Model => {
    if (!(doubleExchange ?? step.suppose(false, true))) return 'single';
    return step.protocol === 'm3ua' ? step.choose('double', 'double-asptm') : 'double';
  };
  return (chosen(step.state).model ??= pick());
}

/** The state in which the node takes itself to be towards a peer. `peer.own` holds only what its own requests got it. */
export function standing(step: Step, peer: PeerState): AspState {
  const model = modelOf(step);
  if (model === 'single') return aspStateOf(peer);
  return model === 'double-asptm' && peer.own.state === 'down' && peer.up ? 'inactive' : peer.own.state;
}
