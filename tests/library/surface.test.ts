// Users' code depends on these names. Add to them freely; removing or renaming one breaks a promise.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as library from '../../index.js';
import * as forVitest from '../../vitest.js';
import { at } from './run.js';

const words = (text: string) => text.trim().split(/\s+/).sort();
const read = (path: string) => readFileSync(at(path), 'utf8');

const VALUES = words(`
  m2ua m3ua sua tables decode encode toFrame writeFrame describeBytes summarizeBytes
  AddressIndicator CauseType DeregistrationStatus ErrorCode LinkEvent LinkRegistrationStatus LinkState MessageClass
  RegistrationStatus RetrievalAction RetrievalResult RoutingIndicator Status TrafficMode
  loadProfile parseProfile resolveProfile referenceProfile createMachine serveReference Oracle
  builtInSuite extendSuite externalSut inProcessSut runSuite doctor exitStatus reportRuns UserError
  purpose acknowledge answerRequests obtainRequest
  messageArbitrary minimalMessage fullMessages malformedArbitrary sequenceArbitrary
  runCampaign replay loadReproducer`);

const TYPES = words(`
  Decoded Defect Description Frame Message MessageType Params ProtocolName Table Tlv ActionName Profile Role
  Input Machine Effect NodeState ServedReference Judgement OracleOptions Catalogue Packet
  Sut Diagnosis Suggestion RunOptions Suite CaseResult Finding Level Requirement Results Run TraceEvent Verdict ReportOptions
  Extension OwnRequirement Needs Purpose Context Arrival Peer
  FuzzInput FuzzStep CampaignOptions ReplayOptions Reproducer`);

test('the entry points export these names', () => {
  expect(Object.keys(library).sort()).toEqual(VALUES);
  expect(Object.keys(forVitest)).toEqual(['describeProfile']);
  expect(TYPES.filter((name) => !new RegExp(`(type|interface|as|[{,])\\s+${name}\\b`).test(read('index.ts')))).toEqual(
    [],
  );
});

test('the manual describes each', () => {
  expect(VALUES.filter((name) => !new RegExp(`\`${name}[\`(]`).test(read('docs/library.md')))).toEqual([]);
});

test('the lock file ties nobody to one registry', () => {
  expect(read('package-lock.json')).not.toMatch(/"resolved": "(?!https:\/\/registry\.npmjs\.org\/)/);
});
