// The rules that can be held only once every parameter has been read.
import { readUint16 } from './bits.js';
import { HEADER_LENGTH } from './constants.js';
import type { ParamKey } from './message.js';
import { report, type Place, type Reader, type Values } from './reader.js';
import { padded, type Content, type ParamSpec } from './table.js';

/**
 * @param seen one bit for each slot that was filled
 * @param offset of the message or parameter that holds them
 */
export function checkPresence(
  reader: Reader,
  place: Place,
  content: Content,
  values: Values,
  seen: number,
  offset: number,
): void {
  const { slots, oneOf } = content;
  for (let index = 0; index < slots.length; index++) {
    const slot = slots[index];
    if (slot?.mandatory && !(seen & (1 << index))) reportMissing(reader, place, slot.param, offset);
  }
  if (oneOf) {
    for (const keys of oneOf) {
      const preferred = slots.find(({ param }) => param.key === keys[0]);
      if (preferred && !slots.some(({ param }, index) => seen & (1 << index) && keys.includes(param.key)))
        reportMissing(reader, place, preferred.param, offset);
    }
  }
  const problem = content.check?.(values);
  // A value that was already unreadable must not also be called missing.
  if (problem && !reader.defects.some(({ key, kind }) => key === problem.key && kind === 'value-length')) {
    const at = locate(reader, content, problem.key, offset);
    report(reader, problem.kind, at, 4, problem.section ?? place.section, problem.text, problem.key);
  }
}

function reportMissing(reader: Reader, place: Place, { name, key }: ParamSpec, offset: number): void {
  report(reader, 'missing-parameter', offset, 4, place.section, `${place.name} lacks its mandatory ${name}`, key);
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
