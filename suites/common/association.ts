// Loss and restart of an association: sections 4.3.1 and 4.3.3.
import { purpose, Status, type Context, type Peer, type Purpose } from '../kit.js';

const ENDINGS = { shutdown: 'is shut down', abort: 'is aborted', restart: 'restarts' } as const;
type Ending = keyof typeof ENDINGS;

/** Ends a peer's association at a moment when the SUT has nothing more to send on it. */
async function end({ skip }: Context, peer: Peer, ending: Ending): Promise<void> {
  if (ending === 'restart' && !peer.association.vanish) {
    skip('This SCTP stack cannot restart an association: use transport.stack userland, or transport.kind sctp-udp');
  }
  await peer.alive();
  await (ending === 'shutdown' ? peer.close() : ending === 'abort' ? peer.abort() : peer.vanish());
}

function needsFor(ending: Ending): Purpose['needs'] {
  if (ending !== 'restart') return {};
  return {
    streams: true,
    unless: ({ index }, { topology, profile }) =>
      !profile.transport.listen && topology.asps.find(({ servers }) => servers.includes(index))?.localPort !== undefined
        ? undefined
        : 'Needs applicationServers[].asps[].localPort, to come back from the same port',
  };
}

export const association: Purpose[] = (Object.keys(ENDINGS) as Ending[]).flatMap((ending) => [
  ...(['down', 'inactive', 'active'] as const).map((state) =>
    purpose({
      id: `association/${ending}-while-${state}`,
      summary: `When the association of an ASP that is ${state} ${ENDINGS[ending]}, the ASP is down, and comes up again with no Error.`,
      covers: ['lost-association-takes-asp-down', 'termination-by-shutdown-alone'],
      symptoms: state === 'active' ? ['asp-up-acknowledged', 'error-answers-an-error-event'] : [],
      needs: needsFor(ending),
      async run(context) {
        const old = await context.peers[state]();
        await end(context, old, ending);
        // A SUT may read a new association before the end of the old one.
        if (ending !== 'restart') await context.quiet();
        const asp = await context.peers.down({ asp: old.identity.asp });
        asp.send('ASPUP');
        await asp.expect('ASPUP_ACK', {}, { because: 'asp-up-acknowledged' });
        await asp.alive();
        const observed = asp.take('ERR');
        context.check(!observed, 'The ASP was still taken to be active', { observed });
      },
    }),
  ),
  purpose({
    id: `association/${ending}-makes-as-pending`,
    summary: `When the association of the active ASP ${ENDINGS[ending]}, a standby ASP is told that the AS is pending, and can take over.`,
    covers: ['lost-association-takes-asp-down', 'as-pending-notified'],
    symptoms: ending === 'restart' ? ['as-pending-notified'] : [],
    needs: { ...needsFor(ending), asps: 2 },
    async run(context) {
      const active = await context.peers.active();
      const standby = await context.peers.inactive();
      await end(context, active, ending);
      if (ending === 'restart') await context.peers.down({ asp: active.identity.asp });
      await standby.expect('NTFY', { status: Status.AsPending });
      standby.send('ASPAC');
      await standby.expect('NTFY', { status: Status.AsActive }, { because: 'as-state-change-notified' });
    },
  }),
]);
