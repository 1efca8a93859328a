import { SingleBar } from 'cli-progress';
import { figuresLine } from '../../reports/wording.js';
import { plural } from '../results/outcome.js';
import type { Run } from '../results/results.js';
import { formatDuration, printable } from '../support/text.js';
import { isInteractive, type Progress } from './progress.js';

/** Off a terminal, lines come at this distance at first, and then at a tenth of the time so far. */
const LINE_MS = 5000;

function status(run: Run): string {
  return `${plural(run.cases.length, 'finding')}; ${figuresLine({ ...run, seed: undefined })}`;
}

/** A live bar on a terminal; elsewhere, a line for each finding and one now and then. */
export function campaignProgress({ timeMs, inputs }: { timeMs: number; inputs?: number }): Progress {
  const extent = inputs === undefined ? `for ${formatDuration(timeMs)}` : `with ${plural(inputs, 'input')}`;
  const bar = isInteractive()
    ? new SingleBar({ format: '{bar} {status}', barsize: 12, clearOnComplete: true, gracefulExit: false })
    : undefined;
  let due: number | undefined;
  const print = (line: string): boolean => process.stdout.write(`${printable(line)}\n`);
  return {
    update(run, latest) {
      if (due === undefined) {
        due = LINE_MS;
        print(`${run.name}: fuzzing ${extent}, seed ${run.seed}, ${run.target}`);
        bar?.start(timeMs, 0, { status: '' });
      }
      if (bar)
        return bar.update(
          Math.min(timeMs, Math.max(run.durationMs, (timeMs * (run.fuzz?.inputs ?? 0)) / (inputs ?? Infinity))),
          { status: status(run) },
        );
      if (latest) print(`  ${formatDuration(run.durationMs)}: ${latest.id}`);
      if (run.durationMs < due) return;
      due = run.durationMs + Math.max(LINE_MS, run.durationMs / 10);
      print(`  ${formatDuration(run.durationMs)}: ${status(run)}`);
    },
    stop: () => bar?.stop(),
  };
}
