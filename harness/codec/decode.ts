import { readUint32 } from './bits.js';
import { HEADER_LENGTH, PROTOCOL_VERSION } from './constants.js';
import type { Decoded } from './message.js';
import { readContent } from './read-content.js';
import { report, type Reader, type Span } from './reader.js';
import { padded, type MessageSpec, type Table } from './table.js';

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
  const params: Record<string, unknown> = {};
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
    if (!spec && !table.classes.has(messageClass))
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
    if (spec) readContent(reader, spec, spec, params, 0, HEADER_LENGTH, end, 0);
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
