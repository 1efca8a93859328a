// Holds the catalogues against the text of the RFCs. That is not shipped, so this runs only where it is at hand.
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { PROTOCOL_NAMES, tables } from '../../harness/codec/index.js';
import { catalogueOf } from '../../suites/catalogue.js';
import { paragraphsOf } from './rfc-text.js';
import { UNCITED } from './rfc-uncited.js';

const specs = process.env.SIGSPEC_RFCS ?? fileURLToPath(new URL('../../../shared/specs', import.meta.url));
const CAPITALS = { must: /\b(MUST|SHALL)\b/, should: /\bSHOULD\b/, may: /\b(MAY|OPTIONAL)\b/ };

for (const protocol of PROTOCOL_NAMES) {
  const file = `${specs}/rfc${tables[protocol].rfc}.txt`;

  describe.runIf(existsSync(file))(protocol, () => {
    const paragraphs = existsSync(file) ? paragraphsOf(readFileSync(file, 'utf8')) : [];
    const entries = [...catalogueOf(protocol).values()].map((requirement) => ({
      ...requirement,
      cited: paragraphs.find(({ place }) => place === `p${requirement.page}.${requirement.paragraph}`),
    }));
    const ids = (list) => list.map(({ id }) => id);

    test('each cited paragraph lies in the cited section', () => {
      expect(ids(entries.filter(({ cited, section }) => !`${cited?.section}.`.startsWith(`${section}.`)))).toEqual([]);
    });

    test('the paragraph of a keyword has capitals of that level', () => {
      const keywords = entries.filter(({ basis }) => basis === 'keyword');
      expect(keywords.length).toBeGreaterThan(50);
      expect(ids(keywords.filter(({ cited, level }) => !CAPITALS[level].test(cited?.text ?? '')))).toEqual([]);
    });

    test.each(['must', 'should'])(
      'each paragraph with a capital %s is cited at that level, or accounted for',
      (level) => {
        const uncited = paragraphs
          // Section 2 only defines the words.
          .filter(({ section, text }) => section !== '2' && CAPITALS[level].test(text))
          .filter((paragraph) => !entries.some((entry) => entry.cited === paragraph && entry.level === level));
        expect(uncited.map(({ place }) => place)).toEqual(Object.keys(UNCITED[protocol][level]));
      },
    );

    test('a paragraph that repeats a requirement names one of this catalogue', () => {
      const named = Object.values(UNCITED[protocol])
        .flatMap((reasons) => Object.values<string>(reasons))
        .filter((reason) => !reason.includes(' '));
      expect(named.filter((id) => !catalogueOf(protocol).has(id))).toEqual([]);
    });
  });
}
