import { stringify } from 'yaml';
import { PROTOCOL_NAMES } from '../codec/table.js';
import { printable } from '../support/text.js';
import { choice, formatVersion, list, mapping, oneOrMany, text } from '../support/values.js';
import { readYamlFile } from '../support/yaml-input.js';
import type { Baseline, KnownFailure } from './baseline.js';

const knownFailure = mapping({
  sut: text()
    .optional()
    .describe("The run's name. Without it the entry holds for every SUT of this protocol and role."),
  protocol: choice(PROTOCOL_NAMES),
  role: choice(['sgp', 'asp', 'ipsp']),
  case: text().describe("The case's id."),
  requirements: oneOrMany(text()).describe(
    'What the case is known to break. A crash is crash:no-crash, and a hang is hang:no-hang.',
  ),
  reason: text().describe('Why this failure is tolerated.'),
});

/** The format of a baseline file. */
export const baselineSchema = mapping({
  $schema: text().optional(),
  version: formatVersion(1).optional(),
  failures: list(knownFailure),
}).meta({ title: 'sigspec baseline', description: 'Known failures, which do not fail a run.' });

/** Reads a baseline, or throws a UserError that lists its problems. */
export function loadBaseline(file: string): Baseline {
  return { file, failures: readYamlFile(file, baselineSchema).value.failures };
}

/** The text of a baseline file. */
export function baselineYaml(failures: readonly KnownFailure[]): string {
  const entries = failures.map((entry) => ({ ...entry, sut: entry.sut && printable(entry.sut) }));
  const header = '# Known failures, for `sigspec run --baseline`. Give each a reason: `sigspec baseline` keeps it.\n';
  return header + stringify({ version: 1, failures: entries }, { lineWidth: 0, aliasDuplicateObjects: false });
}
