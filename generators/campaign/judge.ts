// Feeds the oracle, and keeps those of its judgements that hold for any input, however odd.
import { decode, MessageClass, type Decoded, type Defect, type Span } from '../../harness/codec/index.js';
import type { Catalogue } from '../../harness/oracle/catalogue.js';
import { Oracle, type Judgement } from '../../harness/oracle/oracle.js';
import type { Machine } from '../../harness/reference/machine.js';
import { MAX_RANGE } from '../../harness/reference/scope.js';
import type { NodeState } from '../../harness/reference/state.js';
import { isTrafficClass } from '../../harness/reference/streams.js';
import type { Finding, TraceEvent } from '../../harness/results/results.js';
import type { Clock } from '../../harness/runner/clock.js';
import { asBuffer, toHex } from '../../harness/support/bytes.js';
import { messageOf } from '../../harness/support/errors.js';
import { castOf } from '../plain.js';
import type { Observer } from './link.js';

interface Event {
  bytes: Uint8Array;
  decoded: Decoded;
  /** Its place in the trace. */
  index: number | undefined;
}

const MAX_TRACE = 400;
const MAX_FINDINGS = 16;
const MAX_RECENT = 16;
const MAX_GRANTED = 4096;
/** A header has few ways to be wrong, and each has an Error Code of its own. */
const HEADER_DEFECTS = ['version', 'class', 'type'];
/** What only the origin of some traffic can break, which here is sigspec. */
const OF_PAYLOAD = ['no-mtp3-management-in-data', 'pdu-within-mtp3-limit'];

export class Judge {
  /** What has been found since its user last emptied this. */
  findings: Finding[] = [];
  /** Set to record the exchange. */
  trace: TraceEvent[] | undefined;
  /** Nothing that comes counts, since the SUT may have read something else than was sent. */
  deaf = false;
  /** The oracle is told nothing, and has to be restarted afterwards. */
  asleep = false;
  /** The first error that the oracle threw. */
  trouble: string | undefined;
  private oracle: Oracle<Event>;
  private began = 0;
  /** The latest malformed inputs. */
  private readonly recent: Decoded[] = [];
  /** Keys that the SUT has handed out. They may outlive the exchange that the oracle knows. */
  private readonly granted = new Set<number | string>();

  constructor(
    private readonly machine: Machine,
    private readonly catalogue: Catalogue,
    private readonly clock: Clock,
  ) {
    this.oracle = this.restart();
  }

  get lost(): boolean {
    return this.oracle.lost;
  }

  /** Whether a reply is still due. */
  get awaiting(): boolean {
    return this.oracle.awaiting((_cause, _because, type) => type !== 'NTFY');
  }

  get state(): NodeState | undefined {
    return this.oracle.states[0];
  }

  /** Judges on from this state, or from one without associations. */
  restart(state?: NodeState): Oracle<Event> {
    const { machine, catalogue } = this;
    const from = state ?? machine.initial();
    // An earlier script may have left any AS pending.
    if (!state) for (const server of from.servers) server.state = 'unknown';
    return (this.oracle = new Oracle({ machine, catalogue, state: from, report: (found) => this.weigh(found) }));
  }

  record(): TraceEvent[] {
    this.began = this.clock.now();
    return (this.trace = []);
  }

  /** The SUT has had its chance to answer. */
  settle(): void {
    if (this.oracle.backlog > 0) this.tell((now) => this.oracle.settle(now));
  }

  connected(peer: number, streams: number): void {
    const remotePort = castOf(this.machine.config)[peer]?.localPort;
    this.oracle.connected(peer + 1, { streams, remotePort }, this.clock.now());
  }

  /** Only a rerun has its probes judged: a gateway may answer one with an Error, which is no reply to the input. */
  observer(peer: number): Observer {
    const { table, profile } = this.machine.config;
    const name = profile.role === 'asp' ? 'SGP' : `${profile.role === 'ipsp' ? 'IPSP' : 'ASP'} ${peer + 1}`;
    this.note({ kind: 'opened', peer: name });
    return {
      sent: (packet, probe) => {
        const { bytes, stream, ppid } = packet;
        const index = this.trace && this.note({ kind: 'sent', peer: name, stream, ppid }, bytes, probe);
        if (this.asleep || (probe && !this.trace)) return;
        const decoded = decode(table, bytes);
        if (decoded.defects.length > 0 && this.recent.push(decoded) > MAX_RECENT) this.recent.shift();
        this.tell((now) => this.oracle.sent(peer + 1, packet, now, { bytes, decoded, index }, decoded));
      },
      received: (packet, decoded, probe) => {
        const { bytes, stream, ppid } = packet;
        const index = this.trace && this.note({ kind: 'received', peer: name, stream, ppid }, bytes, probe);
        if (this.asleep || (probe && !this.trace)) return;
        for (const result of decoded.params.registrationResult ?? [])
          for (const key of this.machine.config.scope.read(result))
            if (result.registrationStatus === 0 && this.granted.size < MAX_GRANTED) this.granted.add(key);
        this.tell((now) => this.oracle.received(peer + 1, packet, now, { bytes, decoded, index }, decoded));
      },
      closed: ({ cause }) => {
        const ours = cause === 'local' || cause === 'framing';
        this.note({ kind: 'closed', peer: name, text: ours ? 'closed by sigspec' : 'closed by the SUT' });
        this.oracle.closed(peer + 1, this.clock.now());
      },
    };
  }

  note(event: Omit<TraceEvent, 'at'>, bytes?: Uint8Array, setup?: boolean): number | undefined {
    if (!this.trace || this.trace.length >= MAX_TRACE) return undefined;
    const at = Math.round((this.clock.now() - this.began) * 1000) / 1000;
    return this.trace.push({ at, ...event, hex: bytes && toHex(bytes), setup: setup || undefined }) - 1;
  }

  /** A fault in the oracle must not end a night's campaign, which can still find crashes and hangs. */
  private tell(event: (now: number) => unknown): void {
    try {
      event(this.clock.now());
    } catch (error) {
      this.trouble ??= messageOf(error);
      this.oracle.giveUp();
    }
  }

  private weigh(judgement: Judgement<Event>): void {
    const { finding, observed } = judgement;
    if (this.findings.length < MAX_FINDINGS && this.counts(judgement))
      this.findings.push({ ...finding, event: observed?.index });
  }

  /** An Error names what it refuses, and traffic is passed on as it came, so their faults may be ours. */
  private isEcho({ requirement, marks: [mark] = [] }: Finding, { bytes }: Event): boolean {
    if (OF_PAYLOAD.includes(requirement)) return true;
    if (!mark || requirement === 'padding-zero') return false;
    const spans: Span[] = [];
    decode(this.machine.config.table, bytes, spans);
    const span = spans.findLast(({ offset, length }) => offset <= mark.offset && mark.offset < offset + length);
    if (!span) return false;
    const parameter = asBuffer(bytes).subarray(span.offset, span.offset + span.length);
    // Text that is not valid may come back in another encoding.
    const isOurValue = ({ kind, key }: Defect): boolean =>
      kind === 'value' && key === span.param?.key && span.param?.layout.shape === 'text';
    return this.recent.some((sent) => asBuffer(sent.bytes).includes(parameter) || sent.defects.some(isOurValue));
  }

  private counts({ finding, cause, observed, about }: Judgement<Event>): boolean {
    // Dropping an odd input is no acceptance of it. The conformance cases ask for each reply that is due.
    if (!observed || finding.level === 'may' || finding.message.endsWith('did not come')) return false;
    const { type, messageClass } = observed.decoded;
    if (about === 'form') return !this.isEcho(finding, observed);
    if (this.deaf || !cause) return false;
    // A SUT may have limits of its own, and may notice any one of an input's faults first.
    if (type === 'ERR') {
      const [defect, second] = cause.decoded.defects;
      if (cause.decoded.type === 'ERR') return finding.requirement === 'error-never-answers-error';
      return (
        about === 'course' && !second && HEADER_DEFECTS.includes(defect?.kind ?? '') && finding.expected !== undefined
      );
    }
    const accepted = cause.decoded.defects.length > 0 && finding.expected?.startsWith('Error') === true;
    const isReply = type !== undefined && /_(ACK|CFM|RSP)$/.test(type);
    if (!isReply || cause.decoded.messageClass !== messageClass) return false;
    if (accepted) return true;
    // Links, registrations and the keys that they create last longer than a script, and the oracle sees only that.
    if (isTrafficClass(messageClass) || messageClass === MessageClass.RKM || messageClass === MessageClass.IIM)
      return false;
    const keys = this.machine.config.scope.read(cause.decoded.params);
    // The reference reads only the start of a long range.
    return keys.length < MAX_RANGE && !keys.some((key) => this.granted.has(key));
  }
}
