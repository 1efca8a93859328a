// sigspec as the M2UA gateway of an ASP: what it answers in the background.
import {
  LinkState,
  RetrievalAction,
  RetrievalResult,
  type Message,
  type MessageType,
  type Params,
} from '../codec/index.js';
import { header, interfaceOf } from '../reference/m2ua/maup.js';
import type { Key } from '../reference/state.js';
import type { Responder } from './end.js';

/** Answers an active ASP's requests from now on, as a gateway whose links are sound and have nothing queued. */
export function answerLinkRequests<M extends Message>(peer: Responder<M>): void {
  const answer = (request: MessageType, replies: (params: Params) => [MessageType, Params?][]): void => {
    peer.reflexes[request] = ({ params }) => {
      if (peer.state !== 'active') return;
      for (const [type, more] of replies(params)) peer.reply(type, { ...header(interfaceOf(params)), ...more });
    };
  };
  const established = new Set<Key>();
  answer('ESTABLISH_REQ', (params) => {
    if (peer.identity.keys.includes(interfaceOf(params))) established.add(interfaceOf(params));
    return [['ESTABLISH_CFM']];
  });
  answer('RELEASE_REQ', (params) => {
    established.delete(interfaceOf(params));
    return [['RELEASE_CFM']];
  });
  answer('STATE_REQ', (params) => {
    const confirm: [MessageType, Params] = ['STATE_CFM', { state: params.state }];
    if (params.state !== LinkState.Audit) return [confirm];
    return [[established.has(interfaceOf(params)) ? 'ESTABLISH_CFM' : 'RELEASE_IND'], confirm];
  });
  answer('RETRIEVAL_REQ', ({ action }) => {
    const confirm = { action, retrievalResult: RetrievalResult.Success };
    if (action === RetrievalAction.Bsn) return [['RETRIEVAL_CFM', { ...confirm, sequence: 0 }]];
    return [['RETRIEVAL_CFM', confirm], ['RETRIEVAL_COMPLETE_IND']];
  });
}
