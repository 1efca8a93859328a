// Whatever it is sent, the live reference never throws, and the oracle finds no fault with what it sends.
import { HEADER_LENGTH, summarize } from '../../../harness/codec/index.js';
import type { Catalogue } from '../../../harness/oracle/catalogue.js';
import type { Evidence } from '../../../harness/oracle/candidate.js';
import { Oracle } from '../../../harness/oracle/oracle.js';
import type { Profile } from '../../../harness/profile/profile.js';
import { createMachine, type Machine } from '../../../harness/reference/machine.js';
import type { Requirement } from '../../../harness/results/results.js';
import type { Clock } from '../../../harness/support/clock.js';
import { LiveNode } from '../../../harness/serve/live-node.js';
import { asBuffer } from '../../../harness/support/bytes.js';
import type { AssociationHandlers } from '../../../harness/transport/association.js';
import { readScript, type ScriptStep } from '../script.js';
import type { Check } from '../target.js';

/** Loaded beforehand, so that the YAML and schema libraries need not be instrumented. */
export type Setting = { profile: Profile; requirements: Requirement[] }[];

/** Periodic timers would otherwise make a long wait slow. */
const MAX_EXPIRIES = 100;

/** A clock that moves only when it is told to. */
class SteppedClock implements Clock {
  private time = 0;
  private expiries = 0;
  private readonly timers = new Set<{ due: number; callback(): void }>();

  now(): number {
    return this.time;
  }

  after(ms: number, callback: () => void): () => void {
    const timer = { due: this.time + Math.max(0, ms), callback };
    this.timers.add(timer);
    return () => void this.timers.delete(timer);
  }

  advance(ms: number, expired: () => void): void {
    const until = this.time + ms;
    while (this.expiries < MAX_EXPIRIES) {
      const [timer] = [...this.timers].sort((a, b) => a.due - b.due);
      if (!timer || timer.due > until) return void (this.time = until);
      this.expiries++;
      this.timers.delete(timer);
      this.time = timer.due;
      timer.callback();
      expired();
    }
  }
}

/** One live node and the oracle that watches it, with no transport between them. */
class Trial {
  private readonly clock = new SteppedClock();
  private readonly node: LiveNode;
  private readonly oracle: Oracle;
  /** By the script's number for it. */
  private readonly links = new Map<number, { id: number; handlers: AssociationHandlers }>();
  /** What the node has done and the oracle has yet to hear of. */
  private readonly pending: (() => void)[] = [];
  private readonly story: (() => string)[] = [];
  private lastId = 0;

  constructor(
    private readonly machine: Machine,
    catalogue: Catalogue,
    private readonly streams: number,
  ) {
    this.node = new LiveNode(machine, this.clock);
    this.oracle = new Oracle({
      machine,
      catalogue,
      report({ finding }) {
        throw new Error(`The reference broke ${finding.requirement}: ${finding.message}`);
      },
    });
  }

  run(steps: ScriptStep[]): void {
    try {
      for (const step of steps) {
        this.take(step);
        this.flush();
        this.oracle.settle(this.clock.now());
      }
    } catch (cause) {
      const heading = `${this.machine.config.profile.name}, ${this.streams} streams:`;
      throw new Error([heading, ...this.story.map((line) => `  ${line()}`)].join('\n'), { cause });
    }
  }

  private take(step: ScriptStep): void {
    if (step.kind === 'wait') return this.clock.advance(step.ms, () => this.flush());
    if (step.kind === 'open') return this.open(step.link, step.asp);
    if (step.kind === 'close') return this.close(step.link);
    if (step.kind === 'action') {
      this.tell(() => `action ${step.name} ${JSON.stringify(step.values)}`);
      this.oracle.action(step.name, step.values, this.clock.now(), {});
      return void this.node.act(step.name, step.values);
    }
    const link = this.links.get(step.link);
    const bytes = Uint8Array.from(step.bytes);
    // Few mutations would get past the header otherwise.
    if (step.kind === 'message' && bytes.length >= HEADER_LENGTH) asBuffer(bytes).writeUInt32BE(bytes.length, 4);
    if (!link) return;
    const { table } = this.machine.config;
    const packet = this.streams > 0 ? { bytes, stream: step.stream % this.streams, ppid: table.ppid } : { bytes };
    this.tell(() => `from ${link.id}, stream ${packet.stream}: ${summarize(table, bytes)}`);
    this.oracle.sent(link.id, packet, this.clock.now(), { bytes });
    link.handlers.packet(packet);
  }

  private open(link: number, asp: number): void {
    if (this.links.has(link)) return;
    const { streams, machine, clock } = this;
    const id = ++this.lastId;
    const remotePort = machine.config.topology.asps[asp]?.localPort ?? 40_000 + id;
    const end = async (): Promise<void> => void this.pending.push(() => this.close(link));
    this.tell(() => `${id} connects from port ${remotePort}`);
    this.oracle.connected(id, { streams, remotePort }, clock.now());
    void this.node.adopt({
      streams,
      localPort: machine.config.table.port,
      remoteHost: '127.0.0.1',
      remotePort,
      attach: (handlers) => void this.links.set(link, { id, handlers }),
      send: (packet) => {
        const evidence: Evidence = { bytes: packet.bytes };
        this.tell(() => `to ${id}, stream ${packet.stream}: ${summarize(machine.config.table, packet.bytes)}`);
        this.pending.push(() =>
          this.oracle.received(id, streams > 0 ? packet : { bytes: packet.bytes }, clock.now(), evidence),
        );
      },
      close: end,
      abort: end,
    });
  }

  private close(number: number): void {
    const link = this.links.get(number);
    if (!link) return;
    this.links.delete(number);
    this.tell(() => `${link.id} is closed`);
    this.oracle.closed(link.id, this.clock.now(), {});
    link.handlers.closed({ cause: 'local' });
  }

  private flush(): void {
    for (let next = this.pending.shift(); next; next = this.pending.shift()) next();
  }

  private tell(line: () => string): void {
    const at = this.clock.now();
    this.story.push(() => `${at} ms ${line()}`);
  }
}

export function prepare(setting: Setting): Check {
  const nodes = setting.map(({ profile, requirements }) => ({
    machine: createMachine(profile),
    catalogue: new Map(requirements.map((requirement) => [requirement.id, requirement])),
  }));
  return (bytes) => {
    const { profile, streams, steps } = readScript(bytes);
    const node = nodes[profile % nodes.length];
    if (node) new Trial(node.machine, node.catalogue, streams).run(steps);
  };
}
