// Feeds the oracle, and records a rerun's trace.
import { ErrorCode } from '../../harness/codec/index.js';
import type { Catalogue } from '../../harness/oracle/catalogue.js';
import { Oracle, type Judgement } from '../../harness/oracle/oracle.js';
import type { Machine } from '../../harness/reference/machine.js';
import type { NodeState, PeerState } from '../../harness/reference/state.js';
import type { Finding, TraceEvent } from '../../harness/results/results.js';
import type { Clock } from '../../harness/support/clock.js';
import { toHex } from '../../harness/support/bytes.js';
import { messageOf } from '../../harness/support/errors.js';
import { playedAsps } from '../valid-messages.js';
import { acceptanceFinding, strayAcceptance, type Acceptance } from './acceptance.js';
import { WireMessage } from './wire-message.js';
import type { Observer } from './link.js';
import { ReplyPolicy } from './reply-policy.js';
import { ReplyKinds } from './reply-kinds.js';
import { ProbeWindow } from './probe-window.js';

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
  readonly policy: ReplyPolicy;
  readonly replyKinds = new ReplyKinds();
  /** The requirements that a reply has met where breaking them would have been a finding. */
  readonly held = new Set<string>();
  /** What the oracle has credited the message that it is judging. */
  private credits: string[] = [];
  private oracle: Oracle<WireMessage>;
  /** The acknowledgements of the requests that have served as probes. */
  private readonly probeAcks = new Set<string>();
  /** The Error Codes with which the SUT has refused Heartbeats that had no input before them. */
  private readonly probeErrors = new Set<number | undefined>();
  private began = 0;
  private window = new ProbeWindow();
  /** Those behind probes that nobody waits for. No reply to their inputs can have come yet. */
  private readonly queued: ProbeWindow[] = [];
  /** Set until the first of those is answered, if what comes before that belongs to a handshake. */
  private arrived: (() => boolean) | undefined;
  /** Set while the oracle judges a message that may show an acceptance. */
  private suspected: Acceptance | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly catalogue: Catalogue,
    private readonly clock: Clock,
  ) {
    this.policy = new ReplyPolicy(machine.config, catalogue);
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
  restart(state?: NodeState): Oracle<WireMessage> {
    const { machine, catalogue } = this;
    this.window = new ProbeWindow();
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
      held: (requirement) => void this.credits.push(requirement),
      heeds: (cause, observed) => this.suspected !== undefined || this.policy.heeds(cause, observed),
    }));
  }

  /** Nobody knows the SUT's state, so only the form of its messages is judged. */
  giveUp(): void {
    this.oracle.giveUp();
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
    this.moveOn(new ProbeWindow());
  }

  /** Keeps the inputs before this probe apart from those after it, so that each reply is held against its own. */
  separate(serial: number): void {
    this.queued.push(new ProbeWindow(serial));
  }

  /** Judges on from this state once the probe is answered, if the SUT has `arrived` there by then. */
  resume(state: NodeState, serial: number, arrived: () => boolean): void {
    this.restart(state);
    this.separate(serial);
    this.arrived = arrived;
  }

  connected(peer: number, streams: number): void {
    const remotePort = playedAsps(this.machine.config)[peer]?.localPort;
    this.oracle.connected(peer + 1, { streams, remotePort }, this.clock.now());
  }

  /** The oracle hears of no probe, or it would hold the replies to an input against the probe behind it. */
  observer(peer: number, streams: number): Observer {
    const { table, profile } = this.machine.config;
    const name = profile.role === 'asp' ? 'SGP' : `${profile.role === 'ipsp' ? 'IPSP' : 'ASP'} ${peer + 1}`;
    let probesInRow = 0;
    this.note({ kind: 'opened', peer: name });
    return {
      sent: (packet, probe, standIn) => {
        const { bytes, stream, ppid } = packet;
        const index = this.trace && this.note({ kind: 'sent', peer: name, stream, ppid }, bytes, probe);
        probesInRow = probe ? probesInRow + 1 : 0;
        if (this.asleep || probe) return;
        const input = new WireMessage(table, peer, packet, index);
        input.standIn = standIn;
        if (standIn) this.probeAcks.add(`${input.type}_ACK`);
        this.policy.sent(input);
        (this.queued.at(-1) ?? this.window).sent(input);
        if (!this.sparing || this.trace) this.catchUp();
      },
      received: (packet, decoded, probe) => {
        const { bytes, stream, ppid } = packet;
        const index = this.trace && this.note({ kind: 'received', peer: name, stream, ppid }, bytes, probe);
        if (decoded.type === 'ERR' && probesInRow > 1) this.probeErrors.add(decoded.params.errorCode);
        if (this.asleep || this.arrived || probe) return;
        this.policy.received(decoded);
        const { window, policy } = this;
        const reply = new WireMessage(table, peer, packet, index, decoded);
        if (!this.trace) this.replyKinds.saw(window.latest, decoded);
        const acceptance = window.received(table, reply);
        if (acceptance || !this.sparing || this.trace || policy.mayCount(packet, decoded, streams, window.untold))
          this.hear(reply, acceptance);
      },
      answered: (serial) => {
        for (let next = this.queued[0]; next && next.serial <= serial; next = this.queued[0]) {
          if (this.arrived?.() === false) this.oracle.giveUp();
          this.arrived = undefined;
          this.queued.shift();
          this.moveOn(next);
        }
      },
      closed: ({ cause }) => {
        const ours = cause === 'local' || cause === 'framing';
        this.note({ kind: 'closed', peer: name, text: ours ? 'closed by sigspec' : 'closed by the SUT' });
        this.window.accepted = undefined;
        this.oracle.closed(peer + 1, this.clock.now());
      },
    };
  }

  note(event: Omit<TraceEvent, 'at'>, bytes?: Uint8Array, setup?: boolean): number | undefined {
    if (!this.trace || this.trace.length >= MAX_TRACE) return undefined;
    const at = Math.round((this.clock.now() - this.began) * 1000) / 1000;
    return this.trace.push({ at, ...event, hex: bytes && toHex(bytes), setup: setup || undefined }) - 1;
  }

  private hear(reply: WireMessage, acceptance: Acceptance | undefined): void {
    const { oracle, window } = this;
    this.catchUp();
    const isDue = acceptance && this.isErrorDue(acceptance.input);
    this.suspected = acceptance;
    this.tell((now) => {
      this.credits = [];
      const cause = oracle.received(reply.peer + 1, reply.packet, now, reply, reply.decoded);
      const judged = this.policy.judges(cause, reply);
      for (const id of this.credits) if (judged || this.catalogue.get(id)?.everyMessage) this.held.add(id);
      if (isDue && (cause ?? acceptance.input) === acceptance.input) window.accepted ??= acceptance;
    });
    this.suspected = undefined;
  }

  /** A message that is legal by itself shows a fault only where the Error is required. */
  private isErrorDue(input: WireMessage): boolean {
    // An ASP that is active already may always be acknowledged.
    if (input.type === 'ASPAC' && this.mayBe(input.peer, ({ active }) => active.length > 0)) return false;
    return this.oracle.awaiting((cause, _because, type) => cause === input && type === 'ERR');
  }

  /** Whether a state that the SUT may be in has this of a peer. */
  private mayBe(peer: number, holds: (state: PeerState) => boolean): boolean {
    return this.oracle.states.some(({ peers }) => peers.some((each) => each.id === peer + 1 && holds(each)));
  }

  private moveOn(next: ProbeWindow): void {
    const { accepted } = this.window;
    if (accepted) this.keep(acceptanceFinding(this.machine.config.table, this.catalogue, accepted));
    this.window = next;
    if (this.oracle.backlog > 0) this.tell((now) => this.oracle.settle(now));
  }

  private catchUp(): void {
    for (const input of this.window.untold.splice(0))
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

  private mayAnswerProbe({ finding, cause, observed, about }: Judgement<WireMessage>): boolean {
    const type = observed?.type ?? '';
    if (about === 'course' && this.probeAcks.has(type) && type !== `${cause?.type}_ACK`) return true;
    if (about === 'course' && type === 'ERR' && this.probeErrors.has(observed?.decoded.params.errorCode)) return true;
    // Until its ASP is up, a SUT may answer a probe with this Error.
    return (
      finding.requirement === 'error-never-answers-error' &&
      observed?.decoded.params.errorCode === ErrorCode.UnexpectedMessage &&
      this.mayBe(observed.peer, ({ up, own }) => !up && own.state === 'down')
    );
  }

  private weigh(judgement: Judgement<WireMessage>): void {
    const { finding, cause, observed, about } = judgement;
    // A fault without a cause is a timer's.
    if (this.suspected && about === 'course' && cause) this.window.accepted ??= this.suspected;
    else if (this.policy.counts(judgement) && !this.mayAnswerProbe(judgement)) {
      const { table } = this.machine.config;
      const acceptance = strayAcceptance(table, judgement);
      if (acceptance) this.keep(acceptanceFinding(table, this.catalogue, acceptance));
      else this.keep({ ...finding, stimulus: finding.stimulus ?? this.lastSent, event: observed?.index });
    }
  }

  private keep(finding: Finding): void {
    if (this.findings.length < MAX_FINDINGS) this.findings.push(finding);
  }
}
