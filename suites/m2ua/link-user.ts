// An ASP between MTP3 and the gateway: sections 3.3.1, 4.1 and 5.3.
import { trafficForms } from '../../harness/reference/common/traffic.js';
import { EVENT_NAMES, header, STATE_NAMES } from '../../harness/reference/m2ua/maup.js';
import { trafficBetween } from '../../harness/tester/far-side.js';
import { forgetDeliveries } from '../common/asp-destinations.js';
import { OVERRIDE } from '../common/asp-steps.js';
import { credit } from '../common/controls.js';
import { expectTrafficBothWays } from '../common/traffic-steps.js';
import {
  ErrorCode,
  LinkState,
  purpose,
  RetrievalAction,
  RetrievalResult,
  Status,
  toHex,
  type Arrival,
  type Context,
  type MessageType,
  type Needs,
  type Params,
  type Purpose,
} from '../kit.js';
import { A_LINK, activeLink, type LinkUnderTest } from './steps.js';

type Values = Record<string, string | number>;

const BY_ACTION: Needs = { keys: true, actions: ['link'] };
const REPORTING: Needs = { keys: true, actions: ['link', 'delivered'] };
const FSN = 42;
const UNDEFINED_EVENT = 99;

/** Has the ASP's user make a request, and waits for the message. The reflexes answer it, unless told not to. */
async function request(
  context: Context,
  link: LinkUnderTest,
  values: Values,
  type: MessageType,
  params?: Params,
): Promise<Arrival> {
  link.asp.inbox = [];
  await context.act('link', { interfaceId: link.key, ...values });
  return link.expect(type, params, 'mtp3-primitives-sent');
}

/** A link that the ASP has established, by itself or when told to. */
function established(context: Context): Promise<LinkUnderTest> {
  return context.exchange.setup(async () => {
    const link = await activeLink(context);
    if (!(await link.asp.maybe('ESTABLISH_REQ', link.own)))
      await request(context, link, { request: 'establish' }, 'ESTABLISH_REQ');
    return link;
  });
}

/** A link that has failed, so that MTP3 may retrieve from it. It is not aligned again. */
async function failed(context: Context): Promise<LinkUnderTest> {
  const link = await established(context);
  delete link.asp.reflexes.ESTABLISH_REQ;
  delete link.asp.reflexes.RETRIEVAL_REQ;
  link.asp.reply('RELEASE_IND', link.header);
  await link.asp.alive();
  return link;
}

const INDICATIONS: Record<string, [what: string, ...steps: [MessageType, Params, string, Values?][]]> = {
  release: ['A Release Indication', ['RELEASE_IND', {}, 'out-of-service']],
  outage: [
    'Each State Indication',
    ...Object.entries(EVENT_NAMES).map(([name, event]): [MessageType, Params, string, Values] => [
      'STATE_IND',
      { event },
      'event',
      { event: name },
    ]),
  ],
  congestion: [
    'The onset and the end of congestion',
    ['CONGESTION_IND', { congestionStatus: 3, discardStatus: 0 }, 'congestion', { level: 3 }],
    ['CONGESTION_IND', { congestionStatus: 0 }, 'congestion', { level: 0 }],
  ],
};

export const linkUser: Purpose[] = [
  purpose({
    id: 'link-user/establish',
    summary: 'An ASP that wants a link in service, by itself or when told to, sends an Establish Request for it.',
    covers: ['mtp3-primitives-sent', 'establish-resent', 'traffic-names-its-as'],
    needs: A_LINK,
    async run(context) {
      const link = await activeLink(context);
      const told = context.exchange.sut.actions.has('link');
      const { reply, silence } = context.profile.patience;
      if (await link.asp.maybe('ESTABLISH_REQ', link.own, told ? silence : reply)) return;
      if (!told) context.skip('Needs actions.link, since the ASP does not establish its links by itself');
      await request(context, link, { request: 'establish' }, 'ESTABLISH_REQ');
    },
  }),
  purpose({
    id: 'link-user/text-identifier',
    summary: 'An ASP whose link has a text Interface Identifier names it so in its Establish Request.',
    covers: ['mtp3-primitives-sent', 'text-identifiers-supported'],
    needs: {
      ...BY_ACTION,
      unless: ({ keys: [key] }) =>
        typeof key === 'string' ? undefined : 'Needs text in applicationServers[].interfaceIds',
    },
    run: async (context) =>
      void (await request(context, await activeLink(context), { request: 'establish' }, 'ESTABLISH_REQ')),
  }),
  purpose({
    id: 'link-user/release',
    summary: 'An ASP that is told to stop a link sends a Release Request for it.',
    covers: ['mtp3-primitives-sent'],
    needs: BY_ACTION,
    run: async (context) =>
      void (await request(context, await established(context), { request: 'release' }, 'RELEASE_REQ')),
  }),
  ...Object.entries(STATE_NAMES).map(([name, state]) =>
    purpose({
      id: `link-user/state-${name}`,
      summary: `An ASP that is told to ask for ${name} sends a State Request with that State.`,
      covers: ['mtp3-primitives-sent'],
      needs: BY_ACTION,
      async run(context) {
        await request(context, await established(context), { request: 'state', state: name }, 'STATE_REQ', { state });
      },
    }),
  ),
  purpose({
    id: 'streams/link-requests-keep-their-stream',
    summary: 'The requests for one link keep to one stream.',
    covers: ['link-keeps-its-stream', 'traffic-not-on-stream-0'],
    roles: ['asp'],
    needs: { ...BY_ACTION, streams: true },
    async run(context) {
      const link = await established(context);
      const ask = (): Promise<Arrival> =>
        request(context, link, { request: 'state', state: 'emergency-clear' }, 'STATE_REQ');
      const first = await ask();
      for (const observed of [
        await ask(),
        await ask(),
        await request(context, link, { request: 'release' }, 'RELEASE_REQ'),
      ])
        context.check(observed.stream === first.stream, 'The requests for one link were spread over several streams', {
          observed,
        });
    },
  }),
  purpose({
    id: 'link-user/retrieve-bsn',
    summary: 'An ASP that is told to retrieve the BSN sends a Retrieval Request for it, without a Sequence Number.',
    covers: ['mtp3-primitives-sent', 'bsn-request-has-no-sequence'],
    needs: BY_ACTION,
    async run(context) {
      const action = RetrievalAction.Bsn;
      await request(context, await failed(context), { request: 'retrieve-bsn' }, 'RETRIEVAL_REQ', { action });
    },
  }),
  purpose({
    id: 'link-user/retrieve-messages',
    summary: "An ASP that is told to retrieve messages sends a Retrieval Request with the far end's FSN.",
    covers: ['message-request-has-fsn', 'mtp3-primitives-sent'],
    needs: BY_ACTION,
    async run(context) {
      const values = { request: 'retrieve-messages', sequence: FSN };
      const action = RetrievalAction.Messages;
      const observed = await request(context, await failed(context), values, 'RETRIEVAL_REQ', { action });
      context.check(observed.params.sequence === FSN, `The Sequence Number is not ${FSN}`, { observed });
    },
  }),
  purpose({
    id: 'link-user/data-names-its-link',
    summary: 'An MSU from MTP3 is sent as Data under the identifier of its link, and off stream 0.',
    covers: ['mtp3-primitives-sent', 'maup-names-its-link', 'traffic-not-on-stream-0', 'pdu-within-mtp3-limit'],
    needs: { keys: true, actions: ['send', 'link'] },
    async run(context) {
      const { asp } = await established(context);
      await asp.expect('DATA', (await (await context.farSide()).send()).match);
    },
  }),
  purpose({
    id: 'link-user/confirms-passed-on',
    summary: 'An Establish Confirm, a State Confirm and a Release Confirm are each passed to MTP3.',
    covers: ['indications-reach-mtp3'],
    needs: REPORTING,
    async run(context) {
      const link = await established(context);
      await context.expectDelivery('in-service');
      const state = 'emergency-clear';
      await request(context, link, { request: 'state', state }, 'STATE_REQ', { state: LinkState.EmergencyClear });
      await context.expectDelivery('state-confirm', { state });
      (await context.deliveries()).length = 0;
      await request(context, link, { request: 'release' }, 'RELEASE_REQ');
      await context.expectDelivery('out-of-service');
    },
  }),
  ...Object.entries(INDICATIONS).map(([name, [what, ...steps]]) =>
    purpose({
      id: `link-user/${name}-passed-on`,
      summary: `${what} is passed to MTP3.`,
      covers: ['indications-reach-mtp3'],
      needs: REPORTING,
      async run(context) {
        const link = await established(context);
        for (const [type, params, primitive, values] of steps) {
          (await context.deliveries()).length = 0;
          link.send(type, params);
          await context.expectDelivery(primitive, values);
        }
      },
    }),
  ),
  purpose({
    id: 'link-user/changeover-passed-on',
    summary: 'The BSN, each retrieved PDU, also one in the Retrieval Complete Indication, and the end reach MTP3.',
    covers: ['indications-reach-mtp3'],
    needs: REPORTING,
    async run(context) {
      const { Bsn, Messages } = RetrievalAction;
      const retrievalResult = RetrievalResult.Success;
      const link = await failed(context);
      await request(context, link, { request: 'retrieve-bsn' }, 'RETRIEVAL_REQ', { action: Bsn });
      link.send('RETRIEVAL_CFM', { action: Bsn, retrievalResult, sequence: 17 });
      await context.expectDelivery('retrieval-confirm', { action: 'bsn', result: 'success', sequence: 17 });
      await request(context, link, { request: 'retrieve-messages', sequence: FSN }, 'RETRIEVAL_REQ', {
        action: Messages,
      });
      link.send('RETRIEVAL_CFM', { action: Messages, retrievalResult });
      for (const type of ['RETRIEVAL_IND', 'RETRIEVAL_COMPLETE_IND'] as const) {
        const msu = trafficBetween(context.config, undefined, undefined);
        link.send(type, trafficForms.m2ua.write(msu, context.profile).params);
        await context.expectDelivery('retrieved', { data: toHex(msu.data) });
      }
      await context.expectDelivery('retrieval-complete');
    },
  }),
  purpose({
    id: 'link-user/realigned-after-changeover',
    summary:
      'A link that has failed and been retrieved from is established again, and carries Data each way that the profile can show.',
    covers: ['mtp3-primitives-sent', 'data-reaches-user', 'indications-reach-mtp3'],
    needs: { keys: true, actions: ['link', 'send'] },
    async run(context) {
      const { exchange } = context;
      const link = await established(context);
      const { asp } = link;
      const far = await context.farSide();
      const fail = async (): Promise<void> => {
        if (exchange.sut.actions.has('delivered')) await forgetDeliveries(context);
        asp.inbox = [];
        link.send('RELEASE_IND');
        if (exchange.sut.actions.has('delivered'))
          await context.expectDelivery('out-of-service', {}, 'indications-reach-mtp3');
      };
      await exchange.setup(async () => {
        await context.quiet();
        await expectTrafficBothWays(context, asp, far);
        await fail();
        // MTP3 may change over and restore the link by itself.
        if (await asp.maybe('ESTABLISH_REQ', link.own)) return;
        await request(context, link, { request: 'retrieve-bsn' }, 'RETRIEVAL_REQ');
        await request(context, link, { request: 'establish' }, 'ESTABLISH_REQ');
      });
      await context.quiet();
      await expectTrafficBothWays(context, asp, far);
      await fail();
    },
  }),
  purpose({
    id: 'link-user/undefined-event',
    summary: 'A State Indication with an undefined Event draws Invalid Parameter Value.',
    covers: ['error-invalid-value'],
    roles: ['asp'],
    needs: A_LINK,
    async run(context) {
      const link = await activeLink(context);
      link.send('STATE_IND', { event: UNDEFINED_EVENT });
      await link.asp.expectError(ErrorCode.InvalidParameterValue);
    },
  }),
  purpose({
    id: 'link-user/maup-while-inactive',
    summary: 'An ASP that has been displaced answers a MAUP message with Unexpected Message.',
    covers: ['maup-while-inactive-refused'],
    needs: { ...A_LINK, ...OVERRIDE },
    async run(context) {
      const { peers, server, profile, skip, check } = context;
      const gateway = await peers.active();
      gateway.reply('NTFY', { status: Status.AlternateAspActive, ...gateway.keys });
      gateway.state = 'inactive';
      // MAUP messages may overtake an ASP Active Ack, so an ASP that awaits one is free to take them.
      const eager = await gateway.maybe('ASPAC');
      gateway.send('RELEASE_IND', header(server.keys[0] ?? 0));
      const answer = await gateway.maybe('ERR', { errorCode: ErrorCode.UnexpectedMessage }, profile.patience.reply);
      if (answer) return credit(context);
      if (eager ?? gateway.take('ASPAC'))
        skip('The ASP asks at once to be active again, and so is never just inactive');
      check(false, 'No Error came for a Release Indication to the inactive ASP', {
        expected: 'Error [Error Code: Unexpected Message]',
      });
    },
  }),
];
