import type { Context } from './context.js';
import { FlowTable } from './flow-table.js';
import { Flow, otherSide, type End } from './flow.js';
import { hasSigtranPort, isSigtranPort, startsMessage, UNNAMED } from './recognise.js';
import { TcpDirection } from './tcp-direction.js';

type TcpFlow = Flow<TcpDirection>;

const [FIN, SYN, RST, ACK] = [0x01, 0x02, 0x04, 0x10];
/** No retransmission lies this far back, so such a segment belongs to a new connection whose SYN was missed. */
const FAR = 2 ** 25;

function mix(seed: number, text: string): number {
  let hash = seed;
  for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) | 0;
  return hash;
}

function keyOf(source: string, destination: string, sourcePort: number, destinationPort: number): number {
  return mix(mix((sourcePort << 16) | destinationPort, source), destination);
}

/** Reads the TCP segments on SIGTRAN's ports, or on all ports when the user names the protocol. */
export class Tcp {
  private readonly table = new FlowTable<TcpDirection>();

  constructor(private readonly context: Context) {}

  receive(): void {
    const { packet, options, unread } = this.context;
    if (!packet.has(14)) return void unread.broken();
    const { view, start, end, frame, timeMs } = packet;
    const sourcePort = view.getUint16(start);
    const destinationPort = view.getUint16(start + 2);
    const payload = start + 4 * (view.getUint8(start + 12) >> 4);
    const length = end + packet.missing - payload;
    if (!options.protocol && !options.unnamed && !isSigtranPort(sourcePort) && !isSigtranPort(destinationPort)) {
      const looksRight = payload < end && startsMessage(packet.bytes(payload, end), 0) === true;
      return void (looksRight ? unread.doubt(UNNAMED) : unread.other('TCP'));
    }
    if (payload < start + 20 || length < 0) return void unread.broken();
    const flags = view.getUint8(start + 13);
    const sequence = view.getInt32(start + 4);
    const ack = view.getInt32(start + 8);

    const direction = this.directionOf(sourcePort, destinationPort, sequence, flags);
    if (!direction) return;
    const { side } = direction;
    const flow = direction.flow as TcpFlow;
    const reverse = flow.directions[otherSide(side)];
    flow.sighted(side);
    flow.lastFrame = frame;
    if (flags & RST) return flow.close({ cause: 'abort', by: side });
    if (flags & SYN) {
      flow.initiator ??= flags & ACK ? reverse.side : side;
      direction.synchronise(sequence);
      if (flags & ACK) reverse.synchronise((ack - 1) | 0);
    } else if (flags & ACK && !flow.seen[reverse.side] && direction.syn === ((sequence - 1) | 0)) {
      // The last step of the handshake, ahead of the one before it.
      reverse.synchronise((ack - 1) | 0);
    }
    if (flags & ACK && !flow.closed) reverse.acknowledge(ack);

    const first = (sequence + (flags & SYN ? 1 : 0)) | 0;
    const span = length + (flags & FIN);
    if (span > 0) {
      const bytes = packet.bytes(Math.min(payload, end), end);
      if (bytes.length < length && (flow.protocol || hasSigtranPort(flow))) unread.broken();
      direction.accept(first, span, { bytes, frame, timeMs, flags: 0, cut: bytes.length < length });
    } else if (!flow.closed && direction.hasCarriedData) {
      direction.reached(first);
    }
    if (flags & FIN) {
      direction.sentFin = true;
      flow.closer ??= side;
      if (reverse.sentFin || !flow.seen[reverse.side]) flow.close({ cause: 'shutdown', by: flow.closer });
    }
  }

  finish(): void {
    this.table.finish();
  }

  private directionOf(
    sourcePort: number,
    destinationPort: number,
    sequence: number,
    flags: number,
  ): TcpDirection | undefined {
    const { source, destination } = this.context.packet;
    const key = keyOf(source, destination, sourcePort, destinationPort);
    for (const direction of this.table.under(key)) {
      const flow = direction.flow as TcpFlow;
      const from = flow.ends[direction.side];
      const to = flow.ends[otherSide(direction.side)];
      if (from.port !== sourcePort || to.port !== destinationPort) continue;
      if (from.addresses[0] !== source || to.addresses[0] !== destination) continue;
      if (flags & RST || !startsAnew(direction, sequence, flags)) return direction;
      flow.close({ cause: 'restart' });
      this.table.remove(flow);
    }
    if (flags & RST) return undefined;
    const ends: [End, End] = [
      { addresses: [source], port: sourcePort },
      { addresses: [destination], port: destinationPort },
    ];
    const flow: TcpFlow = new Flow(this.context, 'tcp', ends, TcpDirection);
    this.table.add(flow);
    this.table.file(flow, flow.directions[1], keyOf(destination, source, destinationPort, sourcePort));
    this.table.file(flow, flow.directions[0], key);
    return flow.directions[0];
  }
}

/** Whether a segment between the same ports belongs to a later connection. */
function startsAnew(direction: TcpDirection, sequence: number, flags: number): boolean {
  const { closed } = direction.flow;
  const distance = direction.distanceTo(sequence);
  if (flags & SYN) return closed || (distance !== undefined && direction.syn !== sequence);
  return distance !== undefined && (distance < -FAR || (closed && distance > FAR));
}
