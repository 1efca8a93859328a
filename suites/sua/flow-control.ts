// Protocol class 3: RFC 3868, sections 1.4.2, 3.3.1, 3.3.2, 3.3.8, 3.3.9 and 3.10.7.
import { Cause } from '../../harness/reference/sua/causes.js';
import { purpose, toHex, type Arrival, type Context, type Decoded, type Needs, type Purpose } from '../kit.js';
import { CLASS_3, connect, CREDIT, numbered, type Connection } from './connection.js';

const WITH_USER: Needs = { ...CLASS_3, actions: ['connection'] };

/** The window that both ends have agreed on. */
export function windowOf(context: Context, { params }: Arrival): number {
  return Math.min(params.credit ?? 0, CREDIT) || context.inconclusive('Setting up: the SUT granted no credit');
}

/** The P(R) of a message; 0 if it has none. */
export function acknowledged({ params }: Decoded): number {
  return params.receiveSequenceNumber ?? params.sequenceNumber?.received ?? 0;
}

/** Fills the window from P(S) 0, and waits until the SUT moves it on. */
export function fillWindow(connection: Connection, { params }: Arrival, because?: string): Promise<Arrival> {
  for (let sent = 0; sent < Math.min(params.credit ?? 0, 127); sent++) connection.sendData(numbered(sent));
  return connection.expect(['CODA', 'CODT'], (seen) => acknowledged(seen) > 0, { because });
}

/** Has the user send data, checks its P(S), and acknowledges it. */
async function takeData(context: Context, connection: Connection, due: number, because: string): Promise<void> {
  const data = await connection.act('send');
  const observed = await connection.expect('CODT', { data }, { because: 'connection-follows-user' });
  context.check(observed.params.sequenceNumber?.sent === due, `The data does not have P(S) ${due}`, {
    because,
    observed,
  });
  connection.send('CODA', { receiveSequenceNumber: due + 1, credit: CREDIT });
}

export const flowControl: Purpose[] = [
  purpose({
    id: 'flow-control/data-acknowledged',
    summary: 'A full window of data is acknowledged.',
    covers: ['data-acknowledged'],
    needs: CLASS_3,
    async run(context) {
      const { connection, answer } = await connect(context, 3);
      windowOf(context, answer);
      await fillWindow(connection, answer);
    },
  }),
  purpose({
    id: 'flow-control/data-numbered',
    summary: "The user's data is numbered from 0, one by one.",
    covers: ['data-numbered-in-sequence'],
    needs: WITH_USER,
    async run(context) {
      const { connection } = await connect(context, 3);
      for (const due of [0, 1, 2]) await takeData(context, connection, due, 'data-numbered-in-sequence');
    },
  }),
  purpose({
    id: 'flow-control/credit',
    summary: 'The SUT stops at the edge of the window, and goes on when its data is acknowledged.',
    covers: ['credit-limits-data'],
    needs: WITH_USER,
    async run(context) {
      const { connection, answer } = await connect(context, 3);
      const window = windowOf(context, answer);
      // The RFC does not say whether the credit of the CORE or that of the COAK holds, so a CODA settles it.
      await context.exchange.setup(() => {
        connection.send('CODA', { receiveSequenceNumber: 0, credit: window });
        return context.quiet();
      });
      for (let sent = 0; sent < window; sent++)
        await connection.expect('CODT', { data: await connection.act('send') }, { because: 'connection-follows-user' });
      const held = { data: await connection.act('send') };
      const observed = await connection.peer.maybe('CODT', held);
      context.check(!observed, `Data came beyond a window of ${window}`, { observed, expected: 'No such message' });
      if (observed) return;
      connection.send('CODA', { receiveSequenceNumber: window, credit: window });
      await connection.expect('CODT', held);
    },
  }),
  purpose({
    id: 'flow-control/gap-detected',
    summary: 'Data that skips a sequence number makes the SUT reset or release the connection, or report an error.',
    covers: ['missequencing-detected'],
    needs: CLASS_3,
    async run(context) {
      const { connection } = await connect(context, 3);
      connection.sendData(numbered(1));
      if ((await connection.expect(['RESRE', 'RELRE', 'COERR'])).type === 'RESRE') connection.send('RESCO');
    },
  }),
  purpose({
    id: 'flow-control/expedited-acknowledged',
    summary: 'Expedited data is acknowledged by a CODA without a Receive Sequence Number.',
    covers: ['expedited-data-acknowledged'],
    needs: CLASS_3,
    async run(context) {
      const { connection } = await connect(context, 3);
      connection.sendData({});
      await connection.expect('CODA', ({ params }) => params.receiveSequenceNumber === undefined);
    },
  }),
  purpose({
    id: 'flow-control/expedited-to-user',
    summary: 'Expedited data reaches the user as such.',
    covers: ['connection-data-reaches-user'],
    needs: { ...CLASS_3, actions: ['delivered'] },
    async run(context) {
      const { connection } = await connect(context, 3);
      await context.expectDelivery('expedited', { data: toHex(connection.sendData({})) });
    },
  }),
  purpose({
    id: 'flow-control/expedited-from-user',
    summary: "The user's expedited data comes in a CODT without a Sequence Number.",
    covers: ['sequence-number-marks-ordinary-data'],
    needs: WITH_USER,
    async run(context) {
      const { connection } = await connect(context, 3);
      const data = await connection.act('expedite');
      const observed = await connection.expect('CODT', { data }, { because: 'connection-follows-user' });
      context.check(!observed.params.sequenceNumber, 'Expedited data has a Sequence Number', { observed });
      connection.send('CODA');
    },
  }),
  purpose({
    id: 'flow-control/reset',
    summary: 'A RESRE is confirmed, and data that is numbered from 0 again is then acknowledged.',
    covers: ['reset-confirmed', 'references-name-the-connection', 'reset-restarts-numbering'],
    needs: CLASS_3,
    async run(context) {
      const { connection, answer } = await connect(context, 3);
      windowOf(context, answer);
      await context.exchange.setup(() => fillWindow(connection, answer));
      connection.send('RESRE', { sccpCause: Cause.UserReset });
      await connection.expect('RESCO');
      connection.peer.inbox = [];
      await fillWindow(connection, answer, 'reset-restarts-numbering');
    },
  }),
  purpose({
    id: 'flow-control/reset-by-user',
    summary: "The user's reset becomes a RESRE, and after the RESCO its data is numbered from 0 again.",
    covers: ['reset-restarts-numbering', 'connection-follows-user'],
    needs: WITH_USER,
    async run(context) {
      const { connection } = await connect(context, 3);
      await takeData(context, connection, 0, 'data-numbered-in-sequence');
      await connection.peer.alive();
      await connection.act('reset');
      await connection.expect('RESRE', undefined, { because: 'connection-follows-user' });
      connection.send('RESCO');
      await connection.peer.alive();
      await takeData(context, connection, 0, 'reset-restarts-numbering');
    },
  }),
];
