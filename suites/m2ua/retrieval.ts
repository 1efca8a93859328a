// Retrieval for changeover at a gateway: sections 3.3.1.9 to 3.3.1.12 and 5.3.6.
import { pduOf } from '../../harness/reference/m2ua/maup.js';
import { credit } from '../common/controls.js';
import { overtook } from '../common/steps.js';
import { expectTrafficBothWays } from '../common/traffic-steps.js';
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
import { expectEstablished } from './link-control.js';
import { A_LINK, A_LIVE_LINK, activeLink, linkInService, type LinkUnderTest } from './steps.js';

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
async function retrieved(context: Context, link: LinkUnderTest): Promise<Arrival[]> {
  const complete = await link.asp.expect('RETRIEVAL_COMPLETE_IND', {}, { because: 'retrieval-completed' });
  // Whatever follows it is the oracle's to judge.
  await context.quiet();
  if (!context.exchange.derailed) credit(context, 'retrieval-completed-once');
  const pdus = link.asp.inbox.filter((message) => message.type === 'RETRIEVAL_IND' && link.own(message));
  if (!context.exchange.derailed && pdus.length > 0) credit(context, 'retrieval-complete-comes-last');
  return pduOf(complete.params)?.length ? [...pdus, complete] : pdus;
}

/** The first link of the AS, released so that its next alignment is a fresh one. */
async function releasedLink(context: Context): Promise<LinkUnderTest> {
  return (await activeLink(context)).outOfService();
}

/** Aligns a link, which then takes three MSUs that its far end does not acknowledge, and fails. */
function failWithQueue(context: Context, link: LinkUnderTest, clear?: number): Promise<Sent[]> {
  return context.exchange.setup(async () => {
    await link.inService();
    await link.happen('stall');
    const sent = [0, 1, 2].map(() => context.sendTraffic(link.asp));
    // The Confirm shows that the Data before it on the stream has been read.
    await link.prepare(clear ?? LinkState.EmergencyClear);
    await link.happen('fail');
    await link.expect('RELEASE_IND');
    return sent;
  });
}

function carrying(messages: Arrival[], { data }: Sent): Arrival[] {
  return messages.filter(({ params }) => sameBytes(pduOf(params) ?? new Uint8Array(), data));
}

/** Has a link fail with three MSUs queued, and checks that those after the `accepted` ones are retrieved, and no others. */
async function changeOver(
  context: Context,
  link: LinkUnderTest,
  sequence = NONE_ACCEPTED,
  accepted = 0,
): Promise<{ sent: Sent[]; pdus: Arrival[] }> {
  const { exchange } = context;
  // In a set-up, the fault is that of another case.
  const check = (holds: boolean, text: string, observed?: Arrival): void =>
    !holds && exchange.inSetup ? context.inconclusive(`Setting up: ${text}`) : context.check(holds, text, { observed });
  const sent = await failWithQueue(context, link);
  await retrieve(context, link, Bsn);
  if (!(await retrieve(context, link, Messages, sequence)))
    context.skip('The gateway could not retrieve its buffers, which the RFC allows');
  const pdus = await retrieved(context, link);
  link.asp.inbox = [];
  let previous: Arrival | undefined;
  sent.forEach((msu, index) => {
    const copies = carrying(pdus, msu);
    const [observed] = copies;
    const due = index < accepted ? 0 : 1;
    check(copies.length === due, `MSU ${index + 1} was retrieved ${copies.length} times, not ${due}`, observed);
    if (observed && previous) check(!overtook(observed, previous), 'The MSUs were retrieved out of order', observed);
    previous = observed;
  });
  return { sent, pdus };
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
      const link = await releasedLink(context);
      // From a fresh alignment, the far end's FSN is known to lie between these two.
      if (await link.align()) context.sendTraffic(link.asp);
      await link.stop();
      await retrieve(context, link, Bsn);
      if ((await retrieve(context, link, Messages, 0)) || (await retrieve(context, link, Messages, NONE_ACCEPTED)))
        await retrieved(context, link);
      else context.note('The gateway could not retrieve its buffers, which the RFC allows');
    },
  }),
  purpose({
    id: 'retrieval/realigned-link-carries-data',
    summary:
      'A link whose buffers have been retrieved aligns again, and carries Data each way that the profile can show.',
    covers: ['establish-confirmed', 'data-ack-sent', 'data-reaches-user', 'traffic-reaches-active-asp'],
    needs: A_LIVE_LINK,
    async run(context) {
      const { exchange, profile } = context;
      const link = await linkInService(context);
      const { asp } = link;
      const far = exchange.sut.actions.has('send') ? await context.farSide() : undefined;
      const carries = async (correlationId: number): Promise<void> => {
        if (far) await expectTrafficBothWays(context, asp, far);
        context.sendTraffic(asp, {}, { correlationId });
        await asp.expect('DATA_ACK', {}, { because: 'data-ack-sent' });
      };
      await exchange.setup(async () => {
        await carries(1);
        await link.outOfService();
        for (const params of [{ action: Bsn }, { action: Messages, sequence: NONE_ACCEPTED }]) {
          link.send('RETRIEVAL_REQ', params);
          await asp.maybe(['RETRIEVAL_CFM', 'ERR'], undefined, profile.patience.reply);
        }
        await asp.maybe('RETRIEVAL_COMPLETE_IND');
      });
      await expectEstablished(context, link);
      await carries(2);
    },
  }),
  purpose({
    id: 'retrieval/changeover-twice',
    summary:
      'When a link that was aligned again after a changeover fails, its new MSUs are retrieved and the old ones are not.',
    covers: [
      'retrieval-returns-queue',
      'retrieval-completed',
      'retrieval-completed-once',
      'retrieval-complete-comes-last',
    ],
    needs: BY_ACTION,
    async run(context) {
      const link = await releasedLink(context);
      const first = await context.exchange.setup(() => changeOver(context, link));
      const { pdus } = await changeOver(context, link);
      const [observed] = first.sent.flatMap((msu) => carrying(pdus, msu));
      context.check(!observed, 'An MSU of the first changeover was retrieved again', { observed });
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
        await changeOver(context, await releasedLink(context), sequence, accepted);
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
        const link = await releasedLink(context);
        await context.exchange.setup(() => changeOver(context, link));
        const sent = await failWithQueue(context, link, state);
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
