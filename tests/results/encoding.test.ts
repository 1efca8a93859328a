import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadResults } from '../../harness/results/load.js';
import { workspace } from '../cli/cli.js';

test('a results file in a legacy code page is refused, and not misread', () => {
  const file = join(workspace({}).folder, 'results.json');
  writeFileSync(file, '{"version": 1, "runs": [{"name": "Zürich"}]}', 'latin1');
  expect(() => loadResults(file)).toThrow('results.json: has characters that are not UTF-8');
});
