import { dialects, logicalSlots, tables, type Content, type Slot, type Table } from '../../harness/codec/index.js';
import { toHex } from '../../harness/support/bytes.js';

export const everyTable: [string, Table][] = Object.entries({ ...tables, ...dialects });

/** A value with its octets as hex, as the test vectors write them. It also makes a Buffer equal a Uint8Array. */
export function plain(value: unknown): unknown {
  if (value instanceof Uint8Array) return toHex(value);
  if (Array.isArray(value)) return value.map(plain);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, plain(part)]));
}

/** The path of every slot, nested ones too. */
export function slotPaths(content: Content): string[] {
  return logicalSlots(content).flatMap(({ param: { key, layout } }) => [
    key,
    ...(layout.shape === 'group' ? slotPaths(layout.content).map((path) => `${key}.${path}`) : []),
  ]);
}

/** Each value in some parameters, with the keys that lead to it, a nesting parameter before its children. */
export function* valuesOf(
  content: Content,
  params: object,
  outer: string[] = [],
): Generator<{ path: string[]; slot: Slot; value: unknown }> {
  for (const slot of logicalSlots(content)) {
    const { key, layout } = slot.param;
    const held = (params as Record<string, unknown>)[key];
    if (held === undefined) continue;
    const path = [...outer, key];
    for (const value of slot.repeat || layout.shape === 'list' ? (held as unknown[]) : [held]) {
      yield { path, slot, value };
      if (layout.shape === 'group') yield* valuesOf(layout.content, value as object, path);
    }
  }
}
