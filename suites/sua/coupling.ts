// Connections that a gateway relays between two ASes: RFC 3868, sections 1.3.2 and A.3.2.
import { Cause } from '../../harness/reference/sua/causes.js';
import { purpose, type Context, type Needs, type Params, type Purpose } from '../kit.js';
import { CLASS_2, Connection } from './connection.js';
import { checkOrdinaryData } from './connections.js';
import { relay } from './steps.js';

const NEEDS: Needs = { ...CLASS_2, relay: true };

/** Opens a connection from one of sigspec's peers to another. The gateway may keep their references or use its own. */
export async function couple(caller: Connection, called: Connection, addresses: Params): Promise<void> {
  caller.request(addresses);
  called.accept(await called.peer.expect('CORE', undefined, { because: 'connection-relayed' }));
  await caller.expect('COAK', undefined, { because: 'connection-relayed' });
}

async function coupled(context: Context): Promise<[Connection, Connection]> {
  const { asp, sender, addresses } = await relay(context);
  const ends: [Connection, Connection] = [new Connection(context, sender), new Connection(context, asp)];
  // Each end has to answer the other's release, so the case clears both up at once.
  context.afterwards(async () => (ends[0].theirs === undefined ? undefined : release(...ends)));
  await couple(...ends, addresses);
  return ends;
}

/** Releases a relayed connection from one end. */
export async function release(from: Connection, to: Connection): Promise<void> {
  from.send('RELRE', { sccpCause: Cause.UserRelease });
  await to.expect('RELRE', undefined, { because: 'connection-relayed' });
  await from.expect('RELCO', undefined, { because: 'connection-relayed' });
}

export const coupling: Purpose[] = [
  purpose({
    id: 'coupling/data-both-ways',
    summary: 'A relayed connection carries data both ways, under the references of each section, in order.',
    covers: [
      'connection-relayed',
      'references-name-the-connection',
      'connection-keeps-its-stream',
      'sequence-number-marks-ordinary-data',
    ],
    needs: NEEDS,
    async run(context) {
      const [caller, called] = await coupled(context);
      for (const [from, to] of [[caller, called] as const, [called, caller] as const]) {
        const arrivals = [];
        for (const data of [from.sendData(), from.sendData(), from.sendData()])
          arrivals.push(await to.expect('CODT', { data }));
        checkOrdinaryData(context, arrivals);
      }
    },
  }),
  purpose({
    id: 'coupling/more-data',
    summary: 'Data in two CODTs is relayed as one message: joined, or with the more-data bit on all but its last part.',
    covers: ['more-data-indicated'],
    needs: NEEDS,
    async run(context) {
      const [caller, called] = await coupled(context);
      const first = caller.sendData({ sequenceNumber: { received: 0, more: 1, sent: 0 } });
      let left = first.length + caller.sendData().length;
      while (left > 0) {
        const observed = await called.expect('CODT', undefined, { because: 'connection-relayed' });
        left -= observed.params.data?.length ?? 0;
        const more = observed.params.sequenceNumber?.more === 1;
        context.check(
          more === left > 0,
          `The more-data bit is ${more ? 'set at' : 'clear before'} the end of the message`,
          { observed },
        );
      }
    },
  }),
  ...(['caller', 'called'] as const).map((side) =>
    purpose({
      id: `coupling/released-by-${side}`,
      summary: `A RELRE from the ${side === 'caller' ? 'calling' : 'called'} end reaches the other, and is completed.`,
      covers: ['connection-relayed', 'references-name-the-connection'],
      needs: NEEDS,
      async run(context) {
        const [caller, called] = await coupled(context);
        await (side === 'caller' ? release(caller, called) : release(called, caller));
      },
    }),
  ),
  purpose({
    id: 'coupling/refused',
    summary: 'A COREF from the called ASP reaches the caller, under its reference.',
    covers: ['connection-relayed', 'references-name-the-connection'],
    needs: NEEDS,
    async run(context) {
      const { asp, sender, addresses } = await relay(context);
      const caller = new Connection(context, sender);
      caller.request(addresses);
      const { sourceReference: destinationReference, sourceAddress: destinationAddress } = (await asp.expect('CORE'))
        .params;
      asp.send('COREF', { destinationReference, destinationAddress, sccpCause: Cause.DestinationInaccessible });
      await caller.expect('COREF');
    },
  }),
];
