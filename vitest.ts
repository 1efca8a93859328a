// `sigspec/vitest`: a profile as vitest tests. Only this entry point needs vitest.
import { fileURLToPath } from 'node:url';
import { afterAll, describe, test, type TestContext } from 'vitest';
import { loadProfile } from './harness/profile/load.js';
import type { Profile } from './harness/profile/profile.js';
import type { CaseResult } from './harness/results/results.js';
import { meetNeeds } from './harness/runner/needs.js';
import type { Purpose } from './harness/runner/purpose.js';
import { beginRun } from './harness/runner/begin-run.js';
import { CaseRunner } from './harness/runner/case-runner.js';
import { faultsInPassing } from './harness/runner/faults-in-passing.js';
import { IN_PASSING } from './harness/runner/run.js';
import { casesFor, selector, type Suite } from './harness/runner/select.js';
import { externalSut, type Sut } from './harness/sut/sut.js';
import { UserError } from './harness/support/errors.js';
import { printable } from './harness/support/text.js';
import { evidence } from './reports/evidence.js';
import { findingHeading } from './reports/wording.js';
import { suite as builtInSuite } from './suites/index.js';

export interface ProfileTestOptions {
  /** By default the built-in one. See `extendSuite`. */
  suite?: Suite;
  /** Globs over case ids, topics and aliases, as for `--only`. */
  only?: readonly string[];
  /** A warning fails its test. */
  strict?: boolean;
  /** Also run the cases that wait minutes for a timer. */
  long?: boolean;
  /** How to reach the SUT; by default `externalSut`. */
  sut?(profile: Profile): Sut | Promise<Sut>;
}

function selectCases({ protocol, role }: Profile, suite: Suite, only: readonly string[]): Purpose[] {
  const matching = (patterns: readonly string[]): Purpose[] => {
    const wanted = selector(patterns);
    return casesFor(suite, protocol, role).filter(({ id }) => wanted([id, ...suite.aliases(protocol, role, id)]));
  };
  const idle = only.find((pattern) => matching([pattern]).length === 0);
  if (idle !== undefined) throw new UserError(`No case matches "${idle}". See \`sigspec list\` for the ids.`);
  return matching(only);
}

/** The verdict, and each finding with its section and evidence. */
function account(result: CaseResult, sut: Sut, suite: Suite): string {
  const run = beginRun('run', sut, suite.catalogue(sut.profile.protocol));
  const findings = result.findings.flatMap((finding) => [
    findingHeading(finding, run),
    `  ${finding.message}`,
    ...evidence(run, finding, result).map(([label, text]) => `  ${label.padEnd(11)}${text}`),
  ]);
  return [`${result.verdict}: ${result.reason ?? result.summary}`, ...findings].map(printable).join('\n');
}

/**
 * Declares one test for each case of a profile. The SUT is started by the first test that needs it, so any filter
 * works. A skipped case is a skipped test; `inconclusive` and `error` fail like `fail`.
 * @param source a profile, or the path of its file
 */
export function describeProfile(source: Profile | string | URL, options: ProfileTestOptions = {}): void {
  const path = source instanceof URL ? fileURLToPath(source) : source;
  const profile = typeof path === 'string' ? loadProfile(path) : path;
  const { suite = builtInSuite, only = [], strict = false, long = false, sut: reach = externalSut } = options;
  const cases = selectCases(profile, suite, only);
  const results = new Map<string, CaseResult>();
  const stopping = new AbortController();
  let reached: Promise<Sut> | undefined;
  let opened: Promise<CaseRunner> | undefined;

  async function conclude(result: CaseResult, sut: Sut, { skip, annotate }: TestContext): Promise<void> {
    if (result.verdict === 'skipped') skip(printable(result.reason ?? ''));
    else if (result.verdict === 'warn' && !strict) await annotate(account(result, sut, suite), 'warning');
    else if (result.verdict !== 'pass') {
      const error = new Error(account(result, sut, suite));
      // The fault is the SUT's, and a stack through sigspec would only hide it.
      throw Object.assign(error, { name: 'Verdict', stack: error.message });
    }
  }

  // One SUT takes one case at a time, and the profile's patience bounds every wait.
  describe(printable(profile.name), { concurrent: false, shuffle: false, timeout: 0 }, () => {
    afterAll(async () => {
      stopping.abort();
      await (await reached?.catch(() => undefined))?.close();
    }, 0);

    for (const purpose of cases)
      test(purpose.id, async (context) => {
        context.signal.addEventListener('abort', () => stopping.abort());
        const sut = await (reached ??= Promise.resolve(reach(profile)));
        const fit = meetNeeds(purpose.needs ?? {}, sut, long);
        if (typeof fit === 'string') context.skip(fit);
        opened ??= CaseRunner.open(sut, suite.catalogue(profile.protocol), cases, { long, signal: stopping.signal });
        const runner = await opened;
        const result = await runner.run(purpose);
        results.set(purpose.id, result);
        await conclude(result, sut, context);
      });

    test(IN_PASSING, async (context) => {
      const ran = [...results.values()].filter(({ trace }) => trace.some(({ kind }) => kind === 'received'));
      if (!reached || ran.length === 0) return context.skip('The SUT sent nothing to judge');
      const result = faultsInPassing([...results.values()]);
      if (result) await conclude(result, await reached, context);
    });
  });
}
