import { dirname, resolve } from 'node:path';
import { environmentName } from '../profile/environment.js';
import type { ActionName, Profile } from '../profile/profile.js';
import type { ActionValues } from '../reference/procedure.js';
import { formatDuration } from '../support/text.js';
import { ActionError, ActionTimeout, commandProblem, Unsupported, type Actions, type LastWords } from './actions.js';
import { withOwnCommand } from './own-command.js';
import { ShellCommand } from './shell-command.js';

/** With this exit status a command says "not supported". Automake and Meson take it for a skipped test too. */
const NOT_SUPPORTED = 77;
/** A `start` command that has not ended after this long may be the SUT itself. */
const FOREGROUND_MS = 150;
const TERMINATE_MS = 1000;

/** Runs a profile's commands. Values reach them as environment variables, and never as part of the command. */
export class CommandActions implements Actions {
  startEnvironment?: Record<string, string>;
  onOutput?: (text: string) => void;
  /** Those that run, or have left a child that does. */
  private readonly commands = new Set<ShellCommand>();
  private started: ShellCommand | undefined;
  private readonly killAll = (): void => this.commands.forEach((command) => command.kill('SIGKILL'));

  constructor(private readonly profile: Profile) {
    process.on('exit', this.killAll);
  }

  /** sigspec can stop what it started, with or without a command for that. */
  has(name: ActionName): boolean {
    return this.profile.actions[name] !== undefined || (name === 'stop' && this.has('start'));
  }

  hasExited(): boolean | undefined {
    const { started } = this;
    // A launcher ends with status 0, however long it takes; a SUT that ends any other way has died.
    return !started || started.exit?.status === 0 ? undefined : started.exit !== undefined;
  }

  lastWords(): LastWords | undefined {
    const { started } = this;
    return started && { output: started.output, ending: started.exit?.problem, signalled: started.exit?.signalled };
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

  /** Rejects if `stop` fails, but only after everything has been ended. */
  async close(): Promise<void> {
    try {
      if (this.started) await this.run('stop');
    } finally {
      this.killAll();
      process.off('exit', this.killAll);
    }
  }

  private async complete(name: ActionName, values: ActionValues): Promise<string> {
    const command = this.spawn(name, values);
    const limit = this.profile.patience.action;
    const exit = await command.endsWithin(limit);
    if (!exit) {
      command.kill('SIGKILL');
      const problem = `did not end within ${formatDuration(limit)} (patience.action)`;
      throw new ActionTimeout(commandProblem(name, problem, command.output));
    }
    if (exit.status === NOT_SUPPORTED)
      throw new Unsupported(commandProblem(name, 'says that this is not supported', command.output));
    if (exit.problem) throw new ActionError(commandProblem(name, exit.problem, command.output));
    return command.stdout;
  }

  private async start(): Promise<string> {
    await this.endStarted();
    const command = (this.started = this.spawn('start', {}));
    command.onOutput = (text) => void (this.started === command && this.onOutput?.(text));
    const exit = await command.endsWithin(FOREGROUND_MS);
    if (exit?.problem) throw new ActionError(commandProblem('start', exit.problem, command.output));
    return '';
  }

  private async endStarted(): Promise<void> {
    const command = this.started;
    this.started = undefined;
    for (const signal of command ? (['SIGTERM', 'SIGKILL'] as const) : []) {
      command?.kill(signal);
      await command?.endsWithin(TERMINATE_MS);
    }
  }

  private spawn(name: ActionName, values: ActionValues): ShellCommand {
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
      ...(name === 'start' && this.startEnvironment),
      ...Object.fromEntries(Object.entries(told).map(([key, value]) => [environmentName(key), value])),
    };
    const command = new ShellCommand(withOwnCommand(actions[name] ?? ''), file && dirname(file), env);
    this.commands.add(command);
    void command.ended.then(() => this.commands.forEach((each) => each.lives || this.commands.delete(each)));
    return command;
  }
}
