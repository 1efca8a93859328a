import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { messageArbitrary } from '../../generators/arbitraries.js';
import { fullMessages } from '../../generators/samples.js';
import { diagnoseDialect, dialects, encode, m2ua, m3ua, sua, toFrame, writeFrame } from '../../harness/codec/index.js';
import { fromHex } from '../../harness/support/bytes.js';

const draft = dialects['m3ua-draft06'];
const DATA = fromHex('01000101 00000018 0002000d 85ba402e 502a0010 00000000');

describe('diagnoseDialect', () => {
  it('names the draft and the evidence', () => {
    expect(diagnoseDialect(m3ua, DATA)).toEqual({
      dialect: 'm3ua-draft06',
      table: draft,
      text: 'The message has the layout of M3UA draft 06, not of RFC 4666: it carries Protocol Data 1 under tag 2.',
    });
  });

  it.each(draft.messages)('recognises $type unless the RFC has the same layout', ({ type }) => {
    const shared = type === 'ASPUP' || type === 'ASPUP_ACK';
    for (const message of fullMessages(draft, type)) {
      expect(diagnoseDialect(m3ua, encode(draft, message))?.dialect).toBe(shared ? undefined : 'm3ua-draft06');
    }
  });

  it('answers for M3UA only', () => {
    for (const table of [m2ua, sua, draft]) expect(diagnoseDialect(table, DATA)).toBeUndefined();
  });

  it.each([
    ['an INFO String that only the RFC forbids', '01000301 00000010 00040005 ff000000'],
    ['a payload too short for the draft', '01000101 00000010 00020005 85000000'],
    ['a mix of both layouts', '01000101 00000020 00060008 00000001 0002000d 85ba402e 502a0010 00000000'],
  ])('is silent on %s', (_, hex) => {
    expect(diagnoseDialect(m3ua, fromHex(hex))).toBeUndefined();
  });

  it('is silent on RFC messages, whole or with a parameter dropped, doubled, emptied or added', () => {
    fc.assert(
      fc.property(messageArbitrary(m3ua), (message) => {
        const frame = toFrame(m3ua, message);
        const { tlvs } = frame;
        const value = new Uint8Array(0);
        const variants = [
          tlvs,
          tlvs.slice(1),
          [...tlvs, ...tlvs],
          tlvs.map(({ tag }) => ({ tag, value })),
          [...tlvs, { tag: 0x7777, value }],
        ];
        for (const variant of variants)
          expect(diagnoseDialect(m3ua, writeFrame({ ...frame, tlvs: variant }))).toBeUndefined();
      }),
      { seed: 6, numRuns: 500 },
    );
  });
});
