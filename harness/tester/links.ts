// M2UA links as part of a case's starting state.
import type { Decoded } from '../codec/index.js';
import { header, interfaceOf } from '../reference/m2ua/maup.js';
import type { Key } from '../reference/state.js';
import { Inconclusive } from './endings.js';
import type { Exchange } from './exchange.js';
import type { Peer } from './peer.js';

const ALIGNMENT = 'alignment';
const RETRY_EVERY = 16;

/** Recognises the messages about one link. */
export function about(key: Key): (message: Decoded) => boolean {
  return ({ params }) => interfaceOf(params) === key;
}

/** Drops what a gateway has said so far of whether its links are in service. */
export function forgetService(peer: Peer): void {
  peer.inbox = peer.inbox.filter(({ type }) => type !== 'ESTABLISH_CFM' && type !== 'RELEASE_IND');
}

/** Notes whether a link aligned, so that a run only now and then waits in full for one that does not. */
export function rememberAlignment({ memory }: Exchange, aligned: boolean): void {
  if (aligned) memory.failures.delete(ALIGNMENT);
  else
    memory.failures.set(ALIGNMENT, { count: (memory.failures.get(ALIGNMENT)?.count ?? 0) + 1, reason: 'unanswered' });
}

/** Has a gateway bring a link into service. Gives whether it did. */
export function alignLink(exchange: Exchange, peer: Peer, key: Key): Promise<boolean> {
  const { features, patience } = exchange.profile;
  if (features.liveLink === false) return Promise.resolve(false);
  return exchange.setup(async () => {
    const misses = exchange.memory.failures.get(ALIGNMENT)?.count ?? 0;
    const within = misses % RETRY_EVERY === 0 ? patience.alignment : patience.silence;
    let aligned = false;
    // The first Release Indication may be an old one, or alignment may need a second try.
    for (let tries = 0, answered = true; tries < 2 && answered && !aligned; tries++) {
      forgetService(peer);
      peer.send('ESTABLISH_REQ', header(key));
      const answer = await peer.maybe(['ESTABLISH_CFM', 'RELEASE_IND'], about(key), within);
      answered = answer !== undefined;
      aligned = answer?.type === 'ESTABLISH_CFM';
    }
    rememberAlignment(exchange, aligned);
    return aligned;
  });
}

/** An M2UA gateway gets no MSU from a link until an active ASP has had it established. */
export async function readyLink(exchange: Exchange, peers: readonly Peer[], server: number): Promise<void> {
  const { protocol, role, features } = exchange.profile;
  const { keys: [key] = [], minActive } = exchange.sut.machine.config.topology.servers[server] ?? {};
  if (protocol !== 'm2ua' || role !== 'sgp' || features.liveLink === false || key === undefined || minActive !== 1)
    return;
  const asp = peers.findLast(
    ({ state, closure, identity }) => state === 'active' && !closure && identity.keys.includes(key),
  );
  if (asp && !(await alignLink(exchange, asp, key)))
    throw new Inconclusive(`Setting up: the gateway sent no Establish Confirm for link ${key} (see link/establish)`);
}
