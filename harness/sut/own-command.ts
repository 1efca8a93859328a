// Lets a profile's commands call the sigspec that runs them, wherever it is installed.
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { shellQuote } from '../support/text.js';

const EXTENSION = extname(fileURLToPath(import.meta.url));
const MAIN = fileURLToPath(new URL(`../cli/main${EXTENSION}`, import.meta.url));

/** Puts a shell function `sigspec` in front of a command, on the same line so that the shell's line numbers hold. */
export function withOwnCommand(command: string): string {
  if (process.platform === 'win32' || !/(^|[\s;&|(`])'?sigspec'?\s/.test(command)) return command;
  // Source needs the loader that this process was started with.
  const words = [process.execPath, ...(EXTENSION === '.ts' ? process.execArgv : []), MAIN];
  return `sigspec() { ${words.map(shellQuote).join(' ')} "$@"; }; ${command}`;
}
