// A user's own test purposes and requirements, checked and added to a suite.
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { z } from 'zod';
import { PROTOCOL_NAMES, tables, type ProtocolName } from '../harness/codec/index.js';
import type { Catalogue } from '../harness/oracle/catalogue.js';
import type { Role } from '../harness/profile/profile.js';
import { BASES, type Basis, type Level, type Requirement } from '../harness/results/results.js';
import type { Purpose } from '../harness/runner/purpose.js';
import { IN_PASSING } from '../harness/runner/run.js';
import { casesFor, type Suite } from '../harness/runner/select.js';
import { messageOf, UserError } from '../harness/support/errors.js';
import { nearest } from '../harness/support/spelling.js';
import { problemsOf, refusal, type Problem } from '../harness/support/yaml-input-problems.js';
import { COLUMNS } from './reference-profiles.js';

/** A statement that a user's own purposes can cover. */
export interface OwnRequirement {
  id: string;
  /** The statement itself. */
  text: string;
  level: Level;
  /** The section that it rests on, as text: `'3.10'`. */
  section: string;
  /** By default `statement`. Reports print MUST in capitals only for `keyword`. A `reading` cannot be a `must`. */
  basis?: Basis;
  /** The page of the RFC, and the paragraph on it, counted from 1. */
  page?: number;
  paragraph?: number;
  /** By default the protocol's own. */
  rfc?: number;
  /** By default all. */
  protocols?: readonly ProtocolName[];
  /** By default all. */
  roles?: readonly Role[];
}

/** What `extendSuite` adds, and what a `--purposes` module exports. */
export interface Extension {
  purposes: readonly Purpose[];
  requirements?: readonly OwnRequirement[];
}

const ROLES = ['sgp', 'asp', 'ipsp'] as const satisfies Role[];

const scope = { protocols: z.array(z.enum(PROTOCOL_NAMES)).optional(), roles: z.array(z.enum(ROLES)).optional() };
const extensionSchema = z.object({
  purposes: z.array(
    z.looseObject({
      id: z.string().regex(/^[a-z0-9-]+\/[a-z0-9/-]+$/, 'give topic/name, in lower-case letters, digits and dashes'),
      summary: z.string('give a sentence on what it proves').min(1),
      covers: z.array(z.string(), 'give a list of requirement ids').min(1, 'give at least one requirement id'),
      needs: z.looseObject({}).optional(),
      run: z.custom((value) => typeof value === 'function', 'give an async function'),
      ...scope,
    }),
    'export a list of test purposes under this name',
  ),
  requirements: z
    .array(
      z
        .strictObject({
          id: z.string().regex(/^[\w.-]+$/, 'give letters, digits, dots and dashes'),
          text: z.string().min(1),
          level: z.enum(['must', 'should', 'may']),
          section: z.string("give the section as text, such as '3.10'").min(1),
          rfc: z.int().positive().optional(),
          basis: z.enum(BASES).optional(),
          page: z.int().positive().optional(),
          paragraph: z.int().positive().optional(),
          ...scope,
        })
        .refine(({ basis, level }) => basis !== 'reading' || level !== 'must', {
          path: ['level'],
          message: 'a reading at most warns: give should or may',
        }),
    )
    .optional(),
});

function catalogueWith(base: Catalogue, protocol: ProtocolName, own: readonly OwnRequirement[]): Catalogue {
  const added = own
    .filter(({ protocols }) => protocols?.includes(protocol) ?? true)
    .map((each): [string, Requirement] => {
      const { id, text, level, section, page, paragraph, basis = 'statement', rfc = tables[protocol].rfc } = each;
      const roles = (each.roles ?? ROLES).filter((role) => role !== 'ipsp' || protocol !== 'm2ua');
      return [id, { id, rfc, section, page, paragraph, level, basis, text, roles }];
    });
  return new Map([...base, ...added]);
}

function requirementIds(suite: Suite): string[] {
  return PROTOCOL_NAMES.flatMap((protocol) => [...suite.catalogue(protocol).keys()]);
}

function duplicates(list: string, taken: readonly string[], added: readonly { id: string }[]): Problem[] {
  return added.flatMap(({ id }, index) =>
    taken.includes(id) || added.findIndex((other) => other.id === id) < index
      ? [{ path: [list, index, 'id'], message: `the id "${id}" is already taken` }]
      : [],
  );
}

/** Either slip would leave a purpose out of every run without a word. */
function coverProblems(suite: Suite, purposes: readonly Purpose[]): Problem[] {
  const known = requirementIds(suite);
  return purposes.flatMap((purpose, index): Problem[] => {
    const unknown = purpose.covers.filter((id) => !known.includes(id));
    const path = ['purposes', index, 'covers'];
    if (unknown.length === 0)
      return COLUMNS.some(([protocol, role]) => casesFor({ ...suite, purposes: [purpose] }, protocol, role).length > 0)
        ? []
        : [{ path, message: `"${purpose.covers[0]}" binds none of the protocols and roles of ${purpose.id}` }];
    return unknown.map((id) => {
      const like = nearest(id, known);
      const hint = like?.close ? `did you mean "${like.name}"?` : 'add it to `requirements`, or cite a built-in one';
      return { path, message: `there is no requirement "${id}": ${hint}` };
    });
  });
}

/**
 * A new suite with a user's purposes after those of `base`. Every problem comes in one `UserError`.
 * @param label stands for the extension in messages
 */
export function extendSuite(base: Suite, extension: Extension, label = 'extendSuite'): Suite {
  const { error } = extensionSchema.safeParse({ ...extension });
  if (error) throw refusal(label, problemsOf(error.issues));
  const { purposes, requirements = [] } = extension;
  const catalogues = new Map(
    PROTOCOL_NAMES.map((name) => [name, catalogueWith(base.catalogue(name), name, requirements)]),
  );
  const suite: Suite = {
    ...base,
    purposes: [...base.purposes, ...purposes],
    catalogue: (protocol) => catalogues.get(protocol) ?? base.catalogue(protocol),
  };
  const problems = [
    ...duplicates('requirements', requirementIds(base), requirements),
    ...duplicates('purposes', [IN_PASSING, ...base.purposes.map(({ id }) => id)], purposes),
    ...coverProblems(suite, purposes),
  ];
  if (problems.length > 0) throw refusal(label, problems);
  return suite;
}

async function importExtension(file: string): Promise<Extension> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) throw new UserError(`--purposes ${file}: no such file`);
  try {
    const module = (await import(pathToFileURL(resolve(file)).href)) as Extension & { default?: Extension | Purpose[] };
    if (module.purposes !== undefined || !module.default) return module;
    return Array.isArray(module.default) ? { ...module, purposes: module.default } : module.default;
  } catch (error) {
    throw new UserError(`--purposes ${file} could not be loaded: ${messageOf(error)}${adviceOn(error, file)}`);
  }
}

function adviceOn(error: unknown, file: string): string {
  if (/\.[cm]?ts$/.test(file)) return '\nCompile it to JavaScript first.';
  if (messageOf(error).includes("package 'sigspec'"))
    return '\nInstall sigspec in the project that holds the file, or export plain objects, which need no import.';
  return error instanceof SyntaxError ? '\n`node --check` on the file shows the line. Name an ES module *.mjs.' : '';
}

/** Adds the purposes of each module in turn. Loading a module runs it. */
export async function loadPurposes(base: Suite, files: readonly string[]): Promise<Suite> {
  let suite = base;
  for (const file of files) suite = extendSuite(suite, await importExtension(file), file);
  return suite;
}
