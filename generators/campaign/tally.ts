// How much a campaign has done, and when it found something new.
import type { MessageType } from '../../harness/codec/index.js';
import type { AspState } from '../../harness/reference/state.js';
import type { FuzzSample, FuzzSummary } from '../../harness/results/results.js';
import type { InputSet } from '../input-set.js';
import type { Sweep } from '../plan.js';
import { STATES, type Input } from '../script.js';

const FIRST_SAMPLE_MS = 100;
/** At this many samples every other one goes, so that the results do not grow with the campaign. */
const MAX_SAMPLES = 120;

export class Tally {
  inputs = 0;
  /** Inputs of the sweep's first pass that were sent, and that were left out because they hit a known fault. */
  private readonly swept = { sent: 0, avoided: 0 };
  private readonly sweepSize: number;
  private readonly types = new Map<MessageType, Set<AspState>>();
  private readonly tags = new Set<number>();
  private readonly anomalies = new Set<string>();
  private readonly all: { tags: Set<number>; anomalies: Set<string> };
  /** What this shard has to send before a campaign says anything. */
  private readonly untouched: { messages: Set<string>; anomalies: Set<string> };
  private timeline: FuzzSample[] = [];
  private sampleMs = FIRST_SAMPLE_MS;

  constructor(
    private readonly inputSet: InputSet,
    { singles, parts }: Sweep,
  ) {
    const origins = inputSet.mutants.map(({ origin }) => origin);
    this.all = {
      tags: new Set(origins.flatMap(({ tag }) => tag ?? [])),
      anomalies: new Set(origins.flatMap(({ anomaly }) => anomaly ?? [])),
    };
    this.sweepSize = STATES.length * (singles.length + parts.flat().length);
    this.untouched = {
      messages: new Set(singles.map(({ origin }) => origin.type)),
      anomalies: new Set(singles.flatMap(({ origin }) => origin.anomaly ?? [])),
    };
  }

  /** The messages and kinds of anomaly that no input has had yet. */
  get gaps(): { messages: string[]; anomalies: string[] } {
    return { messages: [...this.untouched.messages], anomalies: [...this.untouched.anomalies] };
  }

  sent(input: Input, state: AspState, inSweep: boolean): void {
    this.inputs++;
    if (inSweep) this.swept.sent++;
    this.touch(input);
    if (!input.origin) return;
    const { type, tag, anomaly } = input.origin;
    if (!this.types.get(type)?.add(state)) this.types.set(type, new Set([state]));
    if (anomaly && this.all.anomalies.has(anomaly)) this.anomalies.add(anomaly);
    if (anomaly && tag !== undefined) this.tags.add(tag);
  }

  /** It would hit a known fault, so what it does is known. */
  avoided(input: Input, inSweep: boolean): void {
    if (inSweep) this.swept.avoided++;
    this.touch(input);
  }

  summary(now: Omit<FuzzSample, 'inputs'>): FuzzSummary {
    const { inputs, swept } = this;
    const { ms, replyKinds, edges } = now;
    const types = this.inputSet.types.length;
    const pairs = [...this.types.values()].reduce((sum, { size }) => sum + size, 0);
    const total = this.sweepSize - swept.avoided;
    const remainingMs = swept.sent > 0 ? Math.round(((total - swept.sent) * ms) / swept.sent) : undefined;
    return {
      inputs,
      inputsPerSecond: Math.round((inputs * 1000) / Math.max(1, ms)),
      sweep: { covered: swept.sent, total, remainingMs },
      replyKinds,
      edges,
      timeline: this.sampled({ ...now, inputs }),
      coverage: {
        messages: { covered: this.types.size, total: types },
        parameters: { covered: this.tags.size, total: this.all.tags.size },
        anomalies: { covered: this.anomalies.size, total: this.all.anomalies.size },
        states: { covered: pairs, total: types * STATES.length },
      },
    };
  }

  private touch({ origin }: Input): void {
    this.untouched.messages.delete(origin?.type ?? '');
    this.untouched.anomalies.delete(origin?.anomaly ?? '');
  }

  /** The timeline, which ends with this sample. */
  private sampled(sample: FuzzSample): FuzzSample[] {
    if (sample.ms < (this.timeline.at(-1)?.ms ?? -Infinity) + this.sampleMs) return [...this.timeline, sample];
    if (this.timeline.length >= MAX_SAMPLES) {
      this.timeline = this.timeline.filter((_, index) => index % 2 === 0);
      this.sampleMs *= 2;
    }
    return (this.timeline = [...this.timeline, sample]);
  }
}
