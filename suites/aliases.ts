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
const indexes: Partial<Record<ProtocolName, Map<string, string[]>>> = {};

/** By the other suite's id, which begins with the protocol and the role: `m3ua-sgp-aspsm-v-001`. */
export function aliasTable(protocol: ProtocolName): Readonly<Record<string, Alias>> {
  const known = loaded.get(protocol);
  if (known) return known;
  const file = join(PACKAGE_ROOT, 'suites', protocol, 'aliases.yaml');
  const table = existsSync(file) ? (parse(readFileSync(file, 'utf8')) as Record<string, Alias>) : {};
  loaded.set(protocol, table);
  return table;
}

function byCase(protocol: ProtocolName): Map<string, string[]> {
  const aliases = new Map<string, string[]>();
  for (const [alias, { cases }] of Object.entries(aliasTable(protocol)))
    for (const id of new Set(cases)) aliases.set(id, [...(aliases.get(id) ?? []), alias]);
  return aliases;
}

export function aliasesOf(protocol: ProtocolName, role: Role, id: string): string[] {
  const aliases = (indexes[protocol] ??= byCase(protocol)).get(id) ?? [];
  return aliases.filter((alias) => alias.startsWith(`${protocol}-${role}-`));
}
