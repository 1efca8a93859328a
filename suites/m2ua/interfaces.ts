// Interface Identifiers as integers, ranges and text: sections 3.2, 3.3.2.7 and 3.3.3.1.
import type { Key } from '../../harness/reference/state.js';
import { ask, backToInactive, hiddenBy, readyToVary } from '../common/controls.js';
import { MAY_CRASH } from '../common/steps.js';
import {
  ErrorCode,
  LinkState,
  purpose,
  RetrievalAction,
  type Context,
  type Frame,
  type MessageType,
  type Needs,
  type Params,
  type Peer,
  type Purpose,
} from '../kit.js';
import { A_LINK, activeByName, LinkUnderTest, TWO_LINKS } from './steps.js';

const { InvalidInterfaceIdentifier } = ErrorCode;
const INTEGER_TAG = 0x01;
export const NONE: Params = { interfaceId: undefined, interfaceText: undefined };
export const UNKNOWN_TEXT: Params = { ...NONE, interfaceText: ['sigspec-no-such-link'] };
const HARMLESS = { state: LinkState.EmergencyClear };

export const integersOf = (keys: readonly Key[]): number[] => keys.filter((key) => typeof key === 'number');

export const INTEGERS: Needs = {
  keys: true,
  unless: ({ keys }) => (integersOf(keys).length > 0 ? undefined : 'Needs integer applicationServers[].interfaceIds'),
};
const TEXT: Needs = {
  keys: true,
  unless: ({ keys }) => (integersOf(keys).length === 0 ? undefined : 'Needs text applicationServers[].interfaceIds'),
};

/** Consecutive integers as ranges. */
function rangesOf(ids: number[]): { start: number; stop: number }[] {
  const ranges: { start: number; stop: number }[] = [];
  for (const id of ids.toSorted((a, b) => a - b)) {
    const last = ranges.at(-1);
    if (last?.stop === id - 1) last.stop = id;
    else ranges.push({ start: id, stop: id });
  }
  return ranges;
}

/** Gives each integer a parameter of its own. */
function oneByOne(frame: Frame): void {
  frame.tlvs = frame.tlvs.flatMap((tlv) =>
    tlv.tag === INTEGER_TAG
      ? Array.from({ length: tlv.value.length / 4 }, (_, at) => ({
          ...tlv,
          value: tlv.value.slice(4 * at, 4 * at + 4),
        }))
      : [tlv],
  );
}

const FORMS: Record<string, [summary: string, write: (ids: number[]) => Params, edit?: (frame: Frame) => void]> = {
  list: ['one list of integers', (interfaceId) => ({ interfaceId })],
  repeated: ['one integer parameter each', (interfaceId) => ({ interfaceId }), oneByOne],
  range: ['ranges', (ids) => ({ interfaceRange: rangesOf(ids) })],
  'integer-and-range': [
    'an integer and ranges',
    (ids) => ({ interfaceId: ids.slice(0, 1), interfaceRange: rangesOf(ids.length > 1 ? ids.slice(1) : ids) }),
  ],
};

const REQUESTS: Record<string, [name: string, type: MessageType, params?: Params]> = {
  establish: ['An Establish Request', 'ESTABLISH_REQ'],
  release: ['A Release Request', 'RELEASE_REQ'],
  state: ['A State Request', 'STATE_REQ', HARMLESS],
  retrieval: ['A Retrieval Request', 'RETRIEVAL_REQ', { action: RetrievalAction.Bsn }],
};

/** Whether a link is served once a further ASP Active has named it. */
async function servedByName(context: Context, asp: Peer, key: Key): Promise<boolean> {
  const link = new LinkUnderTest(context, asp, key);
  await context.exchange.setup(() => ask(asp, 'ASPAC', { params: { ...NONE, ...link.header } }));
  return link.isServed();
}

/** Whether a Release Request is ignored now, and answered once a further ASP Active has named its link. */
async function releasesOnlyByName(context: Context, link: LinkUnderTest): Promise<boolean> {
  if (await link.answersRelease()) return false;
  await context.exchange.setup(() => ask(link.asp, 'ASPAC', { params: { ...NONE, ...link.header } }));
  return link.answersRelease();
}

const sgpPurposes: Purpose[] = [
  ...Object.entries(FORMS).map(([name, [summary, write, edit]]) =>
    purpose({
      id: `interfaces/${name}`,
      summary: `An ASP Active and an ASP Inactive that name the links of an AS by ${summary} are acknowledged, and the first takes effect.`,
      covers: ['integer-identifiers-supported', 'asp-active-ack-names-keys', 'links-answered-separately'],
      symptoms: ['asp-active-acknowledged', 'asp-inactive-acknowledged'],
      needs: INTEGERS,
      async run(context) {
        const { server, exchange, check } = context;
        const ids = integersOf(server.keys);
        const plain = await activeByName(context, ids[0] ?? 0);
        const served = await plain.isServed();
        const asp = await backToInactive(context, plain.asp);
        const request = async (type: 'ASPAC' | 'ASPIA'): Promise<void> => {
          asp.inbox = [];
          await ask(asp, type, { params: { ...NONE, ...write(ids) }, edit });
          await exchange.settle();
        };
        await request('ASPAC');
        const text =
          'The ASP Active was acknowledged, but its first link is not served as it is when it is named alone';
        const link = new LinkUnderTest(context, asp, plain.key);
        if (served) check(await link.isServed(), text);
        if (await releasesOnlyByName(context, link)) check(false, text);
        // On a new association, the plain ASP Inactive did not work either.
        if (asp === plain.asp) await request('ASPIA');
      },
    }),
  ),
  ...(['subset', 'none'] as const).map((named) =>
    purpose({
      id: `interfaces/${named}-activates-all`,
      summary: `An ASP Active that names ${named === 'subset' ? 'one link' : 'no link'} of an AS makes the ASP active for the others too.`,
      covers: ['subset-activates-whole-as'],

      needs: TWO_LINKS,
      async run(context) {
        const asp = await context.peers.inactive();
        const [first = 0, second = 0] = context.server.keys;
        const one = new LinkUnderTest(context, asp, first);
        await context.exchange.setup(async () => {
          asp.send('ASPAC', { ...NONE, ...(named === 'subset' && one.header) });
          await asp.expect('ASPAC_ACK');
        });
        if (!(await one.isServed())) {
          if (named === 'none' && (await servedByName(context, asp, first)))
            return context.check(false, 'The ASP Active was acknowledged, but no link is served');
          hiddenBy(context, 'state-request-confirmed', 'Setting up: no State Request was confirmed');
        }
        const served = await new LinkUnderTest(context, asp, second).isServed();
        if (!served && !(await servedByName(context, asp, second)))
          context.skip(`The gateway does not serve link ${second} even when it is named alone`);
        context.check(served, `The ASP Active was acknowledged, but link ${second} is not served`);
      },
    }),
  ),
  purpose({
    id: 'interfaces/text',
    summary: 'With text identifiers, an ASP goes active, has a request confirmed under that text, and goes inactive.',
    covers: [
      'asp-active-acknowledged',
      'text-identifiers-supported',
      'asp-active-ack-names-keys',
      'maup-names-its-link',
    ],
    needs: TEXT,
    async run({ peers }) {
      const asp = await peers.inactive();
      asp.send('ASPAC');
      await asp.expect('ASPAC_ACK');
      asp.send('STATE_REQ', HARMLESS);
      await asp.expect('STATE_CFM', {}, { because: 'state-request-confirmed' });
      asp.send('ASPIA');
      await asp.expect('ASPIA_ACK', {}, { because: 'asp-inactive-acknowledged' });
    },
  }),
  purpose({
    id: 'interfaces/text-unknown',
    summary: 'A gateway that has text identifiers refuses an unknown one as invalid, naming it.',
    covers: ['asp-active-unknown-key-refused', 'error-names-invalid-key'],
    needs: TEXT,
    async run({ peers }) {
      const asp = await peers.inactive();
      asp.send('ASPAC', UNKNOWN_TEXT);
      await asp.expectError(InvalidInterfaceIdentifier);
    },
  }),
  purpose({
    id: 'interfaces/formats-mixed',
    summary: 'An ASP Active that mixes integers and text is not acknowledged for the text, and a sound one then is.',
    covers: ['asp-active-acknowledged', 'asp-active-unknown-key-refused', 'error-protocol-error'],
    needs: INTEGERS,
    async run(context) {
      const asp = await readyToVary(context, 'ASPAC');
      asp.send('ASPAC', { interfaceText: UNKNOWN_TEXT.interfaceText });
      await asp.maybe('ERR');
      asp.send('ASPAC');
      await asp.expect('ASPAC_ACK');
    },
  }),
  ...Object.entries(REQUESTS).flatMap(([name, [request, type, params]]) => [
    purpose({
      id: `interfaces/${name}-unknown`,
      summary: `${request} for a link that is not configured draws Invalid Interface Identifier, naming it.`,
      covers: ['error-invalid-key', 'error-names-invalid-key', 'error-diagnostic-quotes-message'],
      needs: A_LINK,
      async run({ peers, unknownKey }) {
        const asp = await peers.active();
        asp.send(type, { ...params, ...unknownKey.params });
        await asp.expectError(InvalidInterfaceIdentifier);
      },
    }),
    purpose({
      id: `interfaces/${name}-missing`,
      summary: `${request} without the M2UA header draws Missing Parameter.`,
      covers: ['error-missing-parameter'],
      async run({ peers }) {
        const asp = await peers.active();
        asp.send(type, { ...params, ...NONE });
        await asp.expect('ERR');
      },
    }),
  ]),
  purpose({
    id: 'interfaces/error-unknown-unanswered',
    summary: 'An Error that names a link that is not configured is not answered with an Error.',
    covers: ['error-never-answers-error'],
    async run({ peers, unknownKey }) {
      const asp = await peers.active();
      asp.send('ERR', { errorCode: InvalidInterfaceIdentifier, ...unknownKey.params });
      await asp.expectNone('ERR');
    },
  }),
  purpose({
    id: 'interfaces/establish-empty',
    summary: 'An Establish Request whose integer Interface Identifier has no value draws Parameter Field Error.',
    covers: ['error-parameter-field'],
    needs: MAY_CRASH,
    async run({ peers }) {
      const asp = await peers.active();
      asp.send('ESTABLISH_REQ', NONE, { edit: ({ tlvs }) => tlvs.push({ tag: INTEGER_TAG, value: new Uint8Array() }) });
      await asp.expect('ERR');
    },
  }),
];

export const interfaces: Purpose[] = sgpPurposes.map((each) => ({ ...each, roles: ['sgp'] }));
