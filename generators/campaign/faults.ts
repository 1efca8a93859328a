// The distinct faults of a campaign.
import type { CaseResult, Finding } from '../../harness/results/results.js';
import { findingVerdict } from '../../harness/results/outcome.js';
import type { Profile } from '../../harness/profile/profile.js';
import type { Attempt, Cause } from './cause.js';
import { reproducerYaml } from './reproducer.js';
import type { Trial } from './trial.js';

export interface Fault {
  /** Absent for a violation, which is known by its requirement. */
  cause?: Cause;
  finding: Finding;
  result: CaseResult;
}

export interface ReproducerStore {
  /** Writes a reproducer at once. Gives the path that it got. */
  save?(path: string, text: string): string;
  /** The command that replays the reproducer at this path. */
  rerun?(path: string): string;
}

export class Faults {
  readonly all: Fault[] = [];

  constructor(
    private readonly profile: Profile,
    private readonly store: ReproducerStore,
    private readonly changed: (latest: Fault) => void,
  ) {}

  get deadly(): (Fault & { cause: Cause })[] {
    return this.all.filter((fault): fault is Fault & { cause: Cause } => fault.cause !== undefined);
  }

  violation(requirement: string): Fault | undefined {
    return this.all.find(({ finding }) => finding.kind === 'violation' && finding.requirement === requirement);
  }

  /** Counts a crash or a hang towards a known fault, if it is most likely one. */
  absorb(kind: Finding['kind'], attempt: Attempt): boolean {
    const known = this.deadly.find(({ finding, cause }) => finding.kind === kind && cause.absorbs(attempt));
    if (known) this.again(known);
    return known !== undefined;
  }

  again({ finding }: Fault): void {
    finding.count = (finding.count ?? 1) + 1;
  }

  add(found: Finding, { steps, trace }: Pick<Trial, 'steps' | 'trace'>, cause?: Cause): void {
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
    this.all.push({ cause, finding, result });
    this.changed({ cause, finding, result });
  }
}
