import type { ProtocolName } from '../codec/index.js';
import type { ActionName, Features, Profile, Role, TrafficModeName } from '../profile/profile.js';
import type { ServerConfig } from '../reference/state.js';
import type { Config } from '../reference/step.js';
import type { Context } from './context.js';

/** What a case needs of the SUT. It is given the first AS that fits, and is skipped if none does. */
export interface Needs {
  trafficMode?: TrafficModeName;
  /** How many ASPs of that AS it uses at once; 1 by default. */
  asps?: number;
  /** The profile describes the AS, so that its state can be known. More than one ASP implies it. */
  configured?: boolean;
  /** The AS has a Routing Context or Interface Identifiers. */
  keys?: boolean;
  /** The AS is known to be down, which may mean waiting for T(r) of an earlier case. */
  fresh?: boolean;
  /** It is about an AS that needs several active ASPs. Other cases get an AS that needs one. */
  minActive?: boolean;
  /** A far side can send the AS traffic: by `features.relay`, or by `actions.send`. */
  traffic?: boolean;
  /** Another AS stands in for the SS7 side, so that the case sees both ends. */
  relay?: boolean;
  /** The transport is SCTP. */
  streams?: boolean;
  /** Features that the profile has to state with this value. */
  features?: Features;
  actions?: readonly ActionName[];
  /** For how long it waits on timers, in milliseconds. */
  waits?(profile: Profile): number;
  /** Anything else: gives the reason why an AS will not do, naming the profile key that would help. */
  unless?(server: ServerConfig & { index: number }, config: Config): string | undefined;
}

export interface Purpose {
  /** `topic/name`. Stable from release to release. */
  id: string;
  /** What it proves, in one sentence. */
  summary: string;
  /** Requirement ids. The first decides which protocols and roles it applies to, and is what a missed `expect` breaks. */
  covers: readonly [string, ...string[]];
  /** Requirements that the oracle names for what, in this case, is a symptom of breaking the first. */
  symptoms?: readonly string[];
  /** Narrows the roles of the first requirement. */
  roles?: readonly Role[];
  /** Narrows the protocols that have the first requirement. */
  protocols?: readonly ProtocolName[];
  needs?: Needs;
  run(context: Context): Promise<void>;
}

/** Declares a test purpose. */
export function purpose(definition: Purpose): Purpose {
  if (!/^[a-z0-9-]+\/[a-z0-9/-]+$/.test(definition.id))
    throw new RangeError(`The case id "${definition.id}" is not of the form topic/name`);
  return definition;
}
