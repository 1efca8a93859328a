import picomatch from 'picomatch';
import type { ProtocolName } from '../codec/index.js';
import type { Catalogue } from '../oracle/catalogue.js';
import type { Role } from '../profile/profile.js';
import type { Shard } from '../results/results.js';
import type { Purpose } from './purpose.js';

/** Test purposes with the requirements that they cite. */
export interface Suite {
  purposes: readonly Purpose[];
  catalogue(protocol: ProtocolName): Catalogue;
  /** A case's ids in other suites. */
  aliases(protocol: ProtocolName, role: Role, id: string): string[];
}

/** The cases of one column. A case applies to a protocol only through a requirement in its catalogue. */
export function casesFor(suite: Suite, protocol: ProtocolName, role: Role): Purpose[] {
  const catalogue = suite.catalogue(protocol);
  return suite.purposes.filter(
    ({ covers, roles, protocols }) =>
      catalogue.get(covers[0])?.roles.includes(role) &&
      (roles?.includes(role) ?? true) &&
      (protocols?.includes(protocol) ?? true),
  );
}

/** A test of a case's names against `--only` and `--exclude`. `*` crosses slashes, and a bare topic selects its cases. */
export function selector(
  only: readonly string[],
  exclude: readonly string[] = [],
): (names: readonly string[]) => boolean {
  const [wanted, unwanted] = [matcher(only), matcher(exclude)];
  return (names) => (only.length === 0 || wanted(names)) && !unwanted(names);
}

function matcher(patterns: readonly string[]): (names: readonly string[]) => boolean {
  const globs = patterns
    .filter((pattern) => pattern !== '')
    .flatMap((pattern) => [pattern, `${pattern.replace(/\/$/, '')}/**`]);
  const matches = picomatch(globs, { bash: true, nocase: true, nonegate: true });
  return (names) => names.some((name) => matches(name));
}

/** Deals cases out in turn, so that the slow ones of a topic are spread over the shards. */
export function inShard(position: number, shard: Shard | undefined): boolean {
  return !shard || position % shard.count === shard.index - 1;
}
