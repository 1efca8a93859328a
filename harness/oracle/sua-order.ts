// The order of parameters that RFC 3868 recommends in 3.1.5 and 3.9.6. Its own diagrams often depart from it.
import { readUint16 } from '../codec/bits.js';
import { HEADER_LENGTH, messageSpec, padded, type Decoded, type Slot, type Table } from '../codec/index.js';

/** Optional in the table, and mandatory in some messages by a note. */
const CONDITIONAL: readonly string[] = ['routingContext', 'credit', 'sequenceNumber', 'receiveSequenceNumber'];

/** The recommendation that a message's order breaks, and how. An order that the message's diagram shows breaks none. */
export function suaOrderFault(table: Table, { type, bytes, defects }: Decoded): [string, string] | undefined {
  if (table.name !== 'sua' || !type || defects.length > 0) return undefined;
  const { slots } = messageSpec(table, type);
  // Of the optional parameters so far, the one that the diagram shows last.
  let latest: { slot: Slot; index: number } | undefined;
  for (let at = HEADER_LENGTH; at + 4 <= bytes.length; at += Math.max(4, padded(readUint16(bytes, at + 2)))) {
    const tag = readUint16(bytes, at);
    const index = slots.findIndex(({ param }) => param.tag === tag);
    const slot = slots[index];
    if (!slot) continue;
    const { key, name } = slot.param;
    if (key === 'routingContext' && index === 0 && at > HEADER_LENGTH && type !== 'REG_REQ')
      return ['routing-context-first', 'The Routing Context is not the first parameter'];
    if (slot.mandatory && key !== 'data' && latest && latest.index > index)
      return ['mandatory-before-optional', `The optional ${latest.slot.param.name} comes before the mandatory ${name}`];
    if (!slot.mandatory && !CONDITIONAL.includes(key) && index > (latest?.index ?? -1)) latest = { slot, index };
  }
  return undefined;
}

/** The recommendations that a message has the parameters to break. */
export function suaOrderTested(table: Table, { type, params, defects }: Decoded): string[] {
  if (table.name !== 'sua' || !type || defects.length > 0) return [];
  const { slots } = messageSpec(table, type);
  const present = slots.filter(({ param }) => params[param.key] !== undefined);
  const leads = present[0] === slots[0] && present[0]?.param.key === 'routingContext' && type !== 'REG_REQ';
  const firstMandatory = present.findIndex(({ mandatory, param }) => mandatory && param.key !== 'data');
  const mixed =
    firstMandatory >= 0 &&
    present.slice(firstMandatory).some(({ mandatory, param }) => !mandatory && !CONDITIONAL.includes(param.key));
  return [
    ...(leads && present.length > 1 ? ['routing-context-first'] : []),
    ...(mixed ? ['mandatory-before-optional'] : []),
  ];
}
