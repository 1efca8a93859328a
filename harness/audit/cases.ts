// A ledger as the cases of a run.
import { evidenceOf } from '../oracle/oracle.js';
import { unique } from '../results/group.js';
import { findingVerdict } from '../results/outcome.js';
import type { CaseResult, Finding, TraceEvent } from '../results/results.js';
import { toHex } from '../support/bytes.js';
import type { Entry, Ledger } from './ledger.js';
import { nameOf, otherSide, type Sighting } from './sighting.js';
import { FORMAT, PROVABLE, TOPICS, type Topic } from './topics.js';

const SHARED = { ports: ', then also other ports of that address', ends: ', then also other ends' };

function culprit({ association, side, role }: Entry): string {
  return nameOf(association, side) + (role ? ` (${role.toUpperCase()})` : '');
}

function frameOf({ observed, cause, association }: Entry): number {
  return (observed ?? cause ?? association).frame;
}

/** Adds an entry's excerpt to a trace, in which the end at fault stands where the SUT does, and gives its finding. */
function present(entry: Entry, trace: TraceEvent[], startMs: number): Finding {
  const { association, side, finding, cause, observed, excerpt, count, shared } = entry;
  const messages = unique([cause, ...excerpt, observed])
    .filter((message): message is Sighting => message !== undefined)
    .sort((a, b) => a.frame - b.frame);
  const peer = nameOf(association, otherSide(side));
  const at = (timeMs: number): number => Math.max(0, Math.round((timeMs - startMs) * 1000) / 1000);
  const text = `Excerpt around frame ${frameOf(entry)}. The SUT is ${culprit(entry)}. Steady traffic is left out.`;
  const first = trace.push({ at: at(messages[0]?.timeMs ?? startMs), kind: 'note', text });
  for (const { from, bytes, stream, ppid, frame, timeMs } of messages) {
    const kind = from === side ? 'received' : 'sent';
    trace.push({ at: at(timeMs), kind, peer, hex: toHex(bytes), stream, ppid, frame });
  }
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
    .filter(({ finding }) => (PROVABLE.get(finding.requirement)?.topic ?? FORMAT) === topic)
    .filter(({ finding }) => finding.level !== 'may')
    .sort((a, b) => frameOf(a) - frameOf(b))
    .map((entry) => present(entry, trace, startMs));
  const covers = unique([...own.filter((id) => ledger.observed.has(id)), ...findings.map((each) => each.requirement)]);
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
  };
}

/** A case for each topic that the protocol has. It covers only the requirements that the capture put to the test. */
export function casesOf(ledger: Ledger, startMs: number): CaseResult[] {
  return TOPICS.flatMap((topic) => caseOf(topic, ledger, startMs) ?? []);
}
