import { SingleBar } from 'cli-progress';
import { casesRun } from '../results/outcome.js';
import type { CaseResult, Run } from '../results/results.js';
import { formatDuration, printable } from '../support/text.js';

export interface Progress {
  update(run: Run, latest?: CaseResult): void;
  stop(): void;
}

export function isInteractive(): boolean {
  return process.stderr.isTTY && !process.env.CI && process.env.TERM !== 'dumb';
}

/** A live bar on a terminal; elsewhere, a plain line for each case that ran, unless `quiet`. */
export function caseProgress(quiet = false): Progress {
  if (!isInteractive()) {
    return {
      update(run, latest) {
        if (!latest)
          process.stdout.write(
            `${printable(run.name)}: ${run.planned?.selected} cases, ${printable(run.target ?? '')}\n`,
          );
        else if (!quiet)
          process.stdout.write(
            `  ${latest.verdict.padEnd(12)} ${latest.id}${latest.verdict === 'skipped' ? '' : ` (${formatDuration(latest.durationMs)})`}\n`,
          );
      },
      stop() {},
    };
  }
  // The bar's library would otherwise take Ctrl-C for itself.
  const bar = new SingleBar({
    format: '{bar} {value}/{total}  {tally}  {name}',
    barsize: 20,
    clearOnComplete: true,
    gracefulExit: false,
    linewrap: true,
    fps: 20,
  });
  return {
    update(run, latest) {
      const count = (verdict: string): number => run.cases.filter((result) => result.verdict === verdict).length;
      const payload = {
        tally: `${count('pass')} pass, ${count('warn')} warn, ${count('fail')} fail`,
        name: printable(latest?.id ?? run.name),
      };
      if (latest) bar.update(casesRun(run), payload);
      else bar.start(run.planned?.selected ?? 0, 0, payload);
    },
    stop: () => bar.stop(),
  };
}
