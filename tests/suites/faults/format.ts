import { dialects, encode } from '../../../harness/codec/index.js';
import { damage, isSend, received, send, type Fault } from './kit.js';

const lastTlv = (change: object) => (frame) => void Object.assign(frame.tlvs.at(-1) ?? {}, change);
const unaligned = (frame) => (frame.tlvs.at(-1)?.value.length ?? 0) % 4;

export const faults: Fault[] = [
  {
    breaks: 'version-is-1',
    how: 'version 2 in replies',
    packet: damage('BEAT_ACK', (frame) => void (frame.version = 2)),
  },
  {
    breaks: 'reserved-octet-zero',
    how: 'reserved octet set',
    packet: damage(undefined, (frame) => void (frame.reserved = 1)),
  },
  {
    breaks: 'message-is-defined',
    how: 'an undefined type',
    packet: damage('BEAT_ACK', (frame) => void (frame.messageType = 9)),
  },
  {
    breaks: 'message-length-correct',
    how: 'the header left out of the length',
    packet: damage('BEAT_ACK', (frame, { bytes }) => void (frame.length = bytes.length - 8)),
  },
  {
    breaks: 'message-length-includes-padding',
    how: 'no final padding',
    packet: damage('BEAT_ACK', lastTlv({ padding: new Uint8Array() })),
  },
  {
    breaks: 'padding-zero',
    how: 'padding of ones',
    packet: damage(
      'BEAT_ACK',
      (frame) => unaligned(frame) && lastTlv({ padding: new Uint8Array(4 - unaligned(frame)).fill(255) })(frame),
    ),
  },
  {
    breaks: 'parameter-length-correct',
    how: 'a length past the end',
    packet: damage('BEAT_ACK', lastTlv({ length: 9000 })),
  },
  {
    breaks: 'parameter-not-repeated',
    how: 'a parameter twice',
    packet: damage('BEAT_ACK', ({ tlvs }) => void tlvs.push(...tlvs)),
  },
  {
    breaks: 'mandatory-parameters-present',
    how: 'an Error without its code',
    packet: damage('ERR', ({ tlvs }) => void tlvs.shift()),
  },
  {
    breaks: 'parameter-values-valid',
    how: 'an undefined Error Code',
    packet: damage('ERR', ({ tlvs }) => void (tlvs[0]!.value = Uint8Array.of(0, 0, 0, 0x77))),
  },
  {
    breaks: 'parameter-order',
    how: 'an optional parameter first',
    protocols: ['m2ua'],
    packet: damage('ERR', ({ tlvs }) => void tlvs.reverse()),
  },
  {
    breaks: 'parameter-order',
    how: 'the Network Appearance last',
    protocols: ['m3ua'],
    packet: damage('DATA', ({ tlvs }) => void tlvs.push({ tag: 0x200, value: new Uint8Array(4) })),
  },
  {
    breaks: 'reserved-bits-zero',
    how: 'spare bits of the Protocol Class set',
    protocols: ['sua'],
    packet: damage('CLDT', ({ tlvs }) => void (tlvs.find(({ tag }) => tag === 0x115)!.value[3]! |= 0x10)),
  },
  {
    breaks: 'layout-is-the-rfcs',
    how: 'DATA as in draft 06',
    packet: (packet, { params: { protocolData } }) =>
      protocolData
        ? {
            ...packet,
            bytes: encode(dialects['m3ua-draft06'], {
              type: 'DATA',
              params: { data: Uint8Array.of(0x85, 2, 0x40, 0, 0, ...protocolData.data) },
            }),
          }
        : packet,
  },
  { breaks: 'ppid-names-protocol', how: 'identifier 0', packet: (packet) => ({ ...packet, ppid: 0 }) },
  { breaks: 'ppid-zero-accepted', how: 'identifier 0 is discarded', deaf: ({ ppid }) => ppid === 0 },
  { breaks: 'ppid-is-no-other', how: "another protocol's identifier", packet: (packet) => ({ ...packet, ppid: 46 }) },
  {
    breaks: 'management-on-stream-0',
    how: 'Errors on stream 1',
    packet: (packet, { type }) => (type === 'ERR' ? { ...packet, stream: 1 } : packet),
  },
  { breaks: 'traffic-not-on-stream-0', how: 'everything on stream 0', packet: (packet) => ({ ...packet, stream: 0 }) },
  {
    breaks: 'flow-keeps-its-stream',
    how: 'streams taken in turn',
    packet: (() => {
      let turn = 0;
      return (packet, { type }) =>
        type === 'DATA' || type === 'CLDT' ? { ...packet, stream: 1 + (turn++ % 2) } : packet;
    })(),
  },
  {
    breaks: 'error-never-answers-error',
    how: 'a broken Error draws an Error',
    effects: (effects, moment) =>
      received(moment, 'ERR')?.decoded.defects.length
        ? [...effects, send(received(moment)!.peer, 'ERR', { errorCode: 0x16 })]
        : effects,
  },
  {
    breaks: 'error-answers-an-error-event',
    how: 'an Error after each Heartbeat Ack',
    effects: (effects) =>
      effects.flatMap((effect) =>
        isSend(effect, 'BEAT_ACK') ? [effect, send(effect.peer, 'ERR', { errorCode: 7 })] : [effect],
      ),
  },
  {
    breaks: 'message-fits-state-and-role',
    how: 'each Heartbeat acknowledged twice',
    effects: (effects) => effects.flatMap((effect) => (isSend(effect, 'BEAT_ACK') ? [effect, effect] : [effect])),
  },
];
