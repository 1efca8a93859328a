// MAUP at an ASP, between MTP3 and the gateway: sections 3.3.1, 4.1 and 5.3.
import { ErrorCode, RetrievalAction, RetrievalResult, type MessageType, type Params } from '../../codec/index.js';
import { isActiveFor, ownKeys } from '../asp/own-keys.js';
import { activeGateways, admitsAsAsp, ruleOnOwnTraffic } from '../asp/traffic.js';
import { refuse, tolerateError } from '../common/errors.js';
import { carries, trafficForms, trafficFrom } from '../common/traffic.js';
import type { Demand } from '../effects.js';
import type { ActionValues, Received } from '../procedure.js';
import { slice, type Key, type PeerState } from '../state.js';
import type { Procedure, SendOptions, Step } from '../step.js';
import {
  acknowledgeData,
  EVENT_NAMES,
  interfaceIn,
  interfaceOf,
  LONGEST_PDU,
  nameOf,
  namesLink,
  pduOf,
  pduValues,
  RETRIEVAL_NAMES,
  ruleOnDataAck,
  sendMaup,
  STATE_NAMES,
  valueOf,
  wholeNumber,
} from './maup.js';

type Values = Record<string, string | number>;
type Outgoing = readonly [MessageType, Params?];

/** The ASP's own links that the gateway has said to be in service. */
const inService = slice('links-in-service', () => ({ keys: [] as Key[] }));

function setService(step: Step, key: Key, up: boolean): void {
  const links = inService(step.state);
  links.keys = links.keys.filter((other) => other !== key);
  if (up && ownKeys(step).includes(key)) links.keys.push(key);
}

function admitted(step: Step, peer: PeerState, message: Received): boolean {
  // An ASP may be on its way to active without the judge knowing, so only a case can ask for this Error.
  const key = interfaceOf(message.params);
  const inactive = peer.own.state === 'inactive' || (ownKeys(step).includes(key) && !isActiveFor(peer, key));
  if (step.judging || peer.own.state === 'down' || !inactive || peer.own.pending)
    return admitsAsAsp(step, peer, message);
  refuse(step, peer, message, { codes: [ErrorCode.UnexpectedMessage], because: 'maup-while-inactive-refused' });
  return false;
}

/** Passes a confirm or an indication to MTP3, which may find that it fits no state of its own. */
function passes(primitive: string, valuesOf: (params: Params) => Values = () => ({}), up?: boolean) {
  return (step: Step, peer: PeerState, message: Received): void => {
    if (!admitted(step, peer, message)) return;
    const interfaceId = interfaceOf(message.params);
    if (up !== undefined) setService(step, interfaceId, up);
    if (step.judging) tolerateError(step, peer);
    step.deliver(primitive, { interfaceId, ...valuesOf(message.params) }, 'indications-reach-mtp3');
  };
}

function requestIn(values: ActionValues): Outgoing | undefined {
  const state = valueOf(STATE_NAMES, values.state);
  switch (values.request) {
    case 'establish':
      return ['ESTABLISH_REQ'];
    case 'release':
      return ['RELEASE_REQ'];
    case 'state':
      return state === undefined ? undefined : ['STATE_REQ', { state }];
    case 'retrieve-bsn':
      return ['RETRIEVAL_REQ', { action: RetrievalAction.Bsn }];
    case 'retrieve-messages':
      return ['RETRIEVAL_REQ', { action: RetrievalAction.Messages, sequence: wholeNumber(values.sequence) }];
    default:
      return undefined;
  }
}

function sendForUser(step: Step, values: ActionValues, message: Outgoing, options: (key: Key) => SendOptions): void {
  const key = interfaceIn(values, ownKeys(step));
  const [gateway] = activeGateways(step, key);
  if (gateway && key !== undefined) sendMaup(step, gateway, key, message, 'mtp3-primitives-sent', options(key));
}

export const linkUser: Procedure = {
  receives: {
    DATA(step, peer, message) {
      if (!admitted(step, peer, message)) return;
      const { params } = message;
      const interfaceId = interfaceOf(params);
      step.deliver('data', { interfaceId, ...pduValues(params) }, 'data-reaches-user');
      acknowledgeData(step, peer, params, inService(step.state).keys.includes(interfaceId));
    },
    DATA_ACK: (step, peer, message) =>
      void (admitted(step, peer, message) && step.judging && tolerateError(step, peer)),
    ESTABLISH_CFM: passes('in-service', undefined, true),
    RELEASE_CFM: passes('out-of-service', undefined, false),
    RELEASE_IND: passes('out-of-service', undefined, false),
    STATE_CFM: passes('state-confirm', ({ state }) => ({ state: nameOf(STATE_NAMES, state) })),
    STATE_IND: passes('event', ({ event }) => ({ event: nameOf(EVENT_NAMES, event) })),
    CONGESTION_IND: passes('congestion', ({ congestionStatus = 0, discardStatus = 0 }) => ({
      level: congestionStatus,
      discard: discardStatus,
    })),
    RETRIEVAL_CFM: passes('retrieval-confirm', ({ action, retrievalResult, sequence }) => ({
      action: nameOf(RETRIEVAL_NAMES, action),
      result: retrievalResult === RetrievalResult.Success ? 'success' : 'failure',
      ...(sequence !== undefined && { sequence }),
    })),
    RETRIEVAL_IND: passes('retrieved', pduValues),
    RETRIEVAL_COMPLETE_IND(step, peer, message) {
      if (pduOf(message.params)?.length && peer.own.state === 'active')
        passes('retrieved', pduValues)(step, peer, message);
      if (!step.refused) passes('retrieval-complete')(step, peer, message);
    },
  },
  unasked: {
    DATA: ruleOnOwnTraffic,
    DATA_ACK: ruleOnDataAck,
    ESTABLISH_REQ: ruleOnOwnTraffic,
    RELEASE_REQ(step, peer, message) {
      setService(step, interfaceOf(message.params), false);
      ruleOnOwnTraffic(step, peer, message);
    },
    STATE_REQ: ruleOnOwnTraffic,
    RETRIEVAL_REQ(step, peer, message) {
      const { action, sequence = 0 } = message.params;
      ruleOnOwnTraffic(step, peer, message);
      // The example of 5.3.6 shows a Sequence Number of 0 here.
      if (action === RetrievalAction.Bsn)
        step.check(sequence === 0, 'bsn-request-has-no-sequence', 'A request for the BSN carries a Sequence Number');
    },
  },
  ownChanged: (step) => void (inService(step.state).keys = []),
  actions: {
    // MTP3 sends requests of its own as well, so the judge rules on each as it comes.
    link(step, values) {
      const request = requestIn(values);
      if (request) sendForUser(step, values, request, () => ({ need: 'voluntary' }));
    },
    send(step, values) {
      const form = trafficForms.m2ua;
      const traffic = trafficFrom(values);
      const { type, params } = form.write(traffic, step.profile);
      const demandsFor = (key: Key): Demand[] =>
        ownKeys(step).length > 0
          ? [{ ...namesLink(key), text: 'The Data is not on the link that it was sent for' }]
          : [];
      if (traffic.data.length <= LONGEST_PDU)
        sendForUser(step, values, [type, params], (key) => ({
          accepts: (seen) => carries(form, seen, traffic.data),
          demands: demandsFor(key),
        }));
    },
  },
};
