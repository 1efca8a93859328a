// An M2UA AS has several Interface Identifiers, and a gateway may report on each in a message of its own.
import type { Key, PeerState } from '../state.js';
import type { SendOptions, Step } from '../step.js';

/** For a message about an AS, of which one is enough: if it names some of these links, it may come again for the others. */
export function linkByLink(step: Step, { id }: PeerState, links: readonly Key[], because: string): SendOptions {
  if (step.protocol !== 'm2ua' || !step.judging || links.length < 2) return {};
  return {
    then(next, { type, params }) {
      const peer = next.peer(id);
      const items = links.filter((key) => next.scope.names(params, key) === false);
      if (peer && items.length > 0) next.send(peer, type, params, because, { need: 'tolerated', items });
    },
  };
}
