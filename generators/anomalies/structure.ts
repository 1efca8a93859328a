// Anomalies of a parameter's length, padding and place.
import { lengthOf, writeFrame, HEADER_LENGTH, type Tlv } from '../../harness/codec/index.js';
import { filled, repeatedTo, type ParameterAnomaly, type Site } from './anomaly.js';

type Edit = (site: Site) => void;

function always(name: string, edits: Edit[]): ParameterAnomaly {
  return { name, edits: () => edits };
}

/** The whole value as octets, its subparameters included. */
function octetsOf(tlv: Tlv): Uint8Array {
  const start = HEADER_LENGTH + 4;
  return writeFrame({ messageClass: 0, messageType: 0, tlvs: [tlv] }).subarray(start, HEADER_LENGTH + lengthOf(tlv));
}

/** Gives the value another size, under a Parameter Length that agrees. */
function resized(size: (now: number) => number): Edit {
  return ({ tlv }) => {
    const octets = octetsOf(tlv);
    Object.assign(tlv, { value: repeatedTo(Math.max(0, size(octets.length)), octets), children: undefined });
  };
}

/** Leaves the value, under a Parameter Length that disagrees. */
function claiming(length: (now: number) => number): Edit {
  return ({ tlv }) => void (tlv.length = length(lengthOf(tlv)));
}

function moveLast({ tlv, siblings }: Site): void {
  siblings.push(...siblings.splice(siblings.indexOf(tlv), 1));
}

function pastTheEnd(length: (now: number) => number): Edit {
  return (site) => {
    moveLast(site);
    claiming(length)(site);
  };
}

function copies(count: number): Edit {
  return ({ tlv, siblings }) => void siblings.splice(siblings.indexOf(tlv), 0, ...Array<Tlv>(count).fill(tlv));
}

function nestedIn(depth: number): Edit {
  return ({ tlv }) => {
    const { tag, value } = tlv;
    for (let level = 0; level < depth; level++) tlv.children = [{ tag, value, children: tlv.children }];
  };
}

export const STRUCTURE_ANOMALIES: readonly ParameterAnomaly[] = [
  always('length 0', [claiming(() => 0)]),
  always(
    'length 1 to 3',
    [1, 2, 3].map((length) => claiming(() => length)),
  ),
  always('length short', [claiming((now) => now - 1), claiming((now) => Math.max(4, now - 4))]),
  always('length long', [claiming((now) => now + 1), claiming((now) => now + 4)]),
  always('length past the end', [pastTheEnd((now) => now + 8), pastTheEnd(() => 0x8000), pastTheEnd(() => 0xffff)]),
  always('empty value', [resized(() => 0)]),
  always('short value', [
    ...[1, 2, 3].map((size) => resized(() => size)),
    ...[4, 8, 11].map((size) => resized((now) => Math.min(size, now - 1))),
    resized((now) => now - 1),
  ]),
  always('long value', [resized((now) => now + 1), resized((now) => now + 4), resized(() => 255), resized(() => 256)]),
  always('oversized value', [resized(() => 1028), resized(() => 4100)]),
  {
    name: 'largest value',
    edits: ({ layout }) => (layout.shape === 'group' ? [] : [resized(() => 63_000)]),
  },
  always('bad padding', [
    ({ tlv }) => void (tlv.padding = filled(-lengthOf(tlv) & 3, 0xff)),
    ({ tlv }) => void (tlv.padding = filled(0, 0)),
    ({ tlv }) => void (tlv.padding = filled((-lengthOf(tlv) & 3) + 4, 0)),
  ]),
  always('missing parameter', [({ tlv, siblings }) => void siblings.splice(siblings.indexOf(tlv), 1)]),
  always('repeated parameter', [copies(1), copies(70)]),
  always('reordered parameters', [moveLast, ({ siblings }) => void siblings.reverse()]),
  always('unknown tag', [({ tlv }) => void (tlv.tag = 0x7ffe)]),
  {
    name: 'deep nesting',
    edits: ({ layout }) => (layout.shape === 'group' ? [1, 8, 100, 2000].map(nestedIn) : []),
  },
  {
    name: 'unknown subparameter',
    edits: ({ layout }) =>
      layout.shape === 'group'
        ? [0x7ffe, 0x04].map((tag) => (site: Site) => void site.tlv.children?.push({ tag, value: filled(4, 0x41) }))
        : [],
  },
];
