/** A problem the user can fix. The command line prints its message without a stack trace and exits 2. */
export class UserError extends Error {
  override readonly name: string = 'UserError';
}

/** The message of anything that was thrown. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/** The run was told to stop, as by Ctrl-C. */
export class Interrupted extends Error {
  override readonly name: string = 'Interrupted';
}
