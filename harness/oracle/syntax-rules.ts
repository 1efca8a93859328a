// The requirements on a message's syntax: which one each defect breaks, and which ones a message puts to the test.
import {
  decode,
  diagnoseDialect,
  HEADER_LENGTH,
  messageSpec,
  type Decoded,
  type Defect,
  type DefectKind,
  type Field,
  type MessageSpec,
  type Slot,
  type Span,
  type Table,
} from '../codec/index.js';
import type { Finding } from '../results/results.js';
import { MAX_MESSAGE } from '../transport/limits.js';
import { violation, type Catalogue } from './catalogue.js';

/** Parameters that a message does not list are allowed, for forward compatibility, so they have no entry. */
const REQUIREMENT_OF: Partial<Record<DefectKind, string>> = {
  'short-header': 'message-length-correct',
  version: 'version-is-1',
  reserved: 'reserved-octet-zero',
  'message-length': 'message-length-correct',
  'final-padding': 'message-length-includes-padding',
  class: 'message-is-defined',
  type: 'message-is-defined',
  'parameter-length': 'parameter-length-correct',
  'value-length': 'parameter-length-correct',
  padding: 'padding-zero',
  'repeated-parameter': 'parameter-not-repeated',
  'missing-parameter': 'mandatory-parameters-present',
  order: 'parameter-order',
  value: 'parameter-values-valid',
  'reserved-bits': 'reserved-bits-zero',
};

const LAYOUT = 'layout-is-the-rfcs';

/** RFC 3868 has only its optional parameters come at most once. */
function mayRepeat(table: Table, { type }: Decoded, { kind, key, within }: Defect): boolean {
  if (kind !== 'repeated-parameter' || table.name !== 'sua' || !type) return false;
  const { slots } = messageSpec(table, type);
  const holder = slots.find(({ param }) => param.key === within)?.param.layout;
  return (holder?.shape === 'group' ? holder.content.slots : slots).some(
    ({ param, mandatory }) => param.key === key && mandatory,
  );
}

export function syntaxFindings(table: Table, catalogue: Catalogue, decoded: Decoded): Finding[] {
  const { bytes, defects } = decoded;
  // Of a message that claims more than any transport takes, only the start is at hand, so its body is not judged.
  const cut = bytes.length >= HEADER_LENGTH && new DataView(bytes.buffer, bytes.byteOffset).getUint32(4) > MAX_MESSAGE;
  const faults = defects.filter(
    (defect) =>
      catalogue.has(REQUIREMENT_OF[defect.kind] ?? '') &&
      !(cut && (defect.offset >= HEADER_LENGTH || defect.kind === 'missing-parameter')) &&
      !mayRepeat(table, decoded, defect),
  );
  const dialect = faults.length > 0 ? diagnoseDialect(table, bytes) : undefined;
  if (dialect)
    return [
      violation(catalogue, LAYOUT, dialect.text, { marks: defects.map(({ offset, length }) => ({ offset, length })) }),
    ];
  return faults.map(({ kind, text, section, offset, length }) =>
    violation(catalogue, REQUIREMENT_OF[kind] ?? '', text, { section, marks: [{ offset, length }] }),
  );
}

/** What a message is made of. */
interface Anatomy {
  table: Table;
  spec: MessageSpec;
  /** Its parameters, nested ones too. */
  spans: Span[];
  /** The slots of its own parameters, in the order in which they come. */
  slots: Slot[];
}

const isPadded = ({ length }: Span): boolean => length % 4 !== 0;
const isNeeded = ({ oneOf }: MessageSpec, { mandatory, param }: Slot): boolean =>
  mandatory === true || (oneOf?.some((keys) => keys.includes(param.key)) ?? false);

function hasField(spans: Span[], such: (field: Field) => boolean): boolean {
  return spans.some(({ param }) => param && 'fields' in param.layout && param.layout.fields.some(such));
}

/** When a message could have broken each requirement on its body. */
const TESTED_BY: Readonly<Record<string, (message: Anatomy) => boolean>> = {
  'parameter-length-correct': ({ spans }) => spans.length > 0,
  'padding-zero': ({ spans }) => spans.some(isPadded),
  'message-length-includes-padding': ({ spans }) =>
    spans
      .filter(({ depth }) => depth === 0)
      .slice(-1)
      .some(isPadded),
  'parameter-not-repeated': ({ table, slots }) =>
    slots.some(({ repeat, mandatory }) => !repeat && !(mandatory && table.name === 'sua')),
  'mandatory-parameters-present': ({ spec }) => spec.slots.some((slot) => isNeeded(spec, slot)),
  'parameter-order': ({ table, spec, slots }) =>
    (slots.length > 1 && slots.some(({ first }) => first)) ||
    (table.mandatoryFirst === true && new Set(slots.map((slot) => isNeeded(spec, slot))).size > 1),
  'parameter-values-valid': ({ spans }) =>
    hasField(spans, ({ name, values, min, max }) => name !== undefined && (values ?? min ?? max) !== undefined),
  'reserved-bits-zero': ({ spans }) => hasField(spans, ({ name, max }) => name === undefined && max === undefined),
  // Stacks that keep to a draft may do so in DATA alone.
  [LAYOUT]: ({ spec }) => spec.type === 'DATA',
};

const OF_HEADER = ['version-is-1', 'reserved-octet-zero', 'message-is-defined', 'message-length-correct'];

/** The requirements on syntax that a message could have broken, and does not. */
export function syntaxMet(table: Table, { type, bytes, defects }: Decoded): string[] {
  if (bytes.length < HEADER_LENGTH) return [];
  const tested = [...OF_HEADER];
  // A body that could not be read to its end shows nothing.
  if (type && !defects.some(({ kind }) => kind.endsWith('length') || kind === 'unknown-parameter')) {
    const spans: Span[] = [];
    decode(table, bytes, spans);
    const spec = messageSpec(table, type);
    const slots = spans.flatMap(({ tag, depth }) => (depth ? [] : spec.slots.filter(({ param }) => param.tag === tag)));
    for (const [requirement, tests] of Object.entries(TESTED_BY))
      if (tests({ table, spec, spans, slots })) tested.push(requirement);
  }
  return tested.filter((requirement) => !defects.some(({ kind }) => REQUIREMENT_OF[kind] === requirement));
}
