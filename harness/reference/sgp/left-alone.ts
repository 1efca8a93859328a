// A request that names some of an ASP's ASes leaves the others as they are: sections 4.3.4.3 and 4.3.4.4.
import { slice, type Key, type PeerId, type PeerState, type ServerState } from '../state.js';
import type { Step } from '../step.js';

type Goal = 'active' | 'inactive';

/** The keys of a request, and the ASP's own ASes among them. */
interface Named {
  keys: readonly Key[];
  servers: readonly ServerState[];
}

/** The ASes that each ASP's latest request of either kind would have moved, had it named them. */
const spared = slice('left-alone', (): { peer: PeerId; server: number; goal: Goal }[] => []);

export function onlyNamed(goal: Goal): string {
  return `asp-${goal}-only-named-servers`;
}

/** Notes, for a judge, the ASes that a request leaves alone. Gives them. */
export function leaveAlone(step: Step, peer: PeerState, { keys, servers: named }: Named, goal: Goal): ServerState[] {
  if (step.judging !== 'live') return [];
  const others = step.state.servers.filter(
    (server) =>
      keys.length > 0 &&
      !named.includes(server) &&
      peer.member.includes(server.id) &&
      peer.active.includes(server.id) !== (goal === 'active'),
  );
  const list = spared(step.state);
  // The Notify that shows what an earlier request did can come after the next one.
  const outdated = (entry: (typeof list)[number]): boolean =>
    entry.peer === peer.id && (entry.goal === goal || keys.length === 0 || named.some(({ id }) => id === entry.server));
  const kept = list.filter((entry) => !outdated(entry) && step.peer(entry.peer)?.up);
  list.splice(0, list.length, ...kept, ...others.map(({ id }) => ({ peer: peer.id, server: id, goal })));
  return others;
}

/** The requirement that is broken if one of these ASes turns out to have moved towards `goal` with such a request. */
export function movedUnasked(step: Step, servers: readonly ServerState[], goal: Goal): string | undefined {
  const moved = spared(step.state).some(
    (entry) => entry.goal === goal && step.peer(entry.peer)?.up && servers.some(({ id }) => id === entry.server),
  );
  return moved ? onlyNamed(goal) : undefined;
}
