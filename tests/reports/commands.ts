// Runs the commands about results in this process, in a folder that lasts for one test.
import { Command } from 'commander';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import * as allure from '../../harness/cli/commands/allure.js';
import * as baseline from '../../harness/cli/commands/baseline.js';
import * as report from '../../harness/cli/commands/report.js';
import * as verify from '../../harness/cli/commands/verify.js';
import { openOutput, type OutputOptions } from '../../harness/cli/output.js';
import type { Run } from '../../harness/results/results.js';

export function scratch(): string {
  const folder = mkdtempSync(join(tmpdir(), 'sigspec-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const read = (...path: string[]) => readFileSync(join(...path), 'utf8');

export function put(path: string, content: string | Uint8Array): string {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

export async function captured(work: () => Promise<number>) {
  let stdout = '';
  const spy = vi.spyOn(process.stdout, 'write').mockImplementation((text) => ((stdout += text), true));
  try {
    const status = await work();
    return { status, stdout };
  } finally {
    spy.mockRestore();
  }
}

/** Writes a results folder as a command would. */
export function produce(
  out: string,
  runs: Run[],
  options: Partial<OutputOptions> = {},
  files: Record<string, string> = {},
) {
  return captured(() => {
    const output = openOutput({ out, ...options });
    for (const [path, content] of Object.entries(files)) output.addFile(path, content);
    return output.finish(runs);
  });
}

export function sigspec(...args: string[]) {
  const program = new Command().exitOverride();
  for (const command of [allure, baseline, report, verify]) command.register(program);
  return captured(async () => {
    await program.parseAsync(args, { from: 'user' });
    const status = Number(process.exitCode ?? 0);
    process.exitCode = undefined;
    return status;
  });
}
