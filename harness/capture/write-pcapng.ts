import { MessageClass, tables } from '../codec/index.js';
import type { CaseResult, Results, Run, TraceEvent } from '../results/results.js';
import { printable } from '../support/text.js';
import { commentOption, fileHeader, packetBlock } from './write-blocks.js';
import { SynthesisedEnd } from './write-sctp.js';

const FILE_COMMENT =
  'The SIGTRAN messages in this file are the ones that sigspec recorded. The layers below SIGTRAN are synthesised: ' +
  'IP addresses, ports, SCTP handshakes, aborts and sequence numbers were not on the wire. ' +
  'The SUT is in 198.18.0.0/16 and sigspec in 198.19.0.0/16.';

// 198.18.0.0/15 is set aside for tests, so it is nobody's address.
const FIRST_SUT_ADDRESS = 0xc612_0001;
const FIRST_OWN_ADDRESS = 0xc613_0001;
const FIRST_PEER_PORT = 50_001;
const PEER_PORTS = 65_536 - FIRST_PEER_PORT;
const TRAFFIC_CLASSES: ReadonlySet<number | undefined> = new Set([
  MessageClass.TRANSFER,
  MessageClass.MAUP,
  MessageClass.CL,
  MessageClass.CO,
]);

/** Whom an address stands for in the traces that are written here. */
export function synthesisedParty(address: string): 'sut' | 'sigspec' | undefined {
  return address.startsWith('198.18.') ? 'sut' : address.startsWith('198.19.') ? 'sigspec' : undefined;
}

interface Ends {
  own: SynthesisedEnd;
  sut: SynthesisedEnd;
}

/** What runs on through the whole file. */
interface Counters {
  microseconds: number;
  tag: number;
}

/** The content of trace.pcapng, in pieces: every recorded message as IPv4 and SCTP, commented with its case. */
export function* traceToPcapng(results: Results): Iterable<Uint8Array> {
  yield fileHeader(FILE_COMMENT, `${results.tool.name} ${results.tool.version}`);
  const counters: Counters = { microseconds: 0, tag: 0 };
  for (const [index, run] of results.runs.entries()) {
    const writer = new RunWriter(run, index, counters);
    for (const result of run.cases) {
      const blocks = writer.blocksOf(result);
      if (blocks.length > 0) yield Buffer.concat(blocks);
    }
  }
}

class RunWriter {
  private readonly ports = new Map<string, number>();
  private readonly open = new Map<string, Ends>();

  constructor(
    private readonly run: Run,
    private readonly index: number,
    private readonly counters: Counters,
  ) {}

  blocksOf(result: CaseResult): Buffer[] {
    const { counters } = this;
    const label = printable(`${this.run.name}: ${result.id}`);
    const plainComment = commentOption(label);
    const blocks: Buffer[] = [];
    const write = (packets: Buffer[], remark?: string): void => {
      const comment = remark ? commentOption(`${label} (${remark})`) : plainComment;
      for (const packet of packets) blocks.push(packetBlock(packet, counters.microseconds, comment));
    };
    // A case on a virtual clock outlasts the next one's start. Moving that one as a whole keeps its intervals.
    const start = later(counters.microseconds, Date.parse(result.startedAt) * 1000);
    for (const event of result.trace) {
      if (event.kind === 'action' || event.kind === 'note') continue;
      counters.microseconds = later(counters.microseconds, start + event.at * 1000);
      const isEmpty = (event.kind === 'sent' || event.kind === 'received') && !event.hex;
      write(this.packetsOf(event), isEmpty ? 'stands for an empty message' : undefined);
    }
    for (const peer of [...this.open.keys()]) write(this.close(peer, false), 'end of the case');
    return blocks;
  }

  private packetsOf(event: TraceEvent): Buffer[] {
    const peer = event.peer ?? '';
    if (event.kind === 'closed') return this.close(peer, event.text?.includes('by the SUT') ?? false);
    if (event.kind === 'opened') {
      const earlier = this.close(peer, false);
      const { own, sut } = this.connect(peer);
      return [...earlier, ...(this.run.role === 'asp' ? sut.handshake(own) : own.handshake(sut))];
    }
    // With no `opened` there is no handshake either: it would tell an audit that the ASP was down, which is not known.
    const { own, sut } = this.open.get(peer) ?? this.connect(peer);
    const bytes = Buffer.from(event.hex ?? '', 'hex');
    const stream = event.stream ?? (TRAFFIC_CLASSES.has(bytes[2]) ? 1 : 0);
    const ppid = event.ppid ?? tables[this.run.protocol].ppid;
    const [from, to] = event.kind === 'sent' ? [own, sut] : [sut, own];
    return from.message(to, bytes, stream, ppid, event.unordered === true);
  }

  private connect(peer: string): Ends {
    const port = this.ports.get(peer) ?? FIRST_PEER_PORT + (this.ports.size % PEER_PORTS);
    this.ports.set(peer, port);
    const ends = {
      own: new SynthesisedEnd(FIRST_OWN_ADDRESS + this.index, port, ++this.counters.tag),
      sut: new SynthesisedEnd(FIRST_SUT_ADDRESS + this.index, tables[this.run.protocol].port, ++this.counters.tag),
    };
    this.open.set(peer, ends);
    return ends;
  }

  private close(peer: string, bySut: boolean): Buffer[] {
    const ends = this.open.get(peer);
    if (!ends) return [];
    this.open.delete(peer);
    return bySut ? ends.sut.abort(ends.own) : ends.own.abort(ends.sut);
  }
}

/** The later of two times, in whole microseconds. A time that cannot be written changes nothing. */
function later(now: number, time: number): number {
  return time > now && time <= Number.MAX_SAFE_INTEGER ? Math.round(time) : now;
}
