import { expect, test } from 'vitest';
import { Backlogs } from '../../harness/transport/backlogs.js';
import { MAX_BUFFERED, MAX_BUFFERED_IN_ALL } from '../../harness/transport/limits.js';

test('drops an association that is past its own limit', () => {
  const [within, past] = [{ backlog: MAX_BUFFERED }, { backlog: MAX_BUFFERED + 1 }];
  expect([within, past].map((each) => new Backlogs().excess(each))).toEqual([undefined, past]);
});

test('drops the one that is furthest behind when all together are past the limit', () => {
  const backlogs = new Backlogs();
  const many = Array.from({ length: 32 }, (_, index) => ({
    backlog: MAX_BUFFERED_IN_ALL / 32 + (index === 7 ? 0 : -9),
  }));
  for (const each of many) expect(backlogs.excess(each)).toBeUndefined();
  expect(backlogs.excess({ backlog: 100_000 })).toBe(many[7]);
  backlogs.forget(many[7]!);
  expect(backlogs.excess({ backlog: 100_000 })).toBeUndefined();
});
