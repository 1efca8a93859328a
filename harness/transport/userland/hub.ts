import { randomInt } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Endpoint } from './endpoint.js';
import { FormerAssociations } from './former.js';
import { screen } from './screen.js';
import type { OpenWire, Path, Wire, WireRequest } from './wire.js';

const EPHEMERAL_PORTS = [49152, 65536] as const;
const PORT_ATTEMPTS = 100;
/** How the system says that it dropped one packet: a full queue, or its own firewall. That is a loss like any other. */
const DROPPED = ['EAGAIN', 'ENOBUFS', 'EPERM'];

/** An SCTP port that is ours until it is freed. */
export interface Claim {
  endpoint: Endpoint;
  free(): void;
}

/** A wire and the SCTP ports on it. */
export interface Hub {
  readonly wire: Wire;
  /** Takes the given port, or any; undefined if it is in use. */
  claim(port: number | undefined): Promise<Claim | undefined>;
  readonly idle: boolean;
}

/** Opens a wire, and hands each of its packets to the SCTP port that it is for. */
export async function openHub(openWire: OpenWire, request: WireRequest): Promise<Hub> {
  const endpoints = new Map<number, Endpoint>();
  const former = new FormerAssociations();
  /** Answers for whichever port nobody has. */
  const vacant = new Endpoint(0, former);
  let shared = true;

  function take(bytes: Buffer, from: Path): void {
    if (bytes.length < 8) return;
    const port = bytes.readUInt16BE(2);
    const endpoint = endpoints.get(port);
    // A port that was ours may be another program's by now, so only the tag shows that a packet is for us.
    if (!endpoint && shared && !former.has(port, bytes.readUInt32BE(4))) return;
    const packet = screen(bytes);
    vacant.localPort = port;
    if (packet) (endpoint ?? vacant).take(packet, from);
  }

  async function trouble(code: string): Promise<void> {
    if (DROPPED.includes(code)) return;
    const all = [...endpoints.values()];
    for (const endpoint of all) endpoint.trouble?.(code);
    if (code !== 'ECONNREFUSED' || !request.peer) return;
    // The peer's UDP port is closed, and its stack gone with it (RFC 6951, 5.5).
    const orphans = all.flatMap(({ tcbs }) => [...tcbs.values()]);
    // The system reports the error ahead of the packets that came before it.
    await nextTurn().then(() => nextTurn());
    for (const tcb of orphans) tcb.end({ cause: 'peer' });
  }

  const wire = await openWire(request, { packet: take, trouble: (code) => void trouble(code) });
  shared = wire.shared;

  async function claimPort(port: number): Promise<Claim | undefined> {
    const unreserve = await wire.reserve(port);
    if (!unreserve || endpoints.has(port)) return void unreserve?.();
    const endpoint = new Endpoint(port, former);
    endpoints.set(port, endpoint);
    const free = (): void => {
      if (endpoints.get(port) !== endpoint) return;
      endpoints.delete(port);
      unreserve();
    };
    return { endpoint, free };
  }

  return {
    wire,
    get idle() {
      return endpoints.size === 0;
    },
    async claim(port) {
      if (port) return claimPort(port);
      for (let attempt = 0; attempt < PORT_ATTEMPTS; attempt++) {
        const claim = await claimPort(randomInt(...EPHEMERAL_PORTS));
        if (claim) return claim;
      }
      return undefined;
    },
  };
}
