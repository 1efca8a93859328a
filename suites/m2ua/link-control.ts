// Establish, release and State Request at a gateway: sections 3.3.1.3 to 3.3.1.6.
import { STATE_NAMES } from '../../harness/reference/m2ua/maup.js';
import { forgetService, rememberAlignment } from '../../harness/tester/links.js';
import { backToInactive, credit, hiddenBy, rehearse } from '../common/controls.js';
import {
  ErrorCode,
  LinkState,
  purpose,
  RetrievalAction,
  type Arrival,
  type Context,
  type MessageType,
  type Purpose,
} from '../kit.js';
import { A_LINK, A_LIVE_LINK, activeLink, linkInService, LinkUnderTest, TWO_LINKS } from './steps.js';

const { LpoSet, LpoClear, EmergencySet, EmergencyClear, Continue, CongestionAccept, CongestionClear } = LinkState;

/** What the oracle calls a message that comes in place of one that it cannot be sure is due. */
const STRAY = ['message-fits-state-and-role', 'error-answers-an-error-event'];

/** For each State, the requests that make it a sensible one, and those that undo it. */
const STATES: Record<Exclude<keyof typeof STATE_NAMES, 'audit'>, { before?: number[]; after?: number[] }> = {
  'lpo-set': { after: [LpoClear, Continue] },
  'lpo-clear': { before: [LpoSet], after: [Continue] },
  'emergency-set': { after: [EmergencyClear] },
  'emergency-clear': { before: [EmergencySet] },
  'flush-buffers': { before: [LpoSet, LpoClear], after: [Continue] },
  continue: { before: [LpoSet, LpoClear] },
  'clear-rtb': {},
  'congestion-clear': { before: [CongestionAccept] },
  'congestion-accept': { after: [CongestionClear] },
  'congestion-discard': { after: [CongestionClear] },
};

/** Asks for a state on a link that is in service. A link that fails just then gets a second chance. */
async function requestInService(context: Context, link: LinkUnderTest, state: number, before: number[]): Promise<void> {
  for (const answers of [['STATE_CFM', 'RELEASE_IND'], ['STATE_CFM']] as const) {
    const aligned = await link.align();
    await link.prepare(...before);
    link.send('STATE_REQ', { state });
    if (!aligned) {
      const answer = await link.asp.maybe('STATE_CFM', undefined, context.profile.patience.reply);
      return answer ? credit(context) : link.notAligned();
    }
    const wanted = await link.asp.expect(answers, (message) => message.type === 'STATE_CFM' || link.own(message));
    if (wanted.type === 'STATE_CFM') return;
  }
}

/** A link for which the gateway has confirmed a State Request. */
async function servedLink(context: Context): Promise<LinkUnderTest> {
  const link = await activeLink(context);
  return (await link.isServed())
    ? link
    : hiddenBy(context, 'state-request-confirmed', 'Setting up: no State Request was confirmed');
}

/** Has a link that is out of service aligned, as the subject of a case. */
export async function expectEstablished(context: Context, link: LinkUnderTest): Promise<void> {
  const { exchange, profile } = context;
  rememberAlignment(exchange, false);
  // Alignment may fail, and the ASP may then ask again.
  for (let tries = 0; tries < 2; tries++) {
    forgetService(link.asp);
    link.send('ESTABLISH_REQ');
    const answer = await link.asp.maybe(['ESTABLISH_CFM', 'RELEASE_IND'], link.own, profile.patience.alignment);
    const late = `No Establish Confirm came within ${exchange.waitText(profile.patience.alignment)}`;
    if (!answer) exchange.missed('establish-confirmed', late, 'Establish Confirm');
    if (answer?.type !== 'ESTABLISH_CFM') continue;
    credit(context, 'establish-confirmed');
    return rememberAlignment(exchange, true);
  }
  link.notAligned();
}

export const linkControl: Purpose[] = [
  purpose({
    id: 'link/establish',
    summary: 'An Establish Request for a link that is out of service is confirmed once the link has aligned.',
    covers: ['establish-confirmed', 'maup-names-its-link'],
    symptoms: STRAY,
    needs: A_LIVE_LINK,
    async run(context) {
      const link = await activeLink(context);
      await link.stop();
      await expectEstablished(context, link);
    },
  }),
  purpose({
    id: 'link/establish-repeated',
    summary: 'An Establish Request for a link that is in service is confirmed at once, and leaves it in service.',
    covers: ['establish-repeat-confirmed'],
    needs: A_LIVE_LINK,
    async run(context) {
      const link = await activeLink(context);
      await link.stop();
      await link.inService();
      link.send('ESTABLISH_REQ');
      await link.expect('ESTABLISH_CFM');
      await link.asp.expectNone('RELEASE_IND', link.own);
    },
  }),
  purpose({
    id: 'link/release',
    summary: 'A Release Request is answered with a Release Confirm for that link.',
    covers: ['release-confirmed', 'maup-names-its-link'],
    needs: A_LINK,
    async run(context) {
      const link = await activeLink(context);
      const aligned = await link.align();
      link.realignAfterwards();
      forgetService(link.asp);
      link.send('RELEASE_REQ');
      // Both messages say that a link is released, and the RFC shows the Confirm only for one that was in service.
      const { type } = await link.asp.expect(
        aligned ? 'RELEASE_CFM' : ['RELEASE_CFM', 'RELEASE_IND', 'ERR'],
        (message) => message.type !== 'RELEASE_IND' || link.own(message),
      );
      if (type === 'ERR' && !context.exchange.derailed)
        context.skip('The gateway refused to release a link that had not come into service, as it may');
    },
  }),
  ...Object.entries(STATES).map(([name, { before = [], after = [] }]) => {
    const state = STATE_NAMES[name as keyof typeof STATES];
    const needsNoFarEnd = state === EmergencySet || state === EmergencyClear;
    return purpose({
      id: `link/state-${name}`,
      summary: `A State Request for ${name} is answered with a State Confirm for that state and that link.`,
      covers: ['state-request-confirmed', 'state-confirm-reflects-state', 'maup-names-its-link'],
      needs: needsNoFarEnd ? A_LINK : A_LIVE_LINK,
      async run(context) {
        const link = await activeLink(context);
        context.afterwards(() => link.prepare(...after));
        if (!needsNoFarEnd) return requestInService(context, link, state, before);
        await link.prepare(...before);
        link.send('STATE_REQ', { state });
        await link.asp.expect('STATE_CFM');
      },
    });
  }),
  purpose({
    id: 'link/state-of-each-link',
    summary: 'State Requests for two links, sent together, are each confirmed for their own link.',
    covers: ['state-request-confirmed', 'maup-names-its-link'],
    needs: TWO_LINKS,
    async run(context) {
      const asp = await context.peers.active();
      const links = context.server.keys.slice(0, 2).map((key) => new LinkUnderTest(context, asp, key));
      for (const link of links) link.send('STATE_REQ', { state: EmergencyClear });
      for (const link of links) await link.expect('STATE_CFM');
    },
  }),
  purpose({
    id: 'link/second-link',
    summary: 'Data, release, retrieval and establishment on the second link of an AS are each answered for that link.',
    covers: ['maup-names-its-link'],
    roles: ['sgp'],
    needs: TWO_LINKS,
    async run(context) {
      const { patience } = context.profile;
      const link = await activeLink(context, context.server.keys[1]);
      const { asp } = link;
      const aligned = await link.align();
      if (aligned) link.realignAfterwards();
      // Whether each is answered at all is the subject of other cases.
      const answers: (Arrival | undefined)[] = [];
      const ask = (send: () => void, answer: MessageType): Promise<unknown> =>
        context.exchange.setup(async () => {
          send();
          answers.push(await asp.maybe([answer, 'ERR'], undefined, patience.reply));
        });
      await ask(() => context.sendTraffic(asp, {}, { ...link.header, correlationId: 3 }), 'DATA_ACK');
      await ask(() => link.send('RELEASE_REQ'), 'RELEASE_CFM');
      await ask(() => link.send('RETRIEVAL_REQ', { action: RetrievalAction.Bsn }), 'RETRIEVAL_CFM');
      if (!answers.some((answer) => answer && answer.type !== 'ERR'))
        hiddenBy(context, 'release-confirmed', `No request for link ${link.key} was confirmed`);
      if (aligned || context.profile.features.liveLink === false) return;
      // That the second link is dead must not shorten the wait for the first.
      rememberAlignment(context.exchange, true);
      // An Establish Confirm may come unasked for any link, but not for the first in place of the second each time.
      asp.inbox = [];
      await ask(() => link.send('ESTABLISH_REQ'), 'ESTABLISH_CFM');
      const observed = answers.at(-1);
      if (observed?.type === 'ESTABLISH_CFM')
        context.check(link.own(observed), 'The Establish Confirm names another link', { observed });
    },
  }),
  ...[11, 0xffff_ffff].map((state) =>
    purpose({
      id: `link/state-undefined-${state === 11 ? 'next' : 'highest'}`,
      summary: `A State Request with the undefined State ${state} draws Invalid Parameter Value.`,
      covers: ['error-invalid-value'],
      roles: ['sgp'],
      needs: A_LINK,
      async run(context) {
        const link = await servedLink(context);
        link.send('STATE_REQ', { state });
        await link.asp.expectError(ErrorCode.InvalidParameterValue);
      },
    }),
  ),
  purpose({
    id: 'link/state-missing',
    summary: 'A State Request without a State draws Missing Parameter.',
    covers: ['error-missing-parameter'],
    roles: ['sgp'],
    needs: A_LINK,
    async run(context) {
      const link = await servedLink(context);
      link.send('STATE_REQ');
      await link.asp.expectError([ErrorCode.MissingParameter, ErrorCode.ProtocolError]);
    },
  }),
  purpose({
    id: 'link/request-while-inactive',
    summary: 'A State Request from an inactive ASP does not stop it from going active and being answered then.',
    covers: ['state-request-confirmed', 'early-traffic-discarded'],
    needs: A_LINK,
    async run(context) {
      const { peers } = context;
      const asp = await backToInactive(context, (await servedLink(context)).asp);
      asp.send('STATE_REQ', { state: EmergencyClear });
      await asp.maybe(['ERR', 'STATE_CFM']);
      await peers.activate(asp);
      asp.send('STATE_REQ', { state: EmergencyClear });
      await asp.expect('STATE_CFM');
    },
  }),
  purpose({
    id: 'link/request-while-down',
    summary: 'A State Request before ASP Up is discarded or refused, and not confirmed.',
    covers: ['down-asp-gets-no-messages', 'discarded-before-up'],
    needs: A_LINK,
    async run(context) {
      await rehearse(context, () => servedLink(context));
      const asp = await context.peers.down();
      for (const state of [EmergencySet, EmergencyClear]) asp.send('STATE_REQ', { state });
      await asp.expectNone('STATE_CFM');
    },
  }),
  purpose({
    id: 'link/requests-reach-mtp2',
    summary: 'Release, a request for emergency and establishment each reach MTP2, the last in emergency mode.',
    covers: ['requests-reach-mtp2', 'alignment-mode-follows-request'],
    needs: { ...A_LIVE_LINK, actions: ['link', 'delivered'] },
    async run(context) {
      const link = await linkInService(context);
      context.afterwards(() => link.prepare(EmergencyClear));
      for (const [name, emergency] of [
        ['emergency-clear', 0],
        ['emergency-set', 1],
      ] as const) {
        (await context.deliveries()).length = 0;
        await link.stop();
        await context.expectDelivery('release');
        await link.prepare(STATE_NAMES[name]);
        await context.expectDelivery('state', { state: name });
        await link.inService();
        const { values } = await context.expectDelivery('establish');
        context.check(values.emergency === String(emergency), `After ${name}, the link was aligned in the other mode`, {
          because: 'alignment-mode-follows-request',
        });
      }
    },
  }),
];
