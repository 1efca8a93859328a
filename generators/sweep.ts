// Every anomaly at every parameter of every message, derived from a table.
import {
  messageSpec,
  toFrame,
  writeFrame,
  type Content,
  type Frame,
  type Message,
  type MessageType,
  type ParamSpec,
  type Table,
  type Tlv,
} from '../harness/codec/index.js';
import { MESSAGE_ANOMALIES, PARAMETER_ANOMALIES } from './anomalies/index.js';
import type { Input } from './script.js';

/** Longer inputs are written anew each time, so that a sweep stays small. */
const KEPT_OCTETS = 200;

/** An input of the sweep, which is written when it is first needed. */
export class Mutant {
  private kept: Input | undefined;

  constructor(
    readonly origin: NonNullable<Input['origin']>,
    private readonly write: () => Input,
    /** The tags that lead to its parameter. */
    readonly route = '',
  ) {}

  get input(): Input {
    if (this.kept) return this.kept;
    const { bytes, stream, ppid } = this.write();
    if (bytes.length > KEPT_OCTETS) return { bytes, stream, ppid, origin: this.origin };
    // A copy, so that it does not pin the pool that it was written in.
    return (this.kept = { bytes: new Uint8Array(bytes), stream, ppid, origin: this.origin });
  }
}

/** A parameter's place in a frame. */
interface Place {
  frame: Frame;
  path: number[];
  param: ParamSpec;
  repeats: boolean;
  /** The tags that lead to it. */
  route: string;
}

export function cloneTlvs(tlvs: readonly Tlv[]): Tlv[] {
  return tlvs.map((tlv) => ({ ...tlv, children: tlv.children && cloneTlvs(tlv.children) }));
}

function placesIn(frame: Frame, tlvs: readonly Tlv[], { slots }: Content, outer?: Place): Place[] {
  return tlvs.flatMap(({ tag, children }, index) => {
    const slot = slots.find((each) => each.param.tag === tag);
    if (!slot) return [];
    const { param } = slot;
    const repeats = slot.repeat === true || slot.grouping !== undefined;
    const place = {
      frame,
      param,
      repeats,
      path: [...(outer?.path ?? []), index],
      route: `${outer?.route ?? ''}/${tag}`,
    };
    const { layout } = param;
    return [place, ...(children && layout.shape === 'group' ? placesIn(frame, children, layout.content, place) : [])];
  });
}

/** The plain frame, and that frame with each other parameter added in its place. */
function framesOf(table: Table, plain: Message, rich: readonly Message[]): Frame[] {
  const base = toFrame(table, plain);
  const tags = messageSpec(table, plain.type).slots.map(({ param }) => param.tag);
  const adding = (tlv: Tlv): Frame => ({
    ...base,
    tlvs: [...base.tlvs.filter(({ tag }) => tag !== tlv.tag), tlv].sort(
      (a, b) => tags.indexOf(a.tag) - tags.indexOf(b.tag),
    ),
  });
  return [base, ...rich.flatMap((message) => toFrame(table, message).tlvs.map(adding))];
}

function parameterMutants(table: Table, type: MessageType, { frame, path, param, repeats, route }: Place): Mutant[] {
  const { tag } = param;
  const mutants = PARAMETER_ANOMALIES.flatMap(({ name, edits }) => {
    const origin = { type, tag, anomaly: name };
    return edits(param, repeats).map(
      (edit) =>
        new Mutant(
          origin,
          () => {
            const tlvs = cloneTlvs(frame.tlvs);
            const siblings = path.slice(0, -1).reduce((level, index) => level[index]?.children ?? [], tlvs);
            const tlv = siblings[path.at(-1) ?? 0];
            if (tlv) edit({ table, param, tlv, siblings });
            return { bytes: writeFrame({ ...frame, tlvs }) };
          },
          route,
        ),
    );
  });
  return [new Mutant({ type, tag }, () => ({ bytes: writeFrame(frame) })), ...mutants];
}

/**
 * The sweep of one message type. Each input has one anomaly, or none, in a message that is otherwise valid.
 * @param rich messages of the same type, which hold the parameters that `plain` lacks
 * @param sctp also try wrong streams and payload protocol identifiers
 */
export function mutantsOf(table: Table, plain: Message, rich: readonly Message[], sctp: boolean): Mutant[] {
  const { type } = plain;
  const places = new Map<string, Place>();
  for (const frame of framesOf(table, plain, rich))
    for (const place of placesIn(frame, frame.tlvs, messageSpec(table, type)))
      if (!places.has(place.route)) places.set(place.route, place);
  const whole = [plain, ...rich].map((message) => toFrame(table, message));
  return [
    ...whole.map((frame) => new Mutant({ type }, () => ({ bytes: writeFrame(frame) }))),
    ...MESSAGE_ANOMALIES.filter((anomaly) => sctp || !anomaly.sctp).flatMap(({ name, inputs }) =>
      inputs(toFrame(table, plain), table).map((input) => new Mutant({ type, anomaly: name }, () => input)),
    ),
    ...[...places.values()].flatMap((place) => parameterMutants(table, type, place)),
  ];
}

/**
 * Orders a sweep so that any start of it is varied. `singles` has one input for each message, parameter and anomaly, and
 * `pairs` one for each pair of parameter and anomaly. In the `rest` of each group, each such pair comes at each place first.
 * @param groups message types, those whose inputs are wanted first in the first
 */
export function byNovelty(
  mutants: readonly Mutant[],
  groups: readonly (readonly MessageType[])[],
): { singles: Mutant[]; pairs: Mutant[]; rest: Mutant[][] } {
  const seen = new Set<string>();
  const isNew = (...keys: string[]): boolean => keys.filter((key) => !seen.has(key) && seen.add(key)).length > 0;
  const [singles, pairs]: [Mutant[], Mutant[]] = [[], []];
  const rest = groups.map((types) => {
    const [firsts, repeats]: [Mutant[], Mutant[]] = [[], []];
    for (const mutant of mutants.filter(({ origin }) => types.includes(origin.type))) {
      const { type, tag, anomaly } = mutant.origin;
      const single = isNew(type, `${anomaly && tag}`, `/${anomaly}`);
      const pair = isNew(`${tag}/${anomaly}`);
      const first = isNew(`${type}${mutant.route}/${anomaly}`);
      (single ? singles : pair ? pairs : first ? firsts : repeats).push(mutant);
    }
    return [...firsts, ...repeats];
  });
  return { singles, pairs, rest };
}
