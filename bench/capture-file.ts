// A realistic M3UA capture of any size, and the speed of the capture reader alone on it.
import { closeSync, mkdtempSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { readCapture, type CaptureSink, type Side } from '../harness/capture/index.js';
import { encode, tables, type MessageType, type Params } from '../harness/codec/index.js';
import { ethernet, join, pcap, pcapRecords, SctpPair, START_MS, tlv, u16, u32 } from '../tests/capture/build.js';
import type { Frame } from '../tests/capture/build.js';
import type { Figure } from './figure.js';

const ASP: Side = 0;
const SGP: Side = 1;
const POINT_CODES = [185, 186] as const;
const ROUTING_CONTEXT = tlv(0x06, u32(1));
const LOADSHARE = tlv(0x0b, u32(2));
const HEARTBEAT_DATA = tlv(0x09, u32(1, 2));
const MESSAGES_PER_HEARTBEAT = 5000;
const FRAMES_PER_WRITE = 2000;
const FRAME_INTERVAL_MS = 0.2;

function message(messageClass: number, type: number, ...parameters: Buffer[]): Buffer {
  const body = join(...parameters);
  return join(u16(0x0100, messageClass * 256 + type), u32(8 + body.length), body);
}

const START_UP: readonly (readonly [Side, Buffer])[] = [
  [ASP, message(3, 1, tlv(0x11, u32(1)))],
  [SGP, message(3, 4)],
  [SGP, message(0, 1, tlv(0x0d, u16(1, 2)), ROUTING_CONTEXT)],
  [ASP, message(4, 1, LOADSHARE, ROUTING_CONTEXT)],
  [SGP, message(4, 3, LOADSHARE, ROUTING_CONTEXT)],
  [SGP, message(0, 1, tlv(0x0d, u16(1, 3)), ROUTING_CONTEXT)],
];

/** DATA that carries an SCCP unitdata with `size` octets for its user. */
function data(from: Side, sls: number, size: number): Buffer {
  const [opc, dpc] = from === ASP ? POINT_CODES : ([POINT_CODES[1], POINT_CODES[0]] as const);
  const label = join(u32(opc, dpc), Buffer.of(3, 2, 0, sls));
  const unitdata = join('09 00 030507 02420c 02420c', Buffer.of(size), Buffer.alloc(size, sls));
  return message(1, 1, ROUTING_CONTEXT, tlv(0x0210, label, unitdata));
}

function* oneAssociation(messages: number): Iterable<Buffer> {
  const pair = new SctpPair();
  let seed = 1;
  const random = (below: number): number => (seed = (seed * 48_271) % 0x7fff_ffff) % below;
  yield* pair.handshake();
  for (const [from, bytes] of START_UP.slice(0, messages)) {
    yield pair.packet(from, [pair.sack(from), pair.data(from, bytes)]);
  }
  let nextHeartbeat = MESSAGES_PER_HEARTBEAT;
  for (let sent = START_UP.length; sent < messages;) {
    if (sent >= nextHeartbeat && sent + 2 <= messages) {
      yield pair.send(ASP, message(3, 3, HEARTBEAT_DATA));
      yield pair.send(SGP, message(3, 6, HEARTBEAT_DATA));
      sent += 2;
      nextHeartbeat += MESSAGES_PER_HEARTBEAT;
      continue;
    }
    const from = random(2) === 0 ? ASP : SGP;
    const bundled = Math.min(messages - sent, random(4) === 0 ? 2 + random(4) : 1);
    const chunks = Array.from({ length: bundled }, () => {
      const sls = random(16);
      return pair.data(from, data(from, sls, 20 + random(120)), { stream: 1 + sls });
    });
    yield pair.packet(from, random(2) === 0 ? [pair.sack(from), ...chunks] : chunks);
    if (random(4) === 0) yield pair.acknowledge(from === ASP ? SGP : ASP);
    sent += bundled;
  }
}

const SITES = 250;
/** The packets of one site are this far apart. */
const SITE_INTERVAL_MS = 100;
/** How many messages the packets of a busy link have, in turn. */
const BUNDLES = [1, 3, 1, 1, 2];

function encoded(type: MessageType, params: Params): Uint8Array {
  return encode(tables.m3ua, { type, params });
}

/**
 * The four associations of a media gateway and its controller: one for the traffic of each direction, one that has a
 * few audits, and one that is all but idle. Only a SACK answers traffic.
 */
function* site(number: number): Generator<[packet: Buffer, messages: number], never> {
  const pairOf = (link: number): SctpPair =>
    new SctpPair({
      addresses: [`10.1.0.${number}`, `10.2.0.${number}`],
      ports: [1000 + link, 2000 + link],
      tags: [8 * number + link, 8 * number + 4 + link],
    });
  const [commands, replies, audits, idle] = [pairOf(0), pairOf(1), pairOf(2), pairOf(3)];
  const traffic = (from: Side, turn: number): Uint8Array => {
    const [opc, dpc] = [2 * number + from, 2 * number + 1 - from];
    const protocolData = {
      opc,
      dpc,
      si: 14,
      ni: 0,
      mp: 0,
      sls: turn % 16,
      data: Buffer.alloc(30 + ((37 * turn) % 130), turn),
    };
    return encoded('DATA', { networkAppearance: 10, routingContext: [2 * number + from], protocolData });
  };
  const five = (from: Side, type: MessageType): [Buffer, number] => {
    const reports = [1, 2, 3, 4, 5].map((pointCode) => encoded(type, { affectedPointCode: [{ mask: 0, pointCode }] }));
    return [
      audits.packet(
        from,
        reports.map((bytes) => audits.data(from, bytes, { stream: 1 })),
      ),
      reports.length,
    ];
  };
  yield five(ASP, 'DAUD');
  yield five(SGP, 'DUNA');
  for (const from of [ASP, SGP]) yield [idle.send(from, traffic(from, 0)), 1];
  for (let turn = 0; ; turn++) {
    const chunks = Array.from({ length: BUNDLES[turn % BUNDLES.length] ?? 1 }, (_, part) =>
      commands.data(ASP, traffic(ASP, turn + part)),
    );
    yield [commands.packet(ASP, chunks), chunks.length];
    yield [replies.send(SGP, traffic(SGP, turn)), 1];
    yield [turn % 2 === 0 ? commands.acknowledge(SGP) : replies.acknowledge(ASP), 0];
  }
}

function* manyAssociations(messages: number): Iterable<Buffer> {
  const sites = Array.from({ length: SITES }, (_, index) => site(1 + index));
  for (let sent = 0; sent < messages;) {
    for (const each of sites) {
      const [packet, count] = each.next().value;
      // Near the end, a packet that has too many is left out, as if the capture had missed it.
      if (sent + count > messages) continue;
      yield packet;
      sent += count;
    }
  }
}

export const SHAPES = {
  /** An ASP comes up, goes active and exchanges DATA with its SGP. */
  'one association': { packets: oneAssociation, intervalMs: FRAME_INTERVAL_MS },
  /** Slow links side by side, none with its start in the capture, as a probe on a network sees them. */
  '1,000 associations from mid-way': { packets: manyAssociations, intervalMs: SITE_INTERVAL_MS / SITES },
} as const;
export type Shape = keyof typeof SHAPES;

/** Writes a pcap of exactly `messages` valid messages. */
export function writeCaptureFile(path: string, messages: number, shape: Shape = 'one association'): void {
  const { packets, intervalMs } = SHAPES[shape];
  const file = openSync(path, 'w');
  try {
    writeFileSync(file, pcap([], { linkType: 1 }));
    const frames: Frame[] = [];
    let count = 0;
    for (const packet of packets(messages)) {
      frames.push({ bytes: ethernet(packet), timeMs: START_MS + intervalMs * count++ });
      if (frames.length === FRAMES_PER_WRITE) writeFileSync(file, pcapRecords(frames.splice(0)));
    }
    writeFileSync(file, pcapRecords(frames));
  } finally {
    closeSync(file);
  }
}

export async function measure(): Promise<Figure[]> {
  const messages = 500_000;
  const folder = mkdtempSync(`${tmpdir()}/sigspec-bench-`);
  try {
    writeCaptureFile(`${folder}/m3ua.pcap`, messages);
    let delivered = 0;
    const ignore = (): void => undefined;
    const sink: CaptureSink = { opened: ignore, gap: ignore, closed: ignore, message: () => void delivered++ };
    const started = performance.now();
    await readCapture(`${folder}/m3ua.pcap`, {}, sink);
    const value = Math.round(messages / ((performance.now() - started) / 1000));
    if (delivered !== messages) throw new Error(`The reader found ${delivered} of ${messages} messages`);
    return [{ name: 'capture reader, with SHA-256 and no judging', value, unit: 'messages/s', atLeast: 1_000_000 }];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
