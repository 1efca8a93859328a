import { padded } from '../codec/table.js';
import { MAX_INTERFACES } from './limits.js';
import { Block, BYTE_ORDER_MAGIC } from './numbers.js';
import { Damage, withinLimit, type FrameHandler, type RecordFormat } from './records.js';

/** A block's type and its length, twice. */
const FRAMING = 12;
const OPTION_RESOLUTION = 9;
const OPTION_OFFSET = 14;
/** Journal entries and custom blocks. */
const NUMBERED_BLOCKS: ReadonlySet<number> = new Set([9, 0xbad, 0x4000_0bad]);

interface Interface {
  linkType: number;
  snapLength: number;
  ticksPerMs: number;
  offsetMs: number;
}

/** The pcapng format, if the file's first four octets start a section. */
export function pcapngFormat(head: DataView, handler: FrameHandler): RecordFormat | undefined {
  return head.getUint32(0) === Block.Section ? new Pcapng(handler) : undefined;
}

class Pcapng implements RecordFormat {
  private littleEndian: boolean = true;
  private interfaces: Interface[] = [];

  constructor(private readonly handler: FrameHandler) {}

  lengthAt(view: DataView, at: number, available: number): number {
    if (available < FRAMING) return FRAMING;
    if (view.getUint32(at) === Block.Section) {
      this.littleEndian = view.getUint32(at + 8, true) === BYTE_ORDER_MAGIC;
      if (view.getUint32(at + 8, this.littleEndian) !== BYTE_ORDER_MAGIC) {
        throw new Damage('a section header has no byte-order mark, as happens when a file is copied as text');
      }
    }
    const length = view.getUint32(at + 4, this.littleEndian);
    if (length < FRAMING) throw new Damage(`a block claims only ${length} octets`);
    return padded(withinLimit(length));
  }

  read(view: DataView, at: number, length: number): void {
    const { littleEndian } = this;
    const start = at + 8;
    const end = at + length - 4;
    if (padded(view.getUint32(end, littleEndian)) !== length) throw new Damage("a block's two lengths differ");
    const type = view.getUint32(at, littleEndian);
    if (type === Block.EnhancedPacket || type === Block.ObsoletePacket) this.packet(type, view, start, end);
    else if (type === Block.SimplePacket) this.simplePacket(view, start, end);
    else if (type === Block.Interface) this.addInterface(view, start, end);
    else if (type === Block.Section) this.interfaces = [];
    else if (NUMBERED_BLOCKS.has(type)) this.handler.skipFrame();
  }

  private packet(type: number, view: DataView, start: number, end: number): void {
    const { littleEndian } = this;
    const data = start + 20;
    const captured = data > end ? Infinity : view.getUint32(start + 12, littleEndian);
    if (data + captured > end) throw new Damage('a packet is longer than its block');
    const id =
      type === Block.EnhancedPacket ? view.getUint32(start, littleEndian) : view.getUint16(start, littleEndian);
    const { linkType, ticksPerMs, offsetMs } = this.interfaceOf(id);
    const ticks = view.getUint32(start + 4, littleEndian) * 2 ** 32 + view.getUint32(start + 8, littleEndian);
    const original = view.getUint32(start + 16, littleEndian);
    this.handler.frame(linkType, view, data, captured, original, ticks / ticksPerMs + offsetMs);
  }

  private simplePacket(view: DataView, start: number, end: number): void {
    const data = start + 4;
    if (data > end) throw new Damage('a packet is longer than its block');
    const { linkType, snapLength } = this.interfaceOf(0);
    const original = view.getUint32(start, this.littleEndian);
    this.handler.frame(linkType, view, data, Math.min(original, end - data, snapLength || original), original, NaN);
  }

  private interfaceOf(id: number): Interface {
    const found = this.interfaces[id];
    if (!found) throw new Damage(`a packet names interface ${id}, which its section does not describe`);
    return found;
  }

  private addInterface(view: DataView, start: number, end: number): void {
    const { littleEndian } = this;
    if (start + 8 > end) throw new Damage('an interface description is too short');
    if (this.interfaces.length === MAX_INTERFACES) throw new Damage(`a section has over ${MAX_INTERFACES} interfaces`);
    const linkType = view.getUint16(start, littleEndian);
    const added = { linkType, snapLength: view.getUint32(start + 4, littleEndian), ticksPerMs: 1e3, offsetMs: 0 };
    for (let at = start + 8; at + 4 <= end;) {
      const code = view.getUint16(at, littleEndian);
      const length = view.getUint16(at + 2, littleEndian);
      if (code === 0 || at + 4 + length > end) break;
      if (code === OPTION_RESOLUTION && length === 1) {
        const exponent = view.getUint8(at + 4);
        added.ticksPerMs = (exponent & 0x80 ? 2 ** (exponent & 0x7f) : 10 ** exponent) / 1000;
      } else if (code === OPTION_OFFSET && length === 8) {
        added.offsetMs = Number(view.getBigInt64(at + 4, littleEndian)) * 1000;
      }
      at += 4 + padded(length);
    }
    this.interfaces.push(added);
  }
}
