// `sigspec check` as a function: a capture in, runs out.
import { basename, resolve } from 'node:path';
import type { CaptureOptions, CaptureSummary } from '../capture/capture.js';
import { readCapture, sourceName } from '../capture/read.js';
import type { ProtocolName } from '../codec/index.js';
import type { Catalogue } from '../oracle/catalogue.js';
import { plural } from '../results/outcome.js';
import type { Requirement, Run } from '../results/results.js';
import { withStandings } from '../results/standing.js';
import { UserError } from '../support/errors.js';
import { Auditor } from './auditor.js';
import { casesOf } from './cases.js';
import { DIALECT } from './form.js';
import type { Ledger } from './ledger.js';

export interface AuditOptions extends CaptureOptions {
  catalogueOf(protocol: ProtocolName): Catalogue;
}

function notesOf({ associations: { all, midway, oneWay, madeUp }, entries, roles, table }: Ledger): string[] {
  const some = (count: number): string => (all === 1 ? 'the association' : `${count} of ${all} associations`);
  const dialect = entries.find(({ finding }) => finding.requirement === DIALECT);
  const formOnly = 'Only the form of those messages is judged.';
  return [
    dialect &&
      `This is a draft dialect in ${plural(dialect.count, 'message')}, to which the other rules of RFC ${table.rfc} ` +
        `are not applied. ${dialect.finding.message}`,
    midway > 0 && `The capture misses the start of ${some(midway)}. What depends on earlier messages is not judged.`,
    oneWay > 0 && `The capture shows only one direction of ${some(oneWay)}. ${formOnly}`,
    madeUp > 0 &&
      `The SCTP layer of ${some(madeUp)} is left out, or was made up by a tool such as text2pcap. ${formOnly}`,
    roles.size === 0 && 'No message shows which end has which role, so nothing that depends on a role is judged.',
  ].filter((note) => typeof note === 'string');
}

/** Of a capture, only what a case covers has been checked, even where a live run checks it on every message. */
function requirementsOf({ catalogue, roles }: Ledger): Requirement[] {
  return [...catalogue.values()]
    .filter((each) => (roles.size === 0 ? each.roles.length > 0 : each.roles.some((role) => roles.has(role))))
    .map((each) => ({ ...each, everyMessage: undefined }));
}

function runOf(ledger: Ledger, source: string, summary: CaptureSummary): Omit<Run, 'startedAt' | 'durationMs'> {
  const { name: protocol } = ledger.table;
  const { ends, roles, associations } = ledger;
  return {
    name: source === '-' ? 'standard input' : basename(source),
    protocol,
    // Both ends are judged. A run has one role, which is that of the end that answers.
    role: roles.has('ipsp') && !roles.has('sgp') ? 'ipsp' : 'sgp',
    kind: 'check',
    complete: true,
    source: { file: source === '-' ? source : resolve(source), sha256: summary.sha256 },
    target: `${plural(associations.all, 'association')}${associations.all > 1 ? ', among others' : ''} between ${[...ends].join(', ')}`,
    notes: [...summary.notes, ...notesOf(ledger)],
    unread: summary.unread > 0 ? { frames: summary.unread, of: summary.frames } : undefined,
    requirements: requirementsOf(ledger),
    cases: casesOf(ledger, summary.firstTimeMs ?? 0),
    messages: { [protocol]: summary.messages[protocol] ?? 0 },
  };
}

/**
 * Judges both ends of every association in a pcap or pcapng file, or in standard input for `-`. Gives a run for each
 * protocol, or throws a UserError if the file cannot be read or holds no SIGTRAN message.
 */
export async function auditCapture(source: string, { protocol, catalogueOf }: AuditOptions): Promise<Run[]> {
  const [startedAt, began] = [new Date().toISOString(), performance.now()];
  const auditor = new Auditor(catalogueOf);
  const summary = await readCapture(source, { protocol }, auditor);
  auditor.finish();
  const ledgers = [...auditor.ledgers.values()].filter(({ table }) => summary.messages[table.name]);
  if (ledgers.length === 0) {
    const found = `There is no SIGTRAN traffic (M2UA, M3UA or SUA) in its ${plural(summary.frames, 'frame')}.`;
    throw new UserError([`${sourceName(source)}:`, found, ...summary.notes].join(' '));
  }
  const durationMs = Math.round(performance.now() - began);
  return ledgers.map((ledger) => withStandings({ ...runOf(ledger, source, summary), startedAt, durationMs }));
}
