// The ids that other suites give the same test purposes: suites/PROTOCOL/aliases.yaml.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import type { ProtocolName } from '../harness/codec/index.js';
import type { Role } from '../harness/profile/profile.js';
import { PACKAGE_ROOT } from '../harness/support/package.js';

/** The cases that do a purpose's work, or the reason why the RFC does not support it. */
export interface Alias {
  cases?: string[];
  reason?: string;
}

const loaded = new Map<ProtocolName, Record<string, Alias>>();

/** By the other suite's id, which begins with the protocol and the role: `m3ua-sgp-aspsm-v-001`. */
export function aliasTable(protocol: ProtocolName): Readonly<Record<string, Alias>> {
  const file = join(PACKAGE_ROOT, 'suites', protocol, 'aliases.yaml');
  const table =
    loaded.get(protocol) ?? (existsSync(file) ? (parse(readFileSync(file, 'utf8')) as Record<string, Alias>) : {});
  loaded.set(protocol, table);
  return table;
}

export function aliasesOf(protocol: ProtocolName, role: Role, id: string): string[] {
  return Object.entries(aliasTable(protocol)).flatMap(([alias, { cases }]) =>
    alias.startsWith(`${protocol}-${role}-`) && cases?.includes(id) ? [alias] : [],
  );
}
