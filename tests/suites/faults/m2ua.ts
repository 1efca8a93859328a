import { MessageClass, RetrievalResult, type MessageType, type Params } from '../../../harness/codec/index.js';
import type { Effect } from '../../../harness/reference/effects.js';
import { toHex } from '../../../harness/support/bytes.js';
import { damage, isSend, received, send, type Fault } from './kit.js';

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
    how: 'the second link of an AS is served only once it has been named',
    ...(() => {
      const named = new Set();
      return {
        input(input) {
          if (input.kind === 'connected') named.delete(input.peer);
          if (input.kind !== 'received' || !input.decoded.params.interfaceId?.includes(11)) return input;
          if (input.decoded.type === 'ASPAC') named.add(input.peer);
          return input.decoded.messageClass === MessageClass.MAUP && !named.has(input.peer) ? undefined : input;
        },
      };
    })(),
  },
  {
    breaks: 'integer-identifiers-supported',
    how: 'a list is acknowledged, and activates nothing',
    ...(() => {
      const listed = new Set();
      return {
        input(input) {
          if (input.kind !== 'received') return input;
          const { type, messageClass, params } = input.decoded;
          if (type === 'ASPAC') listed[(params.interfaceId?.length ?? 0) > 1 ? 'add' : 'delete'](input.peer);
          return messageClass === MessageClass.MAUP && listed.has(input.peer) ? undefined : input;
        },
      };
    })(),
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
    roles: ['sgp'],
    packet: (packet, { type }) => (type === 'STATE_CFM' ? { ...packet, stream: 1 + (turn++ % 2) } : packet),
  },
  {
    breaks: 'data-only-to-active-asp',
    how: 'Data flows on after ASP Inactive',
    effects(effects, { input, state }) {
      const last = state.peers.find(({ up }) => up);
      if (input.kind !== 'action' || input.name !== 'send' || !last || effects.some((each) => isSend(each)))
        return effects;
      return [send(last.id, 'DATA', { interfaceId: [Number(input.values.interfaceId)], data: Uint8Array.of(5, 0, 0) })];
    },
    when: ({ features }) => !features.ttc,
  },
  {
    breaks: 'data-only-to-active-asp',
    how: 'an ASP that has never been active gets a copy',
    effects: (effects, { state }) =>
      effects.flatMap((effect) =>
        isSend(effect, 'DATA')
          ? state.peers.filter(({ up }) => up).map(({ id }) => ({ ...effect, peer: id }))
          : [effect],
      ),
  },
  {
    breaks: 'correlation-id-unique',
    how: 'all Data has the same one',
    effects: rewrite('DATA', () => ({ correlationId: 1 })),
  },
  {
    breaks: 'broadcast-tags-first-traffic',
    how: 'each link has a stream, and only the first is tagged',
    when: ({ transport }) => transport.kind !== 'tcp',
    packet: (packet, { type, params }) =>
      type === 'DATA' ? { ...packet, stream: 1 + ((params.interfaceId?.[0] ?? 0) % 2) } : packet,
  },
  {
    breaks: 'displaced-asp-traffic-stopped',
    how: 'Data is taken from any ASP',
    effects(effects, moment) {
      const data = received(moment, 'DATA')?.decoded.params.data;
      return data
        ? [...effects, { kind: 'deliver', primitive: 'data', values: { data: toHex(data) }, because: '' }]
        : effects;
    },
  },
  {
    breaks: 'down-asp-gets-no-messages',
    how: 'a link is served before ASP Up',
    effects(effects, moment) {
      const request = received(moment, 'STATE_REQ');
      const down = request && moment.state.peers.some(({ id, up }) => id === request.peer && !up);
      return down ? [send(request.peer, 'STATE_CFM', request.decoded.params)] : effects;
    },
  },
  ...(['ASPAC', 'ASPIA'] as const).flatMap((request): Fault[] => {
    const breaks = `asp-${request === 'ASPAC' ? 'active' : 'inactive'}-unknown-key-refused`;
    const firstOnly = rewrite('ERR', ({ interfaceId }) => ({ interfaceId: interfaceId?.slice(0, 1) }))!;
    return [
      {
        breaks,
        how: 'only the first unknown link is refused',
        effects: (effects, moment) => (received(moment, request) ? firstOnly(effects, moment) : effects),
      },
      {
        breaks,
        how: 'a range is taken if it begins with a configured link',
        effects(effects, moment) {
          const start = received(moment, request)?.decoded.params.interfaceRange?.[0]?.start;
          return start === 11 ? effects.filter((effect) => !isSend(effect, 'ERR')) : effects;
        },
      },
    ];
  }),
];

const asp: Fault[] = [
  {
    breaks: 'reserved-bits-zero',
    how: 'the bits above an SDT Identifier are set',
    packet: damage('REG_REQ', ({ tlvs }) => void (tlvs[0]!.children![1]!.value[0] = 0xff)),
  },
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
