// Linux's SCTP, and osmo-stp 1.6.0 on it, behind a path that loses packets.
import { expect, onTestFinished, test } from 'vitest';
import { bundle } from './lab/bundle.js';
import { judgeGateway } from './lab/judge.js';
import { GATEWAY_ADDRESS, labFile, startLab, TESTER_ADDRESS } from './lab/lab.js';
import { DEVIATIONS } from './osmo-stp-deviations.js';

test.each([
  [0, 'kernel'],
  [10, 'kernel'],
  [10, 'userland'],
])(
  'with %i in 100 packets lost and the %s stack listening, both stacks say whether any was',
  async (percent, listener) => {
    const scripts = bundle('path');
    onTestFinished(scripts.remove);
    const lab = await startLab();
    onTestFinished(lab.stop);
    lab.lose(percent);
    const host = listener === 'kernel' ? GATEWAY_ADDRESS : TESTER_ADDRESS;
    const end = (stack: string) =>
      scripts.command('path', 'sctp', stack, stack === listener ? 'listen' : 'connect', host);
    const limit = { timeoutMs: 180_000 };
    const results = await Promise.all([lab.execInGuest(end('kernel'), limit), lab.exec(end('userland'), limit)]);
    for (const { status, stdout, stderr } of results) {
      expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
      expect(JSON.parse(stdout)).toEqual({ awaitedSack: true, sawLoss: percent > 0 });
    }
  },
);

test('with 2% of packets lost each way, osmo-stp is blamed for nothing new, and few cases are inconclusive', async () => {
  const lab = await startLab({ config: labFile('osmo-stp.cfg') });
  onTestFinished(lab.stop);
  lab.lose(2);
  const { run } = await judgeGateway(lab, 'm3ua', 'udp');
  expect(lab.lost().map((count) => count > 10)).toEqual([true, true]);

  const known = Object.keys(DEVIATIONS.m3ua).map((deviation) => deviation.split(' ').at(-1));
  const unknown = run.cases.flatMap(({ id, findings }) =>
    findings
      .filter(({ requirement }) => !known.includes(requirement))
      .map(({ requirement, message }) => `${id}: ${requirement}: ${message}`),
  );
  const withVerdict = (wanted: string) => run.cases.filter(({ verdict }) => verdict === wanted).map(({ id }) => id);
  expect(unknown).toEqual([]);
  expect(withVerdict('error')).toEqual([]);
  expect(withVerdict('inconclusive').length, withVerdict('inconclusive').join()).toBeLessThanOrEqual(10);
  expect(withVerdict('pass').length).toBeGreaterThan(100);
  expect(run.complete).toBe(true);
});
