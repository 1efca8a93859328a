// Connectionless traffic: RFC 3868, sections 1.5, 3.2 and 4.1.1.
import type { Message, Params } from '../../codec/index.js';
import { toHex } from '../../support/bytes.js';
import { tolerateError } from '../common/errors.js';
import { trafficForms, trafficFrom } from '../common/traffic.js';
import type { Demand } from '../effects.js';
import type { Received } from '../procedure.js';
import { activeIn } from '../sgp/application-server.js';
import { distribute } from '../sgp/distribution.js';
import type { PeerState, ServerState } from '../state.js';
import type { Procedure, Step } from '../step.js';
import { isPeersOwn, isPlain, isReachable, relayTarget, route, sameParty, SOURCE_HAS_POINT_CODE } from './addresses.js';
import { Cause } from './causes.js';
import { nextHopCount } from './hop-counter.js';
import { byTidLabel } from './labels.js';
import { forbidReturn, isReturnOf, returnMessage, returns } from './returns.js';
import { admitsTraffic, ruleOnSent } from './roles.js';
import { isSegment, reassemble } from './segments.js';

/** A gateway may segment more data than this, or return it, since narrowband SS7 does not carry it in one piece. */
const MAX_UNSEGMENTED = 230;

/** Whether the profile says for certain that a gateway relays this message as it is. */
function mustRelay(step: Step, peer: PeerState, server: ServerState, params: Params): boolean {
  const { length = 0 } = params.data ?? {};
  return (
    isPlain(params.destinationAddress) &&
    isPeersOwn(step, peer, params.sourceAddress) &&
    !peer.member.includes(server.id) &&
    params.routingContext?.length === 1 &&
    (params.protocolClass?.class === 0 || (params.protocolClass?.class === 1 && !!step.profile.features.class1)) &&
    !isSegment(params) &&
    length > 0 &&
    length <= MAX_UNSEGMENTED
  );
}

function relayDemands(original: Params): Demand[] {
  return [
    {
      because: 'protocol-class-kept',
      key: 'protocolClass',
      text: 'The message was relayed in another protocol class',
      // A gateway that segments a message has to send the segments in class 1.
      holds: (seen) => seen.protocolClass?.class === original.protocolClass?.class || seen.segmentation !== undefined,
    },
    ...(['sourceAddress', 'destinationAddress'] as const).map((key): Demand => ({
      because: 'relay-keeps-parties',
      key,
      text: `The relayed message has the ${key === 'sourceAddress' ? 'Source' : 'Destination'} Address of another party`,
      holds: (seen) => sameParty(seen[key], original[key]),
    })),
  ];
}

function relay(step: Step, peer: PeerState, server: ServerState, params: Params): void {
  const certain = mustRelay(step, peer, server, params);
  if (!certain) tolerateError(step, peer);
  if (!certain || server.state !== 'active') forbidReturn(step, params);
  // Relaying is optional (1.4.6). Only a run knows whether a gateway that returns this has relayed others.
  else step.unspecifiedIf(peer, (seen) => isReturnOf(seen, params));
  const hopCount = nextHopCount(step, params);
  if (hopCount === 0) return returnMessage(step, peer, params, Cause.HopCounterViolation, 'hop-counter-violation');
  // What is queued is owed later, and this may not have been.
  if (!certain && server.state !== 'active' && step.judging) return;

  const { sourceAddress } = params;
  const pointCode = step.server(peer.active[0] ?? -1)?.config.pointCode;
  const sender = SOURCE_HAS_POINT_CODE.holds(params) ? sourceAddress : sourceAddress && { ...sourceAddress, pointCode };
  const traffic: Message = {
    type: 'CLDT',
    params: { ...params, routingContext: undefined, correlationId: undefined, sourceAddress: sender, hopCount },
  };
  const options = {
    need: certain ? 'required' : step.judging ? 'optional' : 'voluntary',
    demands: relayDemands(params),
    ...byTidLabel(step, server, params.data),
  } as const;
  if (!distribute(step, server, traffic, options))
    returnMessage(step, peer, params, Cause.SubsystemFailure, 'undeliverable-returned');
}

function terminate(step: Step, peer: PeerState, params: Params): void {
  if (!isReachable(step, params.destinationAddress))
    return returnMessage(step, peer, params, Cause.NoTranslation, 'undeliverable-returned');
  if (!isSegment(params))
    return step.deliver('data', { data: toHex(params.data ?? new Uint8Array()) }, 'data-reaches-user');
  if (step.judging) return;
  const whole = step.profile.features.reassembly === false ? 'broken' : reassemble(step, peer.id, params);
  if (whole === 'broken') returnMessage(step, peer, params, Cause.CannotReassemble, 'reassembly-failure-reported');
  else if (whole !== 'incomplete') step.deliver('data', { data: toHex(whole) }, 'segments-reassembled');
}

function receiveData(step: Step, peer: PeerState, message: Received): void {
  const { params } = message;
  returns(step.state).invited ||= params.protocolClass?.returnOnError !== 0;
  if (!admitsTraffic(step, peer, message)) return;
  const server = relayTarget(step, peer, params);
  if (server) return relay(step, peer, server, params);
  // What becomes of traffic that matches no routing key is the node's own business.
  if (!peer.stranger) tolerateError(step, peer);
  terminate(step, peer, params);
}

function receiveReturn(step: Step, peer: PeerState, message: Received): void {
  const { params } = message;
  returns(step.state).invited = true;
  if (!admitsTraffic(step, peer, message)) return;
  tolerateError(step, peer);
  const server = relayTarget(step, peer, params);
  if (!server) return step.deliver('notice', { cause: params.sccpCause?.value ?? 0 }, 'return-reaches-sender');
  const [next] = activeIn(step, server);
  const onward = { ...params, routingContext: [Number(server.config.keys[0] ?? 0)], correlationId: undefined };
  if (next) step.send(next, 'CLDR', onward, 'return-reaches-sender', { need: 'voluntary' });
}

/** CLDT and CLDR, in every role. */
export const connectionless: Procedure = {
  receives: { CLDT: receiveData, CLDR: receiveReturn },
  unasked: { CLDT: ruleOnSent, CLDR: ruleOnSent },
  trafficDropped(step, _server, { params }) {
    const origin = route(step, params.sourceAddress);
    const [sender] = origin ? activeIn(step, origin) : [];
    const original = { ...params, routingContext: origin?.config.keys.map(Number) };
    if (sender) returnMessage(step, sender, original, Cause.SubsystemFailure, 'expired-traffic-returned');
  },
};

/** Traffic for an AS from the SS7 side of a gateway, or from the user of an IPSP. */
export const connectionlessAtGateway: Procedure = {
  actions: {
    send(step, values) {
      const traffic = trafficForms.sua.write(trafficFrom(values), step.profile);
      const server =
        route(step, traffic.params.destinationAddress) ??
        step.state.servers.find(({ config }) => config.pointCode === undefined);
      if (server) distribute(step, server, traffic, byTidLabel(step, server, traffic.params.data));
    },
  },
};
