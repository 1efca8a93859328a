// What bounds the reader's memory, whatever the file holds. docs/captures.md states each.
const MIB = 1024 * 1024;

export { MAX_MESSAGE } from '../transport/limits.js';

/** The longest pcap record or pcapng block. A longer one counts as damage. */
export const MAX_BLOCK: number = 16 * MIB;

/** Interfaces in one pcapng section. */
export const MAX_INTERFACES: number = 65_536;

/** SCTP associations, and TCP connections, that are followed at once. */
export const MAX_FLOWS: number = 8192;

/** Addresses remembered for one end of an association. */
export const MAX_ADDRESSES: number = 16;

/** How many messages, and how many octets of them, may wait for a packet that is missing. */
export const REORDER_MESSAGES: number = 10_000;
export const REORDER_OCTETS: number = 8 * MIB;

/** The same count once the missing packet has been acknowledged, so that only the capture can have it late. */
export const ACKNOWLEDGED_REORDER_MESSAGES: number = 1000;

/** Octets set aside for unfinished messages, over all associations. */
export const REASSEMBLY_OCTETS: number = 16 * MIB;

/** IP datagrams being reassembled at once, the fragments of each, and how long they wait. */
export const MAX_DATAGRAMS: number = 256;
export const MAX_FRAGMENTS: number = 256;
export const FRAGMENT_LIFETIME_MS: number = 30_000;

/** Headers within headers, below SCTP or TCP. */
export const MAX_LAYERS: number = 32;

/** The messages that one end may have begun in I-DATA chunks, and not yet finished. */
export const MAX_INTERLEAVED: number = 256;

/** How many SCTP packets may wait for the rest of their handshake, and for how long. */
export const EARLY_PACKETS: number = 512;
export const EARLY_WAIT_MS: number = 1000;
