// The faults that one case has seen, and which of them are its own.
import { MessageClass } from '../codec/index.js';
import { requirementOf, type Catalogue } from '../oracle/catalogue.js';
import type { Judgement } from '../oracle/oracle.js';
import type { Finding } from '../results/results.js';
import type { Mark } from './mark.js';

const MAX_JUDGEMENTS = 500;
const STRAY_ERROR = 'error-answers-an-error-event';

interface Entry extends Judgement<Mark> {
  /** The case itself found it, and not the oracle. */
  stated?: boolean;
  /** The fault is that something did not come. */
  absence?: boolean;
}

export interface Sighting {
  finding: Finding;
  /** It belongs to the case. Otherwise it showed only in passing. */
  own: boolean;
  /** The message is at fault in itself, whatever came before it and whenever it came. */
  evident: boolean;
  absence: boolean;
}

/** A Notify or an SSNM message: something that a SUT sends on the side. */
function isReport(bytes: Uint8Array | undefined): boolean {
  return bytes?.[2] === MessageClass.SSNM || (bytes?.[2] === MessageClass.MGMT && bytes[3] === 1);
}

function isError(bytes: Uint8Array | undefined): boolean {
  return bytes?.[2] === MessageClass.MGMT && bytes[3] === 0;
}

export function faultKey({ kind, requirement, section }: Finding): string {
  return `${kind} ${requirement} ${section}`;
}

/** Some words on a fault, with its requirement and where that stands. */
export function cited(
  text: string,
  { requirement, rfc, section }: Pick<Finding, 'requirement' | 'rfc' | 'section'>,
): string {
  return `${text} (${requirement}, RFC ${rfc} section ${section})`;
}

export class Findings {
  private entries: Entry[] = [];

  /** @param symptoms requirements that, in this case, stand for the first that it covers */
  constructor(
    private readonly catalogue: Catalogue,
    private readonly covers: readonly string[],
    private readonly symptoms: readonly string[] = [],
  ) {}

  /** The case's own exchange has taken a wrong course. */
  get derailed(): boolean {
    return this.entries.some((entry) => entry.about === 'course' && this.isOwn(this.named(entry)));
  }

  /** The latest fault that took the exchange off its course, in the set-up or not. */
  get wrongTurn(): Finding | undefined {
    const entry = this.entries.findLast(({ about, observed }) => about === 'course' && !isReport(observed?.bytes));
    return entry && this.named(entry).finding;
  }

  add(entry: Entry): void {
    if (this.entries.length < MAX_JUDGEMENTS || entry.stated) this.entries.push(entry);
  }

  remove(finding: Finding): void {
    this.entries = this.entries.filter((entry) => entry.finding !== finding);
  }

  /** One for each fault. */
  sightings(): Sighting[] {
    const faults = this.entries.filter((each) => !this.isFurtherError(each));
    const all = faults.map((each): Sighting => {
      const entry = this.named(each);
      const { finding, cause, observed, about, absence = false } = entry;
      const event = observed?.index ?? cause?.index;
      return { finding: { ...finding, event }, own: this.isOwn(entry), evident: about === 'form', absence };
    });
    const distinct = new Map<string, Sighting>();
    for (const sighting of [...all.filter(({ own }) => own), ...all])
      if (!distinct.has(faultKey(sighting.finding))) distinct.set(faultKey(sighting.finding), sighting);
    return [...distinct.values()];
  }

  /** A message that is wrongly refused has that one fault, however many Errors it draws. */
  private isFurtherError({ finding, cause }: Entry): boolean {
    const isRefusal = (other: Entry): boolean =>
      other.cause === cause &&
      other.about === 'course' &&
      other.finding.requirement !== STRAY_ERROR &&
      isError(other.observed?.bytes);
    return finding.requirement === STRAY_ERROR && cause !== undefined && this.entries.some(isRefusal);
  }

  /** A symptom goes by the case's requirement if the case has caused that message, or has since taken it. */
  private named(entry: Entry): Entry {
    const { finding, cause, observed, about } = entry;
    const [requirement] = this.covers;
    const inCase = cause?.setup === false || observed?.expected === true;
    if (!requirement || about !== 'course' || !inCase || !this.symptoms.includes(finding.requirement)) return entry;
    const { level, section } = requirementOf(this.catalogue, requirement);
    return { ...entry, finding: { ...finding, requirement, level, section } };
  }

  private isOwn({ finding, cause, observed, about, stated }: Entry): boolean {
    if (stated) return true;
    // The set-up of one case is the subject of another, unless it breaks the very requirement that this one is about.
    if (this.covers.includes(finding.requirement)) return observed !== undefined || !cause?.setup;
    const inCase = observed?.expected === true || (cause?.setup === false && !isReport(observed?.bytes));
    if (about === 'course') return inCase;
    // A flaw in the right message leaves the case on its course. It counts only if that message is the case's subject.
    return about === 'form' && inCase && (observed?.fulfils?.includes(this.covers[0] ?? '') ?? true);
  }
}
