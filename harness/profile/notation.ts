// The kinds of value that only profiles have.
import { isIP } from 'node:net';
import type { z } from 'zod';
import { UserError } from '../support/errors.js';
import { parseBoolean, parseInteger, quoted } from '../support/scalars.js';
import { fold } from '../support/spelling.js';
import { shellQuote } from '../support/text.js';
import { custom, isMapping, parseChoice, scalar, scalarText } from '../support/values.js';
import { REQUEST_NAMES, type RequestName } from './profile.js';

/** An IP address or a host name. */
export function parseHost(written: string): string {
  const host = written.trim().replace(/^\[(.*)\]$/, '$1');
  if (isIP(host)) return host;
  if (/^([^:]+|\[.*\]):\d+$/.test(host)) throw new UserError(`${quoted(host)} has a port, which goes under "port"`);
  // The system's resolver would read 010.0.0.1 as octal, and 10.1 as 10.0.0.1.
  if (/^[\d.]+$/.test(host) || /^0x[\da-f]+$/i.test(host)) {
    throw new UserError(`${quoted(host)} is not an IPv4 address: write four numbers up to 255, without leading zeros`);
  }
  if (!/^\w[\w.-]{0,253}$/.test(host)) throw new UserError(`${quoted(host)} is not an IP address or a host name`);
  return host.toLowerCase();
}

export function host(): z.ZodType<string> {
  return scalar('an IP address or a host name', { type: 'string' }, parseHost);
}

export function routingContext(): z.ZodType<number | 'none'> {
  const pattern = '^([0-9]+|0[xX][0-9a-fA-F]+|[nN][oO][nN][eE])$';
  const json = { type: ['integer', 'string'], minimum: 0, maximum: 0xffffffff, pattern };
  return scalar('a whole number, or none', json, (text) =>
    fold(text.trim()) === 'none' ? 'none' : parseInteger(text),
  );
}

/** True, false, or the requests that are sent again. */
export function retransmission(): z.ZodType<boolean | RequestName[]> {
  const json = { anyOf: [{ type: ['boolean', 'string'] }, { type: 'array', items: { enum: [...REQUEST_NAMES] } }] };
  return custom(json, (value) => {
    const words = [value].flat().map((word) => scalarText(word, 'true, false, or a list such as [up, active]'));
    const [first = ''] = words;
    if (!Array.isArray(value) && !REQUEST_NAMES.some((name) => name === fold(first))) return parseBoolean(first);
    const listed = words.map((word) => parseChoice(word, REQUEST_NAMES));
    const names = REQUEST_NAMES.filter((name) => listed.includes(name));
    return names.length === REQUEST_NAMES.length || (names.length > 0 && names);
  });
}

/** How many Interface Identifiers a profile may name, so that a range cannot fill the memory. */
export const MAX_INTERFACE_IDS = 16_000;

/** A text Interface Identifier, or the integer ones from `first` to `last`. */
export type InterfaceIds = string | { first: number; last: number };

function textId(text: string): string {
  // RFC 3331, 3.2
  if (/^[ -~]{1,255}$/.test(text)) return text;
  throw new UserError(`${quoted(text)} is not a text Interface Identifier, which is 1 to 255 ASCII characters`);
}

function readInterfaceIds(value: unknown): InterfaceIds {
  const [only, other] = isMapping(value) ? Object.entries(value) : [];
  if (only && !other && fold(only[0]) === 'text') return textId(scalarText(only[1], 'text'));
  const text = scalarText(value, 'an integer, a range such as 1-4, or text').trim();
  const range = /^(\d+|0x[\da-f]+)\s*(?:[\u2010-\u2013-]|\.\.)\s*(\d+|0x[\da-f]+)$/i.exec(text);
  if (range) {
    const [first, last] = [parseInteger(range[1] ?? ''), parseInteger(range[2] ?? '')];
    if (first > last) throw new UserError(`the range ${quoted(text)} runs backwards`);
    return { first, last };
  }
  if (/^([+-]?\d+(\.\d+)?|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i.test(text)) {
    const id = parseInteger(text);
    return { first: id, last: id };
  }
  if (/^\d[\d-]*[\s,;][\d\s,;-]*$/.test(text.slice(0, 255))) {
    throw new UserError(`${quoted(text)} is ambiguous: write a list as [1, 2], and text as { text: "1, 2" }`);
  }
  return textId(text);
}

export function interfaceIds(): z.ZodType<InterfaceIds> {
  const forced = { type: 'object', properties: { text: { type: 'string' } }, required: ['text'] };
  return custom({ anyOf: [{ type: 'integer', minimum: 0 }, { type: 'string' }, forced] }, readInterfaceIds);
}

/** A shell command, or a list of words that the shell is to leave as they are. */
export function command(): z.ZodType<string> {
  const words = { type: 'array', minItems: 1, items: { type: ['string', 'number', 'boolean'] } };
  return custom({ anyOf: [{ type: 'string' }, words] }, (value) => {
    const line = Array.isArray(value)
      ? value.map((word) => shellQuote(scalarText(word, 'a list of words', true))).join(' ')
      : scalarText(value, 'a shell command');
    if (line.trim() === '') throw new UserError('has no value: give a shell command');
    if (line.includes('\0')) throw new UserError('has a NUL character, which no command can hold');
    return line;
  });
}
