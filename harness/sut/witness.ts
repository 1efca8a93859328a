// An idle association, which a legal close leaves alone and a crash does not.
import type { AspSettings } from '../profile/profile.js';
import { knock, type Knocking } from './knock.js';
import { BareLine } from './line.js';

export class Witness {
  line: BareLine | undefined;
  /** Who it is; null if the SUT takes no second association, and undefined until that is known. */
  asp: AspSettings | null | undefined;

  constructor(private readonly knocking: Knocking) {}

  get isOpen(): boolean {
    return this.line !== undefined && !this.line.closure;
  }

  /**
   * @param main another association, which has to live on beside it
   * @param candidates who it may be, the best first
   */
  async open(main: BareLine, candidates: readonly AspSettings[]): Promise<void> {
    const { sut, waiter, prober } = this.knocking;
    const { reply } = sut.profile.patience;
    if (this.asp !== undefined) return this.reopen(reply);
    const lives = async (line: BareLine): Promise<boolean> =>
      ['answered', 'disturbed'].includes(await prober.ask(line, { patience: reply, hasty: true }));
    this.asp = null;
    for (const asp of candidates) {
      const line = await knock(this.knocking, asp, waiter.quick * 2);
      if (!(line instanceof BareLine)) continue;
      // A SUT may serve one association at a time, or drop the older of two.
      if ((await lives(main)) && (await lives(line))) return void Object.assign(this, { line, asp });
      await line.abort();
    }
  }

  /** Opens it again if the SUT has closed it for being idle. Only for a SUT that has just answered on another association. */
  async keep(): Promise<void> {
    if (this.line?.closure) await this.reopen(this.knocking.waiter.quick);
  }

  async close(): Promise<void> {
    await this.line?.abort();
    this.line = undefined;
  }

  private async reopen(patience: number): Promise<void> {
    const line = this.asp && (await knock(this.knocking, this.asp, patience));
    this.line = line instanceof BareLine ? line : undefined;
  }
}
