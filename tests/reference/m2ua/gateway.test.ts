import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decode, encode, LinkState, tables, type MessageType, type Params } from '../../../harness/codec/index.js';
import { Oracle } from '../../../harness/oracle/oracle.js';
import { createMachine, type Input } from '../../../harness/reference/machine.js';
import { catalogueOf } from '../../../suites/catalogue.js';
import { referenceProfile } from '../../../suites/reference-profiles.js';

const table = tables.m2ua;
const profile = referenceProfile('m2ua', 'sgp', { features: {}, timers: { recovery: '2s' } });
const LINK = { interfaceId: [10] };
const msu = (number: number) => Uint8Array.of(5, 0, 0, 0, 0, number);
const packet = (type: MessageType, params: Params = {}) => {
  const isMaup = table.byType.get(type)!.messageClass === 6;
  return {
    bytes: encode(table, { type, params: { ...(isMaup && LINK), ...params } }),
    stream: isMaup ? 1 : 0,
    ppid: 2,
  };
};

/** The live gateway with one active ASP. Each method gives the messages that it sends. */
function gateway() {
  const machine = createMachine(profile);
  const state = machine.initial();
  const feed = (input: Input) =>
    machine
      .step(state, input, { now: 0, choose: () => 0 })!
      .flatMap((effect) => (effect.kind === 'send' && effect.need !== 'tolerated' ? [effect.message] : []));
  const tell = (type: MessageType, params?: Params) => {
    const { bytes, stream } = packet(type, params);
    return feed({ kind: 'received', peer: 1, decoded: decode(table, bytes), stream });
  };
  feed({ kind: 'connected', peer: 1, streams: 4, remotePort: 3001 });
  tell('ASPUP', { aspId: 1 });
  tell('ASPAC');
  return {
    state,
    tell,
    act: (name, values) => feed({ kind: 'action', name, values }),
    expire: () => state.timers.flatMap(({ name, subject }) => feed({ kind: 'timer', name, subject })),
  };
}

type Event = ['to' | 'from', MessageType, Params?];

/** The requirements that the oracle names for an exchange with an active ASP. */
function judge(...events: Event[]): string[] {
  const named: string[] = [];
  const oracle = new Oracle({
    machine: createMachine(profile),
    catalogue: catalogueOf('m2ua'),
    report: ({ finding }) => named.push(finding.requirement),
  });
  oracle.connected(1, { streams: 4, remotePort: 3001 }, 0);
  const preamble: Event[] = [
    ['to', 'ASPUP', { aspId: 1 }],
    ['from', 'ASPUP_ACK'],
    ['from', 'NTFY', { status: 0x10002 }],
    ['to', 'ASPAC'],
    ['from', 'ASPAC_ACK'],
    ['from', 'NTFY', { status: 0x10003 }],
  ];
  for (const [way, type, params] of [...preamble, ...events])
    oracle[way === 'to' ? 'sent' : 'received'](1, packet(type, params), 0, {});
  oracle.settle(0);
  return named;
}

describe('the simulated link', () => {
  test('gives the number of the last MSU received as its BSN, modulo 128', () => {
    const sgp = gateway();
    for (let count = 0; count < 130; count++) sgp.act('send', { data: '050000' });
    expect(sgp.tell('RETRIEVAL_REQ', { action: 1 })[0].params).toMatchObject({ retrievalResult: 0, sequence: 1 });
  });

  test('holds at most 127 MSUs, and gives back those after the FSN', () => {
    const sgp = gateway();
    sgp.act('link', { event: 'stall' });
    for (let count = 0; count < 200; count++) sgp.tell('DATA', { data: msu(count) });
    sgp.act('link', { event: 'fail' });
    const sent = sgp.tell('RETRIEVAL_REQ', { action: 2, sequence: 124 });
    expect(sent.map(({ type, params }) => params.data?.at(-1) ?? type)).toEqual([
      'RETRIEVAL_CFM',
      125,
      126,
      'RETRIEVAL_COMPLETE_IND',
    ]);
  });

  test('cannot retrieve from a link in service, or from an FSN that it never sent', () => {
    const sgp = gateway();
    const results = () =>
      sgp.tell('RETRIEVAL_REQ', { action: 2, sequence: 50 }).map(({ params }) => params.retrievalResult);
    expect(results()).toEqual([1]);
    sgp.tell('RELEASE_REQ');
    expect(results()).toEqual([1]);
  });

  test('aligns sooner in an emergency, and not at all once released', () => {
    const sgp = gateway();
    const proving = () => (sgp.tell('RELEASE_REQ'), sgp.tell('ESTABLISH_REQ'), sgp.state.timers[0].due);
    const normal = proving();
    sgp.tell('STATE_REQ', { state: LinkState.EmergencySet });
    expect(proving()).toBeLessThan(normal);
    sgp.tell('RELEASE_REQ');
    expect(sgp.expire()).toEqual([]);
  });
});

const IN_SERVICE: Event[] = [
  ['to', 'ESTABLISH_REQ'],
  ['from', 'ESTABLISH_CFM'],
];
const CONGESTED: Event = ['from', 'CONGESTION_IND', { congestionStatus: 3 }];
const FLUSH = { state: LinkState.FlushBuffers };
const AUDIT = { state: LinkState.Audit };
const MESSAGES: Event = ['to', 'RETRIEVAL_REQ', { action: 2, sequence: 0 }];
const RETRIEVED: Event = ['from', 'RETRIEVAL_CFM', { action: 2, retrievalResult: 0 }];

describe('the oracle', () => {
  test.each<[string, Event[]]>([
    ['an alignment that has not ended', [['to', 'ESTABLISH_REQ']]],
    [
      'an alignment that fails',
      [
        ['to', 'ESTABLISH_REQ'],
        ['from', 'RELEASE_IND'],
      ],
    ],
    ['no confirm from a link that may be out of service', [['to', 'STATE_REQ', FLUSH]]],
    ['a link that fails before it can confirm', [...IN_SERVICE, ['to', 'STATE_REQ', FLUSH], ['from', 'RELEASE_IND']]],
    [
      'Data and events at any time',
      [['from', 'DATA', { data: msu(1) }], ['from', 'STATE_IND', { event: 1 }], CONGESTED],
    ],
    [
      'congestion repeated for an audit',
      [CONGESTED, ['to', 'STATE_REQ', AUDIT], CONGESTED, ['from', 'STATE_CFM', AUDIT]],
    ],
    ['the end of a retrieval before its confirm', [MESSAGES, ['from', 'RETRIEVAL_COMPLETE_IND'], RETRIEVED]],
    [
      'a BSN of -1 in a failure',
      [
        ['to', 'RETRIEVAL_REQ', { action: 1 }],
        ['from', 'RETRIEVAL_CFM', { action: 1, retrievalResult: 1, sequence: 0xffffffff }],
      ],
    ],
  ])('allows %s', (_, events) => expect(judge(...events)).toEqual([]));

  test.each<[string, Event[]]>([
    ['state-request-confirmed', [...IN_SERVICE, ['to', 'STATE_REQ', FLUSH]]],
    ['establish-repeat-confirmed', [...IN_SERVICE, ['to', 'ESTABLISH_REQ']]],
    [
      'release-confirmed',
      [
        ['to', 'RELEASE_REQ'],
        ['from', 'STATE_CFM', FLUSH],
      ],
    ],
    [
      'maup-names-its-link',
      [
        ['to', 'RELEASE_REQ'],
        ['from', 'RELEASE_CFM', { interfaceId: [11] }],
      ],
    ],
    ['congestion-only-on-change', [CONGESTED, CONGESTED]],
    ['retrieval-completed', [MESSAGES, RETRIEVED]],
    ['message-fits-state-and-role', [['from', 'RETRIEVAL_IND', { data: msu(1) }]]],
  ])('names %s', (requirement, events) => expect(judge(...events)).toEqual([requirement]));

  test('finds nothing in the reference, however far its replies lag behind the requests', () => {
    const request = fc.oneof(
      fc.constantFrom<[MessageType, Params]>(
        ['ESTABLISH_REQ', {}],
        ['RELEASE_REQ', {}],
        ['RETRIEVAL_REQ', { action: 1 }],
        ['RETRIEVAL_REQ', { action: 2, sequence: 127 }],
        ['RETRIEVAL_REQ', { action: 2, sequence: 0 }],
        ['DATA', { data: msu(1), correlationId: 3 }],
      ),
      fc.nat(10).map((state): [MessageType, Params] => ['STATE_REQ', { state }]),
    );
    const steps = fc.array(fc.tuple(request, fc.boolean(), fc.nat(2)), { maxLength: 25 });
    fc.assert(
      fc.property(steps, (each) => {
        const sgp = gateway();
        const events: Event[] = [];
        const inFlight: Event[] = [];
        for (const [[type, params], aligns, arriving] of each) {
          events.push(['to', type, params]);
          const replies = [...sgp.tell(type, params), ...(aligns ? sgp.expire() : [])];
          inFlight.push(...replies.map((reply): Event => ['from', reply.type, reply.params]));
          events.push(...inFlight.splice(0, arriving));
        }
        expect(judge(...events, ...inFlight)).toEqual([]);
      }),
      { seed: 3331, numRuns: 300 },
    );
  });
});

describe('a gateway that reports link by link', () => {
  const [ACTIVE, PENDING] = [0x10003, 0x10004];
  const withdrawal: Event[] = [
    ['to', 'ASPIA'],
    ['from', 'ASPIA_ACK'],
    ['from', 'NTFY', { status: PENDING, interfaceId: [10] }],
    ['to', 'ASPAC'],
  ];
  const recovery: Event[] = [
    ['from', 'ASPAC_ACK'],
    ['from', 'NTFY', { status: ACTIVE }],
  ];

  test('may notify the second link after the next request has gone out', () => {
    expect(judge(...withdrawal, ['from', 'NTFY', { status: PENDING, interfaceId: [11] }], ...recovery)).toEqual([]);
  });

  test('may not notify a past state twice for one link', () => {
    expect(judge(...withdrawal, ...recovery, ['from', 'NTFY', { status: PENDING, interfaceId: [10] }])).toEqual([
      'notify-tells-the-truth',
    ]);
  });

  test('may acknowledge the second link after an ASP Down has gone out', () => {
    expect(judge(['to', 'ASPDN'], ['from', 'ASPAC_ACK', { interfaceId: [11] }], ['from', 'ASPDN_ACK'])).toEqual([]);
  });
});
