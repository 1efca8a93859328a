// Reads the requirement catalogues: suites/common/requirements and suites/PROTOCOL/requirements.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { tables, type ProtocolName } from '../harness/codec/index.js';
import type { Catalogue } from '../harness/oracle/catalogue.js';
import type { Role } from '../harness/profile/profile.js';
import type { Basis, Level, Requirement } from '../harness/results/results.js';
import { PACKAGE_ROOT } from '../harness/support/package.js';

/** What an entry says for every protocol, and what one protocol may say otherwise. */
interface Wording {
  text: string;
  roles?: Role[];
  unobservable?: string;
  everyMessage?: string;
}

/**
 * Where one RFC makes a statement: `3.8.1 p65.3 keyword should` is section 3.8.1, page 65, third paragraph.
 * The basis is `statement` and the level is the entry's, unless they follow.
 */
type Citation = string;

/** A protocol's own entry has a `section`. A common one has a key for each protocol whose RFC makes the statement. */
interface Entry extends Wording, Partial<Record<ProtocolName, Citation | (Partial<Wording> & { section: Citation })>> {
  level: Level;
  section?: Citation;
}

const CITATION = /^([\dA-Z][\d.]*)(?: p(\d+)\.(\d+))?(?: (keyword|reading))?(?: (must|should|may))?$/;

const folders = new Map<string, [string, Entry][]>();
const catalogues = new Map<ProtocolName, Catalogue>();

function entriesIn(suite: string): [string, Entry][] {
  const folder = join(PACKAGE_ROOT, 'suites', suite, 'requirements');
  const files =
    existsSync(folder) && !folders.has(suite) ? readdirSync(folder).filter((file) => file.endsWith('.yaml')) : [];
  // The failsafe schema keeps section 3.10 from becoming the number 3.1.
  const read = (file: string): [string, Entry][] =>
    Object.entries(parse(readFileSync(join(folder, file), 'utf8'), { schema: 'failsafe' }) as Record<string, Entry>);
  const entries = folders.get(suite) ?? files.sort().flatMap(read);
  folders.set(suite, entries);
  return entries;
}

const SECTION_ORDER = new Intl.Collator('en', { numeric: true });

function bySection(a: Requirement, b: Requirement): number {
  return SECTION_ORDER.compare(a.section, b.section);
}

function requirementFor(protocol: ProtocolName, id: string, entry: Entry): Requirement[] {
  const own = entry.section ?? entry[protocol];
  if (own === undefined) return [];
  const merged = { ...entry, ...(typeof own === 'string' ? { section: own } : own) };
  const [, section, page, paragraph, basis = 'statement', level = entry.level] = CITATION.exec(merged.section) ?? [];
  if (!section) throw new Error(`"${id}" cites "${merged.section}": write it like "3.8.1 p65.3 keyword should"`);
  const { text, roles = ['sgp', 'asp', 'ipsp'], unobservable, everyMessage } = merged;
  return [
    {
      id,
      rfc: tables[protocol].rfc,
      section,
      page: page ? Number(page) : undefined,
      paragraph: paragraph ? Number(paragraph) : undefined,
      level: level as Level,
      basis: basis as Basis,
      roles: roles.filter((role) => role !== 'ipsp' || protocol !== 'm2ua'),
      text,
      unobservable,
      everyMessage: everyMessage === 'true' || undefined,
    },
  ];
}

function load(protocol: ProtocolName): Catalogue {
  const entries = [...entriesIn('common'), ...entriesIn(protocol)];
  const requirements = entries.flatMap(([id, entry]) => requirementFor(protocol, id, entry));
  const ids = new Set<string>();
  const twice = requirements.find(({ id }) => ids.has(id) || !ids.add(id));
  if (twice) throw new Error(`The ${protocol} catalogue has "${twice.id}" twice`);
  return new Map(requirements.sort(bySection).map((requirement) => [requirement.id, requirement]));
}

/** Every normative statement of one protocol's RFC, in the order of its sections. */
export function catalogueOf(protocol: ProtocolName): Catalogue {
  const catalogue = catalogues.get(protocol) ?? load(protocol);
  catalogues.set(protocol, catalogue);
  return catalogue;
}
