import type { MessageType, Params, ProtocolName } from '../codec/index.js';
import type { ActionName, Profile } from '../profile/profile.js';
import { trafficForms, type Traffic } from '../reference/common/traffic.js';
import type { Key, ServerConfig } from '../reference/state.js';
import type { Config } from '../reference/step.js';
import { expiryWindow } from '../reference/tolerance.js';
import { formatDuration } from '../support/text.js';
import { Decided, Inconclusive, Skipped } from '../tester/endings.js';
import type { Exchange, Mark } from '../tester/exchange.js';
import { farSide, sendTraffic, trafficBetween, type FarSide, type Sent } from '../tester/far-side.js';
import type { Arrival, Peer, SendOptions } from '../tester/peer.js';
import type { Peers } from '../tester/peers.js';

/** One line that the `delivered` action printed: a primitive, then `key=value` words. */
export interface Delivery {
  primitive: string;
  values: Record<string, string>;
}

/** What a test purpose works with. Every member can be taken out of it on its own. */
export interface Context {
  profile: Profile;
  protocol: ProtocolName;
  config: Config;
  /** The AS that the case was given. */
  server: ServerConfig & { index: number };
  peers: Peers;
  exchange: Exchange;
  /** DATA or CLDT. */
  trafficType: MessageType;
  /** A key that no AS of the profile has, and the parameter that names it. */
  unknownKey: { key: Key; params: Params };
  /** The source of traffic towards the case's AS; towards an ASP, its user. Needs `traffic` or `relay`. */
  farSide(): Promise<FarSide>;
  /** Sends traffic from a peer towards the SUT's other side, or to AS `to`. */
  sendTraffic(
    peer: Peer,
    traffic?: Partial<Traffic> & { to?: number; extra?: number },
    params?: Params,
    options?: SendOptions,
  ): Sent;
  act(name: ActionName, values?: Record<string, string | number | undefined>): Promise<string>;
  /** Waits for the SUT to tell its user something; if it does not, the case ends with a finding. */
  expectDelivery(primitive: string, values?: Record<string, string | number>, because?: string): Promise<Delivery>;
  /** Everything that the SUT has told its user during this case. */
  deliveries(): Promise<Delivery[]>;
  /** Runs after the case, however it ends, to leave the SUT as it was found. */
  afterwards(undo: () => Promise<unknown>): void;
  wait(ms: number): Promise<void>;
  /** Waits for as long as the profile says that a silence must last. */
  quiet(): Promise<void>;
  /** Records a finding unless the condition holds. The case goes on. */
  check(
    holds: boolean | undefined,
    text: string,
    evidence?: { because?: string; observed?: Arrival; cause?: Mark; expected?: string },
  ): void;
  /** Checks that a message came one timer's length after `since`, within the tolerance. */
  checkTimer(timer: string, duration: number, since: { at: number }, message: Arrival, because?: string): void;
  /** How long after its start a timer may still run out. */
  latest(duration: number): number;
  /** Adds a remark to the trace. */
  note(text: string): void;
  inconclusive(reason: string): never;
  skip(reason: string): never;
}

const POLL_MS = 50;

function parseDeliveries(output: string): Delivery[] {
  return output.split(/\r?\n/).flatMap((line) => {
    const [primitive, ...words] = line.trim().split(/\s+/);
    const pairs = words.map((word) => [
      word.slice(0, word.indexOf('=')),
      word.slice(word.indexOf('=') + 1).toLowerCase(),
    ]);
    return primitive ? [{ primitive, values: Object.fromEntries(pairs) as Record<string, string> }] : [];
  });
}

export function createContext(
  exchange: Exchange,
  peers: Peers,
  index: number,
  undos: (() => Promise<unknown>)[],
): Context {
  const { config } = exchange.sut.machine;
  const { topology, scope } = config;
  const { profile } = exchange;
  const server = topology.servers[index];
  if (!server) throw new RangeError(`The profile has no AS number ${index + 1}`);
  let key = 999;
  while (topology.servers.some(({ keys }) => keys.includes(key))) key += 1000;
  const delivered: Delivery[] = [];
  const deliveries = async (): Promise<Delivery[]> => {
    delivered.push(...parseDeliveries(await exchange.setup(() => exchange.act('delivered'))));
    return delivered;
  };
  const check: Context['check'] = (holds, text, { because, observed, cause, expected } = {}) => {
    if (holds) exchange.hold(because, observed?.mark ?? cause);
    else exchange.blame(because, text, { observed: observed?.mark, cause, expected });
  };

  return {
    profile,
    protocol: profile.protocol,
    config,
    server: { ...server, index },
    peers,
    exchange,
    trafficType: trafficForms[profile.protocol].type,
    unknownKey: {
      key,
      params: { ...(profile.protocol === 'm2ua' && { interfaceText: undefined }), ...scope.write([key]) },
    },
    farSide: () => farSide(exchange, peers, index),
    sendTraffic(peer, { to, ...given } = {}, params, options) {
      const traffic =
        profile.role === 'asp'
          ? trafficBetween(config, undefined, index, given)
          : trafficBetween(
              config,
              peer.identity.asp?.servers.includes(index) ? index : peer.identity.asp?.servers[0],
              to,
              given,
            );
      sendTraffic(config, peer, traffic, params, options);
      return traffic;
    },
    act: (name, values) => exchange.act(name, values),
    deliveries,
    async expectDelivery(primitive, values = {}, because) {
      const deadline = exchange.clock.now() + profile.patience.reply;
      const wanted = (delivery: Delivery): boolean =>
        delivery.primitive === primitive &&
        Object.entries(values).every(([name, value]) => delivery.values[name] === String(value));
      for (;;) {
        // The last look starts after the deadline, so that a slow command cannot use up the SUT's time.
        const late = exchange.clock.now() >= deadline;
        const found = (await deliveries()).find(wanted);
        if (found) exchange.hold(because);
        if (found) return found;
        if (late) break;
        await exchange.until(() => undefined, POLL_MS);
      }
      const expected = [primitive, ...Object.entries(values).map(([name, value]) => `${name}=${value}`)].join(' ');
      if (exchange.inSetup) throw new Inconclusive(`Setting up: the SUT did not report "${expected}"`);
      if (!exchange.derailed)
        exchange.blame(
          because,
          `The SUT did not pass "${primitive}" on to its user within ${exchange.waitText(profile.patience.reply)}`,
          { expected },
        );
      throw new Decided();
    },
    afterwards: (undo) => void undos.push(undo),
    wait: (ms) => exchange.wait(ms),
    quiet: () => exchange.wait(profile.patience.silence),
    check,
    checkTimer(timer, duration, since, message, because) {
      const { earliest, latest } = expiryWindow(duration, profile.patience);
      const took = message.at - since.at;
      const expected = `After ${formatDuration(earliest)} to ${formatDuration(latest)}`;
      check(
        took >= earliest && took <= latest,
        `${timer} is ${formatDuration(duration)} and ran out after ${formatDuration(took)}`,
        { because, observed: message, expected },
      );
    },
    latest: (duration) => expiryWindow(duration, profile.patience).latest,
    note: (text) => void exchange.record({ kind: 'note', text }),
    inconclusive(reason) {
      throw new Inconclusive(reason);
    },
    skip(reason) {
      throw new Skipped(reason);
    },
  };
}
