import { randomInt } from 'node:crypto';
import { Endpoint } from './endpoint.js';
import { screen } from './screen.js';
import type { OpenWire, Path, Wire, WireRequest } from './wire.js';

const EPHEMERAL_PORTS = [49152, 65536] as const;
const PORT_ATTEMPTS = 100;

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
  let answersStrays = false;

  function strayEndpoint(port: number): Endpoint | undefined {
    if (!answersStrays) return undefined;
    const endpoint = new Endpoint(port);
    // The connecting side sends no ABORT, which would tell the peer of an association that was to vanish.
    endpoint.ootb = request.peer !== undefined;
    return endpoint;
  }

  function packet(bytes: Buffer, from: Path): void {
    if (bytes.length < 4) return;
    const port = bytes.readUInt16BE(2);
    const screened = answersStrays || endpoints.has(port) ? screen(bytes) : undefined;
    if (screened) (endpoints.get(port) ?? strayEndpoint(port))?.take(screened, from);
  }

  const wire = await openWire(request, {
    packet,
    trouble: (code) => endpoints.forEach((endpoint) => endpoint.trouble?.(code)),
  });
  answersStrays = !wire.shared;

  async function claimPort(port: number): Promise<Claim | undefined> {
    const unreserve = await wire.reserve(port);
    if (!unreserve || endpoints.has(port)) return void unreserve?.();
    const endpoint = new Endpoint(port);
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
