import { Command } from 'commander';
import { vi } from 'vitest';

/** Runs one command in this process, and gives what it printed and its exit status. */
export async function invoke(register: (program: Command) => void, ...args: string[]) {
  const program = new Command().exitOverride();
  register(program);
  let output = '';
  const write = vi.spyOn(process.stdout, 'write').mockImplementation((text) => Boolean((output += String(text))));
  try {
    await program.parseAsync(args, { from: 'user' });
    return { output, status: process.exitCode };
  } finally {
    write.mockRestore();
    process.exitCode = undefined;
  }
}
