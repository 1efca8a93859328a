import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { PACKAGE_ROOT } from '../../harness/support/package.js';
import { read } from './commands.js';

test('the GitHub example runs as many shards as it tells sigspec there are', () => {
  const { shard } = parse(read(PACKAGE_ROOT, 'examples/ci/github-actions.yml')).jobs;
  const counts = [...JSON.stringify(shard.steps).matchAll(/\$SHARD\/(\d+)/g)].map(([, count]) => Number(count));
  expect(counts).toEqual([shard.strategy.matrix.shard.length, shard.strategy.matrix.shard.length]);
});

test.each(['github-actions.yml', 'gitlab-ci.yml'])('%s merges the folders that its shards write', (name) => {
  const text = JSON.stringify(parse(read(PACKAGE_ROOT, 'examples/ci', name)));
  const written = [...text.matchAll(/--out \\"([\w/-]+)\$/g)].map(([, prefix]) => `${prefix}*`);
  expect(text).toContain(`sigspec report ${written.join(' ')} --baseline`);
});
