import type { Suite } from '../harness/runner/select.js';
import { aliasesOf } from './aliases.js';
import { catalogueOf } from './catalogue.js';
import { common } from './common/index.js';
import type { Purpose } from './kit.js';
import { m2ua } from './m2ua/index.js';
import { m3ua } from './m3ua/index.js';
import { sua } from './sua/index.js';
import { tour } from './tour/index.js';
import { verified } from './tour/verify-state.js';

const only = (protocols: Purpose['protocols'], topics: Purpose[][]): Purpose[] =>
  topics.flat().map((each) => ({ ...each, protocols }));

/** The written test purposes, in the order in which they run. */
export const writtenSuite: Suite = {
  purposes: [...common.flat(), ...only(['m2ua'], m2ua), ...only(['m3ua'], m3ua), ...only(['sua'], sua)].map(verified),
  catalogue: catalogueOf,
  aliases: aliasesOf,
};

/** Every built-in case. The tour comes last, and leaves to the written cases the faults that they name. */
export const suite: Suite = { ...writtenSuite, purposes: [...writtenSuite.purposes, ...tour] };
