// `--guided`: the SUT's coverage, and the corpus that is kept by it.
import type { Sut } from '../../harness/sut/sut.js';
import { UserError } from '../../harness/support/errors.js';
import type { Profile } from '../../harness/profile/profile.js';
import { openEdgeMap, type EdgeMap } from './edge-map.js';
import { SavedCorpus } from './saved-corpus.js';

export interface GuidedOptions {
  /** The folder in which the corpus is kept from one campaign to the next. */
  folder?: string;
}

export interface Guidance {
  map: EdgeMap;
  corpus: SavedCorpus | undefined;
}

export const UNWRITTEN_MAP =
  'The SUT never wrote to the coverage map. Build it with afl-cc or afl-c++, and have actions.start run it on this ' +
  'machine, as this user and with __AFL_SHM_ID in its environment; or fuzz without --guided';

export function checkGuidable({ actions, source, name }: Profile): void {
  if (actions.start === undefined)
    throw new UserError(`${source?.file ?? name}: --guided needs actions.start, to hand the SUT its coverage map.`);
}

/** To be called before the SUT is started. */
export async function openGuidance(sut: Sut, { folder }: GuidedOptions): Promise<Guidance> {
  checkGuidable(sut.profile);
  const corpus = folder === undefined ? undefined : new SavedCorpus(folder, sut.profile);
  const map = await openEdgeMap();
  sut.actions.startEnvironment = map.environment;
  return { map, corpus };
}
