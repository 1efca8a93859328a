import { ErrorCode, type ParamKey, type Params, type ProtocolName } from '../codec/index.js';
import type { ApplicationServerSettings } from '../profile/profile.js';
import type { Key } from './state.js';

/** How a protocol's messages name the ASes that they are about. */
export interface Scope {
  /** The parameter that usually does it, and its name in the RFC. */
  key: ParamKey;
  name: string;
  /** The Error Code for a key that is not configured. */
  invalid: number;
  of(server: ApplicationServerSettings): Key[];
  write(keys: readonly Key[]): Params;
  /** The keys that a message names. Of a long range, only the first `MAX_RANGE`. */
  read(params: Params): Key[];
  /** Undefined if the message names no key at all. */
  names(params: Params, key: Key): boolean | undefined;
}

export const MAX_RANGE = 256;

const routingContexts: Scope = {
  key: 'routingContext',
  name: 'Routing Context',
  invalid: ErrorCode.InvalidRoutingContext,
  of: ({ routingContext }) => (routingContext === undefined ? [] : [routingContext]),
  write: (keys) => (keys.length > 0 ? { routingContext: keys.map((key) => Number(key)) } : {}),
  read({ routingContext = [] }) {
    if (routingContext.length < 2) return routingContext.slice();
    const keys = new Set<number>();
    // A hostile list is most often one value, thousands of times.
    let last: number | undefined;
    for (const key of routingContext) if (key !== last) keys.add((last = key));
    return [...keys];
  },
  names: ({ routingContext }, key) => routingContext?.includes(key as number),
};

const interfaceIdentifiers: Scope = {
  key: 'interfaceId',
  name: 'Interface Identifier',
  invalid: ErrorCode.InvalidInterfaceIdentifier,
  of: ({ interfaceIds }) => interfaceIds,
  write(keys) {
    // The two formats may not be mixed in a message.
    const integers = keys.filter((key) => typeof key === 'number');
    if (integers.length > 0) return { interfaceId: integers };
    return keys.length > 0 ? { interfaceText: keys.map(String) } : {};
  },
  read({ interfaceId = [], interfaceRange = [], interfaceText = [] }) {
    const keys = new Set<Key>([...interfaceId, ...interfaceText]);
    const limit = keys.size + MAX_RANGE;
    for (const { start, stop } of interfaceRange)
      for (let id = start; id <= stop && keys.size < limit; id++) keys.add(id);
    return [...keys];
  },
  names({ interfaceId, interfaceRange, interfaceText }, key) {
    if (!interfaceId && !interfaceRange && !interfaceText) return undefined;
    if (typeof key === 'string') return interfaceText?.includes(key) ?? false;
    return (
      (interfaceId?.includes(key) ?? false) ||
      (interfaceRange?.some(({ start, stop }) => start <= key && key <= stop) ?? false)
    );
  },
};

export function scopeOf(protocol: ProtocolName): Scope {
  return protocol === 'm2ua' ? interfaceIdentifiers : routingContexts;
}
