// Faults in an ASP's traffic, destination state and registration.
import { ErrorCode, type Params } from '../../../harness/codec/index.js';
import {
  after,
  audits,
  ignore,
  misread,
  ofAsp,
  refusing,
  registersOnly,
  rewrite,
  shifted,
  twoServers,
} from './asp-kit.js';
import { mistime, received, send, type Fault } from './kit.js';

const INFO_STRING_TAG = 4;

const traffic: Fault[] = [
  {
    breaks: 'traffic-names-its-as',
    how: 'a link of another AS is established',
    protocols: ['m2ua'],
    when: ({ features }) => !features.ttc,
    effects: rewrite('ESTABLISH_REQ', shifted),
  },
  {
    breaks: 'no-mtp3-management-in-data',
    how: 'a route set test follows the traffic',
    effects: after('DATA', (peer) => [
      send(peer, 'DATA', { protocolData: { opc: 1, dpc: 2, si: 0, ni: 0, mp: 0, sls: 0, data: Uint8Array.of(0x15) } }),
    ]),
  },
  {
    breaks: 'any-order-accepted',
    how: 'an INFO String has to come last',
    effects(effects, moment) {
      const notify = received(moment, 'NTFY');
      const { bytes, params } = notify?.decoded ?? {};
      const early = params?.infoString && params.routingContext && bytes?.[17] === INFO_STRING_TAG;
      return notify && early ? [send(notify.peer, 'ERR', { errorCode: ErrorCode.UnexpectedParameter })] : effects;
    },
  },
  {
    breaks: 'traffic-names-its-as',
    how: 'always the first AS',
    protocols: ['m3ua', 'sua'],
    when: twoServers,
    input: (input) =>
      input.kind === 'action' ? { ...input, values: { ...input.values, routingContext: undefined } } : input,
  },
  {
    breaks: 'point-code-mask-accepted',
    how: 'masks are ignored',
    input: misread(['DUNA'], ({ affectedPointCode }) => ({
      affectedPointCode: affectedPointCode?.map((each) => ({ ...each, mask: 0 })),
    })),
  },
  {
    breaks: 'point-code-list-accepted',
    how: 'only the first point code of a list',
    input: misread(['DUNA'], ({ affectedPointCode }) => ({ affectedPointCode: affectedPointCode?.slice(0, 1) })),
  },
  {
    breaks: 'ssnm-reaches-user',
    how: 'SCON is not supported',
    effects(effects, moment) {
      const report = received(moment, 'SCON');
      const diagnostic = report?.decoded.bytes;
      return report ? [send(report.peer, 'ERR', { errorCode: ErrorCode.UnsupportedMessageType, diagnostic })] : effects;
    },
  },
  {
    breaks: 'user-traffic-sent',
    how: 'masks are one bit too wide',
    input: misread(['DUNA'], ({ affectedPointCode }) => ({
      affectedPointCode: affectedPointCode?.map((each) => ({ ...each, mask: each.mask + 1 })),
    })),
  },
  { breaks: 'unavailable-destination-gets-no-traffic', how: 'DUNA is ignored', input: ignore('DUNA') },
  { breaks: 'available-destination-gets-traffic', how: 'DAVA is ignored', input: ignore('DAVA') },
  {
    breaks: 'user-told-of-overall-state',
    how: 'every DUNA reaches the user',
    when: ({ features }) => features.severalGateways === true,
    effects(effects, moment) {
      const dpc = received(moment, 'DUNA')?.decoded.params.affectedPointCode?.[0]?.pointCode;
      return dpc === undefined
        ? effects
        : [{ kind: 'deliver', primitive: 'pause', values: { dpc }, because: 'a fault' }];
    },
  },
  {
    breaks: 'user-told-of-overall-state',
    how: 'the loss of any gateway reaches the user',
    when: ({ features }) => features.severalGateways === true,
    effects: (effects, { input }) =>
      input.kind === 'closed'
        ? [{ kind: 'deliver', primitive: 'pause', values: { dpc: 200 }, because: 'a fault' }]
        : effects,
  },
  {
    breaks: 'ssnm-reaches-user',
    how: 'SCON has to have a level',
    protocols: ['m3ua'],
    effects: refusing(
      ErrorCode.MissingParameter,
      ({ decoded: { type, params } }) => type === 'SCON' && params.congestionLevel === undefined,
    ),
  },
  ...(
    [
      ['reports-on-any-stream', 'DUNA'],
      ['reports-on-any-stream', 'NTFY'],
      ['asptm-on-data-stream', 'ASPAC_ACK'],
    ] as const
  ).map(([breaks, type]): Fault => ({
    breaks,
    how: `${type} is refused off stream 0`,
    effects: refusing(
      ErrorCode.InvalidStreamIdentifier,
      ({ decoded, stream }) => decoded.type === type && stream !== 0,
    ),
  })),
  ...(
    [
      ['reports-on-any-stream', 'DUNA'],
      ['asptm-on-data-stream', 'ASPAC_ACK'],
    ] as const
  ).map(([breaks, type]): Fault => ({
    breaks,
    how: `${type} is dropped off stream 0`,
    input: (input) =>
      input.kind === 'received' && input.decoded.type === type && input.stream !== 0 ? undefined : input,
  })),
  {
    breaks: 'link-keeps-its-stream',
    how: 'a Release Request has a stream of its own',
    packet: (packet, { type }) =>
      type === 'RELEASE_REQ' ? { ...packet, stream: packet.stream === 1 ? 2 : 1 } : packet,
  },
  { breaks: 'audit-repeats', how: 'timer too short', when: audits, profile: mistime('audit', 0.5) },
  { breaks: 'audit-repeats', how: 'timer too long', when: audits, profile: mistime('audit', 1.5) },
  { breaks: 'audit-ends-with-dava', how: 'DAVA is ignored', when: audits, input: ignore('DAVA') },
  {
    breaks: 'no-audit-without-congestion',
    how: 'any SCON starts it',
    when: audits,
    input: misread(['SCON'], () => ({ congestionLevel: 1 })),
  },
];

const sameIds = (keys?: Params[]) => keys?.map((key) => ({ ...key, localKeyId: 1 }));

const registration: Fault[] = [
  {
    breaks: 'asp-local-key-ids-unique',
    how: 'one identifier for all keys',
    when: registersOnly,
    effects: rewrite('REG_REQ', ({ routingKey, linkKey }) => ({
      routingKey: sameIds(routingKey),
      linkKey: sameIds(linkKey),
    })),
  },
  {
    breaks: 'asp-uses-assigned-context',
    how: 'active under another',
    when: registersOnly,
    effects: rewrite('ASPAC', shifted),
  },
  {
    breaks: 'asp-uses-assigned-context',
    how: 'another is deregistered',
    when: registersOnly,
    effects: rewrite('DEREG_REQ', shifted),
  },
  {
    breaks: 'asp-uses-assigned-context',
    how: 'a refusal is taken for success',
    when: registersOnly,
    input: misread(['REG_RSP'], ({ registrationResult }) => ({
      registrationResult: registrationResult?.map((result) => ({ ...result, registrationStatus: 0 })),
    })),
  },
  {
    breaks: 'asp-inactive-before-deregistering',
    how: 'deregisters while active',
    input(input, { peers }) {
      if (input.kind === 'action' && input.name === 'deregister') for (const { own } of peers) own.state = 'inactive';
      return input;
    },
  },
  {
    breaks: 'asp-deregisters-before-down',
    how: 'goes down at once',
    input(input, { peers }) {
      if (input.kind === 'action' && input.name === 'down') for (const { own } of peers) own.registration = undefined;
      return input;
    },
  },
];

export const faults = ofAsp([...traffic, ...registration]);
