import { spawn, type ChildProcess } from 'node:child_process';
import { dirname, resolve } from 'node:path';
import { environmentName } from '../profile/environment.js';
import type { ActionName, Profile } from '../profile/profile.js';
import type { ActionValues } from '../reference/procedure.js';
import { formatDuration, printable } from '../support/text.js';
import { withOwnCommand } from './own-command.js';

/** The ways to make a SUT act or report. */
export interface Actions {
  has(name: ActionName): boolean;
  /** Gives what the action printed. Rejects with `ActionError` if it failed. */
  run(name: ActionName, values?: ActionValues): Promise<string>;
  /** Whether a `start` command that stayed in the foreground has ended since; undefined if there is none. */
  hasExited?(): boolean | undefined;
  /** Ends whatever the actions left running. */
  close(): Promise<void>;
}

export class ActionError extends Error {
  override readonly name: string = 'ActionError';
}

const MAX_OUTPUT = 1 << 20;
/** A `start` command that has not ended after this long is taken to be the SUT itself. */
const FOREGROUND_MS = 150;

interface Running {
  child: ChildProcess;
  output: { stdout: string; stderr: string };
  /** What went wrong, or undefined for a clean exit. */
  ended: Promise<string | undefined>;
}

function signalGroup({ pid }: ChildProcess, signal: NodeJS.Signals): void {
  try {
    if (pid !== undefined) process.kill(-pid, signal);
  } catch {
    // The group is gone already.
  }
}

function within<T>(ms: number, promise: Promise<T>): Promise<T | 'timeout'> {
  return new Promise((done) => {
    const timer = setTimeout(done, ms, 'timeout');
    void promise.then(done).finally(() => clearTimeout(timer));
  });
}

/** Runs a profile's commands. Values reach them as environment variables, and never as part of the command. */
export class CommandActions implements Actions {
  /** Each leads a process group of its own, so that whatever it starts can be ended with it. */
  private readonly running = new Set<Running>();
  private started: { command: Running; foreground: boolean; exited: boolean } | undefined;
  private readonly killAll = (): void => this.running.forEach(({ child }) => signalGroup(child, 'SIGKILL'));

  constructor(private readonly profile: Profile) {
    process.on('exit', this.killAll);
  }

  /** sigspec can stop what it started, with or without a command for that. */
  has(name: ActionName): boolean {
    return this.profile.actions[name] !== undefined || (name === 'stop' && this.has('start'));
  }

  hasExited(): boolean | undefined {
    return this.started?.foreground ? this.started.exited : undefined;
  }

  async run(name: ActionName, values: ActionValues = {}): Promise<string> {
    if (!this.has(name)) throw new ActionError(`The profile has no actions.${name}`);
    if (name === 'start') return this.start();
    try {
      return this.profile.actions[name] === undefined ? '' : await this.complete(name, values);
    } finally {
      if (name === 'stop') await this.endStarted();
    }
  }

  async close(): Promise<void> {
    if (this.started) await this.run('stop').catch(() => undefined);
    this.killAll();
    process.off('exit', this.killAll);
  }

  private async complete(name: ActionName, values: ActionValues): Promise<string> {
    const command = this.spawn(name, values);
    const limit = this.profile.patience.action;
    const problem = await within(limit, command.ended);
    if (problem === 'timeout') signalGroup(command.child, 'SIGKILL');
    this.running.delete(command);
    if (problem)
      throw failure(
        name,
        problem === 'timeout' ? `did not end within ${formatDuration(limit)} (patience.action)` : problem,
        command,
      );
    return command.output.stdout;
  }

  private async start(): Promise<string> {
    await this.endStarted();
    const command = this.spawn('start', {});
    const started = (this.started = { command, foreground: true, exited: false });
    // A launcher ends with status 0, however long it takes; a SUT that ends any other way has died.
    void command.ended.then((problem) => Object.assign(started, { exited: true, foreground: problem !== undefined }));
    const problem = await within(FOREGROUND_MS, command.ended);
    if (problem && problem !== 'timeout') throw failure('start', problem, command);
    return '';
  }

  private async endStarted(): Promise<void> {
    const command = this.started?.command;
    this.started = undefined;
    if (!command) return;
    signalGroup(command.child, 'SIGTERM');
    await within(1000, command.ended);
    signalGroup(command.child, 'SIGKILL');
    await within(1000, command.ended);
    this.running.delete(command);
  }

  private spawn(name: ActionName, values: ActionValues): Running {
    const { actions, source, protocol, role, transport } = this.profile;
    const file = source && resolve(source.file);
    const told = {
      ...values,
      action: name,
      profile: file,
      protocol,
      role,
      host: transport.hosts[0],
      port: String(transport.port),
    };
    const env = {
      ...process.env,
      ...Object.fromEntries(Object.entries(told).map(([key, value]) => [environmentName(key), value])),
    };
    const child = spawn(withOwnCommand(actions[name] ?? ''), {
      shell: true,
      detached: true,
      cwd: file && dirname(file),
      env,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const output = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr'] as const)
      child[stream].on(
        'data',
        (chunk: Buffer) => (output[stream] = (output[stream] + chunk.toString()).slice(-MAX_OUTPUT)),
      );
    const ended = new Promise<string | undefined>((done) => {
      child.on('error', (error) => done(`could not be run: ${error.message}`));
      child.on('exit', (status, signal) => {
        const finish = (): void =>
          done(status === 0 ? undefined : signal ? `was ended by ${signal}` : `exited with status ${status}`);
        // A process left in the background keeps the pipes open, so their end cannot be awaited for long.
        const timer = setTimeout(() => {
          for (const pipe of [child.stdout, child.stderr]) (pipe as unknown as { unref(): void }).unref();
          finish();
        }, 100);
        child.on('close', () => {
          clearTimeout(timer);
          finish();
        });
      });
    });
    const command = { child, output, ended };
    this.running.add(command);
    return command;
  }
}

function failure(name: ActionName, problem: string, { output }: Running): ActionError {
  const said = printable(output.stderr.trim().split('\n').at(-1) ?? '').slice(0, 200);
  return new ActionError(`The command of actions.${name} ${problem}${said ? `: ${said}` : ''}`);
}
