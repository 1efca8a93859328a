import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PACKAGE_ROOT } from '../harness/support/package.js';

export const CLI: string = join(PACKAGE_ROOT, 'dist/harness/cli/main.js');

/**
 * A module as users run it. The benchmarks themselves run under tsx, whose output is slower. index.js is bundled, and
 * so shares no class with any other module that is loaded here.
 */
export function built<Module>(path: string): Promise<Module> {
  return import(pathToFileURL(join(PACKAGE_ROOT, 'dist', path)).href) as Promise<Module>;
}
