// The test vectors hold each kind of defect to its offset. These hold what a vector does not say.
import { describe, expect, it } from 'vitest';
import { decode, m2ua, m3ua, sua, writeFrame, type Tlv } from '../../harness/codec/index.js';
import { fromHex } from '../../harness/support/bytes.js';

const marks = (hex: string, table = m3ua) =>
  decode(table, fromHex(hex)).defects.map(({ kind, offset, length }) => [kind, offset, length]);

describe('decode', () => {
  it.each([
    ['short-header', 0, 3, '010003'],
    ['version', 0, 1, '02000301 00000008'],
    ['reserved', 1, 1, '01010301 00000008'],
    ['class', 2, 1, '01000601 00000008'],
    ['type', 3, 1, '01000307 00000008'],
    ['message-length', 4, 4, '01000301 ffffffff'],
    ['final-padding', 4, 4, '01000301 0000000d 00040005 61'],
    ['parameter-length', 10, 2, '01000301 00000010 00110009 00000001'],
    ['value-length', 10, 2, '01000301 0000000c 00110004'],
    ['padding', 13, 3, '01000301 00000010 00040005 61000001'],
    ['unknown-parameter', 8, 5, '01000301 00000010 77770005 01000000'],
    ['unexpected-parameter', 8, 8, '01000301 00000010 00060008 00000001'],
    ['repeated-parameter', 12, 4, '01000301 00000010 00040004 00040004'],
    ['missing-parameter', 0, 4, '01000000 00000008'],
    ['order', 24, 4, '01000101 00000020 02100010 00000001 00000002 03020000 02000008 00000001'],
    ['value', 12, 4, '01000401 00000010 000b0008 00000009'],
  ])('marks %s at %i for %i octets', (kind, offset, length, hex) => {
    expect(marks(hex)).toEqual([[kind, offset, length]]);
  });

  it('marks the octets of reserved bits', () => {
    expect(marks('01000201 00000018 00120008 00000001 80030008 00010006', sua)).toEqual([['reserved-bits', 20, 3]]);
  });

  it('lists every defect, and keeps what it could read', () => {
    const hex = '02000401 00000024 000b0008 00000009 77770004 00060008 00000005 000400ff 61626364';
    expect(marks(hex).map(([kind]) => kind)).toEqual(['version', 'value', 'unknown-parameter', 'parameter-length']);
    expect(decode(m3ua, fromHex(hex)).params).toEqual({ trafficMode: 9, routingContext: [5] });
  });

  it('keeps the first of a repeated parameter', () => {
    expect(decode(m3ua, fromHex('01000301 00000018 00110008 00000001 00110008 00000002')).params).toEqual({ aspId: 1 });
  });

  it('names the outermost parameter around a nested defect, and none after it', () => {
    const { defects } = decode(m3ua, fromHex('01000901 00000018 0207000c 020a0008 00000001 77770004'));
    expect(defects).toMatchObject([
      { kind: 'missing-parameter', key: 'destinationPointCode', within: 'routingKey', offset: 8 },
      { kind: 'unknown-parameter', within: undefined },
    ]);
  });

  it('reports padding once where a length leaves it out', () => {
    expect(marks('01000a04 0000001c 030f0011 03100008 00000000 00030005 61ff0000', m2ua)).toEqual([['padding', 25, 3]]);
  });

  it('does not follow nesting that the table lacks', () => {
    let tlv: Tlv = { tag: 0x010e, value: new Uint8Array(0) };
    for (let depth = 0; depth < 500; depth++) tlv = { ...tlv, children: [tlv] };
    const { defects } = decode(sua, writeFrame({ messageClass: 9, messageType: 1, tlvs: [tlv] }));
    expect(defects.map(({ kind }) => kind)).toEqual(['unexpected-parameter', 'missing-parameter']);
  });

  it('stops listing defects before they fill memory', () => {
    const tlvs = Array(10_000).fill({ tag: 0x7777, value: new Uint8Array(0) });
    expect(decode(m3ua, writeFrame({ messageClass: 3, messageType: 1, tlvs })).defects).toHaveLength(64);
  });

  it('still lists a fault that comes after a flood of foreign parameters', () => {
    const tlvs = Array(100).fill({ tag: 0x7777, value: new Uint8Array(0) });
    const { defects } = decode(m3ua, writeFrame({ messageClass: 1, messageType: 1, tlvs }));
    expect(defects.at(-1)).toMatchObject({ kind: 'missing-parameter', key: 'protocolData' });
  });
});
