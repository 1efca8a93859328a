// Reads the parameters of a message, or of a parameter that holds others.
import { planOf, readUint16 } from './bits.js';
import { checkPresence } from './check-presence.js';
import type { ParamKey } from './message.js';
import { readRecord, readValue } from './read-value.js';
import { report, reportSize, type Place, type Reader, type Span, type Values } from './reader.js';
import { padded, type Content, type ParamSpec, type Slot } from './table.js';

/**
 * Reads the parameters between `start` and `end` into `values`.
 * @param holder the offset of the message or parameter that they are in
 */
export function readContent(
  reader: Reader,
  place: Place,
  content: Content,
  values: Values,
  holder: number,
  start: number,
  end: number,
  depth: number,
): void {
  const { bytes, table } = reader;
  const { slots } = content;
  const format = table.sections.parameter;
  // One bit for each slot, set even if the value was unreadable, so that it is not also called missing.
  let seen = 0;
  let afterOptional = false;

  for (let at = start; at < end;) {
    const tag = readUint16(bytes, at);
    const length = readUint16(bytes, at + 2);
    if (end - at < 4 || length < 4 || at + length > end) return reportFraming(reader, at, end);

    let index = 0;
    while (index < slots.length && slots[index]?.param.tag !== tag) index++;
    const slot = slots[index];
    const param = slot?.param ?? table.byTag.get(tag);
    const span: Span | undefined = reader.spans && { tag, offset: at, length, depth, param };
    if (span) reader.spans?.push(span);

    if (slot) {
      const { name, key, section } = slot.param;
      const again = (seen & (1 << index)) !== 0;
      if (slot.first && at !== start && !again) {
        report(reader, 'order', at, 4, section, `${name} is not the first parameter`, key);
      } else if (table.mandatoryFirst) {
        const needed = slot.mandatory || content.oneOf?.some((keys) => keys.includes(key));
        if (needed && afterOptional && !again)
          report(reader, 'order', at, 4, format, `${name} is mandatory and follows an optional parameter`, key);
        afterOptional ||= !needed;
      }
      seen |= 1 << index;
      const value = readParam(reader, slot.param, at + 4, at + length, depth);
      if (span) span.value = value;
      // The usual parameter comes once and is stored as it is, with no need to look for an earlier one.
      if (value !== undefined && !again && isPlain(slot, value)) values[key] = value;
      else if (value !== undefined) store(reader, place, slot, values, value, at, length);
    } else if (param) {
      report(
        reader,
        'unexpected-parameter',
        at,
        length,
        place.section,
        `${param.name} does not belong in ${place.name}`,
        param.key,
      );
    } else {
      report(
        reader,
        'unknown-parameter',
        at,
        length,
        format,
        `Parameter tag 0x${tag.toString(16).padStart(4, '0')} is not defined`,
      );
    }

    const next = at + padded(length);
    if (length & 3) checkPadding(reader, at + length, next, end, depth, param?.key);
    at = next;
  }
  checkPresence(reader, place, content, values, seen, holder);
}

function reportFraming(reader: Reader, at: number, end: number): void {
  const { bytes, table } = reader;
  const section = table.sections.parameter;
  const param = table.byTag.get(readUint16(bytes, at));
  const length = readUint16(bytes, at + 2);
  if (bytes.subarray(at, end).every((octet) => octet === 0) && end - at >= 4) {
    report(
      reader,
      'parameter-length',
      at,
      end - at,
      section,
      `${end - at} zero octets follow the last parameter and its padding`,
    );
  } else if (end - at < 4) {
    report(
      reader,
      'parameter-length',
      at,
      end - at,
      section,
      `${end - at} octets are left over, too few for a parameter`,
    );
  } else {
    const why = length < 4 ? 'less than its own header' : `past the ${end - at} octets that are left`;
    report(
      reader,
      'parameter-length',
      at + 2,
      2,
      section,
      `${param?.name ?? 'A parameter'} has a length of ${length}, ${why}`,
      param?.key,
    );
  }
}

function checkPadding(
  reader: Reader,
  start: number,
  next: number,
  end: number,
  depth: number,
  key: ParamKey | undefined,
): void {
  const section = reader.table.sections.parameter;
  if (next > end && depth > 0 && reader.table.countsInnerPadding)
    report(
      reader,
      'padding',
      start,
      next - start,
      section,
      "A parameter's length leaves out the padding of its last subparameter",
      key,
    );
  for (let at = start; at < (depth > 0 ? Math.min(next, end) : next); at++) {
    if (reader.bytes[at]) return report(reader, 'padding', start, next - start, section, 'Padding is not zero', key);
  }
}

function readParam(reader: Reader, param: ParamSpec, start: number, end: number, depth: number): unknown {
  const { layout } = param;
  if (layout.shape !== 'group') return readValue(reader, param, layout, start, end);
  const plan = planOf(layout.fields);
  const { size } = plan;
  if (end - start < size) return reportSize(reader, param, start, end, `${size} or more`);
  const outer = reader.within;
  reader.within ??= param.key;
  const values: Values = readRecord(reader, param, plan, start);
  readContent(reader, param, layout.content, values, start - 4, start + size, end, depth + 1);
  reader.within = outer;
  return values;
}

function isPlain({ grouping, repeat, single, split }: Slot, value: unknown): boolean {
  return !grouping && !repeat && !((single || split) && Array.isArray(value) && value.length > 1);
}

function store(
  reader: Reader,
  place: Place,
  slot: Slot,
  container: Values,
  value: unknown,
  at: number,
  length: number,
): void {
  const { key, name, layout } = slot.param;
  let values = container;
  if (slot.grouping) {
    // A mandatory member that comes again opens the next grouping.
    const groupings = (container[slot.grouping] ??= []) as Values[];
    const last = groupings.at(-1);
    if (last && !(slot.mandatory && key in last)) values = last;
    else groupings.push((values = {}));
  }
  const earlier = values[key];
  if (earlier !== undefined && (!slot.repeat || slot.single)) {
    return report(
      reader,
      'repeated-parameter',
      at,
      length,
      reader.table.sections.repeat,
      `${name} comes more than once in ${place.name}`,
      key,
    );
  }
  const entries = layout.shape === 'list' ? (value as unknown[]) : undefined;
  if ((slot.single || slot.split) && entries && entries.length > 1) {
    report(
      reader,
      'value-length',
      at + 2,
      2,
      place.section,
      `${name} holds ${entries.length} entries, and ${place.name} takes one`,
      key,
    );
  }
  if (!slot.repeat) values[key] = value;
  else if (earlier === undefined) values[key] = entries?.slice() ?? [value];
  else for (const entry of entries ?? [value]) (earlier as unknown[]).push(entry);
}
