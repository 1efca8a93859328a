import { readUint16, readUint32 } from './bits.js';
import { HEADER_LENGTH, PROTOCOL_VERSION } from './constants.js';
import type { Decoded, ParamKey } from './message.js';
import { readRecord, readValue, report, reportSize, type Reader, type Span } from './read-value.js';
import { padded, sizeOf, type Content, type MessageSpec, type ParamSpec, type Slot, type Table } from './table.js';

type Values = Record<string, unknown>;

/** A message or a nesting parameter, as defects name it. */
type Place = Pick<MessageSpec, 'name' | 'section'>;

/**
 * Reads whatever can be read, and lists each defect with its offset. It never throws. Values share memory with
 * `bytes`. It follows only the nesting that the table has, so no input can make it recurse further.
 * @param spans receives the place of every parameter, in wire order
 */
export function decode(table: Table, bytes: Uint8Array, spans?: Span[]): Decoded {
  const reader: Reader = { table, bytes, defects: [], within: undefined, spans };
  const { sections } = table;
  const version = bytes[0] ?? 0;
  const messageClass = bytes[2] ?? 0;
  const messageType = bytes[3] ?? 0;
  const params: Values = {};
  let spec: MessageSpec | undefined;

  if (bytes.length < HEADER_LENGTH) {
    report(
      reader,
      'short-header',
      0,
      bytes.length,
      sections.length,
      `The message has ${bytes.length} octets, fewer than the common header`,
    );
  } else {
    spec = table.byCode.get(messageClass * 256 + messageType);
    if (version !== PROTOCOL_VERSION)
      report(reader, 'version', 0, 1, sections.version, `The version is ${version}, not 1`);
    if (bytes[1] !== 0) report(reader, 'reserved', 1, 1, sections.reserved, "The header's reserved octet is not 0");
    if (!table.classes.has(messageClass))
      report(reader, 'class', 2, 1, sections.class, `Message class ${messageClass} is not defined`);
    else if (!spec)
      report(
        reader,
        'type',
        3,
        1,
        sections.type,
        `Message type ${messageType} is not defined in class ${messageClass}`,
      );
    const end = checkLength(reader);
    if (spec) readContent(reader, spec, spec, params, HEADER_LENGTH, end, 0);
  }
  return { type: spec?.type, params, version, messageClass, messageType, defects: reader.defects, bytes };
}

/** Holds the Message Length against the octets that came, and gives the end of the parameters. */
function checkLength(reader: Reader): number {
  const size = reader.bytes.length;
  const length = readUint32(reader.bytes, 4);
  const section = reader.table.sections.length;
  if (length === size && size % 4 === 0) return size;
  if (length >= HEADER_LENGTH && (length === size || padded(length) === size)) {
    report(reader, 'final-padding', 4, 4, section, `The Message Length ${length} leaves out the final padding`);
    return length;
  }
  report(
    reader,
    'message-length',
    4,
    4,
    section,
    `The Message Length is ${length}, and the message has ${size} octets`,
  );
  return size;
}

function readContent(
  reader: Reader,
  place: Place,
  content: Content,
  values: Values,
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
      if (value !== undefined) store(reader, place, slot, values, value, at, length);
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
  checkPresence(reader, place, content, values, seen, depth === 0 ? 0 : start - 4);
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
  for (let at = start; at < next; at++) {
    if (reader.bytes[at]) return report(reader, 'padding', start, next - start, section, 'Padding is not zero', key);
  }
}

function readParam(reader: Reader, param: ParamSpec, start: number, end: number, depth: number): unknown {
  const { layout } = param;
  if (layout.shape !== 'group') return readValue(reader, param, layout, start, end);
  const size = sizeOf(layout.fields);
  if (end - start < size) return reportSize(reader, param, start, end, `${size} or more`);
  const outer = reader.within;
  reader.within ??= param.key;
  const values: Values = readRecord(reader, param, layout.fields, start);
  readContent(reader, param, layout.content, values, start + size, end, depth + 1);
  reader.within = outer;
  return values;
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

function checkPresence(
  reader: Reader,
  place: Place,
  content: Content,
  values: Values,
  seen: number,
  offset: number,
): void {
  const { slots, oneOf } = content;
  const missing = ({ name, key }: ParamSpec): void =>
    report(reader, 'missing-parameter', offset, 4, place.section, `${place.name} lacks its mandatory ${name}`, key);
  for (let index = 0; index < slots.length; index++) {
    const slot = slots[index];
    if (slot?.mandatory && !(seen & (1 << index))) missing(slot.param);
  }
  if (oneOf) {
    for (const keys of oneOf) {
      const preferred = slots.find(({ param }) => param.key === keys[0]);
      if (preferred && !slots.some(({ param }, index) => seen & (1 << index) && keys.includes(param.key)))
        missing(preferred.param);
    }
  }
  const problem = content.check?.(values);
  // A value that was already unreadable must not also be called missing.
  if (problem && !reader.defects.some(({ key, kind }) => key === problem.key && kind === 'value-length')) {
    const at = locate(reader, content, problem.key, offset);
    report(reader, problem.kind, at, 4, problem.section ?? place.section, problem.text, problem.key);
  }
}

/** The offset of a parameter of the message itself, or else of what holds it. */
function locate({ bytes }: Reader, content: Content, key: ParamKey, container: number): number {
  const tag = content.slots.find(({ param }) => param.key === key)?.param.tag;
  if (container > 0) return container;
  for (let at = HEADER_LENGTH; at + 4 <= bytes.length; at += Math.max(4, padded(readUint16(bytes, at + 2)))) {
    if (readUint16(bytes, at) === tag) return at;
  }
  return container;
}
