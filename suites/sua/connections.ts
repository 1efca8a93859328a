// Connections that end at the SUT or behind it: RFC 3868, sections 1.5.4 and 3.3.
import { Cause } from '../../harness/reference/sua/causes.js';
import { answerDemands } from '../../harness/reference/sua/establishment.js';
import { credit } from '../common/controls.js';
import { checkSequence } from '../common/steps.js';
import {
  CauseType,
  messageSpec,
  purpose,
  sua,
  toHex,
  type Arrival,
  type Context,
  type Params,
  type Peer,
  type Purpose,
} from '../kit.js';
import { CLASS_2, connect, Connection, obtainConnection } from './connection.js';
import { leastOf } from './mandatory.js';
import { addressesOf, checkDemands, towardsSut } from './steps.js';

/** Sends a CORE, and judges whichever answer comes. */
async function judgeRequest(context: Context, peer: Peer, protocolClass: 2 | 3, addresses?: Params): Promise<void> {
  const { features, patience } = context.profile;
  const connection = new Connection(context, peer, protocolClass);
  const request = connection.request(addresses);
  const claimed = protocolClass === 2 ? features.class2 : features.class3;
  const first = claimed
    ? await peer.expect(['COAK', 'COREF'])
    : await peer.maybe(['COAK', 'COREF', 'ERR'], undefined, patience.reply);
  if (!first) {
    await peer.alive();
    return context.skip(
      `Needs features.class${protocolClass}: the SUT dropped the request, as it may if it has no route`,
    );
  }
  credit(context, 'connection-request-answered');
  if (first.type === 'ERR') return context.note('The SUT answered with an Error');
  connection.note(first);
  checkDemands(context, first, answerDemands(request));
}

export const connections: Purpose[] = [
  ...([2, 3] as const).map((protocolClass) =>
    purpose({
      id: `connections/request-class-${protocolClass}`,
      summary: `A CORE of class ${protocolClass} is acknowledged or refused, with its reference and an address. A SUT that does not claim the class may send an Error.`,
      covers: ['connection-request-answered', 'references-name-the-connection', 'connection-answer-has-address'],
      run: async (context) => judgeRequest(context, await context.peers.active(), protocolClass),
    }),
  ),
  purpose({
    id: 'connections/request-without-source',
    summary: 'A CORE without a Source Address, which is optional, is acknowledged or refused.',
    covers: ['connection-request-answered'],
    needs: CLASS_2,
    async run(context) {
      const { destinationAddress } = addressesOf(towardsSut(context));
      const peer = await context.peers.active();
      await context.exchange.setup(() => {
        const plain = new Connection(context, peer);
        plain.request();
        return plain.expect(['COAK', 'COREF']);
      });
      await judgeRequest(context, peer, 2, { destinationAddress });
    },
  }),
  purpose({
    id: 'connections/release',
    summary: 'A RELRE is answered with a RELCO that has the two references turned round.',
    covers: ['release-completed', 'references-name-the-connection'],
    needs: CLASS_2,
    async run(context) {
      const { connection } = await connect(context);
      const { theirs: sourceReference } = connection;
      connection.send('RELRE', { sccpCause: Cause.UserRelease });
      const observed = await connection.expect('RELCO');
      context.check(observed.params.sourceReference === sourceReference, 'The RELCO has another source reference', {
        because: 'references-name-the-connection',
        observed,
      });
    },
  }),
  purpose({
    id: 'connections/several-at-once',
    summary: 'Connections that are open together have references of their own, and are released one by one.',
    covers: ['references-are-distinct', 'release-completed'],
    needs: CLASS_2,
    async run(context) {
      const peer = await context.peers.active();
      const open: Connection[] = [];
      while (open.length < 4) {
        const { connection, answer: observed } = await connect(context, 2, peer);
        const distinct = open.every(({ theirs }) => theirs !== connection.theirs);
        if (open.length > 0) context.check(distinct, 'The SUT gave two open connections one reference', { observed });
        if (!distinct) return;
        open.push(connection);
      }
      for (const connection of open) {
        connection.send('RELRE', { sccpCause: Cause.UserRelease });
        await connection.expect('RELCO', undefined, { because: 'release-completed' });
      }
    },
  }),
  purpose({
    id: 'connections/data-to-user',
    summary: 'Data on a connection of class 2 reaches the user.',
    covers: ['connection-data-reaches-user'],
    needs: { ...CLASS_2, actions: ['delivered'] },
    async run(context) {
      const { connection } = await connect(context);
      await context.expectDelivery('data', { data: toHex(connection.sendData()) });
    },
  }),
  purpose({
    id: 'connections/no-acknowledgement-in-class-2',
    summary: 'Data on a connection of class 2 is not acknowledged.',
    covers: ['acknowledgement-only-in-class-3'],
    needs: CLASS_2,
    async run(context) {
      const { connection } = await connect(context);
      connection.sendData();
      await connection.peer.expectNone('CODA');
    },
  }),
  purpose({
    id: 'connections/data-from-user',
    summary: "The user's data comes in CODTs with a Sequence Number, on one stream and in order.",
    covers: ['connection-follows-user', 'sequence-number-marks-ordinary-data', 'connection-keeps-its-stream'],
    needs: { ...CLASS_2, actions: ['connection'] },
    async run(context) {
      const { connection } = await connect(context);
      const arrivals: Arrival[] = [];
      while (arrivals.length < 3)
        arrivals.push(await connection.expect('CODT', { data: await connection.act('send') }));
      checkOrdinaryData(context, arrivals);
    },
  }),
  purpose({
    id: 'connections/originated',
    summary: "The user's request becomes a CORE, and its disconnection a RELRE with both references.",
    covers: ['connection-follows-user', 'references-name-the-connection'],
    needs: { ...CLASS_2, actions: ['connection'] },
    async run(context) {
      const connection = new Connection(context, await context.peers.active());
      connection.accept(await obtainConnection(context, connection.peer, 2));
      await connection.peer.alive();
      await connection.act('release');
      await connection.expect('RELRE');
    },
  }),
  purpose({
    id: 'connections/originated-and-refused',
    summary: 'After its CORE has been refused, the SUT can ask for another connection and use it.',
    covers: ['connection-follows-user'],
    needs: { ...CLASS_2, actions: ['connection'] },
    async run(context) {
      const connection = new Connection(context, await context.peers.active());
      const { params } = await obtainConnection(context, connection.peer, 2);
      const { sourceReference: destinationReference, sourceAddress: destinationAddress } = params;
      connection.send('COREF', { destinationReference, destinationAddress, sccpCause: Cause.DestinationInaccessible });
      connection.accept(await obtainConnection(context, connection.peer, 2));
      await connection.peer.alive();
      await connection.expect('CODT', { data: await connection.act('send') });
    },
  }),
  purpose({
    id: 'connections/after-error',
    summary: 'After a COERR on one connection, a request for another is answered.',
    covers: ['connection-request-answered', 'connection-error-reported'],
    needs: CLASS_2,
    async run(context) {
      const { connection } = await connect(context);
      connection.send('COERR', { sccpCause: { type: CauseType.Error, value: 0 } });
      await judgeRequest(context, connection.peer, 2);
    },
  }),
  purpose({
    id: 'connections/after-lost-association',
    summary: 'After an association is lost with a connection open, a request on the next one is answered.',
    covers: ['connection-request-answered', 'connection-outlives-association'],
    needs: CLASS_2,
    async run(context) {
      const { connection } = await connect(context);
      await connection.peer.abort();
      await context.quiet();
      await judgeRequest(context, await context.peers.active(), 2);
    },
  }),
  purpose({
    id: 'connections/unknown-reference',
    summary: 'Messages for a connection that does not exist draw no COAK, and leave the SUT answering.',
    covers: ['message-fits-state-and-role', 'unknown-connection-handled'],
    async run(context) {
      const peer = await context.peers.active();
      for (const type of ['CODT', 'COIT', 'RESRE', 'COERR', 'RELRE', 'RELCO'] as const)
        peer.send(type, leastOf(context, messageSpec(sua, type)));
      await peer.expectNone('COAK');
    },
  }),
];

/** Checks the CODTs of one connection, given in the order in which their data was sent. */
export function checkOrdinaryData(context: Context, arrivals: Arrival[]): void {
  for (const observed of arrivals)
    context.check(
      observed.params.sequenceNumber !== undefined,
      'Ordinary data has no Sequence Number, and so is expedited',
      {
        because: 'sequence-number-marks-ordinary-data',
        observed,
      },
    );
  checkSequence(context, arrivals, 'connection-keeps-its-stream');
}
