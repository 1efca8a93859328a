/** The longest message that is accepted, in octets. A longer one closes the association with cause `framing`. */
export const MAX_MESSAGE: number = 256 * 1024;

/** How many octets may wait in one direction of one association before it is aborted. */
export const MAX_BUFFERED: number = 8 * 1024 * 1024;

/** How many octets may wait to be sent on all associations together. Past it, the one that has most is aborted. */
export const MAX_BUFFERED_IN_ALL: number = 32 * 1024 * 1024;

/** What a waiting message is charged beyond its octets, so that many tiny ones are bounded too. */
export const MESSAGE_OVERHEAD: number = 128;

/** How many associations one listener keeps open. Further ones are aborted. */
export const MAX_ASSOCIATIONS: number = 256;

/** How many messages one association delivers before timers and other sockets get their turn. */
export const MESSAGES_PER_TURN: number = 256;

/** How many octets of an unframeable or unfinished message a closure reports. */
export const EVIDENCE_OCTETS: number = 256;

/** How long a graceful shutdown waits for the peer before it aborts, in milliseconds. */
export const SHUTDOWN_MS: number = 500;

/** How many outbound SCTP streams are offered. */
export const OUTBOUND_STREAMS: number = 32;

/** How many inbound SCTP streams are accepted. */
export const INBOUND_STREAMS: number = 1024;

/** The stream counts for an INIT or INIT ACK: the usual ones, or `most` if that is fewer. */
export function streamsToOffer(most: number = Infinity): { outboundStreams: number; inboundStreams: number } {
  const limit = Math.max(1, most);
  return { outboundStreams: Math.min(limit, OUTBOUND_STREAMS), inboundStreams: Math.min(limit, INBOUND_STREAMS) };
}

/** The socket buffer that is asked for, in octets. The system may grant less, or refuse. */
export const SOCKET_BUFFER: number = 2 * 1024 * 1024;

/** The kernel's retransmission timeout stays between these, in milliseconds. The least outlasts a delayed SACK. */
export const RTO_MIN_MS: number = 400;
export const RTO_MAX_MS: number = 2000;
