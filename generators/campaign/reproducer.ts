// The file that `sigspec fuzz` writes for a finding, and `sigspec replay` reads.
import { Document, isMap, isSeq } from 'yaml';
import type { z } from 'zod';
import { PROTOCOL_NAMES, summarize, tables, type ProtocolName } from '../../harness/codec/index.js';
import type { Profile, Role } from '../../harness/profile/profile.js';
import type { Finding } from '../../harness/results/results.js';
import { fromHex, toHex } from '../../harness/support/bytes.js';
import { UserError } from '../../harness/support/errors.js';
import { quoted } from '../../harness/support/scalars.js';
import { printable } from '../../harness/support/text.js';
import {
  boolean,
  choice,
  duration,
  formatVersion,
  integer,
  list,
  mapping,
  scalar,
  text,
} from '../../harness/support/values.js';
import { readYamlFile, type Problem } from '../../harness/support/yaml-input.js';
import { LIVE_KEYS, usesIn } from '../live-values.js';
import type { Step } from '../script.js';
import type { Symptom } from './trial.js';

const VERSION = 1;
const MAX_PEER = 16;
const COMMENT_LENGTH = 200;

const octets = scalar('octets in hex', { type: 'string', pattern: '^\\s*([0-9a-fA-F]{2}\\s*)+$' }, (written) => {
  if (!/^[0-9a-f\s]+$/i.test(written)) throw new UserError(`${quoted(written)} is not octets in hex`);
  if (written.split(/\s+/).some(({ length }) => length % 2)) throw new UserError('has half an octet');
  return fromHex(written);
});

const sourceOfValue = scalar('a source', { type: 'string', pattern: '^[A-Za-z_]+\\.[A-Za-z]+$' }, (written) => {
  const [type = '', name, ...rest] = written.trim().toUpperCase().split('.');
  const key = LIVE_KEYS.find((each) => each.toUpperCase() === name);
  const isType = Object.values(tables).some(({ messages }) => messages.some((spec) => spec.type === type));
  if (isType && key && rest.length === 0) return `${type}.${key}`;
  throw new UserError(
    `${quoted(written)} is not a message and a parameter, as in REG_RSP.routingContext. The parameters are ${LIVE_KEYS.join(', ')}`,
  );
});

const stepSchema = mapping({
  reach: choice(['down', 'inactive', 'active']).optional().describe('Brings the ASP to this state.'),
  send: octets.optional().describe('Sends these octets as they are, and then a probe.'),
  drop: boolean().optional().describe('Aborts the association.'),
  wait: duration().optional().describe('Lets this much time pass.'),
  peer: integer(1, MAX_PEER).optional().describe("The association, by its ASP's place in the profile; 1 by default."),
  stream: integer(0, 0xffff).optional().describe('With send: the SCTP stream, or the last one if there are fewer.'),
  ppid: integer().optional().describe('With send: the SCTP payload protocol identifier.'),
  uses: mapping(Object.fromEntries(LIVE_KEYS.map((key) => [key, sourceOfValue.optional()])))
    .optional()
    .describe('With send: by parameter, the message and parameter of the SUT whose latest value takes its place.'),
  connection: boolean().optional().describe('With send, in SUA: names the connection that the SUT last acknowledged.'),
  probe: boolean().optional().describe('With send: false leaves out the probe before the next message.'),
});

/** The format of a reproducer. */
export const reproducerSchema = mapping({
  $schema: text().optional(),
  version: formatVersion(VERSION),
  protocol: choice(PROTOCOL_NAMES),
  role: choice(['sgp', 'asp', 'ipsp']).describe("The SUT's role."),
  finding: mapping({
    kind: choice(['violation', 'crash', 'hang']),
    requirement: text().optional().describe('For a violation: the requirement that is broken.'),
    message: text().optional(),
  }).describe('What the steps showed.'),
  steps: list(stepSchema),
}).meta({ title: 'sigspec reproducer', description: 'The steps that show one fault, for sigspec replay.' });

const scriptSchema = mapping({ version: formatVersion(VERSION), steps: list(stepSchema) });

type Written = z.output<typeof reproducerSchema>;

export interface Reproducer {
  protocol: ProtocolName;
  role: Role;
  finding: Symptom & { message?: string };
  steps: Step[];
}

function checkSteps({ steps }: Pick<Written, 'steps'>): Problem[] {
  const problems = steps.flatMap(
    ({ reach, send, drop, wait, stream, ppid, uses, connection, probe }, index): Problem[] => {
      const path = ['steps', index];
      if ([reach, send, drop || undefined, wait].filter((what) => what !== undefined).length !== 1)
        return [{ path, message: 'must have exactly one of reach, send, drop and wait' }];
      const stray = !send && (stream ?? ppid ?? uses ?? connection ?? probe) !== undefined;
      return stray ? [{ path, message: 'has stream, ppid, uses, connection or probe, which go only with send' }] : [];
    },
  );
  if (steps.length === 0) problems.push({ path: ['steps'], message: 'is empty: give at least one step' });
  return problems;
}

function crossCheck({ finding, steps }: Written): Problem[] {
  const problems = checkSteps({ steps });
  if (finding.kind === 'violation' && !finding.requirement)
    problems.push({ path: ['finding'], message: 'is a violation, and names no requirement' });
  return problems;
}

function stepOf({
  reach,
  send,
  wait,
  peer = 1,
  stream,
  ppid,
  uses,
  connection,
  probe,
}: Written['steps'][number]): Step {
  if (wait !== undefined) return { do: 'wait', ms: wait };
  if (reach) return { do: 'reach', peer: peer - 1, state: reach };
  return send
    ? { do: 'send', peer: peer - 1, bytes: send, stream, ppid, uses, connection, burst: probe === false }
    : { do: 'drop', peer: peer - 1 };
}

/** Reads a reproducer, or throws a UserError that lists its problems. */
export function loadReproducer(file: string): Reproducer {
  const { protocol, role, finding, steps } = readYamlFile(file, reproducerSchema, crossCheck).value;
  const requirement = finding.requirement?.trim().toLowerCase();
  return { protocol, role, finding: { ...finding, requirement }, steps: steps.map(stepOf) };
}

/** Reads a file of a saved corpus. */
export function loadSteps(file: string): Step[] {
  return readYamlFile(file, scriptSchema, checkSteps).value.steps.map(stepOf);
}

export function stepsYaml({ protocol }: Profile, steps: readonly Step[]): string {
  const all = steps.map((step, index) => written(protocol, step, index === steps.length - 1));
  return new Document({ version: VERSION, steps: all }).toString({ lineWidth: 110 });
}

function written(protocol: ProtocolName, step: Step, isLast: boolean): object {
  if (step.do === 'wait') return { wait: `${step.ms}ms` };
  const peer = step.peer > 0 ? step.peer + 1 : undefined;
  if (step.do !== 'send') return step.do === 'reach' ? { reach: step.state, peer } : { drop: true, peer };
  const send = toHex(step.bytes).replace(/.{8}(?!$)/g, '$& ');
  const { stream, ppid, connection } = step;
  const uses = usesIn(tables[protocol], step);
  return { send, peer, stream, ppid, uses, connection, probe: step.burst && !isLast ? false : undefined };
}

export function reproducerYaml({ protocol, role }: Profile, found: Finding, steps: readonly Step[]): string {
  const { kind, requirement, message } = found;
  const document = new Document({
    version: VERSION,
    protocol,
    role,
    finding: { kind, requirement: kind === 'violation' ? requirement : undefined, message: printable(message) },
    steps: steps.map((step, index) => written(protocol, step, index === steps.length - 1)),
  });
  document.commentBefore = ' sigspec replay PROFILE THIS-FILE';
  const nodes = document.get('steps');
  for (const [index, step] of steps.entries()) {
    const node: unknown = isSeq(nodes) && nodes.items[index];
    if (step.do === 'send' && isMap(node))
      node.commentBefore = ` ${printable(summarize(tables[protocol], step.bytes).slice(0, COMMENT_LENGTH))}`;
  }
  return document.toString({ lineWidth: 110 });
}
