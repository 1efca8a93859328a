// osmo-stp 1.6.0 as a gateway, over each SCTP stack.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { judgeGateway } from './lab/judge.js';
import { labFile, startLab, type Lab } from './lab/lab.js';
import { DEVIATIONS } from './osmo-stp-deviations.js';

const PROTOCOLS = ['m3ua', 'sua'] as const;
const config = labFile('osmo-stp.cfg');
const labs: Lab[] = [];
const judged = {};

beforeAll(async () => {
  // One gateway serves both userland stacks, so that whatever a run leaves behind shows in the next.
  for (const tester of ['namespace', 'guest'] as const) labs.push(await startLab({ config, tester }));
  const [outside, inside] = labs;
  for (const protocol of PROTOCOLS) judged[protocol] = {};
  const inTurn = async (lab: Lab, stacks) => {
    for (const stack of stacks)
      for (const protocol of PROTOCOLS) judged[protocol][stack] = await judgeGateway(lab, protocol, stack);
  };
  await Promise.all([inTurn(outside, ['udp', 'raw']), inTurn(inside, ['kernel'])]);
}, 2_400_000);

afterAll(() => Promise.all(labs.map((lab) => lab.stop())));

const verdicts = ({ cases }) => cases.map(({ id, verdict }) => `${verdict} ${id}`);

describe.each(PROTOCOLS)('%s', (protocol) => {
  test.each([
    ['udp', 'SCTP over UDP'],
    ['raw', 'userland SCTP over raw IP'],
    ['kernel', 'kernel SCTP'],
  ])('the run over %s judges every case that applies, and fails', (stack, target) => {
    const { status, run } = judged[protocol][stack];
    expect(run.target).toContain(target);
    expect(verdicts(run).filter((line) => /^(error|inconclusive)/.test(line))).toEqual([]);
    expect(verdicts(run).filter((line) => line.startsWith('pass')).length).toBeGreaterThan(100);
    expect({ status, complete: run.complete }).toEqual({ status: 1, complete: true });
  });

  test('the verdicts are the same over every stack', () => {
    const { udp, raw, kernel } = judged[protocol];
    expect(verdicts(raw.run)).toEqual(verdicts(udp.run));
    // The kernel cannot forget an association without a word, as a restart needs.
    const common = (run) => verdicts(run).filter((line) => !/ association\/.*restart/.test(line));
    expect(common(kernel.run)).toEqual(common(udp.run));
  });

  test('it names the known deviations, and no others', () => {
    const named = judged[protocol].udp.run.cases
      .flatMap(({ findings }) => findings)
      .map(({ level, section, requirement }) => `${level} ${section} ${requirement}`);
    expect([...new Set(named)].sort()).toEqual(Object.keys(DEVIATIONS[protocol]).sort());
  });
});
