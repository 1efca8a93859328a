// Reads the requirement catalogues: suites/common/requirements and suites/PROTOCOL/requirements.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { tables, type ProtocolName } from '../harness/codec/index.js';
import type { Catalogue } from '../harness/oracle/catalogue.js';
import type { Role } from '../harness/profile/profile.js';
import type { Level, Requirement } from '../harness/results/results.js';
import { PACKAGE_ROOT } from '../harness/support/package.js';

/**
 * An entry as it is written. A protocol's own entry has a `section`. A common one has a key for each protocol
 * whose RFC makes the statement, holding the section and, where it differs, the level: `m2ua: 3.3.3.1 should`.
 */
interface Entry extends Partial<Record<ProtocolName | 'section', string>> {
  text: string;
  level: Level;
  roles?: Role[];
  unobservable?: string;
  everyMessage?: string;
}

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

function load(protocol: ProtocolName): Catalogue {
  const requirements = [...entriesIn('common'), ...entriesIn(protocol)].flatMap(([id, entry]): Requirement[] => {
    const [section, level = entry.level] = (entry.section ?? entry[protocol])?.split(' ') ?? [];
    const roles = (entry.roles ?? ['sgp', 'asp', 'ipsp']).filter((role) => role !== 'ipsp' || protocol !== 'm2ua');
    const { text, unobservable, everyMessage } = entry;
    return section
      ? [
          {
            id,
            rfc: tables[protocol].rfc,
            section,
            level: level as Level,
            roles,
            text,
            unobservable,
            everyMessage: everyMessage === 'true' || undefined,
          },
        ]
      : [];
  });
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
