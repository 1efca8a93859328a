import type { Command } from 'commander';
import { carryReproducers } from '../../../reports/folder/carry.js';
import { compareRuns } from '../../results/compare.js';
import { unique } from '../../results/group.js';
import { loadResults } from '../../results/load.js';
import { mergeRuns } from '../../results/merge.js';
import { addOutputOptions, openOutput, type OutputOptions } from '../output.js';

interface ReportOptions extends OutputOptions {
  compare?: string;
}

async function report(paths: string[], options: ReportOptions): Promise<void> {
  // Everything is read before anything is written, since an input may lie in the output folder.
  const inputs = paths.map(loadResults);
  const earlier = options.compare === undefined ? undefined : loadResults(options.compare);
  const carried = carryReproducers(inputs);
  const output = openOutput(
    options,
    earlier ? [earlier.file] : [],
    inputs.map(({ file }) => file),
  );

  const runs = mergeRuns(carried.runs);
  for (const [path, content] of carried.files) output.addFile(path, content);
  process.exitCode = await output.finish(runs, {
    // An auditor asks which version judged, not which one rendered.
    tool: { name: 'sigspec', version: unique(inputs.map(({ results }) => results.tool.version)).join(', ') },
    comparison: earlier && { against: earlier.file, changes: compareRuns(mergeRuns(earlier.results.runs), runs) },
  });
}

export function register(program: Command): void {
  const command = program
    .command('report')
    .description('render one or several results again, merged')
    .argument('<results...>', 'results.json files, or their folders')
    .option('--compare <old>', 'list the faults that are new, fixed or unchanged since these earlier results');
  addOutputOptions(command).action(report);
}
