// Writes schemas/*.schema.json from the zod schemas: `npm run schemas`. A test holds that the files are current.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { z } from 'zod';
import { reproducerSchema } from '../generators/campaign/reproducer.js';
import { profileSchema } from '../harness/profile/schema.js';
import { baselineSchema } from '../harness/results/baseline-file.js';
import { resultsSchema } from '../harness/results/schema.js';
import { PACKAGE_ROOT } from '../harness/support/package.js';

/** Every published schema, by the first part of its file's name. */
export const SCHEMAS: Readonly<Record<string, z.ZodType>> = {
  profile: profileSchema,
  baseline: baselineSchema,
  reproducer: reproducerSchema,
  results: resultsSchema,
};

export function schemaFile(name: string): string {
  return join(PACKAGE_ROOT, 'schemas', `${name}.schema.json`);
}

/** What may be written in a file, in the draft that editors support best. */
export function jsonSchemaOf(schema: z.ZodType): object {
  return z.toJSONSchema(schema, { io: 'input', target: 'draft-7' });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  mkdirSync(join(PACKAGE_ROOT, 'schemas'), { recursive: true });
  for (const [name, schema] of Object.entries(SCHEMAS)) {
    const filepath = schemaFile(name);
    const options = { ...(await resolveConfig(filepath)), filepath };
    writeFileSync(filepath, await format(JSON.stringify(jsonSchemaOf(schema)), options));
    console.log(`wrote ${filepath}`);
  }
}
