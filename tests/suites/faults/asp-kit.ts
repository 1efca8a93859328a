// What the faults of an ASP are written with.
import type { MessageType, Params } from '../../../harness/codec/index.js';
import type { Effect } from '../../../harness/reference/effects.js';
import { isSend, received, send, type Fault, type Moment } from './kit.js';

export function rewrite(type: MessageType, change: (params: Params) => Params): Fault['effects'] {
  return (effects) =>
    effects.map((effect) =>
      isSend(effect, type)
        ? { ...effect, message: { type, params: { ...effect.message.params, ...change(effect.message.params) } } }
        : effect,
    );
}

export function ignore(type: MessageType, which: (params: Params) => boolean = () => true): Fault['input'] {
  return (input) =>
    input.kind === 'received' && input.decoded.type === type && which(input.decoded.params) ? undefined : input;
}

/** Answers some messages with an Error, and does nothing else that shows. */
export function refusing(
  errorCode: number,
  which: (input: NonNullable<ReturnType<typeof received>>) => boolean,
): Fault['effects'] {
  return (effects, moment) => {
    const input = received(moment);
    return input && which(input) ? [send(input.peer, 'ERR', { errorCode })] : effects;
  };
}

/** Changes the parameters of a message before the machine sees it. */
export function misread(types: MessageType[], change: (params: Params) => Params): Fault['input'] {
  return (input) =>
    input.kind === 'received' && types.some((type) => type === input.decoded.type)
      ? {
          ...input,
          decoded: { ...input.decoded, params: { ...input.decoded.params, ...change(input.decoded.params) } },
        }
      : input;
}

/** The ASP takes one message for another. */
export function mistake(type: MessageType, other: MessageType): Fault['input'] {
  return (input) =>
    input.kind === 'received' && input.decoded.type === type
      ? { ...input, decoded: { ...input.decoded, type: other, params: {} } }
      : input;
}

/** The ASP takes itself to be in this state whenever its user sends. */
export function sendsWhile(state: string): Fault['input'] {
  return (input, { peers }) => {
    if (input.kind === 'action' && input.name === 'send')
      for (const { own } of peers) if (own.state === state) own.state = 'active';
    return input;
  };
}

export function after(type: MessageType, more: (peer: number, moment: Moment) => Effect[]): Fault['effects'] {
  return (effects, moment) =>
    effects.flatMap((effect) => [effect, ...(isSend(effect, type) ? more(effect.peer, moment) : [])]);
}

export const registersOnly = ({ applicationServers: [first] }) =>
  first.routingContext === undefined && first.interfaceIds.length === 0;
export const hasKeys = (profile) => !registersOnly(profile);
export const twoServers = ({ applicationServers }) => applicationServers.length > 1;
export const resends = ({ features }) => features.retransmission === true;
export const audits = ({ features }) => features.audit === true;
export const shifted = ({ routingContext, interfaceId }: Params): Params => ({
  routingContext: routingContext?.map((key) => key + 500),
  interfaceId: interfaceId?.map((key) => key + 500),
});

export const ofAsp = (faults: Fault[]): Fault[] => faults.map((fault) => ({ ...fault, roles: ['asp'] }));
