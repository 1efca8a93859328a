// Hand-built results for the tests of outcomes and reports.
import { encode, m3ua, type Message } from '../../harness/codec/index.js';
import type {
  CaseResult,
  Finding,
  Requirement,
  Results,
  Run,
  TraceEvent,
  Verdict,
} from '../../harness/results/results.js';
import { toHex } from '../../harness/support/bytes.js';

export const STARTED = '2025-03-01T02:00:00.000Z';

export const hexOf = (type: Message['type'], params: Message['params'] = {}) => toHex(encode(m3ua, { type, params }));

export function finding(requirement = 'error-names-context', more: Partial<Finding> = {}): Finding {
  return {
    kind: 'violation',
    requirement,
    level: 'must',
    rfc: 4666,
    section: '3.8.1',
    message: `The SUT broke ${requirement}`,
    stimulus: hexOf('ASPAC', { routingContext: [999] }),
    observed: hexOf('ERR', { errorCode: 0x19 }),
    ...more,
  };
}

export function result(id: string, verdict: Verdict = 'pass', more: Partial<CaseResult> = {}): CaseResult {
  const findings =
    verdict === 'fail' ? [finding()] : verdict === 'warn' ? [finding('notify-follows', { level: 'should' })] : [];
  return {
    id,
    topic: id.split('/')[0]!,
    summary: `The purpose of ${id}.`,
    verdict,
    covers: [],
    startedAt: STARTED,
    durationMs: 5,
    findings,
    trace: [],
    ...more,
  };
}

export function requirement(id: string, more: Partial<Requirement> = {}): Requirement {
  return {
    id,
    rfc: 4666,
    section: '3.8.1',
    level: 'must',
    basis: 'keyword',
    roles: ['sgp'],
    text: `What ${id} asks.`,
    ...more,
  };
}

export function run(cases: CaseResult[], more: Partial<Run> = {}): Run {
  return {
    name: 'gateway',
    protocol: 'm3ua',
    role: 'sgp',
    kind: 'run',
    startedAt: STARTED,
    durationMs: 100,
    complete: true,
    requirements: [],
    cases,
    ...more,
  };
}

export const resultsOf = (...runs: Run[]): Results => ({
  version: 1,
  tool: { name: 'sigspec', version: '1.2.3' },
  runs,
});

const event = (at: number, kind: TraceEvent['kind'], more: Partial<TraceEvent>): TraceEvent => ({
  at,
  kind,
  peer: 'ASP 1',
  ...more,
});

/** Every verdict, in different numbers, and a failure with its whole evidence. */
export function mixedRun(more: Partial<Run> = {}): Run {
  const fault = finding('error-names-context', {
    event: 6,
    marks: [{ offset: 12, length: 4 }],
    expected: 'An Error with Routing Context 999',
  });
  const trace = [
    event(0, 'opened', { setup: true }),
    event(1, 'sent', { hex: hexOf('ASPUP', { aspId: 1 }), stream: 0, setup: true }),
    event(2, 'received', { hex: hexOf('ASPUP_ACK'), stream: 0, setup: true }),
    event(3, 'opened', { peer: 'ASP 2' }),
    event(3.5, 'sent', { peer: 'ASP 2', hex: hexOf('BEAT'), stream: 1 }),
    event(4, 'sent', { hex: fault.stimulus!, stream: 0 }),
    event(5.25, 'received', { hex: fault.observed!, stream: 0, ppid: 3 }),
  ];
  const cases = [
    ...['up', 'down', 'beat', 'again', 'twice'].map((name) =>
      result(`aspsm/${name}`, 'pass', {
        covers: ['up-is-acked'],
        held: { 'up-is-acked': [2], 'padding-is-zero': [2] },
        trace: trace.slice(0, 3),
      }),
    ),
    result('asptm/unknown-context', 'fail', {
      covers: ['error-names-context', 'state-is-kept'],
      findings: [fault],
      incidental: [finding('data-avoids-stream-0')],
      trace,
      rerun: 'sigspec run gateway.yaml --only asptm/unknown-context',
    }),
    result('asptm/inactive-context', 'fail'),
    result('asptm/notify', 'warn'),
    result('asptm/override', 'inconclusive', { reason: 'ASP 2 did not come up' }),
    result('data/relay', 'error', { reason: 'a fault of sigspec' }),
    ...['register', 'change', 'remove'].map((name) =>
      result(`rkm/${name}`, 'skipped', { reason: 'needs features.registration', covers: ['key-is-registered'] }),
    ),
  ];
  const requirements = [
    ...[
      'up-is-acked',
      'error-names-context',
      'state-is-kept',
      'key-is-registered',
      'data-avoids-stream-0',
      'uncovered',
    ].map((id) => requirement(id)),
    requirement('padding-is-zero', { everyMessage: true }),
    requirement('layer-is-told', { unobservable: 'It is inside the SUT.' }),
  ];
  return run(cases, {
    requirements,
    seed: 42,
    target: 'sctp 127.0.0.1:2905',
    source: { file: 'gateway.yaml', sha256: 'ab'.repeat(32) },
    declared: { relay: true, 'timers.ack': '2 s' },
    ...more,
  });
}

export const HOSTILE =
  '</script><img src=x onerror="window.hacked=1">&lt;&x;]]>|[a](b)`\x1b[2J\x00\r\n\u202e\ud800\uffff';

/** Markup, control characters and invalid UTF-8 in an INFO String and in every text of a run. */
export function hostileRun(): Run {
  const info = Buffer.concat([Buffer.from(HOSTILE), Buffer.from([0xff, 0xc0, 0x80])]);
  const observed = hexOf('ASPUP_ACK', { infoString: 'x'.repeat(info.length) }).replace(
    '78'.repeat(info.length),
    toHex(info),
  );
  const fault = finding(HOSTILE, {
    message: HOSTILE,
    section: HOSTILE,
    expected: HOSTILE,
    reproducer: HOSTILE,
    observed,
    event: 0,
    log: `${HOSTILE}\n${HOSTILE}`,
    intermittent: true,
  });
  const trace = [event(1, 'received', { hex: observed, peer: HOSTILE }), event(2, 'note', { text: HOSTILE })];
  const texts = { topic: HOSTILE, summary: HOSTILE, rerun: HOSTILE, covers: [HOSTILE], aliases: [HOSTILE] };
  return run(
    [
      result(HOSTILE, 'fail', { ...texts, findings: [fault], trace, secondTrace: trace }),
      result('b/skip', 'skipped', { reason: HOSTILE }),
    ],
    {
      name: HOSTILE,
      target: HOSTILE,
      notes: [HOSTILE],
      only: [HOSTILE],
      exclude: [HOSTILE],
      leftOut: [{ id: HOSTILE, covers: [HOSTILE] }],
      seen: { [HOSTILE]: HOSTILE },
      system: { vendor: HOSTILE, version: HOSTILE, testedBy: HOSTILE },
      source: { file: HOSTILE },
      declared: { [HOSTILE]: HOSTILE },
      requirements: [requirement(HOSTILE, { text: HOSTILE })],
    },
  );
}
