// SUA messages on a live connection, whose reference only the SUT's Connection Acknowledge tells.
import { decode, MessageClass, messageSpec, type Span, type Table } from '../harness/codec/index.js';
import { shuffled } from './random.js';
import { sendStep, type Input, type Script } from './script.js';
import type { InputSet } from './input-set.js';

/** A copy of a message with this Destination Reference Number, wherever it has one that can be read. */
export function withReference(table: Table, bytes: Uint8Array, reference: number): Uint8Array {
  const spans: Span[] = [];
  decode(table, bytes, spans);
  const copy = Buffer.from(bytes);
  for (const { param, offset, length } of spans)
    if (param?.key === 'destinationReference' && length >= 8) copy.writeUInt32BE(reference, offset + 4);
  return copy;
}

/** Each two messages that name a connection, and each anomaly of one, between its request and its release. */
export function* onConnections(inputSet: InputSet, seed: number): Generator<Script, void> {
  const { table, profile } = inputSet.config;
  if (table.name !== 'sua' || !(profile.features.class2 ?? profile.features.class3)) return;
  const types = inputSet.types.filter(
    (type) => type !== 'CORE' && messageSpec(table, type).messageClass === MessageClass.CO,
  );
  const script = (...inputs: Input[]): Script => ({
    sort: 'connection',
    steps: [
      { do: 'reach', peer: 0, state: 'active' },
      sendStep(0, inputSet.usual('CORE')),
      ...[...inputs, inputSet.usual('RELRE')].map((input) => sendStep(0, { ...input, connection: true })),
    ],
  });
  const pairs = types.flatMap((first) => types.map((second) => [inputSet.usual(first), inputSet.usual(second)]));
  for (const pair of shuffled(pairs, seed)) yield script(...pair);
  const mutants = inputSet.mutants.filter(({ origin }) => types.includes(origin.type));
  for (const { input } of shuffled(mutants, seed)) yield script(input);
}
