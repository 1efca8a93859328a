import { violation, type Catalogue } from '../oracle/catalogue.js';
import type { Finding } from '../results/results.js';

export const SURVIVAL = { crash: 'no-crash', hang: 'no-hang' } as const;

/** The SUT has crashed or hung. */
export class Death extends Error {
  override readonly name: string = 'Death';
  /** Its last output, and how its process ended. */
  log: string | undefined;

  /** @param extent `process` if its end was seen, `association` if the SUT still serves others */
  constructor(
    readonly kind: 'crash' | 'hang',
    message: string,
    readonly extent: 'process' | 'service' | 'association' = 'service',
  ) {
    super(message);
  }
}

export const ended = (): Death => new Death('crash', "The SUT's process ended", 'process');
export const refusing = (): Death => new Death('crash', 'The SUT stopped accepting associations');
export const restarted = (): Death => new Death('crash', 'The SUT lost every association at once');
export const mute = (): Death => new Death('hang', 'The SUT stopped answering');
export const wedged = (): Death => new Death('hang', 'The SUT stopped answering on one association', 'association');

export function deathFinding(
  catalogue: Catalogue,
  { kind, message, log }: Pick<Death, 'kind' | 'message' | 'log'>,
  evidence: Partial<Finding>,
): Finding {
  const expected = 'The SUT goes on serving, though it may close the association';
  return violation(catalogue, SURVIVAL[kind], message, { kind, level: 'must', expected, log, ...evidence });
}
