import { decode, encode, m3ua, tables, type Message } from '../harness/codec/index.js';
import { fullMessages } from '../generators/samples.js';
import type { Figure } from './figure.js';

const ROUNDS = 9;
const CALLS = 200_000;

/** 100 octets: the header, a Routing Context, and Protocol Data with 68 octets for the user. */
const DATA: Message = {
  type: 'DATA',
  params: {
    routingContext: [1],
    protocolData: { opc: 185, dpc: 186, si: 3, ni: 2, mp: 0, sls: 5, data: new Uint8Array(68).fill(0x5a) },
  },
};

/** Calls a second in the median round. Each call returns the octets it handled, so none can be optimised away. */
function rate(call: () => number): number {
  const rates = Array.from({ length: ROUNDS }, () => {
    const start = performance.now();
    let octets = 0;
    for (let count = 0; count < CALLS; count++) octets += call();
    if (octets !== CALLS * 100) throw new Error('The benchmark did not handle a valid message of 100 octets');
    return (CALLS * 1000) / (performance.now() - start);
  });
  return Math.round(rates.sort((a, b) => a - b)[ROUNDS >> 1] ?? 0);
}

/** A real run sees many kinds of message, and the engine optimises less for that than for one. */
function warmUp(): void {
  for (const table of Object.values(tables)) {
    const messages = table.messages.flatMap(({ type }) => fullMessages(table, type));
    for (let round = 0; round < 200; round++) for (const message of messages) decode(table, encode(table, message));
  }
}

export async function measure(): Promise<Figure[]> {
  warmUp();
  const bytes = encode(m3ua, DATA);
  const decodes = rate(() => (decode(m3ua, bytes).defects.length === 0 ? bytes.length : 0));
  const encodes = rate(() => encode(m3ua, DATA).length);
  return [
    { name: 'Decoding a 100-octet M3UA DATA message', value: decodes, unit: 'a second', atLeast: 1_000_000 },
    { name: 'Encoding a 100-octet M3UA DATA message', value: encodes, unit: 'a second' },
  ];
}
