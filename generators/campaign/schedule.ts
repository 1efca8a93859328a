// Some scripts cost a SUT a thousand times more than others: a timer, or a new association. They get a share of the
// time, so that they cannot starve the rest. Those of the sweep are put off until then, and the others are left out.
import { decode, type Table } from '../../harness/codec/index.js';
import { framingRisk, keepsFraming } from '../../harness/sut/framing.js';
import { sendsOf, type Script } from '../script.js';
import type { AssociationCost } from './association-cost.js';

const SLOW_MS = 4;
const SHARES = { wait: 0.07, other: 0.3, associations: 0.3 };
const MAX_POSTPONED = 4000;
const MAX_SKIPPED = 500;

export class Schedule {
  /** While this is set, a SUT that may never connect again keeps its association. */
  cautious = true;
  /** By sort: how many more of its scripts were slow than were not. */
  private readonly slowness = new Map<string, number>();
  /** By sort: whether one of its scripts has cost the association. */
  private readonly closes = new Map<string, boolean>();
  /** By sort, so that each anomaly has its turn before any has a second. */
  private readonly postponed = new Map<string, Script[]>();
  private waiting = 0;
  private readonly spent = { wait: 0, other: 0 };
  private skipped = 0;
  /** The SUT has closed an association over a message that kept its framing. */
  private touchy = false;

  constructor(
    private readonly table: Table,
    private readonly unframed: boolean,
    private readonly cost: AssociationCost,
  ) {}

  /**
   * Whether one more association would take more than its share.
   * @param elapsed the campaign's time so far
   */
  scarce(elapsed: number): boolean {
    const { dearMs, spentMs, unknown } = this.cost;
    return (unknown && this.cautious) || (dearMs > 0 && spentMs + dearMs > SHARES.associations * elapsed);
  }

  /** Gives whether to play the script now. */
  admits(script: Script, elapsed: number): boolean {
    const { sort, sweep } = script;
    // Where nearly everything is slow, skipping gains nothing.
    const inTime = this.affords(sort, elapsed) || (sort !== 'wait' && this.skipped > MAX_SKIPPED);
    this.skipped = inTime ? 0 : this.skipped + 1;
    if (inTime && !(this.scarce(elapsed) && this.mayClose(script))) return true;
    if (!sweep || (this.waiting >= MAX_POSTPONED && this.postponed.has(sort))) return false;
    this.waiting++;
    if (!this.postponed.get(sort)?.push(script)) this.postponed.set(sort, [script]);
    return false;
  }

  /** A script that was put off and can be afforded now. */
  due(elapsed: number): Script | undefined {
    if (this.waiting === 0 || this.scarce(elapsed)) return undefined;
    const affordable = [...this.postponed].filter(([sort]) => this.affords(sort, elapsed));
    const [sort, scripts] = affordable.find(([each]) => !this.closes.has(each)) ?? affordable[0] ?? [];
    if (sort === undefined || !scripts) return undefined;
    this.postponed.delete(sort);
    if (scripts.length > 1) this.postponed.set(sort, scripts);
    this.waiting--;
    return scripts.shift();
  }

  /**
   * @param ms how long the script kept the campaign idle
   * @param closed the SUT closed an association
   */
  charge({ sort, steps }: Script, ms: number, closed: boolean): void {
    const slow = ms >= SLOW_MS;
    const before = this.slowness.get(sort) ?? 0;
    // One slow script outweighs many quick ones in time, so it does so here.
    this.slowness.set(sort, Math.max(-2, Math.min(24, before + (slow ? 8 : -1))));
    if (slow) this.spent[sort === 'wait' ? sort : 'other'] += ms;
    this.closes.set(sort, closed || this.closes.get(sort) === true);
    this.touchy ||= closed && sendsOf(steps).every(({ bytes }) => keepsFraming(bytes));
  }

  private affords(sort: string, elapsed: number): boolean {
    const pool = sort === 'wait' ? sort : 'other';
    return (this.slowness.get(sort) ?? 0) <= 0 || this.spent[pool] <= SHARES[pool] * elapsed;
  }

  private mayClose({ sort, steps }: Script): boolean {
    if (this.closes.get(sort)) return true;
    return steps.some((step) => {
      if (step.do !== 'send') return step.do === 'drop' || (step.do === 'reach' && step.peer > 0);
      if (this.unframed && (this.touchy ? framingRisk(step.bytes) : !keepsFraming(step.bytes))) return true;
      return this.touchy && decode(this.table, step.bytes).defects.length > 0;
    });
  }
}
