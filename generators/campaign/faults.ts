// The distinct faults of a campaign.
import type { CaseResult, Finding } from '../../harness/results/results.js';
import { findingVerdict } from '../../harness/results/outcome.js';
import type { Profile } from '../../harness/profile/profile.js';
import type { Step } from '../script.js';
import type { Attempt, Cause } from './cause.js';
import type { Diagnosis } from './diagnosis.js';
import { reproducerYaml } from './reproducer.js';
import type { Trial } from './trial.js';

export interface Fault {
  /** What the SUT's own report has in common with others of this fault, if it made one. */
  signature?: string;
  finding: Finding;
  result: CaseResult;
}

/** One way to a crash or a hang. A fault that the SUT's report identifies may have several. */
export interface Trigger {
  cause: Cause;
  fault: Fault;
  /** Those that have shown it, with the culprit among them. */
  steps: readonly Step[];
  /** Of a hang: the sizes beyond its own at which its inputs have killed too. The others may hide a crash. */
  sizes?: Set<number>;
}

/** Doubles from one to the next, and is the same for all up to 512 octets. */
export function sizeClass({ length }: Uint8Array): number {
  return Math.ceil(Math.log2(Math.max(length, 512)));
}

export interface ReproducerStore {
  /** Writes a reproducer at once. Gives the path that it got. */
  save?(path: string, text: string): string;
  /** The command that replays the reproducer at this path. */
  rerun?(path: string): string;
}

export class Faults {
  readonly all: Fault[] = [];
  /** What the campaign steers clear of. */
  private readonly deadly: Trigger[] = [];

  constructor(
    private readonly profile: Profile,
    private readonly store: ReproducerStore,
    private readonly changed: (latest: Fault) => void,
  ) {}

  has(kind: Finding['kind']): boolean {
    return this.all.some(({ finding }) => finding.kind === kind);
  }

  /** Whether the campaign has anything to steer clear of. */
  get wary(): boolean {
    return this.deadly.length > 0;
  }

  /** Whether the input would only hit a known fault again. */
  avoids(attempt: Attempt): boolean {
    const size = sizeClass(attempt.reading.bytes);
    return this.deadly.some(
      ({ cause, sizes }) =>
        cause.covers(attempt) &&
        (!sizes || !cause.culprit || size <= sizeClass(cause.culprit.bytes) || sizes.has(size)),
    );
  }

  /** The SUT has died of this input, or of one beside it. */
  diedOf(attempt: Attempt): void {
    for (const { cause, sizes } of this.deadly) if (cause.covers(attempt)) sizes?.add(sizeClass(attempt.reading.bytes));
  }

  steerClearOf(cause: Cause, fault: Fault, steps: readonly Step[]): void {
    this.deadly.push({ cause, fault, steps, sizes: fault.finding.kind === 'hang' ? new Set() : undefined });
  }

  /** The fault whose report has the same top frames. */
  reportedAs({ report }: Diagnosis): Fault | undefined {
    return this.all.find(({ signature }) => signature !== undefined && signature === report?.signature);
  }

  /** The ways to those faults that this death could be. */
  like({ kind, report }: Diagnosis): Trigger[] {
    return this.deadly.filter(({ fault }) => fault.finding.kind === kind && fault.signature === report?.signature);
  }

  violation(requirement: string): Fault | undefined {
    return this.all.find(({ finding }) => finding.kind === 'violation' && finding.requirement === requirement);
  }

  /** Counts a crash or a hang towards a known fault, if it is most likely one. */
  absorb(death: Diagnosis, attempt: Attempt): boolean {
    const known = this.like(death).find(({ cause }) => cause.absorbs(attempt));
    if (known) this.again(known.fault);
    return known !== undefined;
  }

  again({ finding }: Fault): void {
    finding.count = (finding.count ?? 1) + 1;
  }

  add(found: Finding, { steps, trace, death }: Trial, cause?: Cause): void {
    const { kind, requirement, message } = found;
    const wanted = `${kind}/${cause?.name ?? requirement}`;
    const namesakes = this.all.filter(({ result }) => result.id.replace(/\.\d+$/, '') === wanted).length;
    const id = namesakes > 0 ? `${wanted}.${namesakes + 1}` : wanted;
    const text = reproducerYaml(this.profile, found, steps);
    const reproducer = this.store.save?.(`reproducers/${id.replace('/', '-')}.yaml`, text);
    const finding = { ...found, reproducer, count: 1 };
    const result: CaseResult = {
      id,
      topic: kind,
      summary: `${message}.`,
      verdict: findingVerdict(finding),
      covers: [requirement],
      startedAt: new Date().toISOString(),
      durationMs: Math.round(trace.at(-1)?.at ?? 0),
      findings: [finding],
      trace,
      rerun: reproducer && this.store.rerun?.(reproducer),
    };
    const fault = { signature: death?.report?.signature, finding, result };
    this.all.push(fault);
    if (cause && !death?.survived) this.steerClearOf(cause, fault, steps);
    this.changed(fault);
  }
}
