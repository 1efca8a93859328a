// The parts from which the schema of a YAML file is built. yaml-input.ts hands every scalar over as the text that
// was written, so that nothing is guessed before its key is known: use these in place of z.number() or z.boolean().
// Each also takes the plain JavaScript value, and describes itself in the JSON Schema.
import { z } from 'zod';
import { UserError } from './errors.js';
import { readPointCode, type PointCodeReadings } from './point-code.js';
import { parseBoolean, parseDuration, parseInteger, quoted } from './scalars.js';
import { alternatives, fold, nearest } from './spelling.js';

export { formatPointCode, parsePointCode, type PointCodeFormat } from './point-code.js';
export { parseBoolean, parseDuration, parseInteger } from './scalars.js';

type JsonSchema = Record<string, unknown>;

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A value read by a function that throws a UserError for what it cannot take. */
export function custom<T>(json: JsonSchema, read: (value: unknown) => T): z.ZodType<T> {
  return z
    .unknown()
    .transform((value, context) => {
      try {
        return read(value);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        context.addIssue({ code: 'custom', message: error.message });
        return z.NEVER;
      }
    })
    .meta(json);
}

/** The text of a single value. */
export function scalarText(value: unknown, expected: string, mayBeEmpty = false): string {
  if (value === undefined) throw new UserError(`is missing: give ${expected}`);
  if (value === null || (value === '' && !mayBeEmpty)) throw new UserError(`has no value: give ${expected}`);
  if (typeof value !== 'object') return String(value);
  throw new UserError(`must be ${expected}, not ${Array.isArray(value) ? 'a list' : 'a mapping'}`);
}

/** A single value, read from its text. `expected` ends the sentence "give …". */
export function scalar<T>(expected: string, json: JsonSchema, read: (text: string) => T): z.ZodType<T> {
  return custom(json, (value) => read(scalarText(value, expected)));
}

export function text({ mayBeEmpty = false } = {}): z.ZodType<string> {
  return custom({ type: ['string', 'number'] }, (value) => scalarText(value, 'text', mayBeEmpty));
}

export function integer(min = 0, max = 0xffffffff): z.ZodType<number> {
  const json = { type: ['integer', 'string'], minimum: min, maximum: max, pattern: '^(-?[0-9]+|0[xX][0-9a-fA-F]+)$' };
  return scalar('a whole number', json, (written) => parseInteger(written, min, max));
}

export function boolean(): z.ZodType<boolean> {
  const json = { anyOf: [{ type: 'boolean' }, anyCase(['true', 'false', 'yes', 'no', 'on', 'off'])] };
  return scalar('true or false', json, parseBoolean);
}

/** In milliseconds. */
export function duration({ mayBeZero = false } = {}): z.ZodType<number> {
  return scalar('a duration, such as 2s', { type: 'string', pattern: '^([0-9.]+ *[A-Za-z]+ *)+$' }, (written) => {
    const value = parseDuration(written);
    if (value === 0 && !mayBeZero) throw new UserError('must be longer than zero');
    return value;
  });
}

/** Its format is the whole file's to decide, so this gives each reading. */
export function pointCode(): z.ZodType<PointCodeReadings> {
  const pattern = '^([0-9]+|0[xX][0-9a-fA-F]+|[0-9]+[.-][0-9]+[.-][0-9]+)$';
  return scalar('a point code', { type: ['integer', 'string'], minimum: 0, maximum: 0xffffff, pattern }, readPointCode);
}

/** JSON Schema's patterns have no flag for letter case. */
function anyCase(names: readonly string[]): JsonSchema {
  const spelled = names.map((name) => [...fold(name)].map((c) => `[${c}${c.toUpperCase()}]`).join('[ _-]?'));
  return { type: 'string', pattern: `^(${spelled.join('|')})$` };
}

/** One of `names`, in any letter case and with or without dashes. */
export function parseChoice<const T extends string>(written: string, names: readonly T[]): T {
  const name = names.find((candidate) => fold(candidate) === fold(written));
  if (name === undefined) throw new UserError(`${quoted(written)} is not ${alternatives(names)}`);
  return name;
}

export function choice<const T extends string>(names: readonly T[]): z.ZodType<T> {
  const json = { anyOf: [{ enum: [...names] }, anyCase(names)] };
  return scalar(alternatives(names), json, (written) => parseChoice(written, names));
}

/** A file's format version. Any other is the only problem reported, since the keys of that version are unknown. */
export function formatVersion(known: number): z.ZodType<number> {
  return z
    .unknown()
    .transform((value, context) => {
      const written = String(value).trim();
      if (Number(written) === known) return known;
      const later = Number(written) > known;
      const message = later
        ? `this file is version ${written}, and this sigspec reads version ${known}: upgrade sigspec`
        : `must be ${known}`;
      context.addIssue({ code: 'custom', message, params: { alone: later } });
      return z.NEVER;
    })
    .meta({ enum: [known, `${known}`] });
}

/** A list. A lone item may go without the brackets, and a key with nothing after it is an empty list. */
export function list<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  const wrap = (value: unknown): unknown => (value === '' || value === null ? [] : [value].flat());
  const items = z.array(item, { error: 'is missing: give a list' });
  return z.preprocess((value) => (value === undefined ? value : wrap(value)), items);
}

/** A list of scalars that is often written as a lone item, so editors accept both. */
export function oneOrMany<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  const one = z.toJSONSchema(item, { io: 'input' });
  delete one.$schema;
  return z
    .unknown()
    .transform((value): unknown => [value].flat())
    .pipe(z.array(item))
    .meta({ anyOf: [one, { type: 'array', items: one }] });
}

/** A mapping whose keys may come in any letter case. A null value counts as absent. */
export function mapping<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodType<z.output<z.ZodObject<Shape, z.core.$strict>>> {
  const keys = Object.keys(shape);
  const canonical = new Map(keys.map((key) => [fold(key), key]));

  const explain = (written: string): string => {
    const meant = canonical.get(fold(written));
    if (meant) return `repeats the key "${meant}"`;
    const best = nearest(written, keys);
    if (best?.close) return `unknown key; did you mean "${best.name}"?`;
    return `unknown key; the nearest is "${best?.name}", and the keys here are ${keys.join(', ')}`;
  };
  const object = z.strictObject(shape, {
    error: (issue) => {
      // Zod makes one issue of all unknown keys: yaml-input-problems.ts gives each its line of this message.
      if (issue.code === 'unrecognized_keys') return issue.keys.map(explain).join('\n');
      const wanted = `a mapping with keys such as ${keys.slice(0, 3).join(', ')}`;
      if (issue.input === undefined) return `is missing: give ${wanted}`;
      return `must be ${wanted}, not ${Array.isArray(issue.input) ? 'a list' : quoted(String(issue.input))}`;
    },
  });
  return z.preprocess((value) => {
    if (value === '') return {};
    if (!isMapping(value)) return value;
    const given = new Map(Object.entries(value).filter(([, entry]) => entry !== undefined));
    const renamed = new Map<string, unknown>();
    for (const [written, entry] of given) {
      const key = canonical.get(fold(written));
      if (key && entry === null) continue;
      renamed.set(key && !given.has(key) && !renamed.has(key) ? key : written, entry);
    }
    return Object.fromEntries(renamed);
  }, object);
}
