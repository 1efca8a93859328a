// What a capture shows without any profile.
import { describe, expect, it } from 'vitest';
import { bareProfile } from '../../harness/audit/machines.js';
import { PROVABLE } from '../../harness/audit/topics.js';
import { ErrorCode, PROTOCOL_NAMES, Status } from '../../harness/codec/index.js';
import { resolveProfile } from '../../harness/profile/load.js';
import { catalogueOf } from '../../suites/catalogue.js';
import { captureOf, captureOfAll, conversation, type Line } from '../capture/build.js';
import { ASP, casesIn, faults, findingsIn, script, SGP } from './support.js';

const times = (count: number, ...lines: Line[]): Line[] => Array.from({ length: count }, () => lines).flat();

describe.each(PROTOCOL_NAMES)('%s', (protocol) => {
  const { asp, sgp, key, data, beat, up, active, later, register, result, deregistered } = script(protocol);
  const errorCode = protocol === 'm2ua' ? ErrorCode.InvalidInterfaceIdentifier : ErrorCode.InvalidRoutingContext;
  const inactive = [asp('ASPIA'), sgp('ASPIA_ACK')];
  const table: [string, Line[]][] = [
    ['ASP message-length-correct', [...up, [ASP, '01000303 00000010']]],
    ['SGP mandatory-parameters-present', [...up, [SGP, '01000001 00000008']]],
    ['SGP traffic-not-on-stream-0', [...active, data(SGP, { stream: 0 })]],
    ['SGP management-on-stream-0', [up[0]!, sgp('ASPUP_ACK', {}, { stream: 1 })]],
    ['ASP ppid-names-protocol', [...active, data(ASP, { ppid: 0 })]],
    ['SGP error-names-invalid-key', [...up, asp('ASPAC', key(9)), sgp('ERR', { errorCode })]],
    ['SGP error-names-invalid-key', [...active, ...times(40, data(ASP)), sgp('ERR', { errorCode })]],
    ['SGP heartbeat-data-echoed', [...up, asp('BEAT', beat(1)), sgp('BEAT_ACK', beat(2))]],
    ['ASP heartbeat-data-echoed', [...up, sgp('BEAT', beat(1)), asp('BEAT_ACK', beat(2))]],
    ['ASP heartbeat-acknowledged', [...up, sgp('BEAT', beat(1)), ...later()]],
    ['SGP asp-active-ack-names-keys', [...up, asp('ASPAC', key(1)), sgp('ASPAC_ACK')]],
    [
      'SGP asp-active-ack-reflects-mode',
      [...up, asp('ASPAC', { trafficMode: 1 }), sgp('ASPAC_ACK', { trafficMode: 2 })],
    ],
    ['SGP notify-follows-ack', [up[0]!, sgp('NTFY', { status: Status.AsInactive }), up[1]!]],
    ['SGP inactive-asp-gets-no-traffic', [...up, data(SGP)]],
    ['SGP inactive-asp-gets-no-traffic', [...active, ...inactive, data(SGP, { at: 30_000 })]],
    ['SGP down-asp-gets-no-messages', [data(SGP), ...up]],
    ['ASP asp-waits-for-up-ack', [up[0]!, active[2]!, up[1]!, active[3]!]],
    ['SGP asp-up-acknowledged', [up[0]!, ...later()]],
    ['SGP asp-down-acknowledged', [...up, asp('ASPDN'), ...later()]],
    ['SGP asp-up-while-active-error', [...active, ...up, ...later()]],
    ['SGP message-fits-state-and-role', [...up, sgp('ASPAC_ACK')]],
    ['SGP asp-up-acknowledged', [up[0]!, sgp('ASPDN_ACK'), ...later()]],
    ['SGP asp-down-acknowledged', [...up, asp('ASPDN'), up[1]!]],
    ['ASP asp-waits-for-active-ack', [...up, data(ASP)]],
    ['ASP asp-waits-for-active-ack', [...up, active[2]!, data(ASP), active[3]!]],
    ['SGP registration-echoes-local-id', [...up, register, result(0, 5, 2)]],
    ['SGP registration-failure-has-context-0', [...up, register, result(1, 5)]],
    ['SGP registration-answered', [...up, register, ...later()]],
    ['SGP deregistration-echoes-context', [...up, asp('DEREG_REQ', key(5)), deregistered(6)]],
    ['SGP deregistration-answered', [...up, asp('DEREG_REQ', key(5)), ...later()]],
  ];
  it.each(table)('finds %s', (fault, lines) => expect(faults(lines, { protocol })).toEqual([fault]));

  it.skipIf(protocol === 'm2ua')('finds what an IPSP sends before any exchange has allowed it', () => {
    const back = [sgp('ASPUP'), asp('ASPUP_ACK')];
    const found = (...lines: Line[]) => faults(lines, { protocol });
    expect(found(data(ASP), ...up, ...back)).toEqual(['ASP down-asp-gets-no-messages']);
    expect(found(active[2]!, ...up, ...back)).toContain('ASP ipsp-waits-for-up');
    expect(found(...up, ...back, data(SGP))).toEqual(['SGP inactive-asp-gets-no-traffic']);
    expect(found(...active, ...back, data(SGP), data(ASP))).toEqual([]);
  });

  it('blames each end for its own part in an invalid message and a wrong reply', () => {
    const refusal = sgp('ERR', { errorCode: ErrorCode.InvalidVersion });
    expect(faults([[ASP, '02000301 00000008'], up[1]!], { protocol })).toEqual([
      'ASP version-is-1',
      'SGP asp-up-version-refused',
    ]);
    expect(faults([...active, [ASP, '01000363 00000008'], refusal], { protocol })).toEqual([
      'ASP message-is-defined',
      'SGP error-unsupported-type',
    ]);
  });

  it('finds an ASP Active Ack for another Routing Context; an Interface Identifier may bring others with it', () => {
    expect(faults([...up, active[2]!, sgp('ASPAC_ACK', key(2))], { protocol })).toEqual(
      protocol === 'm2ua' ? [] : ['SGP asp-active-ack-names-keys'],
    );
  });

  it('finds traffic right after an ASP Inactive Ack where nothing can overtake', () => {
    expect(faults([...active, ...inactive, data(SGP)], { protocol, transport: 'tcp' })).toEqual([
      'SGP inactive-asp-gets-no-traffic',
    ]);
  });

  it('finds an Error that answers an Error, where the RFC forbids it', () => {
    const error = { errorCode: ErrorCode.ProtocolError };
    expect(faults([...up, asp('ERR', error), sgp('ERR', error)], { protocol })).toEqual(
      protocol === 'sua' ? [] : ['SGP error-never-answers-error'],
    );
  });

  it('judges a capture that starts midway once one exchange has been seen whole', () => {
    const changed = [asp('BEAT', beat(1)), sgp('BEAT_ACK', beat(2))];
    const traffic = times(20, data(ASP), data(SGP));
    const options = { protocol, handshake: false };
    expect(faults(changed, options)).toEqual([]);
    expect(faults([...traffic, ...later(100), ...traffic, ...changed], options)).toEqual(['SGP heartbeat-data-echoed']);
    expect(faults([...up, asp('ASPAC', key(1)), sgp('ASPAC_ACK')], options)).toEqual(['SGP asp-active-ack-names-keys']);
  });

  it('calls a reply missing only after ten seconds, with both directions and no gap', () => {
    expect(faults([up[0]!, ...later(9000)], { protocol })).toEqual([]);
    expect(faults([up[0]!, ...later()], { protocol, only: ASP })).toEqual([]);
    expect(faults([up[0]!, sgp('ASPUP_ACK', {}, { lost: true }), ...later()], { protocol })).toEqual([]);
    expect(faults([up[0]!, asp('ASPUP', {}, { at: 60_000 }), [ASP, 'abort']], { protocol })).toEqual([]);
    expect(faults([up[0]!, sgp('ASPUP_ACK', {}, { at: 60_000 })], { protocol })).toEqual([]);
    expect(faults([up[0]!, [SGP, 'shutdown', { at: 60_000 }]], { protocol })).toEqual(['SGP asp-up-acknowledged']);
  });
});

describe('M2UA links', () => {
  const { asp, sgp, key, active } = script('m2ua');
  const data = { ...key(1), data: Uint8Array.of(1, 2, 3, 4) };
  it.each<[string, Line, Line]>([
    [
      'SGP state-confirm-reflects-state',
      asp('STATE_REQ', { ...key(1), state: 2 }),
      sgp('STATE_CFM', { ...key(1), state: 3 }),
    ],
    [
      'SGP retrieval-confirm-echoes-action',
      asp('RETRIEVAL_REQ', { ...key(1), action: 1 }),
      sgp('RETRIEVAL_CFM', { ...key(1), action: 2, retrievalResult: 1 }),
    ],
    [
      'SGP data-ack-echoes-id',
      asp('DATA', { ...data, correlationId: 1 }),
      sgp('DATA_ACK', { ...key(1), correlationId: 2 }),
    ],
    [
      'ASP data-ack-echoes-id',
      sgp('DATA', { ...data, correlationId: 1 }),
      asp('DATA_ACK', { ...key(1), correlationId: 2 }),
    ],
  ])('finds %s', (fault, ...lines) => expect(faults([...active, ...lines], { protocol: 'm2ua' })).toEqual([fault]));
});

describe('findings', () => {
  const { asp, sgp, data, beat, up, active } = script('m3ua');

  it('finds an Error without its diagnostic from that direction alone', () => {
    const lines = [...up, sgp('ERR', { errorCode: ErrorCode.UnsupportedMessageClass })];
    expect(faults(lines, { only: SGP })).toEqual(['SGP error-unsupported-has-diagnostic']);
  });

  it('judges over TCP', () => {
    const lines = [...active, data(ASP), asp('BEAT', beat(1)), sgp('BEAT_ACK', beat(2))];
    expect(faults(lines, { transport: 'tcp' })).toEqual(['SGP heartbeat-data-echoed']);
  });

  it('does not blame stream 0 where it may be the only one', () => {
    const sua = script('sua');
    const lines = [sua.data(ASP, { stream: 0 })];
    expect(faults(lines, { protocol: 'sua', handshake: false })).toEqual([]);
    expect(faults([sua.data(ASP), ...lines], { protocol: 'sua', handshake: false })).toEqual([
      'ASP traffic-not-on-stream-0',
    ]);
  });

  it('gives the frame, both messages, the end at fault and an excerpt', () => {
    const [request, reply] = [asp('BEAT', beat(1)), sgp('BEAT_ACK', beat(2))];
    const result = casesIn(captureOf([...up, request, reply, request, reply])).find(
      ({ id }) => id === 'heartbeat/echo',
    )!;
    const [stimulus, observed] = [request, reply].map(([, bytes]) => (bytes as Buffer).toString('hex'));
    expect(result.findings).toMatchObject([{ frame: 8, count: 2, stimulus, observed, section: '4.3.4.6' }]);
    expect(result.findings[0]!.message).toContain('At fault: 192.0.2.2:2905 (SGP)');
    expect(result.trace[result.findings[0]!.event!]).toMatchObject({ kind: 'received', hex: observed, frame: 8 });
  });

  it('counts every fault in steady traffic, and names its frame', () => {
    const lines = [...active, ...times(100, data(ASP)), ...times(50, data(ASP, { stream: 0 }), data(ASP))];
    expect(findingsIn(captureOf(lines))).toMatchObject([{ frame: 4 + 4 + 101, count: 50 }]);
  });

  it('stay few however many ends are at fault', () => {
    const all = Array.from({ length: 1500 }, (_, index) =>
      conversation([asp('ASPUP', {}, { stream: 1 })], {
        addresses: [`10.0.0.${index % 100}`, '192.0.2.2'],
        ports: [10_000 + index, 2905],
      }),
    );
    const findings = findingsIn(captureOfAll(...all));
    expect(findings).toHaveLength(16 * 4 + 1);
    expect(findings.reduce((sum, { count }) => sum + count!, 0)).toBe(1500);
  });

  it('report a draft dialect once', () => {
    const draft = '01000101 00000018 0002000d 85010203 04050607 08000000';
    const lines = times(10, [ASP, draft, { stream: 0 }], [SGP, draft, { stream: 0 }]);
    expect(findingsIn(captureOf(lines))).toMatchObject([{ requirement: 'layout-is-the-rfcs', count: 20 }]);
  });

  it('pass only what was observed', () => {
    const passed = casesIn(captureOf(up)).filter(({ verdict }) => verdict === 'pass');
    expect(passed.map(({ id }) => id)).toEqual([
      'format/messages',
      'transport/streams',
      'transport/ppid',
      'transport/ordered-delivery',
      'aspsm/up-and-down',
    ]);
    expect(passed[4]!.covers).toEqual(['message-fits-state-and-role', 'asp-up-acknowledged']);
  });
});

it('lists only requirements that a catalogue has', () => {
  const unknown = [...PROVABLE.keys()].filter(
    (id) => !PROTOCOL_NAMES.some((protocol) => catalogueOf(protocol).has(id)),
  );
  expect(unknown).toEqual([]);
});

it('judges by a profile that declares no more than an empty file does', () => {
  const { applicationServers, features, destinations } = resolveProfile({
    protocol: 'm3ua',
    role: 'ipsp',
    transport: { kind: 'tcp', host: '127.0.0.1' },
  });
  expect(bareProfile('m3ua', 'ipsp')).toMatchObject({ applicationServers, features, destinations });
});
