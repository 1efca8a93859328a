// The ways that a profile gives to put traffic through a SUT, and whether they have been seen to work.
import { trafficValues } from '../../harness/reference/common/traffic.js';
import type { Config } from '../../harness/reference/step.js';
import { ActionError } from '../../harness/sut/actions.js';
import type { Sut } from '../../harness/sut/sut.js';
import { sendTraffic, standIn, trafficBetween } from '../../harness/tester/far-side.js';
import { toHex, type Context, type Peer, type Sent } from '../kit.js';

/** `to` an AS's peers, or `from` them. */
export type Direction = 'to' | 'from';

/** A way that has never worked is given up after this many tries. The written cases say what is wrong with it. */
const MAX_MISSES = 2;

const experiences = new WeakMap<Sut, Map<string, 'works' | number>>();

/** Whether traffic for an AS can be told apart by what the profile says of it. */
function isAddressable({ profile, topology }: Config, server: number): boolean {
  const { keys = [], pointCode } = topology.servers[server] ?? {};
  if (profile.protocol !== 'm3ua' && keys.length === 0) return false;
  if (profile.role === 'asp' || profile.protocol === 'm2ua') return true;
  return topology.configured && (pointCode !== undefined || topology.servers.length === 1);
}

export class Channels {
  /** The active ASP of the AS that stands in for the SS7 side. */
  far: Peer | undefined;
  private farServer: number | undefined;
  /** The misses beside a bystander, which count for this exchange only. */
  private readonly missedHere = new Map<string, number>();
  private readonly experience: Map<string, 'works' | number>;

  constructor(private readonly context: Context) {
    const { sut } = context.exchange;
    this.experience = experiences.get(sut) ?? new Map<string, 'works' | number>();
    experiences.set(sut, this.experience);
  }

  /** Brings up the far side, if the SUT relays and the case makes no use of that AS. */
  async open(): Promise<void> {
    const { config, server, peers, exchange } = this.context;
    const { memory } = exchange;
    const far = standIn(config, server.index);
    if (far === undefined || memory.relay === 'declined' || memory.failures.has('relay')) return;
    if (this.isGivenUp('to', server.index) && this.isGivenUp('from', server.index)) return;
    if (peers.all.some(({ identity }) => identity.asp?.servers.includes(far))) return;
    this.far = await peers.active({ server: far });
    this.farServer = far;
  }

  has(direction: Direction, server: number): boolean {
    const { config, exchange } = this.context;
    if (!isAddressable(config, server) || this.isGivenUp(direction, server)) return false;
    return this.far !== undefined || exchange.sut.actions.has(direction === 'to' ? 'send' : 'delivered');
  }

  /** Only then does a loss say something about the state. */
  hasWorked(direction: Direction, server: number): boolean {
    return this.experience.get(`${direction} ${server}`) === 'works';
  }

  /** @param alone one peer of the AS is up. Otherwise the state may be why it did not work. */
  learn(direction: Direction, server: number, worked: boolean, alone: boolean): void {
    const key = `${direction} ${server}`;
    if (!worked && !alone) return void this.missedHere.set(key, (this.missedHere.get(key) ?? 0) + 1);
    const misses = this.experience.get(key) ?? 0;
    if (misses === 'works') return;
    this.experience.set(key, worked ? 'works' : misses + 1);
    if (!worked && misses + 1 >= MAX_MISSES)
      this.context.exchange.sut.notes.add(
        `No test traffic ${direction} the peers of ${this.nameOf(server)} got through while states were verified, so it showed nothing about them. The SUT loses it, or the profile does not say how it is routed.`,
      );
  }

  nameOf(server: number): string {
    const { topology, scope } = this.context.config;
    const [key] = topology.servers[server]?.keys ?? [];
    return key === undefined ? 'the AS' : `${scope.name} ${key}`;
  }

  /** Gives nothing if the command fails, as it may for an AS that is not active. */
  async sendTo(server: number, sls: number): Promise<Sent | undefined> {
    const { config, exchange, profile } = this.context;
    const [from, to] = profile.role === 'asp' ? [server, undefined] : [this.farServer, server];
    const sent = trafficBetween(config, from, to, { sls });
    if (this.far) {
      sendTraffic(config, this.far, sent);
      return sent;
    }
    const values = { ...trafficValues(sent), [config.scope.key]: config.topology.servers[server]?.keys[0] };
    const told = Object.entries(values).flatMap(([name, value]) =>
      value === undefined ? [] : [[name, String(value)]],
    );
    const environment = Object.fromEntries(told) as Record<string, string>;
    const mark = exchange.record({ kind: 'action', text: ['send', ...told.map((pair) => pair.join('='))].join(' ') });
    exchange.oracle.action('send', environment, mark.at, mark);
    try {
      await exchange.sut.actions.run('send', environment);
      return sent;
    } catch (error) {
      if (!(error instanceof ActionError)) throw error;
      exchange.record({ kind: 'note', text: error.message });
      return undefined;
    }
  }

  sendFrom(peer: Peer, server: number): Sent {
    const { config, profile } = this.context;
    const [from, to] = profile.role === 'asp' ? [undefined, server] : [server, this.farServer];
    const sent = trafficBetween(config, from, to);
    const keys = peer.half?.trafficKeys ?? config.topology.servers[server]?.keys ?? [];
    sendTraffic(config, peer, sent, config.scope.write(keys.slice(0, 1)));
    return sent;
  }

  /** How often each of these has reached the SUT's user. */
  async timesDelivered(units: readonly Sent[]): Promise<number[]> {
    const deliveries = await this.context.deliveries();
    return units
      .map(({ data }) => toHex(data))
      .map((hex) => deliveries.filter(({ primitive, values }) => primitive === 'data' && values.data === hex).length);
  }

  private isGivenUp(direction: Direction, server: number): boolean {
    const key = `${direction} ${server}`;
    const misses = this.experience.get(key) ?? 0;
    return misses !== 'works' && misses + (this.missedHere.get(key) ?? 0) >= MAX_MISSES;
  }
}
