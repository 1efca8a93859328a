// Invalid and inopportune messages, and the Errors that they draw.
import {
  ErrorCode,
  MessageClass,
  purpose,
  Status,
  type Context,
  type Frame,
  type MessageType,
  type Peer,
  type Purpose,
} from '../kit.js';
import { ask, proveRequest, readyToVary } from './controls.js';
import { MAY_CRASH, NEEDS_TRAFFIC_KEY, retype, UP_STATES, VERSION_2 } from './steps.js';

const { MGMT, TRANSFER, SSNM, ASPSM, ASPTM, MAUP, CL, CO } = MessageClass;

/** Longer than the 40 octets that an Error has to quote. */
const LONG = { heartbeatData: Uint8Array.from({ length: 48 }, (_, index) => index) };

const UNDEFINED_TYPES = [
  ['mgmt', MGMT, 2, undefined],
  ['aspsm', ASPSM, 7, undefined],
  ['aspsm-reserved', ASPSM, 0, undefined],
  ['asptm', ASPTM, 5, undefined],
  ['transfer', TRANSFER, 2, ['m3ua']],
  ['ssnm', SSNM, 7, ['m3ua', 'sua']],
  ['maup', MAUP, 16, ['m2ua']],
  ['maup-reserved', MAUP, 0, ['m2ua']],
  ['connectionless', CL, 3, ['sua']],
  ['connection-oriented', CO, 12, ['sua']],
] as const;

/** Sends a message that the SUT's role acts on and that has a 4-octet parameter, first in the frame. */
function sendWithFixedParameter({ profile }: Context, peer: Peer, edit: (frame: Frame) => void): void {
  if (profile.role === 'asp') peer.send('NTFY', { status: Status.AsInactive }, { edit });
  else peer.send('ASPAC', { trafficMode: peer.identity.mode ?? 1 }, { edit });
}

const WRONG_LENGTHS: Record<string, [summary: string, edit: (frame: Frame) => void]> = {
  zero: ['a length of 0', ({ tlvs: [first] }) => void (first && (first.length = 0))],
  'below-header': ['a length of 3', ({ tlvs: [first] }) => void (first && (first.length = 3))],
  'past-end': [
    'a length past the end of the message',
    ({ tlvs }) => void Object.assign(tlvs.at(-1) ?? {}, { length: 200 }),
  ],
  'short-value': [
    '2 octets where 4 are due',
    ({ tlvs: [first] }) => void (first && (first.value = first.value.subarray(2))),
  ],
  'long-value': [
    '8 octets where 4 are due',
    ({ tlvs: [first] }) => void (first && (first.value = Uint8Array.of(...first.value, 0, 0, 0, 0))),
  ],
};

const BROKEN_ERRORS: Record<string, [summary: string, send: (peer: Peer) => void]> = {
  valid: ['A valid Error', (peer) => peer.send('ERR', { errorCode: ErrorCode.ProtocolError })],
  'without-code': ['An Error with no Error Code', (peer) => peer.send('ERR')],
  'undefined-code': ['An Error with an undefined Error Code', (peer) => peer.send('ERR', { errorCode: 0x7f })],
  'wrong-length': [
    'An Error whose parameter runs past its end',
    (peer) => peer.send('ERR', { errorCode: ErrorCode.ProtocolError }, { edit: WRONG_LENGTHS['past-end']?.[1] }),
  ],
};

export const errors: Purpose[] = [
  ...UP_STATES.map((state) =>
    purpose({
      id: `errors/version-while-${state}`,
      summary: `A message of version 2 draws Invalid Version while the ASP is ${state}.`,
      covers: ['error-invalid-version'],
      async run({ peers, profile }) {
        const peer = await peers[state]();
        peer.send(profile.role === 'asp' ? 'BEAT' : state === 'active' ? 'ASPIA' : 'ASPAC', {}, VERSION_2);
        await peer.expectError(ErrorCode.InvalidVersion);
      },
    }),
  ),
  purpose({
    id: 'errors/version-of-traffic',
    summary: 'Traffic of version 2 draws Invalid Version.',
    covers: ['error-invalid-version'],
    async run({ peers, sendTraffic }) {
      const peer = await peers.active();
      sendTraffic(peer, {}, {}, VERSION_2);
      await peer.expectError(ErrorCode.InvalidVersion);
    },
  }),
  ...(['reserved', 'extension', 'other-layer'] as const).map((kind) =>
    purpose({
      id: `errors/class-${kind}`,
      summary: `A message of ${kind === 'other-layer' ? "another adaptation layer's class" : `a class in the ${kind} range`} draws Unsupported Message Class.`,
      covers: ['error-unsupported-class', 'error-unsupported-has-diagnostic', 'error-diagnostic-quotes-message'],
      async run({ peers, protocol }) {
        const peer = await peers.active();
        const messageClass = { reserved: 99, extension: 200, 'other-layer': protocol === 'm2ua' ? SSNM : MAUP }[kind];
        peer.send('BEAT', kind === 'reserved' ? LONG : {}, { ...retype(messageClass, 1), stream: 0 });
        await peer.expectError(ErrorCode.UnsupportedMessageClass);
      },
    }),
  ),
  ...UNDEFINED_TYPES.map(([name, messageClass, messageType, protocols]) =>
    purpose({
      id: `errors/type-${name}`,
      summary: `A message of class ${messageClass} and the undefined type ${messageType} draws Unsupported Message Type.`,
      covers: ['error-unsupported-type', 'error-unsupported-has-diagnostic', 'error-diagnostic-quotes-message'],
      protocols,
      async run({ peers }) {
        const peer = await peers.active();
        // Every MAUP message has the M2UA header, which a node may read before the type.
        const model = messageClass === MAUP ? 'ESTABLISH_REQ' : 'BEAT';
        peer.send(model, messageClass === ASPSM ? LONG : {}, retype(messageClass, messageType));
        // A node may do without destination state or connections altogether.
        const optionalClass = messageClass === CO || messageClass === SSNM ? [ErrorCode.UnsupportedMessageClass] : [];
        await peer.expectError([ErrorCode.UnsupportedMessageType, ...optionalClass]);
      },
    }),
  ),
  purpose({
    id: 'errors/type-while-inactive',
    summary:
      'An undefined ASPSM type and an undefined ASPTM type each draw Unsupported Message Type while the ASP is inactive.',
    covers: ['error-unsupported-type'],
    async run({ peers }) {
      const peer = await peers.inactive();
      for (const damage of [retype(ASPSM, 7), retype(ASPTM, 5)]) {
        peer.send('BEAT', {}, damage);
        await peer.expectError(ErrorCode.UnsupportedMessageType);
      }
    },
  }),
  purpose({
    id: 'errors/undefined-before-up',
    summary:
      'An undefined type and an undefined class before ASP Up are refused or discarded, and the ASP can still come up.',
    covers: ['asp-up-acknowledged', 'error-unsupported-type', 'error-unsupported-class'],
    async run(context) {
      const peer = await readyToVary(context, 'ASPUP');
      peer.send('BEAT', {}, retype(ASPSM, 7));
      peer.send('BEAT', {}, retype(99, 1));
      await ask(peer, 'ASPUP');
    },
  }),
  ...Object.entries(WRONG_LENGTHS).map(([name, [summary, edit]]) =>
    purpose({
      id: `errors/parameter-length-${name}`,
      summary: `A parameter with ${summary} draws Parameter Field Error.`,
      covers: ['error-parameter-field'],
      needs: name === 'short-value' ? MAY_CRASH : {},
      async run(context) {
        const towardsAsp = context.profile.role === 'asp';
        const peer = await (towardsAsp ? context.peers.inactive() : readyToVary(context, 'ASPAC'));
        sendWithFixedParameter(context, peer, edit);
        await peer.expect('ERR');
      },
    }),
  ),
  purpose({
    id: 'errors/traffic-without-payload',
    summary: 'Traffic without its mandatory payload draws Missing Parameter.',
    covers: ['error-missing-parameter'],
    needs: NEEDS_TRAFFIC_KEY,
    async run({ peers, sendTraffic }) {
      const peer = await peers.active();
      sendTraffic(peer, {}, { protocolData: undefined, data: undefined, ttcData: undefined });
      await peer.expect('ERR');
    },
  }),
  purpose({
    id: 'errors/traffic-unknown-key',
    summary: 'Traffic for an AS that is not configured is refused, naming the value.',
    covers: ['error-invalid-key', 'error-names-invalid-key'],
    needs: { keys: true },
    async run({ peers, sendTraffic, unknownKey, config }) {
      const peer = await peers.active();
      sendTraffic(peer, {}, unknownKey.params);
      await peer.expectError(config.scope.invalid);
    },
  }),
  ...(['down', 'inactive'] as const).map((state) =>
    purpose({
      id: `errors/traffic-while-${state}`,
      summary: `Traffic while the ASP is ${state} draws at most an Error, and the ASP can still go active.`,
      covers: [
        'asp-active-acknowledged',
        'early-traffic-discarded',
        'error-unexpected-message',
        'error-unexpected-names-context',
      ],
      needs: { configured: true },
      async run(context) {
        const { peers, sendTraffic } = context;
        await proveRequest(context, 'ASPAC');
        const peer = await peers[state]();
        sendTraffic(peer);
        await peer.maybe('ERR');
        if (state === 'down') await peers.up(peer);
        peer.send('ASPAC');
        await peer.expect('ASPAC_ACK');
      },
    }),
  ),
  ...(['ASPUP_ACK', 'ASPAC_ACK', 'NTFY'] satisfies MessageType[]).map((type) =>
    purpose({
      id: `errors/gateway-gets-${type.toLowerCase().replace('_', '-')}`,
      summary: `${type.replace('_', ' ')}, which only a gateway sends, draws at most an Error from a gateway, which goes on answering.`,
      covers: [
        'message-fits-state-and-role',
        'error-unexpected-message',
        'error-unexpected-names-context',
        'error-protocol-error',
      ],
      roles: ['sgp'],
      async run({ peers }) {
        const peer = await peers.active();
        peer.send(type, type === 'NTFY' ? { status: Status.AsPending } : {});
        await peer.maybe('ERR');
        await peer.alive();
      },
    }),
  ),
  ...Object.entries(BROKEN_ERRORS).map(([name, [summary, send]]) =>
    purpose({
      id: `errors/error-${name}-unanswered`,
      summary: `${summary} is not answered with an Error.`,
      covers: ['error-never-answers-error'],
      async run({ peers }) {
        const peer = await peers.active();
        send(peer);
        await peer.expectNone('ERR');
      },
    }),
  ),
];
