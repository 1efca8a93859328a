// What can be known of a SUT's process without sending it anything.
import { ActionError, commandProblem } from './actions.js';
import { watchProcess } from './process-watch.js';
import type { Sut } from './sut.js';

/** A search through /proc that keeps finding nothing is not worth its time. */
const MAX_SEARCHES = 3;

export class VitalSigns {
  private watch: (() => boolean) | undefined;
  private searches = 0;
  /** The process id that `actions.alive` printed, or '' if it printed none; undefined without that action. */
  private identity: string | undefined;

  constructor(private readonly sut: Sut) {}

  /** The process that holds the SUT's socket is known, whoever started it. */
  get watched(): boolean {
    return this.watch !== undefined;
  }

  /** Its end would show, even under a supervisor. */
  get telling(): boolean {
    return this.watched || this.identity !== undefined;
  }

  get ended(): boolean {
    return this.sut.actions.hasExited?.() === true || this.watch?.() === true;
  }

  /** What became of `start`, if it has failed. */
  get startProblem(): string | undefined {
    const { ending, output = '' } = this.sut.actions.lastWords?.() ?? {};
    return ending && commandProblem('start', ending, output);
  }

  /** The SUT's last output, and how its process ended. */
  get log(): string | undefined {
    const { ending, output = '' } = this.sut.actions.lastWords?.() ?? {};
    return [output.trimEnd(), ending && `[actions.start ${ending}]`].filter(Boolean).join('\n') || undefined;
  }

  /** @param remotePort the SUT's port on an association that is open */
  async attach(remotePort: number): Promise<void> {
    const { transport, profile, actions } = this.sut;
    if (transport.description !== 'memory' && this.searches < MAX_SEARCHES) {
      this.watch = watchProcess(profile.transport, remotePort);
      this.searches = this.watch ? 0 : this.searches + 1;
    }
    if (actions.has('alive')) this.identity = await this.askAlive();
  }

  detach(): void {
    this.watch = this.identity = undefined;
  }

  /** Like `ended`, but also asks `actions.alive`. */
  async dead(): Promise<boolean> {
    return this.ended || (this.identity !== undefined && (await this.askAlive()) !== this.identity);
  }

  private async askAlive(): Promise<string | undefined> {
    try {
      return /^\d+$/.exec((await this.sut.actions.run('alive')).trim())?.[0] ?? '';
    } catch (error) {
      if (error instanceof ActionError) return undefined;
      throw error;
    }
  }
}
