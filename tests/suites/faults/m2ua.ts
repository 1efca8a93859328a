import { MessageClass, RetrievalResult, type MessageType, type Params } from '../../../harness/codec/index.js';
import type { Effect } from '../../../harness/reference/effects.js';
import { isSend, received, send, type Fault } from './kit.js';

/** Changes the parameters of every message of one type. */
function rewrite(type: MessageType, change: (params: Params) => Params): Fault['effects'] {
  return (effects) =>
    effects.map((effect) =>
      isSend(effect, type)
        ? { ...effect, message: { type, params: { ...effect.message.params, ...change(effect.message.params) } } }
        : effect,
    );
}

function twice(type: MessageType): Fault['effects'] {
  return (effects) => effects.flatMap((effect) => (isSend(effect, type) ? [effect, effect] : [effect]));
}

/** Moves some effects ahead of the others of their step. */
function first(jumps: (effect: Effect) => boolean): Fault['effects'] {
  return (effects) => [...effects.filter(jumps), ...effects.filter((effect) => !jumps(effect))];
}

/** Hides the messages that pass a test from the machine. */
function ignore(hidden: (decoded, config) => unknown): Fault['input'] {
  return (input, _state, config) => (input.kind === 'received' && hidden(input.decoded, config) ? undefined : input);
}

let turn = 0;

const gateway: Fault[] = [
  {
    breaks: 'integer-identifiers-supported',
    how: 'ranges are not understood',
    input: ignore(({ params }) => params.interfaceRange),
  },
  {
    breaks: 'subset-activates-whole-as',
    how: 'only the first link of an AS is served',
    input: ignore(({ messageClass, params }) => messageClass === MessageClass.MAUP && params.interfaceId?.[0] === 11),
  },
  {
    breaks: 'text-identifier-refused',
    how: 'text is dropped in silence',
    input: ignore(({ params }) => params.interfaceText),
  },
  {
    breaks: 'alignment-mode-follows-request',
    how: 'always normal alignment',
    effects: (effects) =>
      effects.map((effect) =>
        effect.kind === 'deliver' ? { ...effect, values: { ...effect.values, emergency: 0 } } : effect,
      ),
  },
  {
    breaks: 'requests-reach-mtp2',
    how: 'the retransmit queue is not cleared',
    input: (input) =>
      input.kind === 'received' && input.decoded.params.state === 6
        ? { ...input, decoded: { ...input.decoded, params: { ...input.decoded.params, state: 5 } } }
        : input,
  },
  {
    breaks: 'audit-reports-link-state',
    how: 'confirmed before the report',
    effects: first((effect) => isSend(effect, 'STATE_CFM')),
  },
  { breaks: 'congestion-only-on-change', how: 'reported twice', effects: twice('CONGESTION_IND') },
  {
    breaks: 'congestion-single-level',
    how: 'level 1 in a network without levels',
    when: ({ features }) => features.congestionLevels === false,
    effects: rewrite('CONGESTION_IND', () => ({ congestionStatus: 1 })),
  },
  {
    breaks: 'unretrieved-bsn-left-out',
    how: 'a failure with a BSN',
    effects: rewrite('RETRIEVAL_CFM', () => ({ retrievalResult: RetrievalResult.Failure })),
  },
  {
    breaks: 'retrieval-returns-queue',
    how: 'newest first',
    effects(effects) {
      const pdus = effects.filter((effect) => isSend(effect, 'RETRIEVAL_IND'));
      return effects.map((effect) => (isSend(effect, 'RETRIEVAL_IND') ? pdus.pop()! : effect));
    },
  },
  { breaks: 'retrieval-completed-once', how: 'completed twice', effects: twice('RETRIEVAL_COMPLETE_IND') },
  {
    breaks: 'retrieval-complete-comes-last',
    how: 'completed before the PDUs',
    effects: first((effect) => !isSend(effect, 'RETRIEVAL_IND')),
  },
  {
    breaks: 'link-keeps-its-stream',
    how: 'streams in turn',
    packet: (packet, { type }) => (type === 'STATE_CFM' ? { ...packet, stream: 1 + (turn++ % 2) } : packet),
  },
];

const asp: Fault[] = [
  {
    breaks: 'bsn-request-has-no-sequence',
    how: 'always a Sequence Number',
    effects: rewrite('RETRIEVAL_REQ', () => ({ sequence: 5 })),
  },
  {
    breaks: 'message-request-has-fsn',
    how: 'never a Sequence Number',
    effects: rewrite('RETRIEVAL_REQ', () => ({ sequence: undefined })),
  },
];

const either: Fault[] = [
  {
    breaks: 'data-ack-only-for-correlation-id',
    how: 'all Data is acknowledged',
    effects(effects, moment) {
      const data = received(moment, 'DATA');
      if (!data || data.decoded.params.correlationId !== undefined || data.decoded.defects.length > 0) return effects;
      const { interfaceId, interfaceText } = data.decoded.params;
      return [...effects, send(data.peer, 'DATA_ACK', { interfaceId, interfaceText, correlationId: 0 })];
    },
  },
  {
    breaks: 'pdu-within-mtp3-limit',
    how: 'a whole buffer is sent',
    effects: rewrite('DATA', () => ({ data: new Uint8Array(5000), ttcData: undefined })),
  },
  {
    breaks: 'ttc-data-begins-with-li',
    how: 'plain Protocol Data in a TTC network',
    when: ({ features }) => features.ttc === true,
    effects: rewrite('DATA', ({ ttcData }) => ({ data: ttcData?.subarray(1), ttcData: undefined })),
  },
  {
    breaks: 'asptm-follows-traffic-stream',
    how: 'ASPTM on stream 0',
    packet: (packet, { messageClass }) => (messageClass === MessageClass.ASPTM ? { ...packet, stream: 0 } : packet),
  },
];

export const faults: Fault[] = [
  ...gateway.map((fault): Fault => ({ ...fault, roles: ['sgp'] })),
  ...asp.map((fault): Fault => ({ ...fault, roles: ['asp'] })),
  ...either,
].map((fault) => ({ ...fault, protocols: ['m2ua'] }));
