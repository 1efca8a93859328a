// The requests of an ASP: sections 4.3.4.1 to 4.3.4.4.
import { provisionedKeys } from '../../harness/reference/asp/own-keys.js';
import { notifyState } from '../../harness/tester/gateway.js';
import {
  accept,
  ackParams,
  ErrorCode,
  MessageClass,
  obtainRequest,
  purpose,
  Status,
  type Arrival,
  type Context,
  type Peer,
  type Purpose,
} from '../kit.js';
import {
  anyType,
  expectNoObjection,
  forAsp,
  GOALS,
  makeWayDown,
  needsActive,
  needsUp,
  pastAck,
  proveActiveSpeaks,
  recallAfterwards,
  refuseActive,
  requested,
  REQUESTS,
  staysInactive,
  TWO_SERVERS,
} from './asp-steps.js';
import { credit, expectWithheld, hasHabit, hiddenBy } from './controls.js';
import { checkNoContext, NEEDS_ASP_IDS, retype, VERSION_2 } from './steps.js';

/** Whether the ASP sends anything by itself once it is up. If not, its silence while it is down shows nothing. */
function goesOnByItself(context: Context): Promise<boolean> {
  return hasHabit(context, 'goes on by itself once it is up', async () => {
    const within = pastAck(context) + context.profile.patience.reply;
    return Boolean(await (await context.peers.inactive()).maybe(anyType(context), needsUp, within));
  });
}

/** An unanswered ASP Up, from an ASP that would go on by itself if it took itself to be up. */
async function eagerUp(context: Context): ReturnType<typeof requested> {
  if (!(await goesOnByItself(context)))
    context.skip('The ASP sent nothing by itself once it was up, so its silence while it is down would show nothing');
  return requested(context, 'up');
}

/** Sees a silence through without any message that needs the ASP to be up. One that was turned away owes no sign of life. */
function staysDown(context: Context, gateway: Peer): Promise<void> {
  return expectWithheld(context, gateway, anyType(context), needsUp, { within: pastAck(context) });
}

/** An ASP Up Ack of version 2 must not bring the ASP up. Before it is up, an ASP is free to send no Error. */
async function refusesUpAck(context: Context): Promise<void> {
  const { exchange, check } = context;
  const { gateway } = await eagerUp(context);
  if (await exchange.setup(() => gateway.maybe(anyType(context), needsUp)))
    hiddenBy(context, 'asp-waits-for-up-ack', 'Setting up: the ASP went on without any ASP Up Ack');
  gateway.send('ASPUP_ACK', {}, VERSION_2);
  const observed = await gateway.maybe(anyType(context), needsUp, pastAck(context));
  if (!exchange.derailed) check(!observed, 'The ASP took an ASP Up Ack of version 2 as one of version 1', { observed });
}

/** Every ASP Active with which the ASP goes active. */
async function activations(context: Context): Promise<Arrival[]> {
  const { gateway, request } = await requested(context, 'active');
  const requests = await accept(context.exchange, gateway, request);
  await context.quiet();
  return requests;
}

const NO_UP_ACK: Record<string, [what: string, send: (gateway: Peer) => void]> = {
  refused: [
    'Refused - Management Blocking',
    (to) => to.send('ERR', { errorCode: ErrorCode.RefusedManagementBlocking }),
  ],
  'down-ack': ['an ASP Down Ack', (to) => to.send('ASPDN_ACK')],
  'undefined-type': ['an undefined ASPSM type', (to) => to.send('ASPUP_ACK', {}, retype(MessageClass.ASPSM, 7))],
};

export const aspRequests: Purpose[] = forAsp([
  purpose({
    id: 'asp-requests/up',
    summary:
      'The ASP sends a well-formed ASP Up, by itself or when told to, and no other request before the acknowledgement.',
    covers: [
      'asp-waits-for-up-ack',
      'asp-starts-by-itself',
      'version-is-1',
      'message-length-correct',
      'management-on-stream-0',
    ],
    async run(context) {
      const eager = await goesOnByItself(context);
      const { gateway, request } = await requested(context, 'up');
      // Any fault in its form is this case's own.
      request.mark.expected = true;
      if (eager) return staysDown(context, gateway);
      // The oracle names a message that comes too soon, and a silence would earn this ASP nothing.
      await context.quiet();
    },
  }),
  ...Object.entries(NO_UP_ACK).map(([name, [what, send]]) =>
    purpose({
      id: `asp-requests/up-answered-${name}`,
      summary: `An ASP whose ASP Up is answered with ${what} stays down.`,
      covers: ['asp-waits-for-up-ack'],
      async run(context) {
        const { gateway } = await eagerUp(context);
        send(gateway);
        await staysDown(context, gateway);
      },
    }),
  ),
  purpose({
    id: 'asp-requests/up-answered-active-ack',
    summary: 'An ASP whose ASP Up is answered with an ASP Active Ack stays down.',
    covers: ['asp-waits-for-up-ack', 'error-unexpected-message', 'error-unexpected-names-context'],
    async run(context) {
      const { gateway } = await eagerUp(context);
      gateway.send('ASPAC_ACK');
      await staysDown(context, gateway);
    },
  }),
  purpose({
    id: 'asp-requests/identifier',
    summary: 'An ASP that has an ASP Identifier gives it, at once or after an Error "ASP Identifier Required".',
    covers: ['asp-identifier-given-when-required', 'asp-gives-its-identifier'],
    needs: NEEDS_ASP_IDS,
    async run(context) {
      const { profile, config, latest, check } = context;
      const { gateway, request } = await requested(context, 'up');
      let observed = request;
      if (request.params.aspId === undefined) {
        gateway.send('ERR', { errorCode: ErrorCode.AspIdentifierRequired });
        const within = latest(profile.timers.ack) + profile.patience.reply;
        observed = await gateway.expect('ASPUP', ({ params }) => params.aspId !== undefined, { within });
      }
      const ids = config.topology.asps.map(({ id }) => id);
      check(ids.includes(observed.params.aspId), 'The ASP Identifier is not the one that the profile gives', {
        because: 'asp-gives-its-identifier',
        observed,
      });
    },
  }),
  purpose({
    id: 'asp-requests/identifier-when-required',
    summary: 'An ASP that its gateway cannot tell by its address sends no further ASP Up without its ASP Identifier.',
    covers: ['asp-identifier-when-required'],
    needs: NEEDS_ASP_IDS,
    async run(context) {
      const { gateway, request } = await requested(context, 'up');
      if (request.params.aspId !== undefined) return credit(context);
      // Only this Error tells an ASP that its address is not enough.
      gateway.send('ERR', { errorCode: ErrorCode.AspIdentifierRequired });
      const next = (): Promise<Arrival | undefined> =>
        gateway.maybe('ASPUP', undefined, pastAck(context) + context.profile.patience.reply);
      let observed = await next();
      // The first may have crossed the Error.
      if (observed && observed.params.aspId === undefined) observed = await next();
      if (!observed) context.skip('The ASP gave up when an identifier was required of it');
      context.check(observed?.params.aspId !== undefined, 'ASP Up still has no ASP Identifier', { observed });
    },
  }),
  purpose({
    id: 'asp-requests/active',
    summary: 'Once up, the ASP sends a well-formed ASP Active, and any key or traffic mode in it is that of its AS.',
    covers: ['asp-active-describes-its-as', 'version-is-1', 'parameter-values-valid', 'parameter-length-correct'],
    async run(context) {
      const { config, server, check } = context;
      const { scope } = config;
      const requests = await activations(context);
      for (const observed of requests) checkNoContext(context, observed, 'asp-active-describes-its-as');
      const ours = requests.filter(
        ({ params }) => server.keys.length === 0 || server.keys.some((key) => scope.names(params, key) ?? true),
      );
      if (server.keys.length > 0 && requests.some(({ params }) => scope.read(params).length > 0))
        check(ours.length > 0, `No ASP Active names the ${scope.name} of the profile's AS`, { observed: requests[0] });
      for (const observed of server.mode === undefined ? [] : ours) {
        const { trafficMode } = observed.params;
        if (trafficMode !== undefined)
          check(trafficMode === server.mode, "The Traffic Mode Type is not that of the profile's AS", { observed });
      }
    },
  }),
  purpose({
    id: 'asp-requests/active-for-several',
    summary: 'An ASP that serves several ASes names them in its ASP Active messages.',
    covers: ['asp-active-lists-its-ases'],
    needs: TWO_SERVERS,
    async run(context) {
      for (const observed of await activations(context))
        context.check(observed.params.routingContext !== undefined, 'ASP Active has no Routing Context', { observed });
    },
  }),
  purpose({
    id: 'asp-requests/inactive-names-its-as',
    summary: 'An ASP that is told to go inactive names the AS in which it is active, or none.',
    covers: ['asp-inactive-describes-its-as'],
    needs: {
      ...REQUESTS.inactive.needs,
      unless: ({ keys, index }, { profile }) =>
        keys.length > 0 || profile.applicationServers[index]?.noRoutingContext
          ? undefined
          : `Needs applicationServers[].${profile.protocol === 'm2ua' ? 'interfaceIds' : 'routingContext'}`,
    },
    async run(context) {
      const { scope } = context.config;
      const { gateway, request } = await requested(context, 'inactive');
      const requests = await accept(context.exchange, gateway, request);
      for (const observed of requests) checkNoContext(context, observed, 'asp-inactive-describes-its-as');
      if (context.server.keys.length === 0 || requests.every(({ params }) => scope.read(params).length === 0)) return;
      context.check(
        requests.some(({ params }) => gateway.identity.keys.some((key) => scope.names(params, key) ?? true)),
        `No ASP Inactive names the ${scope.name} for which the ASP is active`,
        { observed: request },
      );
    },
  }),
  purpose({
    id: 'asp-requests/acks-with-info-string',
    summary: 'An ASP Up Ack and an ASP Active Ack with their optional parameters are taken without an Error.',
    covers: ['error-answers-an-error-event'],
    async run(context) {
      const { gateway } = await requested(context, 'up');
      gateway.send('ASPUP_ACK', { infoString: 'sigspec', aspId: context.protocol === 'm3ua' ? 1 : undefined });
      gateway.state = 'inactive';
      await gateway.expectNone('ERR');
      const { exchange, config } = context;
      notifyState(exchange, gateway, Status.AsInactive, provisionedKeys(config));
      const request = await exchange.setup(() => obtainRequest(exchange, gateway, 'ASPAC'));
      gateway.send('ASPAC_ACK', { ...ackParams(request), infoString: 'sigspec' });
      gateway.state = 'active';
      await expectNoObjection(context, gateway);
    },
  }),
  ...(
    [
      ['inactive', 'active'],
      ['down', 'inactive'],
      ['down', 'active'],
    ] as const
  ).map(([goal, state]) =>
    purpose({
      id: `asp-requests/${goal}-from-${state}`,
      summary: `An ASP that is ${state} and is told to go ${goal} sends a well-formed ${REQUESTS[goal].name}.`,
      covers: ['asp-follows-management', 'version-is-1'],
      needs: REQUESTS[goal].needs,
      async run(context) {
        const { exchange, peers } = context;
        const gateway = await peers[state]();
        if (goal === 'down') await exchange.setup(() => makeWayDown(context, gateway));
        recallAfterwards(context, goal);
        await accept(exchange, gateway, await obtainRequest(exchange, gateway, REQUESTS[goal].type));
      },
    }),
  ),
  purpose({
    id: 'asp-requests/whole-cycle',
    summary: 'When told to, an active ASP goes inactive, active, down and up again on one association.',
    covers: ['asp-follows-management'],
    needs: { actions: ['up', 'down', 'active', 'inactive'] },
    async run(context) {
      const { exchange, peers } = context;
      const gateway = await peers.active();
      for (const type of ['ASPIA', 'ASPAC', 'ASPDN', 'ASPUP'] as const) {
        if (type === 'ASPDN') await makeWayDown(context, gateway);
        await accept(exchange, gateway, await obtainRequest(exchange, gateway, type));
      }
    },
  }),
  ...GOALS.map((goal) =>
    purpose({
      id: `asp-requests/${goal}-ack-of-version-2`,
      summary: `An ${REQUESTS[goal].name} Ack of version 2 ${goal === 'up' ? 'is not taken as one, and may draw' : 'draws'} Invalid Version.`,
      covers: ['error-invalid-version', 'version-error-diagnostic'],
      symptoms: ['asp-waits-for-up-ack', 'asp-waits-for-active-ack'],
      needs: REQUESTS[goal].needs,
      async run(context) {
        if (goal === 'up') return refusesUpAck(context);
        const { gateway, request } = await requested(context, goal);
        if (goal === 'active' && (await context.exchange.setup(() => gateway.maybe(anyType(context), needsActive))))
          hiddenBy(context, 'asp-waits-for-active-ack', 'Setting up: the ASP went on without any ASP Active Ack');
        gateway.send(`${REQUESTS[goal].type}_ACK`, ackParams(request), VERSION_2);
        await gateway.expectError(ErrorCode.InvalidVersion);
      },
    }),
  ),
  ...(['waits', 'refused', 'up-ack'] as const).map((how) =>
    purpose({
      id: `asp-requests/active-${how === 'waits' ? 'awaits-ack' : `answered-${how}`}`,
      summary: `An ASP whose ASP Active is ${{ waits: 'not answered yet', refused: 'refused', 'up-ack': 'answered with an ASP Up Ack' }[how]} sends nothing that needs it to be active.`,
      covers: ['asp-waits-for-active-ack'],
      async run(context) {
        await proveActiveSpeaks(context);
        const { gateway, request } = await requested(context, 'active');
        if (how === 'refused') refuseActive(context, gateway, request);
        if (how === 'up-ack') gateway.send('ASPUP_ACK');
        await staysInactive(context, gateway);
      },
    }),
  ),
]);
