import { describe, expect, it } from 'vitest';
import type { Side } from '../../harness/capture/index.js';
import { ErrorCode, TrafficMode, type MessageType, type Params } from '../../harness/codec/index.js';
import { ssnAddress } from '../../harness/reference/common/traffic.js';
import { captureOf, captureOfAll, conversation, type Line, type LineOptions } from '../capture/build.js';
import { ASP, casesIn, faults, findingsIn, script, SGP, views } from './support.js';

const { asp, sgp, key, up, active, later } = script('sua');
const REFERENCES = [11, 22];
const address = ssnAddress(1, 8);
const klass = (number: number) => ({ protocolClass: { class: number, returnOnError: 0 } });
const numbered = (sent: number) => ({ sequenceNumber: { received: 0, more: 0, sent } });

function co(from: Side, type: MessageType, params: Params = {}, options?: LineOptions): Line {
  const [sourceReference, destinationReference] = [REFERENCES[from], REFERENCES[1 - from]];
  const both = { sourceReference, destinationReference };
  const opening = { ...klass(2), sequenceControl: 0, destinationAddress: address };
  const usual: Partial<Record<MessageType, Params>> = {
    CORE: { ...opening, sourceReference, sourceAddress: address },
    COAK: { ...opening, ...both },
    COREF: { destinationReference, destinationAddress: address, sccpCause: { type: 2, value: 0 } },
    RELRE: { ...both, sccpCause: { type: 3, value: 0 } },
    RESRE: { ...both, sccpCause: { type: 4, value: 0 } },
    CODT: { destinationReference, ...numbered(0), data: Uint8Array.of(1) },
    CODA: { destinationReference },
    COIT: { ...both, ...klass(2), ...numbered(0), credit: 1 },
  };
  return (from === ASP ? asp : sgp)(type, { ...key(1), ...(usual[type] ?? both), ...params }, options);
}

const open = [co(ASP, 'CORE'), co(SGP, 'COAK')];
const open3 = [
  co(ASP, 'CORE', { ...klass(3), ...numbered(0), credit: 7 }),
  co(SGP, 'COAK', { ...klass(3), credit: 7 }),
];
const released = [co(ASP, 'RELRE'), co(SGP, 'RELCO')];
const data = (count: number) => Array.from({ length: count }, (_, n) => co(SGP, 'CODT', numbered(n % 128)));
const judged = (lines: Line[], at?: number) => faults([...active, ...lines, ...later(at)], { protocol: 'sua' });

describe('a fault on a connection', () => {
  it.each<[string, Line[], number?]>([
    ['SGP connection-request-answered', [co(ASP, 'CORE')], 140_000],
    ['ASP connection-request-answered', [co(SGP, 'CORE')]],
    ['SGP connection-answer-has-address', [open[0]!, co(SGP, 'COAK', { destinationAddress: undefined })]],
    ['SGP references-name-the-connection', [open[0]!, co(SGP, 'COAK', { destinationReference: 12 })]],
    ['SGP references-name-the-connection', [...open, released[0]!, co(SGP, 'RELCO', { sourceReference: 0 })]],
    [
      'SGP references-name-the-connection',
      [...open, released[0]!, co(SGP, 'RELCO', { sourceReference: 11, destinationReference: 22 })],
    ],
    ['SGP references-name-the-connection', [...open, ...data(30), co(SGP, 'CODT', { destinationReference: 22 })]],
    ['SGP release-completed', [...open, ...data(30), released[0]!]],
    ['SGP reset-confirmed', [...open3, co(ASP, 'RESRE')]],
    ['SGP sequence-number-marks-ordinary-data', [...open, ...data(30), co(SGP, 'CODT', { sequenceNumber: undefined })]],
    ['SGP connection-keeps-its-stream', [...open, ...data(30), co(SGP, 'CODT', {}, { stream: 2 })]],
    ['SGP data-numbered-in-sequence', [...open3, ...data(30), co(SGP, 'CODT', numbered(31))]],
    ['SGP acknowledgement-only-in-class-3', [...open, co(SGP, 'CODA')]],
    ['SGP inactivity-test-tells-state', [...open, co(SGP, 'COIT', klass(3))]],
    ['SGP ordered-delivery-selected', [...open, ...data(30), co(SGP, 'CODT', {}, { flags: 7 })]],
  ])('%s', (fault, lines, at) => expect(judged(lines, at)).toEqual([fault]));
});

describe('a sound connection', () => {
  const cases: Record<string, Line[]> = {
    'from start to end, twice': [1, 2].flatMap(() => [...open, co(ASP, 'CODT'), co(SGP, 'COIT'), ...released]),
    refused: [open[0]!, co(SGP, 'COREF')],
    'refused by an Error': [co(SGP, 'CORE'), asp('ERR', { errorCode: ErrorCode.UnexpectedMessage, ...key(1) })],
    'whose far end is slow': [open[0]!],
    'with releases that cross': [...open, co(ASP, 'RELRE'), co(SGP, 'CODT'), co(SGP, 'RELRE')],
    'with resets': [
      ...open3,
      ...data(3),
      co(ASP, 'RESRE'),
      co(SGP, 'CODT', numbered(3)),
      co(SGP, 'RESCO'),
      ...data(2),
      co(ASP, 'RESRE'),
      co(SGP, 'RESRE'),
      ...data(1),
    ],
    'with expedited data': [
      ...open3,
      co(SGP, 'CODT', { sequenceNumber: undefined }, { stream: 2 }),
      co(ASP, 'CODA'),
      ...data(1),
    ],
    'from before the association': [co(SGP, 'CODT'), co(ASP, 'RELRE')],
    'whose ASP leaves': [...open, co(ASP, 'RELRE'), asp('ASPIA', key(1)), sgp('ASPIA_ACK', key(1))],
  };

  it.each(Object.entries(cases))('%s draws no finding, however little the capture shows', (_, lines) => {
    let seed = 1;
    const random = () => (seed = (seed * 48_271) % 0x7fff_ffff) / 0x7fff_ffff;
    for (const [name, part, options] of views([...active, ...lines, ...later()], random, 2))
      expect(faults(part, { protocol: 'sua', ...options }), name).toEqual([]);
  });

  it('may count past 127', () => expect(judged([...open3, ...data(130)])).toEqual([]));

  it('may be answered on the association of another ASP', () => {
    const mode = { ...key(1), trafficMode: TrafficMode.loadshare };
    const shared = [...up, asp('ASPAC', mode), sgp('ASPAC_ACK', mode)];
    expect(faults([...shared, ...open, released[0]!, ...later()], { protocol: 'sua' })).toEqual([]);
    const one = conversation([...active, ...open, released[0]!, ...later()], { protocol: 'sua' });
    const other = conversation([...active, co(SGP, 'RELCO', {}, { at: 9 }), ...later()], {
      protocol: 'sua',
      ports: [9, 14_001],
    });
    expect(findingsIn(captureOfAll(one, other))).toEqual([]);
  });

  it('is evidence for what it put to the test', () => {
    const cases = casesIn(captureOf([...active, ...open, ...data(2), ...released], { protocol: 'sua' }));
    expect(
      cases
        .filter(({ topic }) => topic === 'connections')
        .flatMap(({ held }) => Object.keys(held!))
        .sort(),
    ).toEqual([
      'connection-answer-has-address',
      'connection-keeps-its-stream',
      'connection-request-answered',
      'references-name-the-connection',
      'release-completed',
      'sequence-number-marks-ordinary-data',
    ]);
  });
});
