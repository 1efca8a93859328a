// How many inputs a campaign has sent, and what they covered.
import type { MessageType } from '../../harness/codec/index.js';
import type { AspState } from '../../harness/reference/state.js';
import type { FuzzSummary } from '../../harness/results/results.js';
import { STATES, type Input } from '../script.js';
import type { InputSet } from '../input-set.js';

export class Tally {
  inputs = 0;
  private readonly types = new Map<MessageType, Set<AspState>>();
  private readonly tags = new Set<number>();
  private readonly anomalies = new Set<string>();
  private readonly totals: { tags: number; anomalies: number };

  constructor(private readonly inputSet: InputSet) {
    const distinct = (part: 'tag' | 'anomaly'): number =>
      new Set(inputSet.mutants.flatMap(({ origin }) => origin[part] ?? [])).size;
    this.totals = { tags: distinct('tag'), anomalies: distinct('anomaly') };
  }

  count({ origin }: Input, state: AspState): void {
    this.inputs++;
    if (!origin) return;
    const { type, tag, anomaly } = origin;
    if (!this.types.get(type)?.add(state)) this.types.set(type, new Set([state]));
    if (anomaly) this.anomalies.add(anomaly);
    if (anomaly && tag !== undefined) this.tags.add(tag);
  }

  summary(ms: number): FuzzSummary {
    const types = this.inputSet.types.length;
    const pairs = [...this.types.values()].reduce((sum, { size }) => sum + size, 0);
    return {
      inputs: this.inputs,
      inputsPerSecond: Math.round((this.inputs * 1000) / Math.max(1, ms)),
      coverage: {
        messages: { covered: this.types.size, total: types },
        parameters: { covered: this.tags.size, total: this.totals.tags },
        anomalies: { covered: this.anomalies.size, total: this.totals.anomalies },
        states: { covered: pairs, total: types * STATES.length },
      },
    };
  }
}
