// Losing an association, and making the next one.
import type { Context, Needs, Peer } from '../kit.js';

export const ENDINGS = { shutdown: 'is shut down', abort: 'is aborted', restart: 'restarts' } as const;
export type Ending = keyof typeof ENDINGS;
export const EACH_ENDING = Object.keys(ENDINGS) as Ending[];

/** Only an association that sigspec makes, from a port that it can use again, can restart. */
export function needsFor(ending: Ending): Needs {
  if (ending !== 'restart') return {};
  return {
    streams: true,
    unless({ index }, { topology, profile }) {
      if (profile.transport.listen) return 'Needs transport.listen: false, to come back from the same port';
      const known = topology.asps.find(({ servers }) => servers.includes(index))?.localPort !== undefined;
      return known || profile.role === 'asp'
        ? undefined
        : 'Needs applicationServers[].asps[].localPort, to come back from the same port';
    },
  };
}

/** Ends a peer's association at a moment when a gateway has nothing more to send on it. */
export async function lose({ skip, profile }: Context, peer: Peer, ending: Ending): Promise<void> {
  if (ending === 'restart' && !peer.association.vanish)
    skip('This SCTP stack cannot restart an association: use transport.stack userland, or transport.kind sctp-udp');
  if (profile.role !== 'asp') await peer.alive();
  await (ending === 'shutdown' ? peer.close() : ending === 'abort' ? peer.abort() : peer.vanish());
}

/** The next association of a peer that has lost one. Nothing but a Heartbeat has been sent on it. */
export async function comeBack(context: Context, old: Peer, ending: Ending): Promise<Peer> {
  const { peers, exchange, profile } = context;
  const same = { asp: old.identity.asp, localPort: ending === 'restart' ? old.association.localPort : undefined };
  if (ending === 'restart') {
    const restarted = await peers.down(same);
    await exchange.setup(async () => {
      // A SUT may learn of the restart only when it next reads.
      if (profile.role !== 'asp') restarted.send('BEAT');
      await exchange.until(() => restarted.closure, profile.patience.silence);
    });
    restarted.inbox = restarted.inbox.filter(({ type }) => type !== 'ERR' && type !== 'BEAT_ACK');
    if (!restarted.closure) return restarted;
    context.note('The SUT closed the restarted association, as it may');
  }
  // A gateway may read a new association before the end of the old one.
  if (profile.role !== 'asp') await context.quiet();
  const { starts } = exchange.sut;
  const next = await peers.down(same);
  if (exchange.sut.starts !== starts)
    context.skip(
      'The SUT made no new association until sigspec had started it again, so it had no state to carry over',
    );
  return next;
}
