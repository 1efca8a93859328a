// results.json, with one case or requirement on each line: compact, yet fit for grep and diff.
import type { CaseResult, Requirement, Results } from '../harness/results/results.js';

/** The text of items that no longer change, which spares a checkpoint from encoding them again. */
export type JsonCache = WeakMap<CaseResult | Requirement, Uint8Array>;

const FIRST = Buffer.from('\n');
const NEXT = Buffer.from(',\n');

function* lines(items: readonly (CaseResult | Requirement)[], cache?: JsonCache): Iterable<Uint8Array> {
  for (const [index, item] of items.entries()) {
    const text = cache?.get(item) ?? Buffer.from(JSON.stringify(item));
    cache?.set(item, text);
    yield index === 0 ? FIRST : NEXT;
    yield text;
  }
}

/** An object's JSON without its closing brace. */
function opened(value: object): string {
  return JSON.stringify(value).slice(0, -1);
}

/** The file in pieces. */
export function* resultsJson({ version, tool, runs, ...rest }: Results, cache?: JsonCache): Iterable<Uint8Array> {
  yield Buffer.from(`${opened({ version, tool, ...rest })},"runs":[`);
  for (const [index, { cases, requirements, ...run }] of runs.entries()) {
    yield Buffer.from(`${index === 0 ? '' : ','}\n${opened(run)},"cases":[`);
    // A campaign goes on adding to the cases that it has already shown.
    yield* lines(cases, run.kind === 'run' ? cache : undefined);
    yield Buffer.from('\n],"requirements":[');
    yield* lines(requirements, cache);
    yield Buffer.from('\n]}');
  }
  yield Buffer.from('\n]}\n');
}
