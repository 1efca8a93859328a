// A ledger as the cases of a run.
import type { CaptureAssociation, Side } from '../capture/capture.js';
import { evidenceOf } from '../oracle/oracle.js';
import { unique } from '../results/group.js';
import { findingVerdict } from '../results/outcome.js';
import type { CaseResult, Finding, TraceEvent } from '../results/results.js';
import { toHex } from '../support/bytes.js';
import type { Entry, Exhibit, Ledger } from './ledger.js';
import { nameOf, otherSide, type Sighting } from './sighting.js';
import { FORMAT, PROVABLE, TOPICS, type Topic } from './topics.js';

const SHARED = { ports: ', then also other ports of that address', ends: ', then also other ends' };

function culprit({ association, side, role }: Entry): string {
  return nameOf(association, side) + (role ? ` (${role.toUpperCase()})` : '');
}

function frameOf({ observed, cause, association }: Entry): number {
  return (observed ?? cause ?? association).frame;
}

function sinceStart(timeMs: number, startMs: number): number {
  return Math.max(0, Math.round((timeMs - startMs) * 1000) / 1000);
}

/** A message as an event of a trace in which `sut` stands where the SUT does. */
function eventOf(message: Sighting, association: CaptureAssociation, sut: Side, startMs: number): TraceEvent {
  const { from, bytes, stream, ppid, unordered, frame, timeMs } = message;
  const [kind, peer] = [from === sut ? 'received' : 'sent', nameOf(association, otherSide(sut))] as const;
  const at = sinceStart(timeMs, startMs);
  return { at, kind, peer, hex: toHex(bytes), stream, ppid, unordered: unordered || undefined, frame };
}

/** Adds the evidence for these requirements to a trace, and gives its place there. */
function exhibit(
  ids: readonly string[],
  ledger: Ledger,
  trace: TraceEvent[],
  startMs: number,
): Record<string, number[]> {
  const exhibitsOf = (id: string): Exhibit[] => ledger.evidence.get(id) ?? [];
  const places = new Map<Sighting, number>();
  for (const { association, message } of ids.flatMap(exhibitsOf).sort((a, b) => a.message.frame - b.message.frame)) {
    if (places.has(message)) continue;
    const text = `Evidence from frame ${message.frame}, where the SUT is ${nameOf(association, message.from)}.`;
    places.set(message, trace.push({ at: sinceStart(message.timeMs, startMs), kind: 'note', text }));
    trace.push(eventOf(message, association, message.from, startMs));
  }
  return Object.fromEntries(ids.map((id) => [id, exhibitsOf(id).flatMap(({ message }) => places.get(message) ?? [])]));
}

function topicOf(requirement: string): Topic {
  return PROVABLE.get(requirement)?.topic ?? FORMAT;
}

/** Adds an entry's excerpt to a trace, in which the end at fault stands where the SUT does, and gives its finding. */
function present(entry: Entry, trace: TraceEvent[], startMs: number): Finding {
  const { association, side, finding, cause, observed, excerpt, count, shared } = entry;
  const messages = unique([cause, ...excerpt, observed])
    .filter((message): message is Sighting => message !== undefined)
    .sort((a, b) => a.frame - b.frame);
  const text = `Excerpt around frame ${frameOf(entry)}. The SUT is ${culprit(entry)}. Steady traffic is left out.`;
  const first = trace.push({ at: sinceStart(messages[0]?.timeMs ?? startMs, startMs), kind: 'note', text });
  for (const message of messages) trace.push(eventOf(message, association, side, startMs));
  const anchor = observed ?? cause;
  return {
    ...finding,
    ...evidenceOf(cause, observed),
    message: `${finding.message.replace(/\.$/, '')}. At fault: ${culprit(entry)}${shared ? SHARED[shared] : ''}`,
    event: anchor && first + messages.indexOf(anchor),
    frame: frameOf(entry),
    count,
  };
}

function caseOf(topic: Topic, ledger: Ledger, startMs: number): CaseResult | undefined {
  const own = Object.values(topic.requirements)
    .flat()
    .filter((id) => ledger.catalogue.has(id));
  if (own.length === 0) return undefined;
  const trace: TraceEvent[] = [];
  const findings = ledger.entries
    .filter(({ finding }) => topicOf(finding.requirement) === topic)
    .filter(({ finding }) => finding.level !== 'may')
    .sort((a, b) => frameOf(a) - frameOf(b))
    .map((entry) => present(entry, trace, startMs));
  const broken = findings.map((each) => each.requirement);
  const met = [...ledger.evidence.keys()].filter((id) => topicOf(id) === topic && !broken.includes(id));
  const covers = unique([...met, ...broken]);
  const verdicts = findings.map(findingVerdict);
  const faultless = covers.length > 0 ? 'pass' : 'skipped';
  const verdict = verdicts.includes('fail') ? 'fail' : verdicts.includes('warn') ? 'warn' : faultless;
  return {
    id: topic.id,
    topic: topic.id.slice(0, topic.id.indexOf('/')),
    summary: topic.summary,
    verdict,
    reason: verdict === 'skipped' ? 'the capture shows nothing to judge this by' : undefined,
    covers: verdict === 'skipped' ? own : covers,
    startedAt: new Date(startMs).toISOString(),
    durationMs: 0,
    findings,
    trace,
    held: exhibit(met, ledger, trace, startMs),
  };
}

/** A case for each topic that the protocol has. It covers only the requirements that the capture put to the test. */
export function casesOf(ledger: Ledger, startMs: number): CaseResult[] {
  return TOPICS.flatMap((topic) => caseOf(topic, ledger, startMs) ?? []);
}
