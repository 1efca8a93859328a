// Joins a death with what the SUT printed of it. A sanitizer's report from a process that lives on counts as one too.
import { Death } from '../../harness/sut/death.js';
import type { Supervisor } from '../../harness/sut/supervisor.js';
import { lastReport, sanitizerReports, sanitizerStart, type CrashReport } from './crash-report.js';

const MAX_REPORT = 16 * 1024;
/** A report's first line may come in two pieces. */
const OVERLAP = 1024;

export interface Diagnosis extends Death {
  report?: CrashReport;
  /** Only a sanitizer's report shows it. */
  survived?: boolean;
}

export function withReport(death: Death): Diagnosis {
  return Object.assign(death, { report: lastReport(death.log ?? '') });
}

/** It takes a restart, since a sanitizer reports each place once. */
class Reported extends Death {
  constructor() {
    super('crash', "The SUT's sanitizer reported an error", 'process');
  }
}

export class OutputWatch {
  /** The signatures of reports that are listed already, and that the SUT lives through. */
  readonly ignored = new Set<string>();
  /** From the start of a report, if one has come. */
  private text = '';
  private alarmed = false;
  private starts = 0;

  constructor(private readonly supervisor: Supervisor) {
    supervisor.sut.actions.onOutput = (text) => this.hear(text);
  }

  /** Throws `Death` if a sanitizer has reported something new. */
  check(): void {
    if (this.pending) throw new Reported();
  }

  async diagnose(death: Death): Promise<Diagnosis> {
    const { supervisor } = this;
    const { waiter, vitals, sut } = supervisor;
    // Looking up the names of the frames takes a while, in which the SUT answers nothing.
    await waiter.poll(() => this.pending?.whole !== false || vitals.ended, sut.profile.patience.action);
    const { pending, text } = this;
    const known = await supervisor.autopsy(pending && death.kind === 'hang' ? new Reported() : death);
    this.clear();
    if (known instanceof Reported)
      return Object.assign(known, { report: pending, survived: true, log: text.trimEnd() });
    return withReport(known);
  }

  private get pending(): (CrashReport & { whole: boolean }) | undefined {
    if (!this.alarmed || this.starts !== this.supervisor.sut.starts) return undefined;
    const reports = sanitizerReports(this.text);
    const report = reports.find(({ whole, signature, headline }) => !whole || !this.ignored.has(signature ?? headline));
    if (!report && (reports.length > 0 || this.text.length >= MAX_REPORT)) this.clear();
    return report;
  }

  private clear(): void {
    this.text = '';
    this.alarmed = false;
  }

  private hear(more: string): void {
    const { starts } = this.supervisor.sut;
    if (this.starts !== starts) this.clear();
    this.starts = starts;
    const text = this.text + more;
    const start = this.alarmed ? 0 : sanitizerStart(text);
    this.alarmed = start >= 0;
    this.text = this.alarmed ? text.slice(start, start + MAX_REPORT) : text.slice(-OVERLAP);
  }
}
