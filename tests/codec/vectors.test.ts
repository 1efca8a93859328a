import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { z } from 'zod';
import { decode, diagnoseDialect, encode, type Message, type Span } from '../../harness/codec/index.js';
import { fromHex, toHex } from '../../harness/support/bytes.js';
import { everyTable, plain } from './support.js';

const rule = { level: z.enum(['must', 'should']), section: z.string() };
const fileSchema = z.strictObject({
  format: z.literal(1),
  protocol: z.string(),
  source: z.string(),
  vectors: z.array(
    z
      .strictObject({
        id: z.string(),
        about: z.string(),
        valid: z.boolean(),
        hex: z.string().regex(/^(\s*[0-9a-f]{2})+\s*$/),
        message: z.string().optional(),
        parameters: z.record(z.string(), z.unknown()).optional(),
        canonical: z.literal(false).optional(),
        defect: z
          .strictObject({ kind: z.string(), offset: z.number(), parameter: z.string().optional(), section: z.string() })
          .optional(),
        answer: z
          .discriminatedUnion('action', [
            z.strictObject({ action: z.literal('error'), codes: z.array(z.number()).min(1), ...rule }),
            z.strictObject({ action: z.enum(['accept', 'no-error']), ...rule }),
            z.strictObject({ action: z.literal('open'), why: z.string() }),
          ])
          .optional(),
      })
      .refine((v) => (v.valid ? v.parameters && !v.defect && !v.answer : v.defect && v.answer)),
  ),
});

const TEXT_KEYS = ['infoString', 'interfaceText', 'hostname', 'digits'];

/** Every string that is not text is octets in hex. */
function revive(value: unknown, key = ''): unknown {
  if (typeof value === 'string') return TEXT_KEYS.includes(key) ? value : fromHex(value);
  if (Array.isArray(value)) return value.map((entry) => revive(entry, key));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, revive(part, name)]));
}

const read = (name: string) => readFileSync(new URL(`../../test-vectors/${name}`, import.meta.url), 'utf8');

describe.each(everyTable)('the %s vectors', (name, table) => {
  const { protocol, vectors } = fileSchema.parse(parse(read(`${name}.yaml`)));
  const valid = vectors.filter((vector) => vector.valid);
  const invalid = vectors.filter((vector) => !vector.valid);

  it.each(vectors)('$id', ({ hex, message, parameters, canonical, defect }) => {
    const bytes = fromHex(hex);
    const { type, params, defects } = decode(table, bytes);
    expect(type).toBe(message);
    expect(defects.map(({ kind, offset, key, section }) => ({ kind, offset, parameter: key, section }))).toEqual(
      defect ? [defect] : [],
    );
    if (!parameters) return;
    expect(plain(params)).toEqual(parameters);
    const written = toHex(encode(table, { type, params: revive(parameters) } as Message));
    if (canonical === false) expect(written).not.toBe(toHex(bytes));
    else expect(written).toBe(toHex(bytes));
  });

  it('name their protocol and have distinct ids', () => {
    expect(protocol).toBe(name);
    expect(new Set(vectors.map(({ id }) => id)).size).toBe(vectors.length);
  });

  it('show every message both valid and invalid', () => {
    for (const some of [valid, invalid]) {
      expect([...table.byType.keys()].filter((type) => !some.some(({ message }) => message === type))).toEqual([]);
    }
  });

  it('show every parameter both valid and invalid', () => {
    const spans: Span[] = [];
    for (const { hex } of valid) decode(table, fromHex(hex), spans);
    const faulty = invalid
      .filter(({ defect }) => defect?.kind !== 'missing-parameter')
      .map(({ defect }) => defect?.parameter);
    const params = [...table.byTag.values()];
    expect(params.filter(({ tag }) => !spans.some((span) => span.tag === tag))).toEqual([]);
    expect(params.filter(({ key }) => !faulty.includes(key))).toEqual([]);
  });

  it('expect only Error Codes that the protocol has', () => {
    const codes = invalid.flatMap(({ answer }) => (answer?.action === 'error' ? answer.codes : []));
    expect(
      codes.filter((errorCode) => decode(table, encode(table, { type: 'ERR', params: { errorCode } })).defects.length),
    ).toEqual([]);
  });

  it('use only names that the README explains', () => {
    const readme = read('README.md');
    const names = [...[...table.byTag.values()].map(({ key }) => key), ...invalid.map(({ defect }) => defect?.kind)];
    expect(names.filter((word) => !readme.includes(`\`${word}\``))).toEqual([]);
  });

  it('are never taken for a dialect', () => {
    expect(vectors.filter(({ hex }) => diagnoseDialect(table, fromHex(hex)))).toEqual([]);
  });
});
