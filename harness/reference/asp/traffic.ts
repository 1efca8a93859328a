// User traffic at an ASP: sections 3.3.1, 4.1.1 and 4.3.4.3.
import { MessageClass, messageSpec } from '../../codec/index.js';
import { isError, refuseKeys, tolerateErrorOnKeys, unexpected } from '../common/errors.js';
import type { Seen } from '../effects.js';
import type { Received } from '../procedure.js';
import type { Key, PeerState } from '../state.js';
import type { Step } from '../step.js';
import { isTrafficClass } from '../streams.js';
import { isActiveFor, namesKeyItLacks, ownKeys } from './own-keys.js';
import { ruleIfOwnDown, takeLateAck } from './requests.js';

/** The gateways towards which the node is active, for this key if one is given. */
export function activeGateways(step: Step, key?: Key): PeerState[] {
  return step.state.peers.filter((peer) => isActiveFor(peer, key));
}

/** The keys that the node is known to have: by the profile, by registration, or by having asked to be active for them. */
function knownKeys(step: Step, peer: PeerState): Key[] {
  const { active, pending } = peer.own;
  return [...new Set([...ownKeys(step, peer), ...(active ?? []), ...(pending?.keys ?? [])])];
}

/** The node may or may not act on a message, so no reply in a traffic class can be called wrong. */
function leaveOpen(step: Step, peer: PeerState): void {
  step.unspecifiedIf(peer, ({ type }) => {
    const isReply = type !== 'DATA' && type !== 'CLDT' && !type.endsWith('_REQ');
    return isReply && isTrafficClass(messageSpec(step.config.table, type).messageClass);
  });
}

/** Whether the keys that a gateway's message names are the node's own. If not, it has been answered. */
export function admitsKeys(step: Step, peer: PeerState, message: Received): boolean {
  const keys = step.scope.read(message.params);
  const known = knownKeys(step, peer);
  const foreign = keys.filter((key) => !known.includes(key));
  if (foreign.length > 0 && known.length > 0) {
    // RFC 3331 and RFC 3868 give this Error to gateways only, and a capture does not show what an ASP is configured with.
    const need = step.protocol === 'm3ua' && step.judging !== 'capture' ? 'required' : 'optional';
    refuseKeys(
      step,
      peer,
      message,
      foreign,
      need === 'required' ? 'asp-refuses-unknown-context' : 'error-protocol-error',
      { need, ...(need === 'optional' && { accepts: isError, items: undefined }) },
    );
    leaveOpen(step, peer);
    return false;
  }
  if (step.judging && (foreign.length > 0 || (keys.length === 0 && known.length !== 1)))
    tolerateErrorOnKeys(step, peer);
  return true;
}

/** Decides whether traffic from a gateway is taken. Whatever is not taken has been answered. */
export function admitsAsAsp(step: Step, peer: PeerState, message: Received): boolean {
  const { state, pending } = peer.own;
  if (state === 'active' && !admitsKeys(step, peer, message)) return false;
  // An ASP that has asked to leave may already act as if it had.
  const leaving = step.judging && pending !== undefined && pending.type !== 'ASPAC';
  const keys = step.scope.read(message.params);
  if (state === 'active' && !leaving && keys.every((key) => isActiveFor(peer, key))) return true;
  unexpected(step, peer, message);
  // Traffic may overtake the ASP Active Ack, and an ASP need not lose it.
  leaveOpen(step, peer);
  return false;
}

/** An ASP's user may send at any time, but only for an AS in which the ASP is active. */
export function ruleOnOwnTraffic(step: Step, peer: PeerState, message: Seen): void {
  const { own } = peer;
  const { scope } = step;
  if (ruleIfOwnDown(step, peer, message)) return;
  takeLateAck(step, peer, 'ASPAC');
  const keys = scope.read(message.params);
  const known = knownKeys(step, peer);
  const active = own.state === 'active' && keys.every((key) => isActiveFor(peer, key));
  const { name, messageClass } = messageSpec(step.config.table, message.type);
  const unnamed = keys.length === 0 && messageClass === MessageClass.TRANSFER && (own.active ?? known).length > 1;
  // SUA traffic has to carry a Routing Context, even where there is none.
  const lacked = step.protocol === 'm3ua' ? namesKeyItLacks(step, peer, keys) : undefined;
  const checked = step.judging === 'live' && (lacked !== undefined || (known.length > 0 && keys.length > 0));
  const foreign = checked && (lacked ?? keys.some((key) => !known.includes(key)));
  const crossed = step.mayHaveCrossed(own.crossing, message);
  if (own.state === 'active' && !crossed && (unnamed || foreign || (checked && isTrafficClass(messageClass)))) {
    const text = lacked
      ? `${name} carries a Routing Context, though the ASP has none`
      : `${name} does not carry the ${scope.name} of an AS of this ASP`;
    step.check(!unnamed && !foreign, 'traffic-names-its-as', text);
    if (unnamed || foreign) return;
  }
  if (active || crossed) step.permit();
  else {
    // An ASP that knows itself to be inactive may still audit, against a SHOULD NOT. Only traffic shows that it does not.
    const because = (isTrafficClass(messageClass) ? own.setBackBy : undefined) ?? 'asp-waits-for-active-ack';
    step.breach(because, `${name} came from an ASP that is not active in that AS`);
  }
}
