// What a Routing Key or a Link Key selects, and how two of them relate.
import type { Address, MaskedPointCode, Params, ProtocolName } from '../../codec/index.js';
import type { KeySettings, Profile } from '../../profile/profile.js';
import { DEFAULT_SSN, ssnAddress } from '../common/traffic.js';
import type { ServerConfig } from '../state.js';

type Field = 'dpc' | 'opc' | 'si' | 'ssn' | 'sourceSsn' | 'sdt' | 'sdl';
type Range = readonly [first: number, last: number];

/** The values that each field may have. An absent field matches anything. */
type Filter = Partial<Record<Field, readonly Range[]>>;

/** A key by its meaning. Frozen, so that copies of a state share it. */
export interface Pattern {
  /** Traffic has to pass one of them. Empty if the key has parts that only the node can compare, such as a Global Title. */
  readonly filters: readonly Filter[];
  /** Equal for keys that are the same. */
  readonly text: string;
}

/** `unclear`: the two may or may not select the same traffic. */
export type Relation = 'same' | 'overlapping' | 'apart' | 'unclear';

/** Keys with more groupings or list entries than this are compared only for being the same. */
const MAX_PARTS = 32;
const FIELDS: readonly Field[] = ['dpc', 'opc', 'si', 'ssn', 'sourceSsn', 'sdt', 'sdl'];

function tidy(ranges: Range[] | undefined): Range[] | undefined {
  if (!ranges || ranges.length < 2) return ranges?.length ? ranges : undefined;
  const merged: [number, number][] = [];
  for (const [first, last] of ranges.sort((a, b) => a[0] - b[0])) {
    const previous = merged.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else merged.push([first, last]);
  }
  return merged;
}

function values(...given: (number | undefined)[]): Range[] | undefined {
  return tidy(given.filter((value) => value !== undefined).map((value): Range => [value, value]));
}

function masked(entries: readonly MaskedPointCode[] | undefined): Range[] | undefined {
  const differs = ({ mask, pointCode }: MaskedPointCode, index: number): boolean =>
    index === 0 || entries?.[index - 1]?.pointCode !== pointCode || entries[index - 1]?.mask !== mask;
  return tidy(
    entries?.filter(differs).map(({ mask, pointCode }): Range => {
      const size = 2 ** Math.min(mask, 24);
      const first = pointCode - (pointCode % size);
      return [first, first + size - 1];
    }),
  );
}

function textOf(filter: Filter): string {
  let text = '';
  for (const field of FIELDS) for (const [first, last] of filter[field] ?? []) text += `${field} ${first}-${last} `;
  return `(${text})`;
}

function patternFrom(filters: Filter[]): Pattern {
  const texts = filters.map(textOf);
  const text = (texts.length > 1 ? [...new Set(texts)].sort() : texts).join();
  const small = filters.length <= MAX_PARTS && filters.every(({ opc = [] }) => opc.length <= MAX_PARTS);
  return Object.freeze({ filters: small ? filters : [], text });
}

function isPlain({ pointCode, globalTitle, hostname, ipv4, ipv6 }: Address): boolean {
  return pointCode !== undefined && !(globalTitle ?? hostname ?? ipv4 ?? ipv6);
}

/** A judge asks about one key for each of its states and choices, and for each other key of the request. */
const patterns = new WeakMap<Params, Pattern>();

/** The meaning of one Routing Key or Link Key parameter, which is not to be changed afterwards. */
export function patternOf(protocol: ProtocolName, key: Params): Pattern {
  const pattern = patterns.get(key) ?? readPattern(protocol, key);
  patterns.set(key, pattern);
  return pattern;
}

function readPattern(protocol: ProtocolName, key: Params): Pattern {
  if (protocol === 'm2ua') return patternFrom([{ sdt: values(key.sdtId), sdl: values(key.sdlId) }]);
  if (protocol === 'm3ua') {
    return patternFrom(
      (key.destinations ?? []).map(({ destinationPointCode, serviceIndicators = [], originatingPointCodes }) => ({
        dpc: masked(destinationPointCode && [destinationPointCode]),
        si: values(...new Set(serviceIndicators)),
        opc: masked(originatingPointCodes),
      })),
    );
  }
  const { sourceAddresses, destinationAddresses = [], addressRange } = key;
  if (
    addressRange ||
    destinationAddresses.length === 0 ||
    ![...destinationAddresses, ...(sourceAddresses ?? [])].every(isPlain)
  )
    return Object.freeze({ filters: [], text: JSON.stringify([sourceAddresses, destinationAddresses, addressRange]) });
  // Subsystem 0 is "not known", and so stands for any.
  return patternFrom(
    destinationAddresses.flatMap(({ pointCode, ssn }) =>
      (sourceAddresses ?? [undefined]).map((source) => ({
        dpc: values(pointCode),
        ssn: values(ssn || undefined),
        opc: values(source?.pointCode),
        sourceSsn: values(source?.ssn || undefined),
      })),
    ),
  );
}

/** The parameter for a key that a profile describes, less its local identifier. */
export function writeKey(
  { protocol, networkAppearance }: Profile,
  key: Omit<KeySettings, 'is'> & Pick<ServerConfig, 'serviceIndicators' | 'originatingPointCodes'>,
): Params {
  if (protocol === 'm2ua') return { sdtId: key.sdt ?? 0, sdlId: key.sdl ?? 0 };
  const { pointCode = 0, ssn = DEFAULT_SSN, serviceIndicators } = key;
  if (protocol === 'sua') {
    const sourceAddresses = key.originatingPointCodes?.map((each) => ssnAddress(each, ssn));
    return { networkAppearance, sourceAddresses, destinationAddresses: [ssnAddress(pointCode, ssn)] };
  }
  const originatingPointCodes = key.originatingPointCodes?.map((each) => ({ mask: 0, pointCode: each }));
  const destinationPointCode = { mask: 0, pointCode };
  return { networkAppearance, destinations: [{ destinationPointCode, serviceIndicators, originatingPointCodes }] };
}

/** A Registration Request for these keys. */
export function requestFor(protocol: ProtocolName, keys: Params[]): Params {
  return protocol === 'm2ua' ? { linkKey: keys } : { routingKey: keys };
}

export function keysIn({ routingKey, linkKey }: Params): Params[] {
  return routingKey ?? linkKey ?? [];
}

function meet(a: readonly Range[] | undefined, b: readonly Range[] | undefined): boolean {
  return !a || !b || a.some(([first, last]) => b.some(([from, to]) => first <= to && from <= last));
}

export function relate(a: Pattern, b: Pattern): Relation {
  if (a.text === b.text) return 'same';
  const [one] = a.filters;
  const [other] = b.filters;
  if (!one || !other) return 'unclear';
  // A message arrives on a data link, whichever terminal serves it.
  if (one.sdl) return meet(one.sdl, other.sdl) ? 'overlapping' : meet(one.sdt, other.sdt) ? 'unclear' : 'apart';
  const overlap = a.filters.some((x) => b.filters.some((y) => FIELDS.every((field) => meet(x[field], y[field]))));
  return overlap ? 'overlapping' : 'apart';
}

/** Whether a key selects traffic with these values. */
export function selects({ filters }: Pattern, traffic: Partial<Record<Field, number>>): boolean {
  return filters.some((filter) => FIELDS.every((field) => meet(filter[field], values(traffic[field]))));
}

/** The point code and subsystem of a key that has just one of each. */
export function addressOf({ filters }: Pattern): Pick<ServerConfig, 'pointCode' | 'ssn'> {
  const only = (ranges: readonly Range[] | undefined): number | undefined =>
    filters.length === 1 && ranges?.length === 1 && ranges[0]?.[0] === ranges[0]?.[1] ? ranges[0]?.[0] : undefined;
  return { pointCode: only(filters[0]?.dpc), ssn: only(filters[0]?.ssn) };
}
