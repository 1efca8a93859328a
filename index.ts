// The library. Each name here is kept from release to release: docs/library.md describes them, and a test pins them.
import { openOutput } from './harness/cli/output.js';
import type { Run } from './harness/results/results.js';

// The codec
export {
  decode,
  describe as describeBytes,
  encode,
  summarize as summarizeBytes,
  toFrame,
  writeFrame,
} from './harness/codec/index.js';
export { m2ua, m3ua, sua, tables } from './harness/codec/index.js';
export {
  AddressIndicator,
  CauseType,
  DeregistrationStatus,
  ErrorCode,
  LinkEvent,
  LinkRegistrationStatus,
  LinkState,
  MessageClass,
  RegistrationStatus,
  RetrievalAction,
  RetrievalResult,
  RoutingIndicator,
  Status,
  TrafficMode,
} from './harness/codec/index.js';
export type {
  Decoded,
  Defect,
  Description,
  Frame,
  Message,
  MessageType,
  Params,
  ProtocolName,
  Table,
  Tlv,
} from './harness/codec/index.js';

// Profiles
export { loadProfile, parseProfile, resolveProfile } from './harness/profile/load.js';
export type { ActionName, Profile, Role } from './harness/profile/profile.js';
export { referenceProfile } from './suites/reference-profiles.js';

// The reference: as a state machine, as a live peer and as a judge
export { createMachine, type Input, type Machine } from './harness/reference/machine.js';
export type { Effect } from './harness/reference/effects.js';
export type { NodeState } from './harness/reference/state.js';
export { serveReference, type ServedReference } from './harness/serve/serve-reference.js';
export { Oracle, type Judgement, type OracleOptions } from './harness/oracle/oracle.js';
export type { Catalogue } from './harness/oracle/catalogue.js';
export type { Packet } from './harness/transport/association.js';

// Running cases
export { suite as builtInSuite } from './suites/index.js';
export { externalSut, type Sut } from './harness/sut/sut.js';
export { inProcessSut } from './harness/sut/in-process.js';
export { runSuite, type RunOptions } from './harness/runner/run.js';
export { doctor, type Diagnosis, type Suggestion } from './harness/runner/doctor.js';
export type { Suite } from './harness/runner/select.js';
export { exitStatus } from './harness/results/outcome.js';
export type {
  CaseResult,
  Finding,
  Level,
  Requirement,
  Results,
  Run,
  TraceEvent,
  Verdict,
} from './harness/results/results.js';
export { UserError } from './harness/support/errors.js';

// One's own test purposes
export { extendSuite, type Extension, type OwnRequirement } from './suites/extend.js';
export { purpose, type Needs, type Purpose } from './harness/runner/purpose.js';
export { acknowledge, answerRequests, obtainRequest } from './harness/tester/answering.js';
export type { Context } from './harness/runner/context.js';
export type { Arrival, Peer } from './harness/tester/peer.js';

// Generators
export { messageArbitrary } from './generators/arbitraries.js';
export { malformedArbitrary, sequenceArbitrary } from './generators/sequences.js';
export type { Input as FuzzInput, Step as FuzzStep } from './generators/script.js';
export { runCampaign, type CampaignOptions } from './generators/campaign/campaign.js';
export { replay, type ReplayOptions } from './generators/campaign/replay.js';
export { loadReproducer, type Reproducer } from './generators/campaign/reproducer.js';
export { fullMessages, minimalMessage } from './generators/samples.js';

/** The command line's flags of the same names. */
export interface ReportOptions {
  out?: string;
  baseline?: string;
  strict?: boolean;
  sign?: string;
}

/** Ends as a command does: writes every report into a folder, prints the summary, and gives the exit status. */
export async function reportRuns(
  runs: Run[],
  { out = 'sigspec-results', ...options }: ReportOptions = {},
): Promise<number> {
  return openOutput({ out, ...options }).finish(runs);
}
