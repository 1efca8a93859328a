// Numbers and durations as people write them. Each parser throws a UserError that says what to write instead.
import { UserError } from './errors.js';
import { printable } from './text.js';

/** A value from the user, short and safe enough to quote in a message. */
export function quoted(text: string): string {
  return `"${printable(text.length > 60 ? `${text.slice(0, 60)}…` : text)}"`;
}

/** A whole number: decimal, or with a 0x, 0o or 0b prefix. */
export function parseInteger(written: string, min = 0, max = 0xffffffff): number {
  const text = written.trim();
  if (/^\+?0+[1-7][0-7]+$/.test(text)) {
    const digits = text.replace(/^\+?0+/, '');
    throw new UserError(`${quoted(text)} is ambiguous: write ${digits} for decimal or 0o${digits} for octal`);
  }
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(text)) {
    throw new UserError(`${quoted(text)} is ambiguous: write a whole number without separators`);
  }
  if (!/^([+-]?\d+(\.0{1,2})?|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i.test(text)) {
    throw new UserError(`${quoted(text)} is not a whole number, such as 10 or 0x0a`);
  }
  const value = Number(text) + 0; // Adding zero turns -0 into 0.
  if (value < min || value > max) throw new UserError(`${quoted(text)} is outside the range ${min} to ${max}`);
  return value;
}

export function parseBoolean(text: string): boolean {
  if (/^(true|yes|y|on|1)$/i.test(text.trim())) return true;
  if (/^(false|no|n|off|0)$/i.test(text.trim())) return false;
  throw new UserError(`${quoted(text)} is neither true nor false`);
}

const UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(ms|msecs?|millis|milliseconds?)$/, 1],
  [/^(s|secs?|seconds?)$/, 1000],
  [/^(m|mins?|minutes?)$/, 60_000],
  [/^(h|hrs?|hours?)$/, 3_600_000],
  [/^(d|days?)$/, 86_400_000],
];

// Node's timers overflow a little beyond this.
const LONGEST_DAYS = 24;

/** Milliseconds from `2s`, `2 s`, `2000ms`, `1.5s`, `7min` or `1h30min`. Only zero may go without a unit. */
export function parseDuration(written: string): number {
  const text = written.trim().toLowerCase();
  const unreadable = new UserError(`${quoted(written)} is not a duration, such as 300ms, 2s, 7min or 8h`);
  if (text.length > 60) throw unreadable;
  if (/^\d+(\.\d+)?$/.test(text)) {
    if (Number(text) === 0) return 0;
    throw new UserError(`${quoted(text)} is ambiguous without a unit: write ${text}s or ${text}ms`);
  }
  if (/\d,\d/.test(text) || /^[1-9]\d{0,2}\.\d{3}\s*ms$/.test(text)) {
    throw new UserError(`${quoted(written)} is ambiguous: write it like 1.5s or 1500ms`);
  }
  let total = 0;
  let previous = Infinity;
  const rest = text.replace(/(\d+(?:\.\d+)?|\.\d+)\s*([a-z]+)\s*/gy, (_, amount: string, unit: string) => {
    const factor = UNITS.find(([names]) => names.test(unit))?.[1];
    if (factor === undefined || factor >= previous) throw unreadable;
    total += Number(amount) * (previous = factor);
    return '';
  });
  if (rest !== '' || text === '') throw unreadable;
  if (total > 0 && total < 1) throw new UserError(`${quoted(written)} is shorter than 1 ms`);
  if (total > LONGEST_DAYS * 86_400_000) throw new UserError(`${quoted(written)} is longer than ${LONGEST_DAYS} days`);
  return Math.round(total);
}
