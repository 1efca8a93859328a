import type { CaptureAssociation, CaptureMessage, CaptureSink, Side } from '../capture/capture.js';
import { tables, type ProtocolName } from '../codec/index.js';
import type { Catalogue } from '../oracle/catalogue.js';
import { AssociationAudit } from './association-audit.js';
import { Ledger } from './ledger.js';
import { MAX_FOLLOWED } from './limits.js';

/** Takes a capture from the reader, and keeps a ledger for each protocol in it. */
export class Auditor implements CaptureSink {
  readonly ledgers = new Map<ProtocolName, Ledger>();
  private readonly open = new Set<CaptureAssociation>();
  private readonly followed = new Map<CaptureAssociation, AssociationAudit>();

  constructor(private readonly catalogueOf: (protocol: ProtocolName) => Catalogue) {}

  opened(association: CaptureAssociation): void {
    this.open.add(association);
    this.ledgerOf(association).neighbours.opened(association);
    this.follow(association, association.handshake);
  }

  message(association: CaptureAssociation, from: Side, message: CaptureMessage): void {
    (this.followed.get(association) ?? this.follow(association, false)).message(from, message);
  }

  gap(association: CaptureAssociation): void {
    this.followed.get(association)?.gap();
  }

  /** A close forgives nothing and proves nothing: a reply is missing only if its end was seen well after it was due. */
  closed(association: CaptureAssociation): void {
    this.leave(association);
    this.open.delete(association);
    const { handshake, madeUp, seen } = association;
    const { associations: counts, neighbours } = this.ledgerOf(association);
    neighbours.closed(association);
    counts.all++;
    if (madeUp) counts.madeUp++;
    else if (!seen[0] || !seen[1]) counts.oneWay++;
    else if (!handshake) counts.midway++;
  }

  /** The capture has ended. */
  finish(): void {
    for (const association of this.open) this.closed(association);
  }

  private follow(association: CaptureAssociation, whole: boolean): AssociationAudit {
    if (this.followed.size >= MAX_FOLLOWED) {
      const [oldest = association] = this.followed.keys();
      this.leave(oldest);
    }
    const audit = new AssociationAudit(association, this.ledgerOf(association), whole);
    this.followed.set(association, audit);
    return audit;
  }

  private leave(association: CaptureAssociation): void {
    this.followed.get(association)?.end();
    this.followed.delete(association);
  }

  private ledgerOf({ protocol }: CaptureAssociation): Ledger {
    const ledger = this.ledgers.get(protocol) ?? new Ledger(tables[protocol], this.catalogueOf(protocol));
    this.ledgers.set(protocol, ledger);
    return ledger;
  }
}
