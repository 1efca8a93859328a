import { loadBaseline } from '../results/baseline-file.js';
import { FolderOutput, type Output, type OutputOptions } from './folder-output.js';

export { addOutputOptions, type Output, type OutputOptions } from './folder-output.js';

/**
 * Checks the folder, the key and the baseline, so that none of them fails after a night's work. It locks the folder,
 * and changes no file yet.
 * @param inputs the files that the command reads, which are kept if they lie in the folder
 * @param merged results files whose runs go into the new results, so that they may be replaced
 */
export function openOutput(
  options: OutputOptions,
  inputs: readonly string[] = [],
  merged: readonly string[] = [],
): Output {
  const baseline = options.baseline === undefined ? undefined : loadBaseline(options.baseline);
  return new FolderOutput(options, { read: inputs, merged }, baseline);
}
