import { fileURLToPath } from 'node:url';
import { PROTOCOL_NAMES, tables } from '../../harness/codec/index.js';
import type { Profile } from '../../harness/profile/profile.js';
import { catalogueOf } from '../../suites/catalogue.js';
import { COLUMNS, REFERENCE_VARIANTS, referenceProfile } from '../../suites/reference-profiles.js';
import { captureSeeds, messageSeeds, scriptSeeds } from './seeds.js';
import type { Target } from './target.js';
import type { Setting } from './targets/reference.js';

const moduleOf = (name: string): string => fileURLToPath(new URL(`targets/${name}.ts`, import.meta.url));

const profiles = (): Profile[] => [
  ...COLUMNS.map(([protocol, role]) => referenceProfile(protocol, role)),
  ...REFERENCE_VARIANTS.map((variant) => variant()),
];

export const TARGETS: readonly Target[] = [
  ...PROTOCOL_NAMES.map((protocol) => ({
    name: `codec-${protocol}`,
    module: moduleOf('codec'),
    setting: () => protocol,
    folder: protocol,
    keepsSeeds: true,
    seeds: async () => messageSeeds(tables[protocol]),
  })),
  {
    name: 'reference',
    module: moduleOf('reference'),
    setting: (): Setting =>
      profiles().map((profile) => ({ profile, requirements: [...catalogueOf(profile.protocol).values()] })),
    folder: 'reference',
    seeds: () => scriptSeeds(profiles()),
  },
  { name: 'capture', module: moduleOf('capture'), setting: () => null, folder: 'capture', seeds: captureSeeds },
];
