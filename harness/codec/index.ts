import type { ProtocolName, Table } from './table.js';
import { m2ua } from './tables/m2ua.js';
import { m3ua } from './tables/m3ua.js';
import { sua } from './tables/sua.js';

export * from './constants.js';
export { decode } from './decode.js';
export * from './describe.js';
export * from './dialect.js';
export * from './encode.js';
export type * from './message.js';
export type { Span } from './reader.js';
export * from './table.js';
export * from './tlv.js';
export { m2ua, m3ua, sua };

/** Each protocol's table, by the name that profiles use. */
export const tables: Readonly<Record<ProtocolName, Table>> = { m2ua, m3ua, sua };
