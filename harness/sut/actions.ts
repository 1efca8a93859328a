import type { ActionName } from '../profile/profile.js';
import type { ActionValues } from '../reference/procedure.js';
import { printable } from '../support/text.js';

/** The ways to make a SUT act or report. */
export interface Actions {
  /** Further environment variables for `start`. */
  startEnvironment?: Record<string, string>;
  /** Hears what `start` prints, as it comes. */
  onOutput?: (text: string) => void;
  has(name: ActionName): boolean;
  /** Gives what the action printed. Rejects with `ActionError` if it failed. */
  run(name: ActionName, values?: ActionValues): Promise<string>;
  /** Whether a `start` command that stayed in the foreground has ended since; undefined if there is none. */
  hasExited?(): boolean | undefined;
  /** The last output of the latest `start` and, if it has ended in failure, how. */
  lastWords?(): LastWords | undefined;
  /** Ends whatever the actions left running. */
  close(): Promise<void>;
}

export interface LastWords {
  output: string;
  /** "exited with status 1", or "was ended by SIGSEGV". */
  ending?: string;
  /** It did not choose to end. */
  signalled?: boolean;
}

export class ActionError extends Error {
  override readonly name: string = 'ActionError';
}

/** The command said that the SUT cannot do this one thing. */
export class Unsupported extends ActionError {
  override readonly name: string = 'Unsupported';
}

/** The command outlasted `patience.action`. */
export class ActionTimeout extends ActionError {
  override readonly name: string = 'ActionTimeout';
}

/** `start` has failed, and yet something answers in the SUT's place. Nothing that it did says anything of the SUT. */
export class Impostor extends ActionError {
  override readonly name: string = 'Impostor';
}

/** What went wrong with a command, and the last lines that it printed. */
export function commandProblem(name: ActionName, problem: string, output: string): string {
  const said = printable(output.trim().split(/\r?\n/).slice(-3).join(' | ')).slice(-300);
  return `The command of actions.${name} ${problem}${said ? `: ${said}` : ''}`;
}
