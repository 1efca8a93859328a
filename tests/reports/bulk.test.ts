import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { writeMany } from '../../reports/folder/bulk.js';
import { sha256 } from '../../reports/folder/files.js';

function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'sigspec-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

const filesOf = (count) => Array.from({ length: count }, (_, index): [string, string] => [`${index}.txt`, `é${index}`]);

test.each([0, 3, 1000, 1600])('%i files are written with their digests', (count) => {
  const [folder, files, meanwhile] = [scratch(), filesOf(count), vi.fn()];
  const digests = writeMany(folder, files, meanwhile);
  expect(meanwhile).toHaveBeenCalledOnce();
  expect(readdirSync(folder)).toHaveLength(count);
  expect(files.map(([name]) => [name, readFileSync(join(folder, name), 'utf8')])).toEqual(files);
  expect([...digests]).toEqual(files.map(([name, content]) => [name, sha256(content)]));
});

test('a file that the second thread cannot write is an error, and is not replaced', () => {
  const folder = scratch();
  writeFileSync(join(folder, '7.txt'), 'mine');
  expect(() => writeMany(folder, filesOf(1600), () => undefined)).toThrow(/EEXIST/);
  expect(readFileSync(join(folder, '7.txt'), 'utf8')).toBe('mine');
});
