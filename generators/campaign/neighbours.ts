// The anomaly of a fault, in other parameters. A fault in the code that reads them all would be listed once for each.
import type { Input } from '../script.js';
import type { InputSet } from '../input-set.js';
import type { InputAnomaly, AnomalyReader } from './input-anomalies.js';

/** The operators of the sweep that give a parameter each anomaly, the most drastic one first. */
const OPERATORS: Partial<Record<InputAnomaly['what'], readonly string[]>> = {
  'length under 4': ['length 0', 'length 1 to 3'],
  'length past the end': ['length past the end'],
  'short value': ['empty value', 'short value'],
  'long value': ['oversized value', 'largest value'],
  'misplaced parameter': ['foreign parameter'],
  'repeated parameter': ['repeated parameter'],
  'missing parameter': ['missing parameter'],
  'bad padding': ['bad padding'],
};

/** Whether one piece of code is likely to meet this anomaly in many parameters. */
export function hasNeighbours({ what }: InputAnomaly): boolean {
  return what in OPERATORS;
}

/** Inputs that have this anomaly before any other, each with the name of its parameter. Each parameter comes in one message. */
export function* neighboursOf(
  inputSet: InputSet,
  reader: AnomalyReader,
  anomaly: InputAnomaly,
  { origin: like }: Input,
): Generator<[param: string, input: Input]> {
  const names = OPERATORS[anomaly.what] ?? [];
  const operator = names.find((name) => name === like?.anomaly) ?? names[0];
  const types = new Set([...(like ? [like.type] : []), ...inputSet.expected]);
  const mutants = inputSet.mutants.filter(({ origin }) => operator !== undefined && origin.anomaly === operator);
  const homes = new Map<string, string>();
  const variants: [string, Input][] = [];
  for (const type of types)
    for (const { input } of mutants.filter(({ origin }) => origin.type === type)) {
      const [{ what, nested, param } = anomaly] = reader.read(input).anomalies;
      if (what !== anomaly.what || nested !== anomaly.nested || param === undefined || param === anomaly.param)
        continue;
      if (homes.get(param) === type) variants.push([param, input]);
      if (homes.has(param)) continue;
      homes.set(param, type);
      yield [param, input];
    }
  yield* variants;
}
