// osmo-stp in the ASP role. Each pinned finding has been held against the text of its RFC.
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, test } from 'vitest';
import { stringify } from 'yaml';
import { casesFor } from '../../harness/runner/select.js';
import { suite } from '../../suites/index.js';
import { SIGSPEC } from './lab/judge.js';
import { labFile, startLab, TESTER_ADDRESS, type Lab } from './lab/lab.js';

/** osmo-stp does not come back from this case, and its console cannot restart it. */
const ISOLATION = 'asp-destinations/isolation-taken';

const BOTH = [
  // It ignores an acknowledgement that it did not ask for.
  'warn asp-setbacks/down-ack-while-inactive: unasked-down-ack-recovers',
  'warn asp-setbacks/down-ack-while-active: unasked-down-ack-recovers',
  'warn asp-setbacks/inactive-ack-while-active: unasked-inactive-ack-recovers',
  // It cuts a long message short, though neither RFC limits Heartbeat Data.
  'fail heartbeat/echo-5000-octets: heartbeat-acknowledged',
  'warn errors/parameter-length-short-value: error-parameter-field',
  'warn errors/parameter-length-long-value: error-parameter-field',
  // Section 7.1 allows the identifier 0.
  'warn streams/ppid-unspecified-accepted: ppid-zero-accepted',
  // Both RFCs give this very message as their example of an invalid value. Its SUA has the fault below here too.
  'fail asp-destinations/dupu-with-mask: error-invalid-value',
];

const M3UA = [
  'warn asp-setbacks/up-ack-while-active: unasked-up-ack-recovers',
  // Its Errors carry no Routing Context.
  'warn asp-requests/up-answered-active-ack: error-unexpected-names-context',
  'warn asp-setbacks/active-ack-repeated: error-unexpected-names-context',
  'fail asp-traffic/unknown-context-refused: error-names-invalid-key',
  'fail errors/error-without-code-unanswered: error-never-answers-error',
  'fail errors/error-wrong-length-unanswered: error-never-answers-error',
  'fail registration/undefined-type: error-unsupported-type',
  'warn transfer/protocol-data-too-short: error-parameter-field',
  // It answers a Registration Request, which only a gateway takes, and does so while it is down.
  'fail tour/one-asp/down: message-fits-state-and-role',
];

const SUA = [
  'fail asp-traffic/unknown-key-survived: error-names-invalid-key',
  // Nor does its Unexpected Message, which the tour draws.
  'warn setup/faults-in-passing: error-unexpected-names-context',
  // It looks for User/Cause under the tag of M3UA, and so refuses the DUPU of section 3.4.5.
  'fail asp-destinations/dupu-taken: ssnm-reaches-user',
  'fail tour/one-asp/active: error-answers-an-error-event',
];

const PEERS = [
  { protocol: 'm3ua', routingContext: 10, findings: [...BOTH, ...M3UA] },
  { protocol: 'sua', routingContext: 110, findings: [...BOTH, ...SUA] },
] as const;

const PASSES = [
  'asp-requests/up',
  'asp-requests/active',
  'asp-requests/active-ack-of-version-2',
  'ack-timer/up-resent',
  'ack-timer/active-resent',
  'ack-timer/active-stopped-by-ack',
  'asp-destinations/duna-taken',
];

async function judge(lab: Lab, protocol: string, name: string, ids: string[]) {
  const out = join(lab.folder, name);
  const only = ids.flatMap((id) => ['--only', id]);
  const { stderr } = await lab.exec([
    ...SIGSPEC,
    'run',
    labFile(`osmo-stp-asp-${protocol}.yaml`),
    '--out',
    out,
    ...only,
  ]);
  if (stderr) throw new Error(stderr);
  return JSON.parse(readFileSync(join(out, 'results.json'), 'utf8')).runs[0].cases;
}

// Most of the time goes on waiting for timers, so the two labs run side by side.
describe.concurrent.each(PEERS)('osmo-stp as a $protocol ASP', ({ protocol, routingContext, findings }) => {
  let lab: Lab;
  beforeAll(async () => void (lab = await startLab({ config: labFile('osmo-stp-asp.cfg'), supervise: true })));
  afterAll(() => lab?.stop());

  test.sequential('comes up and goes active against sigspec serve', async ({ expect }) => {
    const profile = join(lab.folder, 'gateway.yaml');
    const applicationServers = [{ routingContext, trafficMode: 'override' }];
    writeFileSync(
      profile,
      stringify({ protocol, role: 'sgp', transport: { kind: 'sctp', host: TESTER_ADDRESS }, applicationServers }),
    );
    const gateway = lab.spawn([...SIGSPEC, 'serve', profile]);
    const ended = once(gateway, 'close');
    try {
      await expect
        .poll(() => lab.console('show cs7 instance 0 asp'), { timeout: 60_000, interval: 500 })
        .toMatch(new RegExp(`^${protocol} .* ASP_ACTIVE`, 'm'));
    } finally {
      gateway.kill();
      await ended;
    }
  });

  test.sequential('is judged, and deviates where it is known to', async ({ expect }) => {
    const ids = casesFor(suite, protocol, 'asp').flatMap(({ id }) => (id === ISOLATION ? [] : id));
    const cases = await judge(lab, protocol, 'all', ids);
    const having = (...verdicts: string[]) => cases.filter(({ verdict }) => verdicts.includes(verdict));
    expect(having('error', 'inconclusive').map(({ id, reason }) => `${id}: ${reason}`)).toEqual([]);
    expect(having('pass').map(({ id }) => id)).toEqual(expect.arrayContaining(PASSES));
    const seen = cases.flatMap(({ id, verdict, findings }) =>
      findings.map((each) => `${verdict} ${id}: ${each.requirement}`),
    );
    expect(seen.sort()).toEqual([...findings].sort());
  });

  test.sequential('hangs on a DUNA for the whole network', async ({ expect }) => {
    const [{ findings }] = await judge(lab, protocol, 'isolation', [ISOLATION]);
    expect(findings).toMatchObject([{ kind: 'hang', requirement: 'no-hang' }]);
  });
});
