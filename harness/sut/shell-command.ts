// One shell command, with its output and whatever it starts.
import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { constants } from 'node:os';

const MAX_STDOUT = 1 << 20;
const MAX_OUTPUT = 16 * 1024;
/** A process left in the background keeps the pipes open, so their end cannot be awaited for long. */
const PIPE_MS = 100;
/** Windows has no process groups. There, only the children of a command that still runs can be found. */
const HAS_GROUPS = process.platform !== 'win32';

export interface Exit {
  status: number | null;
  /** What went wrong, in words; undefined for a clean exit. */
  problem: string | undefined;
  signalled: boolean;
}

function exitOf(status: number | null, signal: NodeJS.Signals | null): Exit {
  if (signal) return { status, problem: `was ended by ${signal}`, signalled: true };
  // A shell reports the signal that ended its command as 128 plus its number.
  const [name] = Object.entries(constants.signals).find(([, number]) => number + 128 === status) ?? [];
  const problem = status === 0 ? undefined : `exited with status ${status}${name ? ` (${name})` : ''}`;
  return { status, problem, signalled: name !== undefined };
}

export class ShellCommand {
  stdout = '';
  /** The end of both output streams, in the order in which they came. */
  output = '';
  onOutput: ((text: string) => void) | undefined;
  exit: Exit | undefined;
  readonly ended: Promise<Exit>;
  private readonly child: ChildProcess;
  private gone = false;

  constructor(text: string, cwd: string | undefined, env: NodeJS.ProcessEnv) {
    const child = spawn(text, { shell: true, detached: HAS_GROUPS, cwd, env, stdio: ['ignore', 'pipe', 'pipe'] });
    const pipes = [child.stdout, child.stderr];
    this.child = child;
    for (const pipe of pipes)
      pipe.setEncoding('utf8').on('data', (chunk: string) => {
        this.output = (this.output + chunk).slice(-MAX_OUTPUT);
        this.onOutput?.(chunk);
      });
    child.stdout.on('data', (chunk: string) => (this.stdout = (this.stdout + chunk).slice(-MAX_STDOUT)));
    this.ended = new Promise<Exit>((done) => {
      child.on('error', ({ message }) =>
        done({ status: null, problem: `could not be run: ${message}`, signalled: false }),
      );
      child.on('exit', (status, signal) => {
        const timer = setTimeout(() => {
          for (const pipe of pipes) (pipe as unknown as { unref(): void }).unref();
          done(exitOf(status, signal));
        }, PIPE_MS);
        child.on('close', () => {
          clearTimeout(timer);
          done(exitOf(status, signal));
        });
      });
    }).then((exit) => (this.exit = exit));
  }

  /** Whether it, or anything that it started, still runs. */
  get lives(): boolean {
    return HAS_GROUPS ? this.signalGroup(0) : !this.exit;
  }

  /** Signals it and all that it has started. */
  kill(signal: NodeJS.Signals): void {
    if (HAS_GROUPS) this.signalGroup(signal);
    else if (!this.exit) spawnSync('taskkill', ['/pid', String(this.child.pid), '/t', '/f']);
  }

  /** Gives undefined if it still runs after `ms`. */
  endsWithin(ms: number): Promise<Exit | undefined> {
    return new Promise((done) => {
      const timer = setTimeout(done, Math.min(ms, 2 ** 31 - 1), undefined);
      void this.ended.then(done).finally(() => clearTimeout(timer));
    });
  }

  private signalGroup(signal: NodeJS.Signals | 0): boolean {
    const { pid } = this.child;
    try {
      return !this.gone && pid !== undefined && process.kill(-pid, signal);
    } catch {
      // The number of an empty group may go to another, so it is never used again.
      this.gone = true;
      return false;
    }
  }
}
