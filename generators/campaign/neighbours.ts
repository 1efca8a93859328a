// The anomaly of a fault, in other parameters. A fault in the code that reads them all would be listed once for each.
import type { Input } from '../script.js';
import type { InputSet } from '../input-set.js';
import type { Trait, TraitReader } from './input-anomalies.js';

/** The anomalies that give a parameter each trait, the most drastic one first. */
const ANOMALIES: Partial<Record<Trait['what'], readonly string[]>> = {
  'length under 4': ['length 0', 'length 1 to 3'],
  'length past the end': ['length past the end'],
  'short value': ['empty value', 'short value'],
  'long value': ['oversized value', 'largest value'],
  'misplaced parameter': ['foreign parameter'],
  'repeated parameter': ['repeated parameter'],
  'missing parameter': ['missing parameter'],
  'bad padding': ['bad padding'],
};

/** Whether one piece of code is likely to meet this trait in many parameters. */
export function hasNeighbours({ what }: Trait): boolean {
  return what in ANOMALIES;
}

/** Inputs that have this trait before any other, each with the name of its parameter. Each parameter comes in one message. */
export function* neighboursOf(
  inputSet: InputSet,
  reader: TraitReader,
  trait: Trait,
  { origin: like }: Input,
): Generator<[param: string, input: Input]> {
  const names = ANOMALIES[trait.what] ?? [];
  const anomaly = names.find((name) => name === like?.anomaly) ?? names[0];
  const types = new Set([...(like ? [like.type] : []), ...inputSet.expected]);
  const mutants = inputSet.mutants.filter(({ origin }) => anomaly !== undefined && origin.anomaly === anomaly);
  const homes = new Map<string, string>();
  const variants: [string, Input][] = [];
  for (const type of types)
    for (const { input } of mutants.filter(({ origin }) => origin.type === type)) {
      const [{ what, nested, param } = trait] = reader.read(input).traits;
      if (what !== trait.what || nested !== trait.nested || param === undefined || param === trait.param) continue;
      if (homes.get(param) === type) variants.push([param, input]);
      if (homes.has(param)) continue;
      homes.set(param, type);
      yield [param, input];
    }
  yield* variants;
}
