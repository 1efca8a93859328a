// Verifies a SUT's state by its traffic: it flows to and from the ASPs that should have it, once, and to no other.
import type { NodeState } from '../../harness/reference/state.js';
import { alignLink } from '../../harness/tester/links.js';
import type { Mark } from '../../harness/tester/mark.js';
import { readyForTraffic } from '../common/asp-steps.js';
import type { Arrival, Context, Peer, Sent } from '../kit.js';
import { whenDue, whenLost, whenStray, type Occasion } from './blame.js';
import { Channels, type Direction } from './channels.js';
import { expectationOf, movesShown, peerIn, type Expectation } from './expectation.js';

/** A sign that the SUT is not in the state that it should be in. */
export interface Discrepancy {
  because: string;
  text: string;
  expected: string;
  observed?: Mark;
  /** Traffic did not come. */
  lost?: boolean;
}

/** One message of test traffic. */
interface Probe {
  sent: Sent;
  direction: Direction;
  expectation: Expectation;
  /** The peer that sent it, if it is from one. */
  sender?: Peer;
  /** The peers that have not been active in its AS at any time since it was sent. */
  barred: Peer[];
  arrivals: { peer: Peer; message: Arrival }[];
  delivered: number;
}

/** A copy that comes later than this many probes is missed. */
const PROBES_KEPT = 16;
const POLL_MS = 50;
/** Spread so that any likely way of sharing load takes both of two ASPs. */
const SLS_SPREAD = [0, 5, 10, 15];

const names = (peers: readonly Peer[]): string => peers.map(({ identity }) => identity.name).join(' and ');
const idsOf = (peers: readonly Peer[]): string => peers.map(({ id }) => id).join();

export class Witness {
  readonly channels: Channels;
  /** The states that the oracle held when the last probe had been sent. */
  states: readonly NodeState[] = [];
  /** Traffic was due at the last call, and all of it came. */
  flowed = false;
  private probes: Probe[] = [];
  /** By AS: the active peers for which its traffic has been made ready. */
  private readonly ready = new Map<number, string>();
  /** By peer: until when traffic from its time as an active one may still come. */
  private readonly lastActive = new Map<Peer, number>();
  /** The requirements that traffic for a barred peer has put to the test. */
  private readonly tested = new Map<string, number>();

  constructor(private readonly context: Context) {
    this.channels = new Channels(context);
  }

  /** Whether traffic would show an ASP of this AS to be active. */
  sees(server: number, states: readonly NodeState[]): boolean {
    return this.channels.has('to', server) && !expectationOf(this.context.config, states, [], server).queuesTag;
  }

  /** Something may have taken an M2UA link out of service. */
  doubtLinks(): void {
    this.ready.clear();
  }

  /**
   * Holds the SUT to what `states` agree on.
   * @param careful waits out a silence for traffic that must not come. Otherwise that shows at the next call.
   */
  async verify(occasion: Occasion, states: readonly NodeState[], careful: boolean): Promise<Discrepancy | undefined> {
    const { exchange, peers } = this.context;
    const moves = movesShown(peers.all);
    const expectations = this.follow(states);
    this.states = states;
    this.flowed = false;

    const fresh = await exchange.setup(() => this.probe(expectations, careful));
    // The SUT is free to move an ASP by itself, or to end an association.
    if (movesShown(peers.all) !== moves) return void (this.probes = []);
    const found = this.surplus(occasion, states, expectations) ?? this.shortfall(occasion, fresh);
    if (found) return found;
    for (const { expectation, barred, direction } of fresh) {
      if (direction === 'from') continue;
      const { server } = expectation;
      for (const peer of barred.filter(({ identity }) => identity.asp?.servers.includes(server)))
        this.tested.set(whenStray(this.context.config, occasion, states, peer, server), server);
    }
    return undefined;
  }

  /** Takes note of each change of state, verified or not: a peer that goes active may be sent what was queued. */
  follow(states: readonly NodeState[]): Expectation[] {
    const { exchange, profile } = this.context;
    const expectations = this.expectations(states);
    // An M2UA link may go out of service when its ASP does.
    for (const { server, active } of expectations)
      if (profile.protocol === 'm2ua' && this.ready.get(server) !== idsOf(active)) this.ready.delete(server);
    for (const probe of this.probes) {
      const now = expectations.find(({ server }) => server === probe.expectation.server);
      probe.barred = probe.barred.filter((peer) => now?.barred.includes(peer));
    }
    for (const peer of this.peers)
      if (!expectations.every(({ barred }) => barred.includes(peer)))
        this.lastActive.set(peer, exchange.clock.now() + profile.patience.reply);
    return expectations;
  }

  /** Credits what the barred peers were not sent, once a silence has passed since. */
  credit(): void {
    for (const [because, server] of this.tested)
      if (this.channels.hasWorked('to', server)) this.context.exchange.hold(because);
  }

  private get peers(): Peer[] {
    return this.context.peers.all.filter(({ closure }) => !closure);
  }

  /** One for each AS that has had an association in the case. */
  private expectations(states: readonly NodeState[]): Expectation[] {
    const { config, peers } = this.context;
    const near = peers.all.filter((peer) => peer !== this.channels.far);
    const servers = new Set(near.flatMap(({ identity }) => identity.asp?.servers ?? []));
    return [...servers].map((server) => expectationOf(config, states, this.peers, server));
  }

  private async probe(expectations: readonly Expectation[], careful: boolean): Promise<Probe[]> {
    const { context, channels } = this;
    const fresh: Probe[] = [];
    for (const expectation of expectations) fresh.push(...(await this.send(expectation)));
    this.probes = [...this.probes.slice(-PROBES_KEPT), ...fresh];
    await this.awaitDue(fresh);
    if (careful) await context.quiet();
    else if (fresh.some(({ direction }) => direction === 'to')) {
      // What was sent to the wrong peer is ahead of the answer to a Heartbeat, or shows at the next call.
      if (!fresh.some(({ arrivals }) => arrivals.length > 0)) await channels.far?.beat();
      const barred = this.peers.filter(
        (peer) => peer !== channels.far && fresh.some((each) => each.barred.includes(peer)),
      );
      for (const peer of channels.far ? [] : barred) await peer.beat();
    }
    if (careful) await this.readDeliveries();
    this.collect();
    return fresh;
  }

  private async send(expectation: Expectation): Promise<Probe[]> {
    const { channels } = this;
    const { oracle } = this.context.exchange;
    const { server, barred, active, shared, due } = expectation;
    const probes: Probe[] = [];
    const add = (sent: Sent | undefined, direction: Direction, sender?: Peer): void => {
      if (!oracle.lost) this.states = oracle.states;
      if (sent) probes.push({ sent, direction, expectation, sender, barred, arrivals: [], delivered: 0 });
    };
    const [to, from] = [channels.has('to', server) && !expectation.queuesTag, channels.has('from', server)];
    if (!(to || from) || !(await this.makeReady(expectation))) return [];
    const members = this.peers.filter(({ identity }) => identity.asp?.servers.includes(server));
    const spread = shared && due && members.length > 1 ? SLS_SPREAD : [0];
    for (const sls of to ? spread : []) add(await channels.sendTo(server, sls), 'to');
    for (const peer of from ? active : []) add(channels.sendFrom(peer, server), 'from', peer);
    return probes;
  }

  /** Takes away any ground for holding traffic back: a link out of service, or a destination not known to be available. */
  private async makeReady({ server, active }: Expectation): Promise<boolean> {
    const { context } = this;
    const { exchange, profile, config } = context;
    const [peer] = active;
    const [key] = config.topology.servers[server]?.keys ?? [];
    const signature = idsOf(active);
    if (peer && this.ready.get(server) !== signature) {
      if (profile.role === 'asp')
        await readyForTraffic(
          { ...context, server: { ...context.server, keys: key === undefined ? [] : [key] } },
          peer,
        );
      else if (profile.protocol === 'm2ua' && profile.features.liveLink !== false && key !== undefined)
        if (!(await alignLink(exchange, peer, key))) return false;
    }
    this.ready.set(server, signature);
    return true;
  }

  private hasCome({ direction, expectation: { due, active }, arrivals, delivered }: Probe): boolean {
    if (direction === 'from') return arrivals.length + delivered > 0;
    if (due === 'each') return active.every((peer) => arrivals.some((each) => each.peer === peer));
    return due === undefined || arrivals.length > 0;
  }

  private async awaitDue(fresh: readonly Probe[]): Promise<void> {
    const { exchange, profile, peers } = this.context;
    const deadline = exchange.clock.now() + profile.patience.reply;
    const moves = movesShown(peers.all);
    const isOnWire = ({ direction }: Probe): boolean => direction === 'to' || this.channels.far !== undefined;
    const over = (probes: readonly Probe[]): true | undefined => {
      this.collect();
      return probes.every((probe) => this.hasCome(probe)) || movesShown(peers.all) !== moves || undefined;
    };
    const onWire = fresh.filter(isOnWire);
    await exchange.until(() => over(onWire), profile.patience.reply);
    const toUser = fresh.filter((probe) => !isOnWire(probe));
    for (const { sender } of toUser) await sender?.beat();
    // The last look starts after the deadline, so that a slow command cannot use up the SUT's time.
    for (let late = false; !late && !over(toUser);) {
      late = exchange.clock.now() >= deadline;
      await this.readDeliveries();
      if (!over(toUser)) await exchange.until(() => undefined, POLL_MS);
    }
  }

  private async readDeliveries(): Promise<void> {
    const probes = this.probes.filter(({ direction }) => direction === 'from');
    if (this.channels.far || probes.length === 0) return;
    const counts = await this.channels.timesDelivered(probes.map(({ sent }) => sent));
    probes.forEach((probe, index) => (probe.delivered = counts[index] ?? 0));
  }

  /** Moves the test traffic from the inboxes to its probes. */
  private collect(): void {
    const { trafficType, peers } = this.context;
    for (const peer of peers.all) {
      if (!peer.inbox.some(({ type }) => type === trafficType)) continue;
      peer.inbox = peer.inbox.filter((message) => {
        const probe = message.type === trafficType && this.probes.findLast(({ sent }) => sent.match(message));
        return !(probe && probe.arrivals.push({ peer, message }));
      });
    }
  }

  /** Traffic that came to the wrong peer, or twice. */
  private surplus(
    occasion: Occasion,
    states: readonly NodeState[],
    expectations: readonly Expectation[],
  ): Discrepancy | undefined {
    const { config, profile } = this.context;
    const stray = (peer: Peer, server: number, { mark }: Arrival): Discrepancy => ({
      because: whenStray(config, occasion, states, peer, server),
      text:
        profile.role === 'asp'
          ? `the ASP sent traffic for ${this.channels.nameOf(server)}, for which it is not active`
          : `traffic for ${this.channels.nameOf(server)} went to ${peer.identity.name}, which is not active there`,
      expected: 'No such message',
      observed: mark,
    });
    for (const { direction, expectation, sender, barred, arrivals, delivered } of this.probes) {
      const { server, once } = expectation;
      const wrong = direction === 'to' && arrivals.find(({ peer }) => barred.includes(peer));
      if (wrong) return stray(wrong.peer, server, wrong.message);
      const again = arrivals.find(({ peer }, index) =>
        arrivals
          .slice(0, index)
          .some((other) => other.peer === peer || (once && direction === 'to' && expectation.due)),
      );
      if (!again && delivered < 2) continue;
      return {
        because: sender ? 'data-reaches-user' : whenDue(config, server),
        text: `traffic ${sender ? `from ${sender.identity.name}` : `for ${this.channels.nameOf(server)}`} was passed on twice`,
        expected: 'Each message once',
        observed: again?.message.mark,
      };
    }
    return this.ownTraffic(states, expectations, stray);
  }

  /** Traffic that the SUT had from elsewhere, at a peer that cannot have been active when it was sent. */
  private ownTraffic(
    states: readonly NodeState[],
    expectations: readonly Expectation[],
    stray: (peer: Peer, server: number, message: Arrival) => Discrepancy,
  ): Discrepancy | undefined {
    const { trafficType, profile } = this.context;
    for (const peer of this.peers) {
      const traffic = peer.inbox.filter(({ type }) => type === trafficType);
      const [server] = peer.identity.asp?.servers ?? [];
      peer.inbox = peer.inbox.filter(({ type }) => type !== trafficType);
      if (server === undefined || peer === this.channels.far || traffic.length === 0) continue;
      if (!expectations.every(({ barred }) => barred.includes(peer))) continue;
      const crossings = states
        .map((state) => peerIn(state, peer.id))
        .map((each) => (profile.role === 'asp' ? each?.own.crossing : each?.crossing)?.until ?? -Infinity);
      const message = traffic.find(
        ({ mark }) => mark.at > Math.max(this.lastActive.get(peer) ?? -Infinity, ...crossings),
      );
      if (message) return stray(peer, server, message);
    }

    return undefined;
  }

  /** Traffic that did not come, by a way that has been seen to work. */
  private shortfall(occasion: Occasion, fresh: readonly Probe[]): Discrepancy | undefined {
    const { config, exchange, profile } = this.context;
    const due = fresh.filter(({ direction, expectation }) => direction === 'from' || expectation.due);
    const worked = due.filter(({ direction, expectation }) => this.channels.hasWorked(direction, expectation.server));
    for (const probe of due) {
      const { server } = probe.expectation;
      const up = this.peers.filter(({ state, identity }) => state !== 'down' && identity.asp?.servers.includes(server));
      this.channels.learn(probe.direction, server, this.hasCome(probe), up.length <= 1);
    }
    const ruleOf = ({ sender, expectation }: Probe): string =>
      sender ? 'data-reaches-user' : whenDue(config, expectation.server);
    this.flowed = due.length > 0 && due.every((probe) => this.hasCome(probe));
    const lost = worked.find((probe) => !this.hasCome(probe));
    if (!lost) {
      for (const probe of due) if (this.hasCome(probe)) exchange.hold(ruleOf(probe), probe.arrivals[0]?.message.mark);
      return undefined;
    }
    const { sender, expectation, arrivals } = lost;
    const { server, active } = expectation;
    const left = active.filter((peer) => !arrivals.some((each) => each.peer === peer));
    const wait = `within ${exchange.waitText(profile.patience.reply)}`;
    return {
      because: whenLost(config, occasion, server, ruleOf(lost)),
      text: sender
        ? `traffic from ${sender.identity.name} for ${this.channels.nameOf(server)} was not passed on ${wait}`
        : `traffic for ${this.channels.nameOf(server)} did not reach ${names(left) || 'an active ASP'} ${wait}`,
      expected: 'The traffic, once and unchanged',
      lost: true,
    };
  }
}

/** Records a discrepancy as a finding of the case. */
export function report({ exchange }: Context, { what }: Occasion, found: Discrepancy, cause: Mark | undefined): void {
  const { because, text, expected, observed } = found;
  if (observed) exchange.classify(observed, false);
  exchange.blame(because, `After ${what}, ${text}`, { observed, cause, expected });
}
