// What test purposes are written with.
export * from '../harness/codec/index.js';
export { accept, ackParams, acknowledge, answerRequests, obtainRequest } from '../harness/tester/answering.js';
export type { Context } from '../harness/runner/context.js';
export type { FarSide, Sent } from '../harness/tester/far-side.js';
export type { Arrival, Peer } from '../harness/tester/peer.js';
export { purpose, type Needs, type Purpose } from '../harness/runner/purpose.js';
export { sameBytes, toHex, utf8 } from '../harness/support/bytes.js';
