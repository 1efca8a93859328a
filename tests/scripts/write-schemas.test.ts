import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { jsonSchemaOf, schemaFile, SCHEMAS } from '../../scripts/write-schemas.js';

test.each(Object.entries(SCHEMAS))('the %s schema is current (else: npm run schemas)', (name, schema) => {
  expect(JSON.parse(readFileSync(schemaFile(name), 'utf8'))).toEqual(jsonSchemaOf(schema));
});
