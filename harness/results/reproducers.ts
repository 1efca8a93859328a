import { unique } from './group.js';
import type { Run } from './results.js';

/** The paths of the reproducers that a run's findings name. */
export function reproducersOf(run: Run): string[] {
  return unique(run.cases.flatMap(({ findings }) => findings.flatMap(({ reproducer }) => reproducer ?? [])));
}

/** The run with its findings and rerun commands pointing to the reproducers' new paths. */
export function renameReproducers(run: Run, renamed: ReadonlyMap<string, string>): Run {
  if (renamed.size === 0) return run;
  const cases = run.cases.map((result) => {
    let { rerun } = result;
    const findings = result.findings.map((finding) => {
      const reproducer = renamed.get(finding.reproducer ?? '');
      if (finding.reproducer === undefined || reproducer === undefined) return finding;
      rerun = rerun?.replace(finding.reproducer, () => reproducer);
      return { ...finding, reproducer };
    });
    return { ...result, findings, rerun };
  });
  return { ...run, cases };
}
