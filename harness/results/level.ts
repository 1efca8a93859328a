import type { Basis, Level } from './results.js';

/** The level alone: in capitals only where the RFC itself has them. */
export function levelWord({ level, basis }: { level: Level; basis?: Basis }): string {
  return basis === 'keyword' ? level.toUpperCase() : level;
}

const QUALIFIERS: Readonly<Record<Basis, string>> = {
  keyword: '',
  statement: ' (plain statement)',
  reading: ' (our reading)',
};

/** "MUST", "must (plain statement)" or "should (our reading)". */
export function levelText(requirement: { level: Level; basis?: Basis }): string {
  return levelWord(requirement) + (requirement.basis ? QUALIFIERS[requirement.basis] : '');
}

/** What each basis means, for a reader of any report. */
export const BASIS_MEANINGS: Readonly<Record<Basis, string>> = {
  keyword: 'The RFC says so with a capitalised keyword, such as MUST, SHALL, SHOULD or MAY.',
  statement:
    'The RFC says so in plain text. sigspec takes a flat statement as a must, and a conditional one as a should.',
  reading:
    'sigspec infers it from a diagram, an example or what the peer may do. It at most warns, unless the SUT crashed or hung.',
};
