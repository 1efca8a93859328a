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
  recallAfterwards,
  requested,
  REQUESTS,
  TWO_SERVERS,
} from './asp-steps.js';
import { NEEDS_ASP_IDS, retype, VERSION_2 } from './steps.js';

/** Sees a silence through without any message that needs the ASP to be up. One that was turned away owes no sign of life. */
async function staysDown(context: Context, gateway: Peer): Promise<void> {
  const { exchange, check } = context;
  const observed = await gateway.maybe(anyType(context), needsUp);
  if (!exchange.derailed) check(!observed, 'The ASP went on as if it were up', { observed });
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
    summary: 'The ASP sends a well-formed ASP Up, by itself or when told to, and then waits for the acknowledgement.',
    covers: [
      'asp-waits-for-up-ack',
      'asp-starts-by-itself',
      'version-is-1',
      'message-length-correct',
      'management-on-stream-0',
    ],
    async run(context) {
      const { gateway, request } = await requested(context, 'up');
      // Any fault in its form is this case's own.
      request.mark.expected = true;
      await staysDown(context, gateway);
      await context.exchange.setup(() => accept(context.exchange, gateway, request));
      await gateway.alive();
    },
  }),
  ...Object.entries(NO_UP_ACK).map(([name, [what, send]]) =>
    purpose({
      id: `asp-requests/up-answered-${name}`,
      summary: `An ASP whose ASP Up is answered with ${what} stays down.`,
      covers: ['asp-waits-for-up-ack'],
      async run(context) {
        const { gateway } = await requested(context, 'up');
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
      const { gateway } = await requested(context, 'up');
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
    id: 'asp-requests/active',
    summary: 'Once up, the ASP sends a well-formed ASP Active, and any key or traffic mode in it is that of its AS.',
    covers: ['asp-active-describes-its-as', 'version-is-1', 'parameter-values-valid', 'parameter-length-correct'],
    async run(context) {
      const { config, server, check } = context;
      const { scope } = config;
      const requests = await activations(context);
      const ours = requests.filter(
        ({ params }) => server.keys.length === 0 || server.keys.some((key) => scope.names(params, key) ?? true),
      );
      check(ours.length > 0, `No ASP Active names the ${scope.name} of the profile's AS`, { observed: requests[0] });
      for (const observed of ours) {
        const { trafficMode = server.mode } = observed.params;
        check(
          server.mode === undefined || trafficMode === server.mode,
          "The Traffic Mode Type is not that of the profile's AS",
          { observed },
        );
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
    needs: { keys: true, ...REQUESTS.inactive.needs },
    async run(context) {
      const { scope } = context.config;
      const { gateway, request } = await requested(context, 'inactive');
      const requests = await accept(context.exchange, gateway, request);
      context.check(
        requests.some(({ params }) => gateway.identity.keys.some((key) => scope.names(params, key) ?? true)),
        `No ASP Inactive names the ${scope.name} for which the ASP is active`,
        { observed: request },
      );
    },
  }),
  purpose({
    id: 'asp-requests/acks-with-info-string',
    summary: 'An ASP Up Ack and an ASP Active Ack with an INFO String are taken without an Error.',
    covers: ['error-answers-an-error-event'],
    async run(context) {
      const { gateway } = await requested(context, 'up');
      gateway.send('ASPUP_ACK', { infoString: 'sigspec' });
      gateway.state = 'inactive';
      await gateway.expectNone('ERR');
      const { exchange, config } = context;
      notifyState(exchange, gateway, Status.AsInactive, provisionedKeys(config));
      const request = await exchange.setup(() => obtainRequest(exchange, gateway, 'ASPAC'));
      gateway.send('ASPAC_ACK', { ...ackParams(request), infoString: 'sigspec' });
      gateway.state = 'active';
      await expectNoObjection(gateway);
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
        const { gateway, request } = await requested(context, goal);
        gateway.send(`${REQUESTS[goal].type}_ACK`, ackParams(request), VERSION_2);
        // Before its ASP Up Ack, an ASP is free to send nothing at all.
        if (goal === 'up') return staysDown(context, gateway);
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
        const { gateway, request } = await requested(context, 'active');
        const errorCode = ErrorCode.RefusedManagementBlocking;
        if (how === 'refused')
          gateway.send('ERR', { errorCode, ...context.config.scope.write(context.config.scope.read(request.params)) });
        if (how === 'up-ack') gateway.send('ASPUP_ACK');
        const observed = await gateway.maybe(anyType(context), needsActive);
        if (!context.exchange.derailed) context.check(!observed, 'The ASP went on as if it were active', { observed });
        // Having been turned away, an ASP may hang up or start again.
        if (how === 'waits' || !(gateway.closure ?? gateway.take(['ASPUP', 'ASPDN']))) await gateway.alive();
      },
    }),
  ),
]);
