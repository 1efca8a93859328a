import type { CaptureAssociation, Side } from '../capture/capture.js';
import type { Table } from '../codec/index.js';
import type { Catalogue } from '../oracle/catalogue.js';
import type { Role } from '../profile/profile.js';
import type { Finding } from '../results/results.js';
import { DIALECT, FormCredit } from './form.js';
import { Likenesses } from './likeness.js';
import { EVIDENCE_MESSAGES, MAX_ADDRESSES_LISTED, MAX_PORTS_LISTED } from './limits.js';
import { Neighbours } from './neighbours.js';
import { addressOf, nameOf, type Sighting } from './sighting.js';

/** A finding against one end, with its evidence. */
export interface Charge {
  association: CaptureAssociation;
  side: Side;
  role: Role | undefined;
  finding: Finding;
  cause: Sighting | undefined;
  observed: Sighting | undefined;
  /** The messages around it. */
  excerpt: Sighting[];
  count: number;
}

/** The first occurrence of a fault, which counts those that follow. */
export interface Entry extends Charge {
  /** Which other ends it counts for. */
  shared?: 'ports' | 'ends';
}

/** A message that is kept as evidence that a requirement was met. */
export interface Exhibit {
  association: CaptureAssociation;
  message: Sighting;
}

const OTHERS = 'others';
/** How many messages after a fault go into its excerpt. */
const AFTERMATH = 2;
const MAX_ENDS_NAMED = 6;

/** What one protocol's traffic in one capture has shown. Its size does not grow with the capture's. */
export class Ledger {
  /** In the order in which they were confirmed. */
  readonly entries: Entry[] = [];
  /** By requirement: the first messages that could have broken it, and did not. */
  readonly evidence = new Map<string, Exhibit[]>();
  /** The roles that messages have shown. */
  readonly roles = new Set<Role>();
  /** The first few ends, in words. */
  readonly ends = new Set<string>();
  /** Counts of associations: all, and those that cannot be judged in full. */
  readonly associations = { all: 0, midway: 0, oneWay: 0, madeUp: 0 };
  readonly likenesses: Likenesses;
  readonly formCredit: FormCredit;
  readonly neighbours = new Neighbours();
  /** By requirement, address and port. */
  private readonly index = new Map<string, Map<string, Map<number | typeof OTHERS, Entry>>>();
  private growing: { entry: Entry; left: number }[] = [];

  constructor(
    readonly table: Table,
    readonly catalogue: Catalogue,
  ) {
    this.likenesses = new Likenesses(table);
    this.formCredit = new FormCredit(table);
  }

  /** @param sighting called only if the message is to be kept */
  kept(requirement: string, association: CaptureAssociation, sighting: () => Sighting): void {
    const exhibits = this.evidence.get(requirement) ?? [];
    if (exhibits.length >= EVIDENCE_MESSAGES || !this.catalogue.has(requirement)) return;
    const message = sighting();
    if (exhibits[0]?.message !== message) this.evidence.set(requirement, [...exhibits, { association, message }]);
  }

  /** Counts a fault that is on record already. Gives false if it is not. */
  repeat(association: CaptureAssociation, side: Side, { requirement }: Finding, count: number = 1): boolean {
    const { ports, port } = this.place(association, side, requirement);
    const entry = ports.get(port);
    if (!entry) return false;
    entry.count += count;
    if (
      port === OTHERS &&
      entry.shared !== 'ends' &&
      nameOf(association, side) !== nameOf(entry.association, entry.side)
    )
      entry.shared = addressOf(association, side) === addressOf(entry.association, entry.side) ? 'ports' : 'ends';
    return true;
  }

  record(charge: Charge): void {
    const { association, side, finding, count } = charge;
    if (this.repeat(association, side, finding, count)) return;
    const { ports, port } = this.place(association, side, finding.requirement);
    ports.set(port, charge);
    this.entries.push(charge);
    // A held finding is confirmed later, and what has come between is no longer at hand.
    if (charge.observed && charge.observed === charge.excerpt.at(-1) && charge.finding.observed === null)
      this.growing.push({ entry: charge, left: AFTERMATH });
  }

  /** Adds a message to the excerpts of the faults just before it. */
  extendExcerpts(association: CaptureAssociation, message: Sighting): void {
    if (this.growing.length === 0) return;
    for (const growing of this.growing.filter(({ entry }) => entry.association === association)) {
      growing.entry.excerpt.push(message);
      growing.left--;
    }
    this.growing = this.growing.filter(({ left }) => left > 0).slice(-MAX_ADDRESSES_LISTED);
  }

  sawEnd(association: CaptureAssociation, side: Side, role: Role | undefined): void {
    if (role) this.roles.add(role);
    const { port } = association.ends[side];
    const byPort = port === this.table.port && association.ends[0].port !== association.ends[1].port;
    const label = role ? ` (${role.toUpperCase()})` : byPort ? ' (by its port, the SGP)' : '';
    if (this.ends.size < MAX_ENDS_NAMED) this.ends.add(nameOf(association, side) + label);
  }

  private place(
    association: CaptureAssociation,
    side: Side,
    requirement: string,
  ): { ports: Map<number | typeof OTHERS, Entry>; port: number | typeof OTHERS } {
    const addresses = this.index.get(requirement) ?? new Map<string, Map<number | typeof OTHERS, Entry>>();
    this.index.set(requirement, addresses);
    const own = addressOf(association, side);
    // A dialect is one fact about the capture, whoever speaks it.
    const listed = requirement !== DIALECT && (addresses.has(own) || addresses.size < MAX_ADDRESSES_LISTED);
    const ports = addresses.get(listed ? own : OTHERS) ?? new Map<number | typeof OTHERS, Entry>();
    addresses.set(listed ? own : OTHERS, ports);
    const { port } = association.ends[side];
    return { ports, port: listed && (ports.has(port) || ports.size < MAX_PORTS_LISTED) ? port : OTHERS };
  }
}
