// Retrieval for changeover at a gateway: sections 3.3.1.9 to 3.3.1.12 and 5.3.6.
import { RetrievalAction, RetrievalResult } from '../../codec/index.js';
import { isError } from '../common/errors.js';
import type { Demand, Seen } from '../effects.js';
import type { Received } from '../procedure.js';
import type { PeerId, PeerState } from '../state.js';
import type { Procedure, Step } from '../step.js';
import { onConfirm, onRequest, reply, type Reply } from './gateway.js';
import { retrieve, type Link } from './link.js';
import { echoes, sendMaup } from './maup.js';

const { Success, Failure } = RetrievalResult;
/** The examples of 5.3.6 show -1 as the Sequence Number of a failure. */
const NO_SEQUENCE = 0xffff_ffff;

const BSN_DEMANDS: Demand[] = [
  {
    because: 'retrieved-bsn-given',
    key: 'sequence',
    text: 'The BSN is said to be retrieved, but there is no Sequence Number',
    binds: ({ retrievalResult }) => retrievalResult === Success,
    holds: ({ retrievalResult, sequence }) => retrievalResult !== Success || sequence !== undefined,
  },
  {
    because: 'unretrieved-bsn-left-out',
    key: 'sequence',
    text: 'The BSN is said not to be retrieved, yet there is a Sequence Number',
    binds: ({ retrievalResult }) => retrievalResult === Failure,
    holds: ({ retrievalResult, sequence = NO_SEQUENCE }) => retrievalResult !== Failure || sequence === NO_SEQUENCE,
  },
];

function complete(_step: Step, link: Link, { stream }: Seen): void {
  link.retrievals = Math.max(0, link.retrievals - 1);
  link.completed = { stream };
}

/** Once a retrieval is confirmed, its end is owed, unless that came first on another stream. */
function awaitCompletion(id: PeerId): Reply['learn'] {
  return (step, link, { params }) => {
    const peer = step.peer(id);
    if (!peer || link.retrievals === 0) return;
    const failed = params.retrievalResult !== Success;
    if (failed) link.retrievals--;
    reply(step, peer, link, ['RETRIEVAL_COMPLETE_IND'], 'retrieval-completed', {
      need: failed ? 'tolerated' : 'required',
      learn: failed ? undefined : complete,
    });
  };
}

function retrievalRequest(step: Step, peer: PeerState, link: Link, { params }: Received): void {
  const { action, sequence } = params;
  const forBsn = action === RetrievalAction.Bsn;
  // Changeover is for a link that is out of service, and only the retrieval of messages has a Sequence Number.
  const proper = link.service === 'out' && forBsn === (sequence === undefined);
  const confirm = (found: boolean, { demands = [], learn }: Reply, bsn?: number): void =>
    reply(
      step,
      peer,
      link,
      ['RETRIEVAL_CFM', { action, retrievalResult: found ? Success : Failure, sequence: found ? bsn : undefined }],
      'retrieval-confirmed',
      {
        standsIn: (seen) => !proper && isError(seen),
        demands: [echoes('action', params, 'retrieval-confirm-echoes-action', 'Action'), ...demands],
        learn,
      },
    );
  if (forBsn) {
    const counted = step.profile.features.liveLink !== false && link.service !== 'aligning';
    return confirm(counted, { demands: BSN_DEMANDS }, link.bsn);
  }
  if (step.judging) {
    link.retrievals++;
    return confirm(true, { learn: awaitCompletion(peer.id) });
  }

  const pdus = retrieve(link, sequence);
  confirm(pdus !== undefined, {});
  if (!pdus) return;
  const last = step.choose('alone', 'with the last PDU') === 'alone' ? undefined : pdus.pop();
  for (const pdu of pdus) sendMaup(step, peer, link.key, ['RETRIEVAL_IND', pdu], 'retrieval-returns-queue');
  sendMaup(step, peer, link.key, ['RETRIEVAL_COMPLETE_IND', last], 'retrieval-completed');
}

export const retrieval: Procedure = {
  receives: { RETRIEVAL_REQ: onRequest(retrievalRequest) },
  unasked: {
    RETRIEVAL_CFM: onConfirm(),
    RETRIEVAL_IND: onConfirm((step, _peer, { retrievals, completed }, { stream }) => {
      if (retrievals > 0 || (completed && completed.stream !== stream)) step.permit();
      else if (completed)
        step.breach('retrieval-complete-comes-last', 'A PDU was retrieved after the Retrieval Complete Indication');
    }),
    RETRIEVAL_COMPLETE_IND: onConfirm((step, _peer, link, message) => {
      if (link.retrievals > 0) {
        complete(step, link, message);
        step.permit();
      } else if (link.completed) step.breach('retrieval-completed-once', 'One retrieval was completed twice');
    }),
  },
};
