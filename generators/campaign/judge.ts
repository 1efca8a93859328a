// Feeds the oracle, and records a rerun's trace.
import { ErrorCode } from '../../harness/codec/index.js';
import type { Catalogue } from '../../harness/oracle/catalogue.js';
import { Oracle, type Judgement } from '../../harness/oracle/oracle.js';
import type { Machine } from '../../harness/reference/machine.js';
import type { NodeState } from '../../harness/reference/state.js';
import type { Finding, TraceEvent } from '../../harness/results/results.js';
import type { Clock } from '../../harness/runner/clock.js';
import { toHex } from '../../harness/support/bytes.js';
import { messageOf } from '../../harness/support/errors.js';
import { castOf } from '../plain.js';
import { Event } from './event.js';
import type { Observer } from './link.js';
import { Policy } from './policy.js';

const MAX_TRACE = 400;
const MAX_FINDINGS = 16;

export class Judge {
  /** What has been found since its user last emptied this. */
  findings: Finding[] = [];
  /** Set to record the exchange. */
  trace: TraceEvent[] | undefined;
  /** The oracle is told nothing, and has to be restarted afterwards. */
  asleep = false;
  /** The oracle hears of inputs only once a reply comes that could be a finding. Most draw none. */
  sparing = false;
  /** The first error that the oracle threw. */
  trouble: string | undefined;
  readonly policy: Policy;
  private oracle: Oracle<Event>;
  private began = 0;
  /** The inputs since the last answered probe that the oracle has not heard of. */
  private untold: Event[] = [];
  /** Probes that nobody waits for, each with the inputs that went out behind it. No reply to those can have come yet. */
  private readonly queued: { serial: number; untold: Event[] }[] = [];
  /** Set until the first of those is answered, if what comes before that belongs to a handshake. */
  private arrived: (() => boolean) | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly catalogue: Catalogue,
    private readonly clock: Clock,
  ) {
    this.policy = new Policy(machine.config, catalogue);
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
    this.untold = [];
    this.queued.length = 0;
    this.arrived = undefined;
    const from = state ?? machine.initial();
    // An earlier script may have left any AS pending.
    if (!state) for (const server of from.servers) server.state = 'unknown';
    return (this.oracle = new Oracle({
      machine,
      catalogue,
      state: from,
      report: (found) => this.weigh(found),
      heeds: (cause, observed) => this.policy.heeds(cause, observed),
    }));
  }

  record(): TraceEvent[] {
    this.began = this.clock.now();
    this.policy.forget();
    return (this.trace = []);
  }

  /** The SUT has had its chance to answer. */
  settle(): void {
    this.queued.length = 0;
    if (this.arrived) this.oracle.giveUp();
    this.arrived = undefined;
    this.moveOn([]);
  }

  /** Keeps the inputs before this probe apart from those after it, so that each reply is held against its own. */
  separate(serial: number): void {
    this.queued.push({ serial, untold: [] });
  }

  /** Judges on from this state once the probe is answered, if the SUT has `arrived` there by then. */
  resume(state: NodeState, serial: number, arrived: () => boolean): void {
    this.restart(state);
    this.separate(serial);
    this.arrived = arrived;
  }

  connected(peer: number, streams: number): void {
    const remotePort = castOf(this.machine.config)[peer]?.localPort;
    this.oracle.connected(peer + 1, { streams, remotePort }, this.clock.now());
  }

  /** Only a rerun has its probes judged: a gateway may answer one with an Error, which is no reply to the input. */
  observer(peer: number, streams: number): Observer {
    const { table, profile } = this.machine.config;
    const name = profile.role === 'asp' ? 'SGP' : `${profile.role === 'ipsp' ? 'IPSP' : 'ASP'} ${peer + 1}`;
    this.note({ kind: 'opened', peer: name });
    return {
      sent: (packet, probe) => {
        const { bytes, stream, ppid } = packet;
        const index = this.trace && this.note({ kind: 'sent', peer: name, stream, ppid }, bytes, probe);
        if (this.asleep || (probe && !this.trace)) return;
        const input = new Event(table, peer, packet, index);
        this.policy.sent(input);
        (this.queued.at(-1)?.untold ?? this.untold).push(input);
        if (!this.sparing || this.trace) this.catchUp();
      },
      received: (packet, decoded, probe) => {
        const { bytes, stream, ppid } = packet;
        const index = this.trace && this.note({ kind: 'received', peer: name, stream, ppid }, bytes, probe);
        if (this.asleep || this.arrived || (probe && !this.trace)) return;
        this.policy.received(decoded);
        if (this.sparing && !this.trace && !this.policy.mayCount(packet, decoded, streams, this.untold)) return;
        this.catchUp();
        this.tell((now) =>
          this.oracle.received(peer + 1, packet, now, new Event(table, peer, packet, index, decoded), decoded),
        );
      },
      tracing: () => this.trace !== undefined,
      answered: (serial) => {
        for (let next = this.queued[0]; next && next.serial <= serial; next = this.queued[0]) {
          if (this.arrived?.() === false) this.oracle.giveUp();
          this.arrived = undefined;
          this.queued.shift();
          this.moveOn(next.untold);
        }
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

  private moveOn(untold: Event[]): void {
    this.untold = untold;
    if (this.oracle.backlog > 0) this.tell((now) => this.oracle.settle(now));
  }

  private catchUp(): void {
    for (const input of this.untold.splice(0))
      this.tell((now) => this.oracle.sent(input.peer + 1, input.packet, now, input, input.decoded));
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

  /** What most likely provoked a message that the oracle takes for no reply. */
  private get lastSent(): string | null {
    return this.trace?.findLast(({ kind, setup }) => kind === 'sent' && !setup)?.hex ?? null;
  }

  /** Until its ASP is up, a SUT may answer a probe with this Error too, and that may come after the next input has left. */
  private mayAnswerProbe({ finding, observed }: Judgement<Event>): boolean {
    return (
      finding.requirement === 'error-never-answers-error' &&
      observed?.decoded.params.errorCode === ErrorCode.UnexpectedMessage &&
      this.oracle.states.some(({ peers }) =>
        peers.some(({ id, up, own }) => id === observed.peer + 1 && !up && own.state === 'down'),
      )
    );
  }

  private weigh(judgement: Judgement<Event>): void {
    const { finding, observed } = judgement;
    if (this.findings.length < MAX_FINDINGS && this.policy.counts(judgement) && !this.mayAnswerProbe(judgement))
      this.findings.push({ ...finding, stimulus: finding.stimulus ?? this.lastSent, event: observed?.index });
  }
}
