// Which protocol some bytes belong to, and where a message starts.
import { HEADER_LENGTH, padded, PROTOCOL_VERSION, tables, type ProtocolName, type Table } from '../codec/index.js';
import type { Flow } from './flow.js';
import { MAX_MESSAGE } from './limits.js';

const TABLES: readonly Table[] = Object.values(tables);
const PORTS: ReadonlySet<number> = new Set(TABLES.map((table) => table.port));
/** Enough parameters to be sure of a message, and few enough to keep a search linear. */
const PARAMETERS_CHECKED = 32;

export function isSigtranPort(port: number): boolean {
  return PORTS.has(port);
}

function uint16(bytes: Uint8Array, at: number): number {
  return ((bytes[at] ?? 0) << 8) | (bytes[at + 1] ?? 0);
}

/** The Message Length of the header at `at`, or 0 if no message can have it. */
export function messageLength(bytes: Uint8Array, at: number): number {
  const length = uint16(bytes, at + 4) * 0x10000 + uint16(bytes, at + 6);
  return length >= HEADER_LENGTH && length <= MAX_MESSAGE ? length : 0;
}

/** Whether the common header of a message that one of the protocols defines is at `at`. */
export function isHeader(bytes: Uint8Array, at: number): boolean {
  if (bytes[at] !== PROTOCOL_VERSION || bytes[at + 1] !== 0 || at + HEADER_LENGTH > bytes.length) return false;
  const code = uint16(bytes, at + 2);
  return messageLength(bytes, at) > 0 && TABLES.some((table) => table.byCode.has(code));
}

/** Whether a message starts at `at` in a byte stream: its parameters fill it, and what follows could be another. */
export function startsMessage(bytes: Uint8Array, at: number): boolean | 'too-soon' {
  if (bytes[at] !== PROTOCOL_VERSION) return false;
  if (at + HEADER_LENGTH > bytes.length) return 'too-soon';
  if (!isHeader(bytes, at)) return false;
  const length = messageLength(bytes, at);
  const [end, paddedEnd] = [at + length, at + padded(length)];
  let parameter = at + HEADER_LENGTH;
  for (let count = 0; count < PARAMETERS_CHECKED && parameter < end; count++) {
    if (parameter + 4 > end) return false;
    if (parameter + 4 > bytes.length) return 'too-soon';
    const size = uint16(bytes, parameter + 2);
    if (size < 4 || parameter + size > paddedEnd) return false;
    parameter += padded(size);
  }
  if (end > bytes.length) return 'too-soon';
  let next = end;
  while (next < paddedEnd && bytes[next] === 0) next++;
  return (bytes[next] ?? PROTOCOL_VERSION) === PROTOCOL_VERSION && (bytes[next + 1] ?? 0) === 0;
}

export function hasSigtranPort({ ends }: Flow): boolean {
  return ends.some(({ port }) => PORTS.has(port));
}

/** Why frames that look like SIGTRAN were not read. */
export const UNNAMED = 'that look like SIGTRAN on ports that name no protocol, which --protocol would read';

/** The protocol that a flow's ports name. If they name two, the class of its first message decides. */
export function protocolByPort({ ends }: Flow, message: Uint8Array): ProtocolName | undefined {
  const named = TABLES.filter(({ port }) => port === ends[0].port || port === ends[1].port);
  return (named.find((table) => table.classes.has(message[2] ?? 0)) ?? named[0])?.name;
}

/** The protocol of an association that carries this DATA chunk, if the chunk shows it. */
export function protocolOfChunk(flow: Flow, ppid: number, bytes: Uint8Array): ProtocolName | undefined {
  const { options } = flow.context;
  const byPpid = TABLES.find((table) => table.ppid === ppid)?.name;
  if (byPpid) return options.protocol ?? byPpid;
  // Another identifier may really be another protocol, such as M2PA on port 2905. Zero only means "unspecified".
  const looksRight = isHeader(bytes, 0);
  if (!looksRight && ppid !== 0) return undefined;
  const byPort = protocolByPort(flow, bytes);
  if (!looksRight && !byPort) return undefined;
  const protocol = options.protocol ?? byPort ?? options.unnamed;
  flow.unnamed = !protocol;
  return protocol;
}
