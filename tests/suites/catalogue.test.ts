import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { PROTOCOL_NAMES } from '../../harness/codec/index.js';
import { casesFor } from '../../harness/runner/select.js';
import { aliasTable } from '../../suites/aliases.js';
import { extendSuite } from '../../suites/extend.js';
import { suite } from '../../suites/index.js';
import { COLUMNS } from '../../suites/reference-profiles.js';

const known = new Set(PROTOCOL_NAMES.flatMap((protocol) => [...suite.catalogue(protocol).keys()]));

describe.each(PROTOCOL_NAMES)('%s', (protocol) => {
  const requirements = [...suite.catalogue(protocol).values()];
  const cases = COLUMNS.filter(([each]) => each === protocol).flatMap(([, role]) => casesFor(suite, protocol, role));

  test('each requirement has a place in the RFC, a level, a basis, a role and a text', () => {
    for (const requirement of requirements) {
      expect(requirement).toMatchObject({
        id: expect.stringMatching(/^[a-z0-9-]+$/),
        section: expect.stringMatching(/^(\d+|A)(\.\d+)*$/),
        page: expect.any(Number),
        paragraph: expect.any(Number),
        level: expect.stringMatching(/^(must|should|may)$/),
        basis: expect.stringMatching(/^(keyword|statement|reading)$/),
        text: expect.stringMatching(/\.["']?$/),
      });
      expect(requirement.roles.length).toBeGreaterThan(0);
    }
  });

  test('a reading is never a must', () => {
    const musts = requirements.filter(({ basis, level }) => basis === 'reading' && level === 'must');
    expect(musts.map(({ id }) => id)).toEqual([]);
  });

  test('each requirement is covered by a case or says why it cannot be seen', () => {
    const covered = new Set(cases.flatMap(({ covers }) => covers));
    expect(
      requirements
        .filter(({ id, unobservable, everyMessage }) => !covered.has(id) && !unobservable && !everyMessage)
        .map(({ id }) => id),
    ).toEqual([]);
  });

  test("each of another suite's purposes has a case of its column, or a reason", () => {
    const table = Object.entries(aliasTable(protocol));
    expect(table.length).toBeGreaterThan(50);
    const unmapped = table.filter(([alias, { cases: ids = [], reason }]) => {
      const own = casesFor(suite, protocol, alias.split('-')[1]).map(({ id }) => id);
      return ids.length > 0 ? !ids.every((id) => own.includes(id)) : !reason;
    });
    expect(unmapped).toEqual([]);
  });
});

test("a common entry takes each protocol's own place, basis, level and words", () => {
  const [m2ua, m3ua, sua] = PROTOCOL_NAMES.map((protocol) => suite.catalogue(protocol).get('discarded-before-up'));
  expect(m2ua).toMatchObject({ rfc: 3331, page: 66, paragraph: 2, level: 'may', roles: ['sgp'] });
  expect(m3ua).toMatchObject({ rfc: 4666, page: 80, paragraph: 4, level: 'may', text: m2ua.text });
  expect(sua).toMatchObject({ section: '4.3.4.1', page: 101, basis: 'keyword', level: 'should' });
  expect(sua.text).not.toBe(m2ua.text);
});

describe("a user's own requirement", () => {
  const loaded = (more) =>
    extendSuite(suite, {
      purposes: [],
      requirements: [{ id: 'own', text: 'Ours.', level: 'must', section: '3.10', ...more }],
    })
      .catalogue('m3ua')
      .get('own');

  test('claims no capitals unless it says so', () => {
    expect(loaded({})).toMatchObject({ basis: 'statement', page: undefined });
    const cited = { basis: 'keyword', page: 65, paragraph: 3 };
    expect(loaded(cited)).toMatchObject(cited);
  });

  test('cannot be a must on a reading', () => {
    expect(() => loaded({ basis: 'reading' })).toThrow(/level.*a reading at most warns/);
    expect(loaded({ basis: 'reading', level: 'should' }).basis).toBe('reading');
  });
});

test.each(COLUMNS)('case ids are unique in %s %s', (protocol, role) => {
  const ids = casesFor(suite, protocol, role).map(({ id }) => id);
  expect(ids.filter((id, index) => ids.indexOf(id) !== index)).toEqual([]);
});

test('every purpose cites known requirements, and runs in some column', () => {
  expect(suite.purposes.flatMap(({ covers }) => covers).filter((id) => !known.has(id))).toEqual([]);
  const running = new Set(COLUMNS.flatMap(([protocol, role]) => casesFor(suite, protocol, role)));
  expect(suite.purposes.filter((each) => !running.has(each)).map(({ id }) => id)).toEqual([]);
});

test('every requirement that the source names after "because" is in a catalogue', () => {
  const files = ['harness', 'suites']
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`))
    .filter((file) => file.endsWith('.ts'));
  const named = files.flatMap((file) =>
    [...readFileSync(file, 'utf8').matchAll(/because: '([a-z0-9-]+)'/g)].map(([, id]) => id),
  );
  expect(named.length).toBeGreaterThan(50);
  expect(named.filter((id) => !known.has(id))).toEqual([]);
});
