import type { Finding, Level, Requirement } from '../results/results.js';

/** One protocol's requirements, by id. */
export type Catalogue = ReadonlyMap<string, Requirement>;

export const WEIGHT: Readonly<Record<Level, number>> = { may: 0, should: 1, must: 2 };

export function requirementOf(catalogue: Catalogue, id: string): Requirement {
  const requirement = catalogue.get(id);
  if (!requirement) throw new Error(`The requirement "${id}" is not in this protocol's catalogue`);
  return requirement;
}

/** A violation of a requirement, with no evidence yet. */
export function violation(catalogue: Catalogue, id: string, message: string, details: Partial<Finding> = {}): Finding {
  const { level, rfc, section } = requirementOf(catalogue, id);
  return {
    kind: 'violation',
    requirement: id,
    level,
    rfc,
    section,
    message,
    stimulus: null,
    observed: null,
    ...details,
  };
}
