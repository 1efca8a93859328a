import type { MessageType } from '../codec/index.js';

/** What a run has learned of how its SUT comes and goes. */
export interface Habits {
  /** How long it needs between the end of one association and the next. */
  pause: number;
  /** It can leave a new association waiting before it reads from it, so each is probed until it answers. */
  slowToServe?: boolean;
  /** Whether it closes its port while it serves an association, and for a moment after. */
  closesPort?: boolean;
  /** It crashes or hangs when an association ends, so it is restarted for each, and none is opened just to look. */
  spoiltByClose?: boolean;
  /**
   * For a SUT that connects: true once the same process has connected again; false once it has ended with its
   * association, or has been waited for in full.
   */
  reconnects?: boolean;
  /** It connects again only when `actions.up` tells it to. */
  waitsForUp?: boolean;
  /** How its process ends when sigspec closes its association, if it does. */
  exitsAs?: { ending: string | undefined };
  /** The requests that an IPSP leaves unacknowledged, so that its own are the way to that state. */
  leads: Set<MessageType>;
}
