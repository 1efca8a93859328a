import type { Side } from '../capture/capture.js';
import type { Sighting } from './sighting.js';

/** Who hears the rulings of a judge that follows one topic apart from the oracle. */
export interface Court {
  charge(
    side: Side,
    requirement: string,
    text: string,
    cause: Sighting | undefined,
    observed: Sighting | undefined,
  ): void;
  /** A message could have broken a requirement, and did not. It is copied only if it is kept. */
  credit(requirement: string, message: () => Sighting): void;
}
