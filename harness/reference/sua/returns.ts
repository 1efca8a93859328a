// Returning a message that cannot be delivered: RFC 3868, sections 1.5.1 and 3.2.2.
import type { Message, Params } from '../../codec/index.js';
import { sameBytes } from '../../support/bytes.js';
import type { Demand } from '../effects.js';
import { slice, type PeerState } from '../state.js';
import type { Step } from '../step.js';
import { sameParty } from './addresses.js';
import type { SccpCause } from './causes.js';

/** Whether anything has come that a CLDR could be about, or be a relayed copy of. */
export const returns = slice('sua-returns', () => ({ invited: false }));

/** Whether a message can be the return of a CLDT. A CLDR need not have the data. */
export function isReturnOf({ type, params: { data } }: Message, original: Params): boolean {
  return type === 'CLDR' && (!data || !original.data || sameBytes(data, original.data));
}

/** Forbids the return of a message, unless it or an earlier one has asked for that. */
export function forbidReturn(step: Step, { data }: Params): void {
  if (returns(step.state).invited || !data?.length || step.judging !== 'live') return;
  step.forbid(
    undefined,
    'return-only-on-request',
    'A CLDT was returned, though it did not have the return option set',
    ({ type, params }) => type === 'CLDR' && params.data !== undefined && sameBytes(params.data, data),
  );
}

/** What a CLDR has to say of the message that it returns. Its Source Address is left to ITU-T Q.714. */
export function returnDemands(original: Params): (Demand & Required<Pick<Demand, 'holds' | 'text'>>)[] {
  return [
    {
      because: 'return-goes-to-sender',
      key: 'destinationAddress',
      text: 'The Destination Address of the CLDR is not the sender of the message that it returns',
      holds: (seen) => sameParty(seen.destinationAddress, original.sourceAddress),
    },
  ];
}

/** Returns a CLDT that has the option set. Only a case can know that a SUT had to, so none is owed here. */
export function returnMessage(step: Step, peer: PeerState, original: Params, cause: SccpCause, because: string): void {
  const { routingContext, protocolClass, sourceAddress, destinationAddress, importance, data } = original;
  if (!protocolClass?.returnOnError) return;
  step.send(
    peer,
    'CLDR',
    {
      routingContext: routingContext?.slice(0, 1) ?? [0],
      sccpCause: cause,
      sourceAddress: destinationAddress,
      destinationAddress: sourceAddress,
      importance,
      data,
    },
    because,
    { need: 'voluntary', demands: returnDemands(original) },
  );
}
