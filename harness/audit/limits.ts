// The audit's patience, and what bounds its memory. docs/captures.md states each.

/** No reply takes longer, and no two messages cross for longer. */
export const PATIENCE_MS: number = 10_000;

/** A gateway may wait this long for the far end to answer a Connection Request: the most that Q.714 gives T(conn est). */
export const CONNECTION_PATIENCE_MS: number = 120_000 + PATIENCE_MS;

/** How long a packet that the capture missed may go unacknowledged, and so unnoticed. */
export const GAP_SHOWS_MS: number = 2000;

/** How far the clocks of a tap's two directions may differ. */
export const SKEW_MS: number = 10;

/** The messages of one association, and the octets of them, that may wait behind one whose cause has not been seen. */
export const WAITING_MESSAGES: number = 256;
export const WAITING_OCTETS: number = 32_768;

/** While a reply may be due or a state may be settling, steady traffic has the oracle look again after this long. */
export const STEADY_MS: number = 1000;

/** An association's first messages wait, up to this many or this size, so that they can show the roles. */
export const OPENING_MESSAGES: number = 16;
export const OPENING_OCTETS: number = 2048;

/** The messages, and the octets of them, that are remembered for an excerpt. */
export const EXCERPT_MESSAGES: number = 8;
export const EXCERPT_OCTETS: number = 2048;

/** Associations whose state is followed at once. The one that has been followed longest starts afresh. */
export const MAX_FOLLOWED: number = 1024;

/** SUA connections that are followed on one association. Past that the oldest are forgotten. */
export const MAX_CONNECTIONS: number = 512;

/** The messages that are kept as evidence for one requirement. */
export const EVIDENCE_MESSAGES: number = 2;

/** Replies that one end may owe. Past that its state is taken as unknown. */
export const MAX_BACKLOG: number = 160;

/** For one requirement: the addresses, and the ports of each, that get findings of their own. The rest share one. */
export const MAX_ADDRESSES_LISTED: number = 16;
export const MAX_PORTS_LISTED: number = 3;
