import { describe, expect, it } from 'vitest';
import { minimalMessage } from '../../generators/samples.js';
import { encode, m3ua, sua, toFrame, toTlv, writeFrame, type Frame } from '../../harness/codec/index.js';
import { fromHex, toHex } from '../../harness/support/bytes.js';

describe('encode', () => {
  it.each([-1, 1.5, 2 ** 32, NaN])('refuses the integer %d', (aspId) => {
    expect(() => encode(m3ua, { type: 'ASPUP', params: { aspId } })).toThrow(/ASP Identifier: value is .* 32 bits/);
  });

  it('refuses a value that would spill into the next field', () => {
    const affectedPointCode = [{ mask: 0, pointCode: 2 ** 24 }];
    expect(() => encode(m3ua, { type: 'DUNA', params: { affectedPointCode } })).toThrow(/pointCode .* 24 bits/);
  });

  it('refuses a message or a parameter that the table lacks, rather than dropping it', () => {
    expect(() => encode(m3ua, { type: 'CLDT', params: {} })).toThrow('M3UA has no CLDT message');
    expect(() => encode(m3ua, { type: 'ASPUP', params: { ssn: 6 } })).toThrow('ASP Up has no ssn parameter');
    expect(() => encode(m3ua, { type: 'REG_REQ', params: { routingKey: [{ ssn: 6 }] } })).toThrow(
      'Routing Key has no ssn',
    );
  });

  it('refuses digits that are not hexadecimal', () => {
    const { globalTitle } = minimalMessage(sua, 'CLDT').params.sourceAddress!;
    expect(() => toTlv(sua.byTag.get(0x8001)!, { ...globalTitle, digits: '+49' })).toThrow(/not hexadecimal/);
  });

  it('writes the longest parameter and refuses a longer one', () => {
    const beat = (length: number) => encode(m3ua, { type: 'BEAT', params: { heartbeatData: new Uint8Array(length) } });
    expect(toHex(beat(65_531).subarray(0, 12))).toBe('01000303000100080009ffff');
    expect(() => beat(65_532)).toThrow(/too long/);
  });

  it('gives every value octets of its own', () => {
    const spec = m3ua.byTag.get(0x11)!;
    const values = Array.from({ length: 5000 }, (_, aspId) => toTlv(spec, aspId).value);
    expect(values.map((value) => parseInt(toHex(value), 16))).toEqual([...values.keys()]);
  });
});

describe('writeFrame', () => {
  const valid = toFrame(m3ua, { type: 'ASPUP', params: { infoString: 'a' } });
  const info = valid.tlvs[0]!;

  it.each<[string, Partial<Frame>, string]>([
    ['nothing', {}, '01000301 00000010 00040005 61000000'],
    ['the header', { version: 2, reserved: 3, messageClass: 4, messageType: 5 }, '02030405 00000010 00040005 61000000'],
    ['the Message Length', { length: 0 }, '01000301 00000000 00040005 61000000'],
    ['a Parameter Length', { tlvs: [{ ...info, length: 0 }] }, '01000301 00000010 00040000 61000000'],
    [
      'padding, with none',
      { tlvs: [{ ...info, padding: fromHex('') }, info] },
      '01000301 00000015 00040005 61 00040005 61000000',
    ],
    [
      'padding, with more',
      { tlvs: [{ ...info, padding: fromHex('ffffffff') }] },
      '01000301 00000011 00040005 61ffffffff',
    ],
    ['the end', { trailer: fromHex('abcd') }, '01000301 00000012 00040005 61000000 abcd'],
    [
      'nesting',
      { tlvs: [{ tag: 1, value: fromHex(''), children: [info] }] },
      '01000301 00000014 0001000c 00040005 61000000',
    ],
  ])('replaces %s', (_, damage, hex) => {
    expect(toHex(writeFrame({ ...valid, ...damage }))).toBe(hex.replaceAll(' ', ''));
  });
});
