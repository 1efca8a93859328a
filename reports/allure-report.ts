// Runs allure-commandline. Nothing else in sigspec needs it, or Java.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { UserError } from '../harness/support/errors.js';
import { PACKAGE_ROOT } from '../harness/support/package.js';
import { headOf, replaceFile } from './folder/files.js';
import { ALLURE_RESULTS } from './folder/ownership.js';

const TITLE = 'sigspec Allure report';

/** Where to look for Allure and Java. */
export interface Surroundings {
  env: NodeJS.ProcessEnv;
  /** Folders from which the npm package may resolve. */
  projects: string[];
}

function findAllure({ env, projects }: Surroundings): string | undefined {
  const packaged = projects.flatMap((project) => {
    try {
      return join(dirname(createRequire(join(project, 'package.json')).resolve('allure-commandline')), 'dist', 'bin');
    } catch {
      return [];
    }
  });
  const folders = [...packaged, ...(env['PATH'] ?? '').split(delimiter).filter(Boolean)];
  return folders.map((folder) => join(folder, 'allure')).find((program) => existsSync(program));
}

function hasJava(env: NodeJS.ProcessEnv): boolean {
  const home = env['JAVA_HOME'];
  return spawnSync(home ? join(home, 'bin', 'java') : 'java', ['-version'], { env }).status === 0;
}

function requireAllure(surroundings: Surroundings): string {
  const allure = findAllure(surroundings);
  const missing = [
    ...(allure ? [] : ['allure-commandline is not installed: run `npm install allure-commandline`.']),
    ...(hasJava(surroundings.env)
      ? []
      : ['Java was not found: install Java 8 or later, and put it on PATH or set JAVA_HOME to it.']),
  ];
  if (allure && missing.length === 0) return allure;
  throw new UserError(['Cannot build the Allure report. The other reports do not need it.', ...missing].join('\n  '));
}

/** Builds the Allure report of a results folder as one page, `out`/index.html, and returns that path. */
export function buildAllureReport(
  folder: string,
  out: string,
  surroundings: Surroundings = { env: process.env, projects: [process.cwd(), PACKAGE_ROOT] },
): string {
  const input = resolve(folder, ALLURE_RESULTS);
  if (!existsSync(input)) {
    throw new UserError(
      `${folder} has no ${ALLURE_RESULTS}. Give a results folder; \`sigspec report\` makes one from a results.json.`,
    );
  }
  const page = join(out, 'index.html');
  if (existsSync(page) && !headOf(page).includes(`<title>${TITLE}</title>`)) {
    throw new UserError(
      `${page} is not an earlier Allure report, so it will not be replaced. Choose another folder with --out.`,
    );
  }
  const allure = requireAllure(surroundings);
  // Allure empties the folder it writes to, so it gets one of its own.
  const work = mkdtempSync(join(tmpdir(), 'sigspec-allure-'));
  try {
    const { status, stdout, stderr, error } = spawnSync(
      allure,
      ['generate', input, '--single-file', '--report-name', TITLE, '--output', work],
      { env: { ...surroundings.env, ALLURE_NO_ANALYTICS: 'true' }, encoding: 'utf8', maxBuffer: 1 << 26 },
    );
    const built = join(work, 'index.html');
    if (status !== 0 || !existsSync(built))
      throw new UserError(`Allure failed: ${error?.message ?? (stderr + stdout).trim()}`);
    replaceFile(page, readFileSync(built));
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
  return page;
}
