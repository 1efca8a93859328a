// The schema of results.json. It requires only what the contract promises, and lets unknown keys through.
import { z } from 'zod';
import { PROTOCOL_NAMES } from '../codec/table.js';
import { BASES, LEVELS, STANDINGS, VERDICTS, type Results } from './results.js';

const count = z.int().nonnegative();
const milliseconds = z.number();
const texts = z.array(z.string());
const verdict = z.enum(VERDICTS);
const level = z.enum(LEVELS);
const role = z.enum(['sgp', 'asp', 'ipsp']);
const startedAt = z.string().default('').describe('ISO 8601.');
const settings = z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]));
const hex = z.string().regex(/^[0-9a-fA-F]*$/, 'must be hexadecimal digits');

const finding = z
  .looseObject({
    kind: z.enum(['violation', 'crash', 'hang']),
    requirement: z.string(),
    level,
    rfc: count,
    section: z.string(),
    message: z.string(),
    stimulus: hex.nullable().describe('The message that provoked it.'),
    observed: hex.nullable().describe('The message at fault; null when the fault is that none came.'),
    expected: z.string().optional().describe('What the RFC calls for, in words.'),
    marks: z
      .array(z.object({ offset: count, length: count }))
      .optional()
      .describe('The faulty octets of `observed`.'),
    event: z.int().optional().describe("The index in the case's trace of `observed`, or else of `stimulus`."),
    reproducer: z.string().optional().describe('Fuzzing: a path inside the results folder.'),
    frame: count.optional().describe('Captures: the frame number.'),
    count: count.optional().describe('How often this same fault was seen.'),
    log: z.string().optional().describe("A crash or a hang: the SUT's last output, and how its process ended."),
    intermittent: z.boolean().optional().describe('It did not show again when the case was run again.'),
  })
  .meta({ id: 'finding' });

const traceEvent = z
  .looseObject({
    at: milliseconds.describe('Milliseconds since the case began.'),
    kind: z.enum(['sent', 'received', 'opened', 'closed', 'action', 'note']).describe('`sent` goes to the SUT.'),
    peer: z.string().optional().describe("The association, named after sigspec's end of it."),
    hex: hex.optional(),
    stream: count.optional(),
    ppid: count.optional(),
    unordered: z.boolean().optional().describe("It travelled with SCTP's U bit."),
    text: z.string().optional(),
    setup: z.boolean().optional().describe("It only served to reach or leave the case's starting state."),
    frame: count.optional(),
  })
  .meta({ id: 'event' });

const caseResult = z
  .looseObject({
    id: z.string(),
    topic: z.string().optional(),
    summary: z.string().default(''),
    verdict,
    reason: z.string().optional().describe('Why it was skipped, inconclusive or in error.'),
    covers: texts.default([]).describe('Requirement ids.'),
    aliases: texts.optional().describe('Its ids in other suites.'),
    startedAt,
    durationMs: milliseconds.default(0),
    waited: z.boolean().optional().describe('It waited for a timer or a silence.'),
    findings: z.array(finding),
    incidental: z.array(finding).optional().describe('Faults seen in setting up, which leave this verdict alone.'),
    trace: z.array(traceEvent).default([]),
    secondTrace: z.array(traceEvent).optional().describe('The second run of a case with an intermittent finding.'),
    held: z
      .record(z.string(), z.array(count))
      .optional()
      .describe('By requirement: the indexes in `trace` of the events that could have broken it. Empty if not kept.'),
    rerun: z.string().optional().describe('The command that runs this case again.'),
    known: z.string().optional().describe("The baseline's reason, for a known failure."),
    order: z.number().optional().describe('Its place in the whole suite.'),
  })
  .transform((result) => ({ ...result, topic: result.topic ?? result.id.replace(/\/.*/s, '') }));

const requirement = z.looseObject({
  id: z.string(),
  rfc: count,
  section: z.string(),
  level,
  basis: z.enum(BASES).optional().describe("The RFC's own capitals, its plain text, or sigspec's inference."),
  page: count.optional().describe("The RFC's page."),
  paragraph: count.optional().describe('The paragraph on that page, counted from 1.'),
  standing: z.enum(STANDINGS).optional().describe('What the run showed of it. Absent only in release 0.1.0.'),
  roles: z.array(role),
  text: z.string(),
  unobservable: z.string().optional().describe('Why it cannot be seen from outside.'),
  everyMessage: z.boolean().optional().describe('Every case checks it.'),
});

const coverage = z.looseObject({ covered: count, total: count });

const shard = z
  .object({ index: z.int().min(1), count: z.int().min(1).max(100_000) })
  .refine(({ index, count }) => index <= count, 'has an index above its count');

const run = z.looseObject({
  name: z.string(),
  protocol: z.enum(PROTOCOL_NAMES),
  role,
  kind: z.enum(['run', 'fuzz', 'replay', 'check']).default('run').describe('The command that made it.'),
  startedAt,
  durationMs: milliseconds.default(0),
  complete: z.boolean().default(true).describe('False if it did not reach its natural end.'),
  stopReason: z.string().optional(),
  planned: z.object({ suite: count, selected: count }).optional(),
  only: texts.optional().describe('The --only patterns.'),
  exclude: texts.optional().describe('The --exclude patterns.'),
  leftOut: z
    .array(z.looseObject({ id: z.string(), covers: texts }))
    .optional()
    .describe('The cases that a filter, a shard or an early end left out.'),
  shards: z.array(shard).optional().describe('The shards that it holds.'),
  missingShards: z.array(count).optional().describe('The shards that a merge was not given.'),
  baseline: z
    .object({
      file: z.string(),
      fixed: z.array(z.object({ case: z.string(), reason: z.string(), requirements: texts, passes: z.boolean() })),
    })
    .optional()
    .describe('The baseline that was applied, and its entries that no longer hold.'),
  seed: z.number().optional(),
  strict: z.boolean().optional().describe('Warnings fail the run.'),
  source: z
    .looseObject({ file: z.string(), sha256: z.string().optional() })
    .optional()
    .describe('The profile or capture.'),
  target: z.string().optional(),
  declared: settings.optional().describe('What the profile declares.'),
  seen: settings.optional().describe('What sigspec saw or measured, by the profile key that would declare it.'),
  system: z
    .looseObject({ vendor: z.string().optional(), version: z.string().optional(), testedBy: z.string().optional() })
    .optional()
    .describe('What was tested, and by whom.'),
  transitions: coverage.optional().describe("How many of the reference's transitions the tour took."),
  noEvidence: z.boolean().optional().describe('Made by release 0.1.0, which did not record `held`.'),
  integrity: z
    .enum(['edited', 'unchecked'])
    .optional()
    .describe('It was once read from a file that differed from its manifest, or that had none.'),
  notes: texts.optional(),
  requirements: z.array(requirement).default([]).describe('The catalogue for this protocol and role.'),
  cases: z.array(caseResult),
  fuzz: z
    .looseObject({
      inputs: count,
      inputsPerSecond: z.number(),
      sweep: coverage
        .extend({ remainingMs: count.optional() })
        .optional()
        .describe('The inputs of the sweep, each in each state, and the time that the rest needs.'),
      replyKinds: count.optional().describe('How many kinds of answer the SUT gave.'),
      edges: count.optional().describe('With --guided: how many edges of its code the SUT took.'),
      timeline: z
        .array(z.looseObject({ ms: count, inputs: count, findings: count, replyKinds: count, edges: count.optional() }))
        .optional()
        .describe('What the campaign had done by each of some moments.'),
      coverage: z.object({ messages: coverage, parameters: coverage, anomalies: coverage, states: coverage }),
    })
    .optional(),
  unread: z
    .object({ frames: count, of: count })
    .optional()
    .describe('Captures: the frames that could not be read and may hold SIGTRAN.'),
  messages: z.partialRecord(z.enum(PROTOCOL_NAMES), count).optional().describe('Captures: a count by protocol.'),
});

const change = z.object({
  run: z.string(),
  case: z.string(),
  change: z.enum(['new', 'fixed', 'unchanged', 'unjudged']),
  before: verdict.optional(),
  after: verdict.optional(),
  requirements: texts,
});

/** Fills in what a file of the contract's minimal shape leaves out. */
export const resultsSchema: z.ZodType<Results> = z
  .looseObject({
    version: z.literal(1, 'must be 1, the only version that this sigspec reads'),
    tool: z
      .object({ name: z.literal('sigspec'), version: z.string() })
      .default({ name: 'sigspec', version: 'unknown' }),
    runs: z.array(run),
    comparison: z.object({ against: z.string(), changes: z.array(change) }).optional(),
  })
  .meta({ title: 'sigspec results', description: 'The content of results.json.' });
