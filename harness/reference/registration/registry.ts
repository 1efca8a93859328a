// The keys that a gateway has, and the ASPs that have registered for them.
import type { KeySettings, Profile } from '../../profile/profile.js';
import { deactivate, notifyState, resolveUnknown, serverWith, updateServer } from '../sgp/application-server.js';
import { slice, type Key, type PeerId, type PeerState, type ServerState } from '../state.js';
import type { Config, Step } from '../step.js';
import { addressOf, patternOf, writeKey, type Pattern } from './keys.js';

/** How many keys the reference creates, unless its profile says otherwise. */
export const DEFAULT_CAPACITY = 64;
/** A judge follows this many keys, and gives up past that. */
const MAX_FOLLOWED = 128;

export interface Entry {
  /** Its Routing Context or Interface Identifier; absent for a provisioned AS that has none. */
  context: Key | undefined;
  server: number;
  pattern: Pattern;
  /** The ASPs that have it by registration. */
  holders: PeerId[];
  /** The profile has its AS. */
  provisioned?: boolean;
  /** The requirement by which an ASP last lost it. */
  ended?: string;
}

/** The keys that registration has touched. A judge keeps those that nobody holds any more, since the SUT may. */
export const registered = slice('registered-keys', (): Entry[] => []);

interface Provisioning {
  entries: Entry[];
  listed: { settings: KeySettings; pattern: Pattern }[];
}

const provisionings = new WeakMap<Config, Provisioning>();

function provisioningOf(config: Config): Provisioning {
  const known = provisionings.get(config);
  if (known) return known;
  const { profile, topology } = config;
  const pattern = (key: Parameters<typeof writeKey>[1]): Pattern => patternOf(profile.protocol, writeKey(profile, key));
  const listed = profile.registration.keys.map((settings) => ({ settings, pattern: pattern(settings) }));
  const entries = topology.servers.flatMap((server, index): Entry[] => {
    const common = { server: index, holders: [], provisioned: true };
    if (profile.protocol !== 'm2ua')
      return server.pointCode === undefined ? [] : [{ ...common, context: server.keys[0], pattern: pattern(server) }];
    return listed
      .filter(({ settings }) => server.keys.includes(settings.interfaceId ?? NaN))
      .map((link) => ({ ...common, context: link.settings.interfaceId, pattern: link.pattern }));
  });
  provisionings.set(config, { entries, listed });
  return { entries, listed };
}

/** What the profile says of a key. */
export function listedAs(step: Step, { text }: Pattern): KeySettings['is'] | undefined {
  return provisioningOf(step.config).listed.find(({ pattern }) => pattern.text === text)?.settings.is;
}

/** The keys that the node is sure to have. */
export function existing(step: Step): Entry[] {
  const touched = registered(step.state).filter(({ holders, provisioned }) => provisioned || holders.length > 0);
  const untouched = provisioningOf(step.config).entries.filter(
    ({ pattern }) => !touched.some((entry) => entry.pattern.text === pattern.text),
  );
  return [...touched, ...untouched];
}

export function capacityOf({ registration }: Profile): number {
  return registration.capacity ?? DEFAULT_CAPACITY;
}

function forget(step: Step, gone: Entry): void {
  const entries = registered(step.state);
  entries.splice(entries.indexOf(gone), 1);
  step.stopTimer('recovery', gone.server);
  step.state.servers = step.state.servers.filter(({ id }) => id !== gone.server);
}

function create(step: Step, context: Key, pattern: Pattern): Entry {
  const entries = registered(step.state);
  const vacant = entries.filter(({ holders, provisioned }) => holders.length === 0 && !provisioned);
  for (const [index, entry] of vacant.entries()) {
    const oldest = index === 0 && entries.length >= MAX_FOLLOWED;
    if (oldest || entry.context === context || entry.pattern.text === pattern.text) forget(step, entry);
  }
  if (step.judging && entries.length >= MAX_FOLLOWED) step.unspecified();
  let id = step.config.topology.servers.length;
  while (step.server(id)) id++;
  const config = Object.freeze({ keys: [context], minActive: 1, ...addressOf(pattern) });
  // The SUT may have kept this AS from an earlier exchange.
  step.state.servers.push({ id, config, state: 'unknown', queue: [], newcomers: [], tagged: [] });
  const entry = { context, server: id, pattern, holders: [] };
  entries.push(entry);
  return entry;
}

/** Gives a registered key another meaning. */
export function redefine(step: Step, entry: Entry, pattern: Pattern): void {
  const server = step.server(entry.server);
  entry.pattern = pattern;
  if (server) server.config = Object.freeze({ ...server.config, ...addressOf(pattern) });
}

/** Adds an ASP to the AS of a key, creating that AS if there is none. */
export function enrol(step: Step, peer: PeerState, context: Key, pattern: Pattern, mode: number | undefined): void {
  const entries = registered(step.state);
  const found = existing(step).find((entry) => entry.context === context);
  const kept = entries.some((entry) => entry.context === context);
  // The context is another key's, or that of an AS whose key the profile does not give.
  if (found ? found.pattern.text !== pattern.text : !kept && serverWith(step, context)) return step.unspecified();
  if (found?.holders.includes(peer.id) || peer.member.includes(found?.server ?? NaN)) return;
  const entry = !found ? create(step, context, pattern) : entries.includes(found) ? found : { ...found, holders: [] };
  if (!entries.includes(entry)) entries.push(entry);
  const mixed = entry.holders.some((id) => step.peer(id)?.stranger !== peer.stranger);
  entry.holders.push(peer.id);
  const server = step.server(entry.server);
  if (!server) return;
  if (!found) server.config = Object.freeze({ ...server.config, mode });
  server.mode ??= mode;
  // The states of a stranger are not followed, and so those of an AS with one cannot be.
  if (mixed || (peer.stranger && entry.provisioned)) step.unspecified();
  if (peer.stranger) return;
  peer.member.push(server.id);
  resolveUnknown(step, server);
  // The Notify may have come before the response that gave its context a meaning, so only a case can ask for it.
  if (!updateServer(step, server, { need: 'optional' }))
    notifyState(step, peer, server, 'registered-as-notified', { need: 'optional' });
}

function vacate(step: Step, entry: Entry, server: ServerState): void {
  if (!step.judging) return forget(step, entry);
  step.stopTimer('recovery', server.id);
  const config = Object.freeze({ keys: server.config.keys, minActive: 1 });
  Object.assign(server, { config, state: 'down', mode: undefined, queue: [], newcomers: [], tagged: [] });
}

/** Takes an ASP out of an AS that it registered for. The key goes with its last ASP. */
export function withdraw(step: Step, peer: PeerState, entry: Entry, because: string): void {
  const server = step.server(entry.server);
  entry.holders = entry.holders.filter((id) => id !== peer.id);
  entry.ended = because;
  if (!server) return;
  const stillHolds = registered(step.state).some(
    (other) => other.server === server.id && other.holders.includes(peer.id),
  );
  if (!peer.stranger && !stillHolds) {
    peer.member = peer.member.filter((id) => id !== server.id);
    deactivate(step, peer, server);
    updateServer(step, server);
  }
  if (entry.holders.length === 0 && !entry.provisioned) vacate(step, entry, server);
}

/** The ASes whose registered keys may select traffic, each with its key. */
export function registeredServers(step: Step): { server: ServerState; pattern: Pattern }[] {
  return registered(step.state).flatMap(({ server: id, pattern, holders, provisioned }) => {
    const server = step.server(id);
    return server && holders.length > 0 && !provisioned ? [{ server, pattern }] : [];
  });
}
