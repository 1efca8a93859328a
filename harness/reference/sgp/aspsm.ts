// A remote ASP comes up and goes down: sections 4.3.4.1 and 4.3.4.2 of each RFC.
import { ErrorCode, Status, type Message } from '../../codec/index.js';
import { refuse } from '../common/errors.js';
import type { Seen } from '../effects.js';
import type { ActionValues, Received } from '../procedure.js';
import { slice, UNKNOWN_SERVER, type PeerId, type PeerState } from '../state.js';
import type { Procedure, SendOptions, Step } from '../step.js';
import { isAnonymous, type AspConfig } from '../topology.js';
import {
  deactivate,
  identifies,
  membersOf,
  notify,
  notifyState,
  resolveUnknown,
  serversOf,
  updateServer,
} from './application-server.js';

/** The ASPs that the `block` action has locked out, by their place in the topology. */
const lockedOut = slice('locked-out', (): number[] => []);

/** Whether an ASP that the profile describes, and one that it does not, have come up. */
const met = slice('met', () => ({ known: false, stranger: false }));

export function isBlocked(step: Step, asp: number | undefined): boolean {
  return asp !== undefined && (step.config.topology.asps[asp]?.blocked === true || lockedOut(step.state).includes(asp));
}

/** Management may refuse any request, for reasons that no profile shows. */
export function mayBeBlocked(step: Step, peer: PeerState): void {
  step.unspecifiedIf(peer, ({ params }: Message) => params.errorCode === ErrorCode.RefusedManagementBlocking);
}

/** An acknowledgement ends, on its stream, the time in which older messages may still arrive. */
export function confirmsCrossing(id: PeerId): (step: Step, seen: Seen) => void {
  return (step, { stream, unordered }) => {
    const crossing = step.peer(id)?.crossing;
    if (crossing && !unordered) crossing.confirmedOn = { stream };
  };
}

function identify(step: Step, peer: PeerState, aspId: number | undefined): AspConfig | undefined {
  const { asps } = step.config.topology;
  if (peer.asp !== undefined) return asps[peer.asp];
  const anonymous = asps.filter(isAnonymous);
  const free = anonymous.find(({ index }) => !step.state.peers.some((other) => other.up && other.asp === index));
  return asps.find(({ id }) => id !== undefined && id === aspId) ?? free ?? anonymous[0];
}

/** The Error that an ASP Up from a down ASP draws, if any. */
function objection(
  step: Step,
  peer: PeerState,
  asp: AspConfig | undefined,
  aspId: number | undefined,
): [code: number, because: string] | undefined {
  const invalid: [number, string] = [ErrorCode.InvalidAspIdentifier, 'asp-up-duplicate-identifier-refused'];
  if (isBlocked(step, asp?.index) && !step.profile.features.upWhileBlocked)
    return [ErrorCode.RefusedManagementBlocking, 'asp-up-blocked-refused'];
  if (aspId === undefined) {
    const claimed = step.profile.features.aspIdRequired;
    const required = claimed ?? (asp ? step.suppose(false, true) : step.choose(true, false));
    return required ? [ErrorCode.AspIdentifierRequired, 'asp-up-identifier-required'] : undefined;
  }
  const twin = step.state.peers.some(
    (other) =>
      other !== peer && other.up && other.aspId === aspId && other.member.some((id) => asp?.servers.includes(id)),
  );
  // RFC 3868 does not say that an identifier is invalid for being in use.
  if (twin) return step.protocol === 'sua' ? step.suppose(invalid, undefined) : invalid;
  return asp?.id === aspId ? undefined : step.suppose(undefined, invalid);
}

/** Makes a remote ASP inactive in each of its ASes. */
export function markUp(step: Step, peer: PeerState, aspId: number | undefined, options: SendOptions = {}): void {
  const asp = identify(step, peer, aspId);
  // Under another ASP's identifier, a gateway may go by either the port or the identifier.
  const recognised =
    asp !== undefined && (asp.id === undefined || asp.id === aspId || (aspId === undefined && peer.asp !== undefined));
  const stranger = step.judging !== undefined && !(recognised && step.config.topology.configured);
  if (step.judging === 'live') {
    // A stranger may be in any AS, so with one about nobody can say what state the others' ASes are in.
    met(step.state)[stranger ? 'stranger' : 'known'] = true;
    if (met(step.state)[stranger ? 'known' : 'stranger']) step.unspecified();
  }
  Object.assign(peer, {
    up: true,
    aspId,
    stranger,
    // In a capture the ASP may not have waited for its ASP Down Ack, so older messages may still be on their way.
    crossing: step.judging === 'capture' ? peer.crossing : undefined,
    member: stranger ? [] : [...(asp?.servers ?? [])],
  });
  if (asp && isAnonymous(asp)) peer.asp = asp.index;
  // A gateway that cannot tell which ASP this is keeps it in a pool, and has nothing to report yet.
  const notice: SendOptions = asp && isAnonymous(asp) ? { ...options, need: 'optional' } : options;
  for (const server of serversOf(step, peer)) {
    resolveUnknown(step, server);
    if (!updateServer(step, server, notice) && step.protocol === 'm3ua')
      notifyState(step, peer, server, 'asp-up-told-as-state', notice);
  }
}

/** Takes a remote ASP out of all its ASes. `failed`: its association was lost. */
export function markDown(step: Step, peer: PeerState, failed: boolean, options: SendOptions = {}): void {
  if (!peer.up) return;
  peer.up = false;
  peer.joinedMidway &&= undefined;
  for (const server of serversOf(step, peer)) {
    for (const other of failed ? membersOf(step, server) : []) {
      const demands = identifies(step, peer, 'notify-names-failed-asp');
      notify(step, other, server, Status.AspFailure, 'asp-failure-notified', {
        need: 'optional',
        aspId: peer.aspId,
        demands,
      });
    }
    deactivate(step, peer, server, { ...options, aspId: failed ? peer.aspId : undefined });
    updateServer(step, server, options);
  }
  step.announce((procedure) => procedure.aspReset?.(step, peer, 'down'));
  Object.assign(peer, { member: [], active: [], crossing: step.crossing() });
}

function aspUp(step: Step, peer: PeerState, message: Received): void {
  const { aspId } = message.params;
  mayBeBlocked(step, peer);
  if (!peer.up) {
    const refusal = objection(step, peer, identify(step, peer, aspId), aspId);
    if (refusal) return refuse(step, peer, message, { codes: [refusal[0]], because: refusal[1] });
    step.send(peer, 'ASPUP_ACK', {}, 'asp-up-acknowledged');
    // Whatever its AS is, an ASP that has been down all along can hear of it only after the acknowledgement.
    if (step.judging === 'capture' && !peer.crossing)
      step.send(peer, 'NTFY', { status: Status.AsInactive }, 'as-state-change-notified', {
        need: 'tolerated',
        or: [Status.AsActive, Status.AsPending].map((status) => ({ type: 'NTFY', params: { status } })),
        inOrder: 'notify-follows-ack',
      });
    return markUp(step, peer, aspId);
  }
  // No RFC says what a change of identifier means.
  if (aspId !== peer.aspId && !peer.joinedMidway) step.unspecified();
  if (peer.active.length === 0) return step.send(peer, 'ASPUP_ACK', {}, 'asp-up-repeat-acknowledged');

  step.send(peer, 'ASPUP_ACK', {}, 'asp-up-while-active-acknowledged');
  step.send(peer, 'ERR', { errorCode: ErrorCode.UnexpectedMessage }, 'asp-up-while-active-error');
  for (const server of serversOf(step, peer)) deactivate(step, peer, server);
  Object.assign(peer, { active: [], crossing: step.crossing() });
  step.announce((procedure) => procedure.aspReset?.(step, peer, 'up'));
}

function aspsNamed(step: Step, { aspId, localPort }: ActionValues): number[] {
  const matches = (value: number | undefined, wanted: string | undefined): boolean =>
    wanted === undefined || String(value) === wanted;
  return step.config.topology.asps
    .filter((asp) => matches(asp.id, aspId) && matches(asp.localPort, localPort))
    .map(({ index }) => index);
}

export const aspStateMaintenance: Procedure = {
  receives: {
    ASPUP: aspUp,
    ASPDN(step, peer) {
      step.send(peer, 'ASPDN_ACK', {}, peer.up ? 'asp-down-acknowledged' : 'asp-down-repeat-acknowledged', {
        then: confirmsCrossing(peer.id),
      });
      markDown(step, peer, false);
    },
  },
  unasked: {
    // A gateway that loses its SS7 side takes its ASPs down this way.
    ASPDN_ACK(step, peer) {
      step.permit();
      markDown(step, peer, false);
    },
  },
  connected(step, peer, midway) {
    const state = midway ? step.suppose('active', 'inactive', 'down') : 'down';
    if (state !== 'down')
      Object.assign(peer, {
        up: true,
        stranger: true,
        joinedMidway: true,
        active: state === 'active' ? [UNKNOWN_SERVER] : [],
      });
  },
  closed: (step, peer) => markDown(step, peer, true),
  actions: {
    block(step, values) {
      const locked = lockedOut(step.state);
      locked.push(...aspsNamed(step, values).filter((asp) => !locked.includes(asp)));
    },
    unblock(step, values) {
      const freed = aspsNamed(step, values);
      const locked = lockedOut(step.state);
      locked.splice(0, locked.length, ...locked.filter((asp) => !freed.includes(asp)));
    },
  },
};
