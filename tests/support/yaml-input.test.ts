import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { UserError } from '../../harness/support/errors.js';
import { boolean, integer, list, mapping, text } from '../../harness/support/values.js';
import { parseYaml, readYamlFile } from '../../harness/support/yaml-input.js';

const folder = mkdtempSync(join(tmpdir(), 'sigspec-yaml-'));
afterAll(() => rmSync(folder, { recursive: true }));

const item = mapping({ someId: integer(), on: boolean().optional() });
const schema = mapping({ name: text(), items: list(item).optional() });

function read(content: string | Buffer) {
  writeFileSync(join(folder, 'f.yaml'), content);
  return readYamlFile(join(folder, 'f.yaml'), schema).value;
}

const TEXT = 'name: Zürich\nitems:\n  - someId: 16\n    on: true\n';
const utf16 = (content: string) => Buffer.from(content, 'utf16le');

test.each(
  Object.entries({
    'UTF-8 with a mark': `\ufeff${TEXT}`,
    'UTF-16LE': utf16(TEXT),
    'UTF-16BE': utf16(TEXT).swap16(),
    'UTF-16LE with a mark': utf16(`\ufeff${TEXT}`),
    'UTF-16BE with a mark': utf16(`\ufeff${TEXT}`).swap16(),
    CRLF: TEXT.replaceAll('\n', '\r\n'),
    CR: TEXT.replaceAll('\n', '\r'),
    'Latin-1 in a comment': Buffer.concat([Buffer.from('# é\n', 'latin1'), Buffer.from(TEXT)]),
    'document markers': `---\n${TEXT}---\n`,
    'other spellings': 'NAME: Zürich\nItems: { some_id: "0x10", ON: Yes }',
    'a merge key': 'name: Zürich\nitems: [{ <<: { someId: 1, on: true }, someId: !!int 16 }]',
  }),
)('reads %s', (_, content) => {
  expect(read(content)).toEqual({ name: 'Zürich', items: [{ someId: 16, on: true }] });
});

test('text that looks like a number stays as written', () => expect(read('name: 1.10').name).toBe('1.10'));

const bomb = Array.from({ length: 12 }, (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n},`.repeat(9)}]`).join('\n');

test.each([
  ['an empty file', '# nothing\n', 'f.yaml: is empty'],
  ['a binary file', Buffer.from('d4c3b2a1020004000000000000000000', 'hex'), 'is binary'],
  ['Latin-1 in a value', Buffer.from(TEXT, 'latin1'), 'f.yaml:1: name: has characters that are not UTF-8'],
  ['tabs', 'items:\n\tsomeId: 1\n', 'f.yaml:2: YAML is indented with spaces'],
  ['a repeated key', 'name: a\nname: b', 'f.yaml:2: name: repeats the key on line 1'],
  ['a key repeated in another case', 'name: a\nName: b', 'f.yaml:2: Name: repeats the key "name"'],
  ['two documents', 'name: a\n---\nname: b', 'f.yaml:2: a second YAML document'],
  ['a Markdown fence', '```yaml\nname: a\n```', 'f.yaml:1: this is a Markdown fence'],
  ['a no-break space after a key', 'name:\u00a0a\nitems: []', 'f.yaml:1: has a no-break'],
  ['no-break spaces as indentation', 'items:\n\u00a0\u00a0name: a', 'f.yaml:2: has a no-break'],
  ['a list', '- a', 'must be a mapping'],
  ['a foreign tag', 'name: !env NAME', 'f.yaml:1: not valid YAML'],
  ['a key with no value', 'name:\n', 'name: has no value'],
  ['a prototype key', 'name: a\n__proto__: {}', 'f.yaml:2: __proto__: unknown key'],
  ['a control character', 'name: a\n"\\e[2J": 1', '\\x1b[2J: unknown key'],
  ['a circular alias', 'items: &a [*a]', 'no complete anchor'],
  ['an alias bomb', `a0: &a0 x\n${bomb}`, 'limit of 200000 values'],
  ['many aliases', `name: &a x\nitems: [${'*a,'.repeat(10_001)}]`, 'limit of 10000 aliases'],
  ['deep flow nesting', `name: ${'['.repeat(100_000)}`, 'limit of 64 levels'],
  ['deep block nesting', '- '.repeat(100_000), 'limit of 64 levels'],
  ['a large file', '#'.repeat(5 << 20), 'limit of 4 MiB'],
])('refuses %s', (_, content, message) => expect(() => read(content)).toThrow(message));

test('refuses what is no file', () => {
  expect(() => readYamlFile(join(folder, 'absent'), schema)).toThrow('absent: no such file');
  expect(() => readYamlFile(folder, schema)).toThrow('is a directory');
});

test('any text gives a value or a UserError', () => {
  const unit = fc.constantFrom(
    'name',
    'items',
    ': ',
    '- ',
    '? ',
    '\n',
    ' ',
    '[',
    ']',
    '{',
    '}',
    '&a ',
    '*a',
    '<<',
    '~',
    ',',
  );
  const property = fc.property(fc.string({ unit, maxLength: 20 }), (content) => {
    try {
      return typeof parseYaml(content, 'f', schema).name === 'string';
    } catch (error) {
      return error instanceof UserError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
