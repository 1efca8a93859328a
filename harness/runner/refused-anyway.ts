// An IPSP that acknowledges no request of a type has that one fault, whatever a case put into its request.
import { decode, messageSpec } from '../codec/index.js';
import { fromHex } from '../support/bytes.js';
import type { Exchange } from '../tester/exchange.js';
import type { Sighting } from '../tester/findings.js';
import { ACTION_FOR, type Request } from '../tester/handshake.js';

export interface Refusal {
  reason: string;
  /** Whether a finding is only a consequence. */
  explains(sighting: Sighting): boolean;
}

/** Gives the refusal if the case rests on a request whose plain form the SUT has refused in a set-up. */
export function refusedAnyway({ sut, trace, table }: Exchange): Refusal | undefined {
  const { leads } = sut.habits;
  const events =
    leads.size > 0
      ? trace.flatMap((event) => (event.hex ? { ...event, type: decode(table, fromHex(event.hex)).type } : []))
      : [];
  const request = events.find(({ kind, setup, type }) => kind === 'sent' && !setup && type && leads.has(type))?.type;
  if (!request || events.some(({ kind, type }) => kind === 'received' && type === `${request}_ACK`)) return undefined;
  const plain = `asp-${ACTION_FOR[request as Request]}-acknowledged`;
  return {
    reason: `The SUT does not acknowledge a plain ${messageSpec(table, request).name} either (${plain})`,
    explains: ({ finding: { requirement }, own, evident }) =>
      own && !evident && requirement !== plain && requirement !== 'ipsp-either-end-starts',
  };
}
