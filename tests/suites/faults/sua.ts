import {
  CauseType,
  encode,
  ErrorCode,
  type Message,
  type MessageType,
  type Params,
} from '../../../harness/codec/index.js';
import { sections } from '../../../harness/reference/sua/sections.js';
import { damage, isSend, mistime, received, send, type Fault } from './kit.js';

/** Changes the parameters of each message of a type on its way out. */
function rewrite(type: MessageType, change: (params: Params) => Params): Fault['packet'] {
  return (packet, decoded, { table }) =>
    decoded.type === type
      ? { ...packet, bytes: encode(table, { type, params: { ...decoded.params, ...change(decoded.params) } }) }
      : packet;
}

/** Changes the parameters of each message of a type before the machine reads them, or with undefined hides it. */
function misread(type: MessageType, change: (params: Params) => Params | undefined): Fault['input'] {
  return (input) => {
    if (input.kind !== 'received' || input.decoded.type !== type) return input;
    const params = change(input.decoded.params);
    return params && { ...input, decoded: { ...input.decoded, params: { ...input.decoded.params, ...params } } };
  };
}

/** Adds a message to the answer to each message of a type. */
function alsoAnswers(
  type: MessageType,
  answer: (params: Params, remote?: number) => Message | undefined,
): Fault['effects'] {
  return (effects, moment) => {
    const input = received(moment, type);
    const extra = input && answer(input.decoded.params, sections(moment.state).list.at(-1)?.remote);
    const params = { routingContext: input?.decoded.params.routingContext, ...extra?.params };
    return extra ? [...effects, send(input.peer, extra.type, params)] : effects;
  };
}

/** Answers audits with an Error. */
function withholds(leftOut: 'ssn' | 'routingContext'): Fault['effects'] {
  return (effects, moment) => {
    const input = received(moment, 'DAUD');
    const params = { ...input?.decoded.params, errorCode: ErrorCode.SubsystemStatusUnknown, [leftOut]: undefined };
    return input ? [send(input.peer, 'ERR', params)] : effects;
  };
}

function hasSpareBits(input, key: string): input is { kind: 'received'; peer: number } {
  return input.decoded?.defects.some((defect) => defect.kind === 'reserved-bits' && defect.key === key);
}

function takingTurns(type: MessageType): Fault['packet'] {
  let turn = 0;
  return (packet, decoded) => (decoded.type === type ? { ...packet, stream: 1 + (turn++ % 2) } : packet);
}

const connectionless: Fault[] = [
  {
    breaks: 'class-0-supported',
    how: 'class 0 is dropped',
    input: misread('CLDT', ({ protocolClass }) => (protocolClass?.class === 0 ? undefined : {})),
  },
  ...(['importance', 'messagePriority', 'hopCount', 'correlationId', 'segmentation'] as const).map((key) => ({
    breaks: 'optional-parameters-accepted',
    how: `a CLDT with ${key} is dropped`,
    input: misread('CLDT', (params) => (params[key] === undefined ? {} : undefined)),
  })),
  ...(['globalTitle', 'hostname', 'ipv4', 'ipv6'] as const).map((key) => ({
    breaks: 'address-forms-valid',
    how: `an address with ${key} is called invalid`,
    effects: alsoAnswers('CLDT', ({ destinationAddress }) =>
      destinationAddress?.[key] ? { type: 'ERR', params: { errorCode: ErrorCode.InvalidParameterValue } } : undefined,
    ),
  })),
  ...(['protocolClass', 'destinationAddress'] as const).flatMap((key): Fault[] => [
    {
      breaks: 'spare-bits-ignored',
      how: `a CLDT with spare bits in its ${key} is dropped`,
      input: (input) => (hasSpareBits(input, key) ? undefined : input),
    },
    {
      breaks: 'spare-bits-ignored',
      how: `spare bits in the ${key} are called invalid`,
      effects: (effects, { input }) =>
        hasSpareBits(input, key)
          ? [...effects, send(input.peer, 'ERR', { errorCode: ErrorCode.InvalidParameterValue })]
          : effects,
    },
  ]),
  {
    breaks: 'data-is-the-users',
    how: 'the data is wrapped in a UDT',
    packet: rewrite('CLDT', ({ data }) => ({ data: Uint8Array.of(9, 0, 3, 5, 7, ...data!) })),
  },
  {
    breaks: 'protocol-class-kept',
    how: 'everything is relayed in class 0',
    packet: rewrite('CLDT', () => ({ protocolClass: { class: 0, returnOnError: 0 } })),
  },
  {
    breaks: 'return-only-on-request',
    how: 'the return option is taken as set',
    input: misread('CLDT', () => ({ protocolClass: { class: 0, returnOnError: 1 } })),
  },
  {
    breaks: 'return-goes-to-sender',
    how: 'the addresses are not turned round',
    packet: rewrite('CLDR', (params) => ({
      sourceAddress: params.destinationAddress,
      destinationAddress: params.sourceAddress,
    })),
  },
  {
    breaks: 'hop-counter-decremented',
    how: 'the count is passed on as it came',
    packet: rewrite('CLDT', ({ hopCount }) => ({ hopCount: hopCount && hopCount + 1 })),
  },
  {
    breaks: 'hop-counter-violation',
    how: 'a count that has run out is relayed',
    input: misread('CLDT', ({ hopCount }) => (hopCount === 1 ? { hopCount: 2 } : {})),
  },
  {
    breaks: 'hop-counter-violation',
    how: 'a CORE whose count has run out is relayed',
    input: misread('CORE', () => ({ hopCount: undefined })),
  },
  {
    breaks: 'traffic-reaches-active-asp',
    how: 'one Sequence Control is returned, though others are relayed',
    roles: ['sgp'],
    input: misread('CLDT', ({ sequenceControl }) =>
      sequenceControl === 5 ? { hopCount: 1, protocolClass: { class: 0, returnOnError: 1 } } : {},
    ),
  },
  {
    breaks: 'hop-counter-violation',
    how: 'another cause',
    packet: rewrite('CLDR', () => ({ sccpCause: { type: CauseType.Return, value: 1 } })),
  },
  ...(['source', 'destination'] as const).map((side) => ({
    breaks: `${side}-address-has-point-code`,
    how: 'left out',
    packet: rewrite('CLDT', (params) => ({
      [`${side}Address`]: { ...params[`${side}Address`], pointCode: undefined },
    })),
  })),
  {
    breaks: 'routing-context-first',
    how: 'it comes last',
    packet: damage('CLDT', ({ tlvs }) => void tlvs.push(tlvs.shift()!)),
  },
  {
    breaks: 'mandatory-before-optional',
    how: 'Importance before Protocol Class',
    packet: damage('CLDT', ({ tlvs }) => void tlvs.splice(1, 0, { tag: 0x113, value: new Uint8Array(4) })),
  },
];

const connections: Fault[] = [
  { breaks: 'references-are-distinct', how: 'always 5', packet: rewrite('COAK', () => ({ sourceReference: 5 })) },
  {
    breaks: 'references-name-the-connection',
    how: 'data goes under the wrong reference',
    packet: rewrite('CODT', () => ({ destinationReference: 5 })),
  },
  { breaks: 'connection-keeps-its-stream', how: 'streams taken in turn', packet: takingTurns('CODT') },
  {
    breaks: 'sequence-number-marks-ordinary-data',
    how: 'never there',
    packet: rewrite('CODT', () => ({ sequenceNumber: undefined })),
  },
  {
    breaks: 'sequence-number-marks-ordinary-data',
    how: 'always there',
    packet: rewrite('CODT', ({ sequenceNumber = { received: 0, more: 0, sent: 0 } }) => ({ sequenceNumber })),
  },
  {
    breaks: 'more-data-indicated',
    how: 'the bit is cleared',
    packet: rewrite('CODT', () => ({ sequenceNumber: { received: 0, more: 0, sent: 0 } })),
  },
  {
    breaks: 'inactivity-test-tells-state',
    how: 'the numbers are always 0',
    packet: rewrite('COIT', () => ({ sequenceNumber: { received: 0, more: 0, sent: 0 } })),
  },
  {
    breaks: 'data-numbered-in-sequence',
    how: 'always 0',
    packet: rewrite('CODT', () => ({ sequenceNumber: { received: 0, more: 0, sent: 0 } })),
  },
  {
    breaks: 'reset-restarts-numbering',
    how: 'the numbers go on',
    effects(effects, moment) {
      if (received(moment, 'RESCO'))
        for (const { window } of sections(moment.state).list) Object.assign(window, { next: 1, acknowledged: 1 });
      return effects;
    },
  },
  {
    breaks: 'credit-limits-data',
    how: 'the window is wider than agreed',
    effects(effects, { state }) {
      for (const { window } of sections(state).list) window.credit = 100;
      return effects;
    },
  },
  { breaks: 'credit-limits-data', how: 'acknowledgements are ignored', input: misread('CODA', () => undefined) },
  {
    breaks: 'acknowledgement-only-in-class-3',
    how: 'all data is acknowledged',
    effects: alsoAnswers('CODT', (_, destinationReference) => ({
      type: 'CODA',
      params: { destinationReference, receiveSequenceNumber: 1, credit: 1 },
    })),
  },
  ...[0.5, 1.5].flatMap((factor) => [
    { breaks: 'inactivity-test-sent', how: `T(ias) times ${factor}`, profile: mistime('ias', factor) },
    { breaks: 'silent-connection-released', how: `T(iar) times ${factor}`, profile: mistime('iar', factor) },
  ]),
  {
    breaks: 'silent-connection-released',
    how: 'a COIT does not restart T(iar)',
    input: misread('COIT', () => undefined),
  },
  {
    breaks: 'inactivity-test-tells-state',
    how: 'always class 2',
    packet: rewrite('COIT', () => ({ protocolClass: { class: 2, returnOnError: 0 } })),
  },
  {
    breaks: 'inactivity-test-ignored-fields',
    how: 'the numbers are checked',
    effects: alsoAnswers('COIT', ({ sequenceNumber }, destinationReference) =>
      sequenceNumber?.sent
        ? { type: 'COERR', params: { destinationReference, sccpCause: { type: CauseType.Error, value: 0 } } }
        : undefined,
    ),
  },
];

const gateway: Fault[] = [
  { breaks: 'status-unknown-names-subject', how: 'no SSN', effects: withholds('ssn') },
  { breaks: 'status-unknown-names-subject', how: 'no Routing Context', effects: withholds('routingContext') },
  { breaks: 'subsystem-state-reported', how: 'a fixed level', packet: rewrite('SCON', () => ({ congestionLevel: 1 })) },
  {
    breaks: 'plausible-labels-accepted',
    how: 'every label is refused',
    input: misread('ASPAC', ({ tidLabel }) => (tidLabel ? { tidLabel: { start: 0, end: 9, value: 0 } } : {})),
  },
  ...(['tidLabel', 'drnLabel'] as const).map((key) => ({
    breaks: 'implausible-label-refused',
    how: `the ${key} is not checked`,
    input: misread('ASPAC', () => ({ [key]: undefined })),
  })),
  {
    breaks: 'tid-label-selects-asp',
    how: 'the label is ignored',
    input: misread('ASPAC', () => ({ tidLabel: undefined })),
  },
  {
    breaks: 'drn-label-selects-asp',
    how: 'data goes to the first ASP',
    effects: (effects, { state }) =>
      effects.map((effect) => (isSend(effect, 'CODT') ? { ...effect, peer: state.peers[0]!.id } : effect)),
  },
];

export const faults: Fault[] = [...connectionless, ...connections, ...gateway].map((fault) => ({
  protocols: ['sua'],
  ...fault,
}));
