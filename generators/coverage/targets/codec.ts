// Any octets can be decoded and described, and a message without defects survives being written again.
import { deepStrictEqual, ok } from 'node:assert';
import {
  decode,
  describe,
  diagnoseDialect,
  encode,
  summarize,
  summarizeMessage,
  tables,
  type ProtocolName,
} from '../../../harness/codec/index.js';
import { sameBytes } from '../../../harness/support/bytes.js';
import type { Check } from '../target.js';

export function prepare(protocol: ProtocolName): Check {
  const table = tables[protocol];
  return (bytes) => {
    const { type, params, defects } = decode(table, bytes);
    describe(table, bytes);
    summarize(table, bytes);
    diagnoseDialect(table, bytes);
    for (const { kind, offset, length } of defects)
      ok(offset >= 0 && length >= 0 && offset + length <= bytes.length, `The ${kind} defect lies outside the message`);
    if (!type) return;
    summarizeMessage(table, { type, params });
    if (defects.length > 0) return;
    const written = new Uint8Array(encode(table, { type, params }));
    const again = decode(table, written);
    deepStrictEqual(again.defects, [], 'A valid message has defects once it is written again');
    deepStrictEqual(again.params, params);
    ok(sameBytes(encode(table, { type, params: again.params }), written), 'One message was written in two ways');
  };
}
