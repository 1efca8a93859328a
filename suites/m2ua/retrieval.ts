// Retrieval for changeover at a gateway: sections 3.3.1.9 to 3.3.1.12 and 5.3.6.
import { pduOf } from '../../harness/reference/m2ua/maup.js';
import {
  ErrorCode,
  LinkState,
  purpose,
  RetrievalAction,
  RetrievalResult,
  sameBytes,
  type Arrival,
  type Context,
  type Needs,
  type Purpose,
  type Sent,
} from '../kit.js';
import { A_LINK, A_LIVE_LINK, activeLink, linkInService, overtook, type LinkUnderTest } from './steps.js';

const { Bsn, Messages } = RetrievalAction;
/** The sequence number that MTP2 starts from, and so the far end's FSN if it has accepted nothing. */
const NONE_ACCEPTED = 127;

const CONFIRM = ['retrieval-confirmed', 'retrieval-confirm-echoes-action', 'maup-names-its-link'] as const;
const BY_ACTION: Needs = { ...A_LIVE_LINK, actions: ['link'] };

/** Asks for a retrieval and waits for its Confirm. Gives whether it succeeded. */
async function retrieve({ check }: Context, link: LinkUnderTest, action: number, sequence?: number): Promise<boolean> {
  link.send('RETRIEVAL_REQ', { action, sequence });
  const observed = await link.asp.expect('RETRIEVAL_CFM', {}, { because: 'retrieval-confirmed' });
  check(observed.params.action === action, 'The Action is not the one that was received', {
    because: 'retrieval-confirm-echoes-action',
    observed,
  });
  return observed.params.retrievalResult === RetrievalResult.Success;
}

/** Waits for the end of a retrieval, and gives the messages that carry its PDUs, in the order in which they came. */
async function retrieved({ quiet }: Context, link: LinkUnderTest): Promise<Arrival[]> {
  const complete = await link.asp.expect('RETRIEVAL_COMPLETE_IND', {}, { because: 'retrieval-completed' });
  // Whatever follows it is the oracle's to judge.
  await quiet();
  const pdus = link.asp.inbox.filter((message) => message.type === 'RETRIEVAL_IND' && link.own(message));
  return pduOf(complete.params)?.length ? [...pdus, complete] : pdus;
}

/** A link that was freshly aligned, took three MSUs that its far end did not acknowledge, and then failed. */
function failWithQueue(context: Context, clear?: number): Promise<{ link: LinkUnderTest; sent: Sent[] }> {
  return context.exchange.setup(async () => {
    const link = await (await (await activeLink(context)).outOfService()).inService();
    await link.happen('stall');
    const sent = [0, 1, 2].map(() => context.sendTraffic(link.asp));
    // The Confirm shows that the Data before it on the stream has been read.
    await link.prepare(clear ?? LinkState.EmergencyClear);
    await link.happen('fail');
    await link.expect('RELEASE_IND');
    return { link, sent };
  });
}

function carrying(messages: Arrival[], { data }: Sent): Arrival[] {
  return messages.filter(({ params }) => sameBytes(pduOf(params) ?? new Uint8Array(), data));
}

export const retrieval: Purpose[] = [
  purpose({
    id: 'retrieval/bsn',
    summary: 'A request for the BSN of a released link is confirmed with the BSN, or as a failure without one.',
    covers: [...CONFIRM, 'retrieved-bsn-given', 'unretrieved-bsn-left-out'],
    needs: A_LINK,
    async run(context) {
      const link = await activeLink(context);
      await link.align();
      await retrieve(context, await link.outOfService(), Bsn);
    },
  }),
  purpose({
    id: 'retrieval/bsn-in-service',
    summary: 'A request for the BSN of a link that is still in service is confirmed or refused, and does not vanish.',
    covers: [...CONFIRM, 'retrieved-bsn-given', 'unretrieved-bsn-left-out'],
    needs: A_LIVE_LINK,
    async run(context) {
      const link = await linkInService(context);
      link.send('RETRIEVAL_REQ', { action: Bsn });
      await link.asp.expect(['RETRIEVAL_CFM', 'ERR']);
    },
  }),
  purpose({
    id: 'retrieval/messages',
    summary: 'A request for the messages of a released link is confirmed and, if it succeeds, completed once.',
    covers: [...CONFIRM, 'retrieval-completed', 'retrieval-completed-once', 'retrieval-complete-comes-last'],
    needs: A_LINK,
    async run(context) {
      const link = await (await activeLink(context)).outOfService();
      // From a fresh alignment, the far end's FSN is known to lie between these two.
      if (await link.align()) context.sendTraffic(link.asp);
      await link.stop();
      await retrieve(context, link, Bsn);
      if ((await retrieve(context, link, Messages, 0)) || (await retrieve(context, link, Messages, NONE_ACCEPTED)))
        await retrieved(context, link);
      else context.note('The gateway could not retrieve its buffers, which the RFC allows');
    },
  }),
  ...(
    [
      ['all', NONE_ACCEPTED, 0, 'all three'],
      ['after-fsn', 0, 1, 'the two after the one that the far end accepted'],
    ] as const
  ).map(([name, sequence, accepted, which]) =>
    purpose({
      id: `retrieval/changeover-${name}`,
      summary: `Of three unacknowledged MSUs on a link that fails, ${which} are retrieved in order.`,
      covers: [
        'retrieval-returns-queue',
        'retrieval-completed',
        'retrieval-completed-once',
        'retrieval-complete-comes-last',
        'retrieval-bundled',
      ],
      needs: BY_ACTION,
      async run(context) {
        const { link, sent } = await failWithQueue(context);
        await retrieve(context, link, Bsn);
        if (!(await retrieve(context, link, Messages, sequence)))
          context.inconclusive('The gateway could not retrieve its buffers, which the RFC allows');
        const pdus = await retrieved(context, link);
        let previous: Arrival | undefined;
        sent.forEach((msu, index) => {
          const copies = carrying(pdus, msu);
          const [observed] = copies;
          const due = index < accepted ? 0 : 1;
          context.check(copies.length === due, `MSU ${index + 1} was retrieved ${copies.length} times, not ${due}`, {
            observed,
          });
          if (observed && previous)
            context.check(!overtook(observed, previous), 'The MSUs were retrieved out of order', { observed });
          previous = observed;
        });
      },
    }),
  ),
  ...(
    [
      ['clear-rtb', LinkState.ClearRtb],
      ['flush-buffers', LinkState.FlushBuffers],
    ] as const
  ).map(([name, state]) =>
    purpose({
      id: `retrieval/nothing-after-${name}`,
      summary: `After a State Request for ${name}, the MSUs that were unacknowledged can no longer be retrieved.`,
      covers: ['requests-reach-mtp2'],
      needs: BY_ACTION,
      async run(context) {
        const { link, sent } = await failWithQueue(context, state);
        const pdus = (await retrieve(context, link, Messages, NONE_ACCEPTED)) ? await retrieved(context, link) : [];
        const [observed] = sent.flatMap((msu) => carrying(pdus, msu));
        context.check(!observed, 'An MSU was still queued', { observed });
      },
    }),
  ),
  ...(
    [
      ['undefined', 3, 'the undefined Action 3 draws Invalid Parameter Value', 'error-invalid-value'],
      ['missing', undefined, 'no Action draws Missing Parameter', 'error-missing-parameter'],
    ] as const
  ).map(([name, action, summary, requirement]) =>
    purpose({
      id: `retrieval/action-${name}`,
      summary: `A Retrieval Request with ${summary}.`,
      covers: [requirement],
      roles: ['sgp'],
      needs: A_LINK,
      async run(context) {
        const link = await activeLink(context);
        link.send('RETRIEVAL_REQ', { action });
        await link.asp.expectError(
          action ? ErrorCode.InvalidParameterValue : [ErrorCode.MissingParameter, ErrorCode.ProtocolError],
        );
      },
    }),
  ),
];
