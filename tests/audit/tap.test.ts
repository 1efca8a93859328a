// A tap with a port for each direction shifts one against the other.
import { describe, expect, it } from 'vitest';
import type { Side } from '../../harness/capture/index.js';
import { ErrorCode, PROTOCOL_NAMES, Status } from '../../harness/codec/index.js';
import { pcap, SctpPair, START_MS, TcpPair, type Line } from '../capture/build.js';
import { ASP, findingsIn, script, SGP } from './support.js';

interface Tapped {
  from: Side;
  bytes: Buffer;
  timeMs: number;
}

/** Replies take 0.2 ms. Without SACKs, SCTP itself says nothing of the order. */
function wire(lines: Line[], protocol: (typeof PROTOCOL_NAMES)[number], kind: string): Tapped[] {
  const pair = kind === 'TCP' ? new TcpPair({ protocol }) : new SctpPair({ protocol });
  const frames = pair.handshake().map((bytes, turn) => ({ from: (turn % 2) as Side, bytes, timeMs: turn / 10 }));
  let at = 1;
  for (const [from, message, options] of lines) {
    at = options?.at ?? at + 0.2;
    const sack = kind === 'SCTP with SACKs' && pair instanceof SctpPair;
    const bytes = sack ? pair.packet(from, [pair.sack(from), pair.data(from, message)]) : pair.send(from, message);
    frames.push({ from, bytes, timeMs: at });
  }
  return frames.map((frame) => ({ ...frame, timeMs: START_MS + frame.timeMs }));
}

function* taps(frames: Tapped[]): Iterable<[string, Tapped[]]> {
  const by = (place: (frame: Tapped) => number) => (list: Tapped[]) => list.toSorted((a, b) => place(a) - place(b));
  yield ['as it was', frames];
  for (const late of [ASP, SGP]) {
    for (const ms of [0.3, 5]) {
      const skewed = frames.map((frame) => ({ ...frame, timeMs: frame.timeMs + (frame.from === late ? ms : 0) }));
      yield [`end ${late} ${ms} ms late`, by(({ timeMs }) => timeMs)(skewed)];
      yield [`end ${late} ${ms} ms late, in the right order`, skewed];
    }
    const inBatches = by(({ from, timeMs }) => 2 * Math.floor((timeMs - START_MS) / 250) + Number(from === late));
    yield [`end ${late} written last`, inBatches(frames)];
  }
}

describe.each(
  PROTOCOL_NAMES.flatMap((protocol) => ['SCTP', 'SCTP with SACKs', 'TCP'].map((kind) => [protocol, kind] as const)),
)('%s on %s', (protocol, kind) => {
  const { asp, sgp, key, data, beat, up, active, later } = script(protocol);
  const expectFaults = (lines: Line[], expected: string[], skipped = 0) => {
    for (const [name, frames] of taps(wire([...lines, ...later()], protocol, kind).slice(skipped)))
      expect(
        findingsIn(pcap(frames)).map(({ requirement }) => requirement),
        name,
      ).toEqual(expected);
  };
  const sound: Line[] = [
    ...active,
    sgp('NTFY', { status: Status.AsActive, ...key(1) }),
    ...[data(ASP), data(SGP), data(ASP)],
    ...[1, 2].flatMap((n) => [asp('BEAT', beat(n), { at: 100 * n }), sgp('BEAT_ACK', beat(n))]),
    ...[3, 4].flatMap((n) => [sgp('BEAT', beat(n), { at: 100 * n }), asp('BEAT_ACK', beat(n))]),
    [ASP, '01006301 00000008', { at: 500 }],
    sgp('ERR', { errorCode: ErrorCode.UnsupportedMessageClass, diagnostic: Buffer.from('0100630100000008', 'hex') }),
    ...(protocol === 'm2ua'
      ? [1, 2].flatMap((correlationId) => [
          sgp('DATA', { ...key(1), data: Uint8Array.of(1, 2, 3, 4), correlationId }),
          asp('DATA_ACK', { ...key(1), correlationId }),
        ])
      : [
          asp('DAUD', { affectedPointCode: [{ mask: 0, pointCode: 5 }] }, { at: 600 }),
          sgp('DAVA', { affectedPointCode: [{ mask: 0, pointCode: 5 }] }),
        ]),
    ...[data(ASP, { at: 700 }), asp('ASPIA', key(1)), sgp('ASPIA_ACK', key(1)), asp('ASPDN'), sgp('ASPDN_ACK')],
    ...active,
    data(ASP),
  ];

  it('finds no fault in a sound exchange', () => {
    expectFaults(sound, ['message-is-defined']);
    expectFaults(sound, ['message-is-defined'], 8);
  });

  it('still finds a wrong reply, a missing one and one that nobody asked for', () => {
    expectFaults([...active, asp('BEAT', beat(1)), sgp('BEAT_ACK', beat(2))], ['heartbeat-data-echoed']);
    if (protocol !== 'm2ua')
      expectFaults([...up, asp('ASPAC', key(1)), sgp('ASPAC_ACK', key(2))], ['asp-active-ack-names-keys']);
    expectFaults([...active, asp('ASPDN')], ['asp-down-acknowledged']);
    expectFaults([...up, sgp('ASPAC_ACK', key(1), { at: 100 })], ['message-fits-state-and-role']);
  });

  it('still finds an ASP that does not wait', () => {
    const hasty = [...up, asp('ASPAC', key(1)), data(ASP), sgp('ASPAC_ACK', key(1), { at: 30 })];
    for (const [name, frames] of taps(wire([...hasty, ...later()], protocol, kind))) {
      // In a file that is written in batches, only acknowledgements show this order.
      if (kind !== 'SCTP' || !name.includes('written last'))
        expect(findingsIn(pcap(frames)), name).toMatchObject([{ requirement: 'asp-waits-for-active-ack' }]);
    }
  });
});
