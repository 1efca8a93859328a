import type { Command } from 'commander';
import { dirname } from 'node:path';
import { carryReproducers } from '../../../reports/folder/carry.js';
import { pathWithin } from '../../../reports/folder/inputs.js';
import { integrityOf } from '../../../reports/folder/integrity.js';
import { catalogueOf } from '../../../suites/catalogue.js';
import { compareRuns } from '../../results/compare.js';
import { unique } from '../../results/group.js';
import { loadResults, type LoadedResults } from '../../results/load.js';
import { mergeRuns } from '../../results/merge.js';
import type { Run } from '../../results/results.js';
import { withStandings } from '../../results/standing.js';
import { UserError } from '../../support/errors.js';
import { addOutputOptions, openOutput, type OutputOptions } from '../output.js';

interface ReportOptions extends OutputOptions {
  compare?: string;
}

const NAMED_PROBLEMS = 5;

/**
 * Release 0.1.0 stored no basis. Today's catalogue has it, where the level is still the same; the rest that release
 * took for plain statements.
 */
function withBases(run: Run): Run {
  const requirements = run.requirements.map((requirement) => {
    if (requirement.basis) return requirement;
    const today = catalogueOf(run.protocol).get(requirement.id);
    return { ...requirement, basis: (today?.level === requirement.level && today.basis) || 'statement' };
  });
  return { ...run, requirements };
}

/**
 * Reads results and holds them against their manifest. Edited ones are marked for good, since the folder that is
 * written from them gets a manifest that matches.
 */
function readChecked(path: string, { sign, out }: ReportOptions): LoadedResults & { remarks: string[] } {
  const loaded = loadResults(path);
  const { file, results } = loaded;
  const { mark, problems, signer } = integrityOf(loaded, sign !== undefined);
  const differences =
    problems.slice(0, NAMED_PROBLEMS).join('; ') + (problems.length > NAMED_PROBLEMS ? '; and more' : '');
  const mismatch = `${file} and its folder do not match the manifest (${differences})`;
  if (sign !== undefined && problems.length) throw new UserError(`Refusing to sign: ${mismatch}. Nothing was written.`);
  if (sign !== undefined && results.runs.some(({ integrity }) => integrity === 'edited')) {
    throw new UserError(`Refusing to sign: ${file} was made from results that had been edited. Nothing was written.`);
  }
  const runs = results.runs.map((run) => ({
    ...withBases(withStandings(run)),
    integrity: run.integrity === 'edited' ? run.integrity : (mark ?? run.integrity),
  }));
  // The output folder speaks for its own signature.
  const elsewhere = pathWithin(out, dirname(file)) !== '';
  const remarks = [
    problems.length > 0 && `WARNING: ${mismatch}.`,
    sign !== undefined &&
      runs.some(({ integrity }) => integrity === 'unchecked') &&
      `WARNING: ${file} could not be checked against a manifest of its run. The signed report says so.`,
    signer !== undefined &&
      elsewhere &&
      `NOTE: ${file} is signed by ${signer}. That signature does not carry over to ${out}${sign === undefined ? ', which is not signed: give --sign' : ''}.`,
  ].filter((remark) => remark !== false);
  return { ...loaded, results: { ...results, runs }, remarks };
}

async function report(paths: string[], options: ReportOptions): Promise<void> {
  // Everything is read before anything is written, since an input may lie in the output folder.
  const inputs = paths.map((path) => readChecked(path, options));
  const earlier = options.compare === undefined ? undefined : readChecked(options.compare, options);
  const carried = carryReproducers(inputs);
  const output = openOutput(
    options,
    earlier ? [earlier.file] : [],
    inputs.map(({ file }) => file),
  );
  for (const remark of unique([...inputs, ...(earlier ? [earlier] : [])].flatMap(({ remarks }) => remarks)))
    output.remark(remark);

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
