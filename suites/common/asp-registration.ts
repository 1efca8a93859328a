// Registration as an ASP does it: section 4.4 of each RFC.
import { provisionedKeys } from '../../harness/reference/asp/own-keys.js';
import { keysIn, patternOf } from '../../harness/reference/registration/keys.js';
import { writeResults, type Result } from '../../harness/reference/registration/results.js';
import type { Key } from '../../harness/reference/state.js';
import { grant, notifyState } from '../../harness/tester/gateway.js';
import {
  accept,
  acknowledge,
  ErrorCode,
  LinkRegistrationStatus,
  MessageClass,
  obtainRequest,
  purpose,
  RegistrationStatus,
  Status,
  type Arrival,
  type Context,
  type Needs,
  type Peer,
  type Purpose,
} from '../kit.js';
import { forAsp, makeWayDown, recallAfterwards, requested } from './asp-steps.js';
import { retype } from './steps.js';

const MAY_REGISTER: Needs = {
  unless: (_server, { profile }) =>
    profile.features.registration === false ? 'Needs features.registration: true' : undefined,
};

interface Registering {
  gateway: Peer;
  request: Arrival;
}

/** An ASP that is up, and whose first Registration Request is not answered yet. */
async function registering(context: Context): Promise<Registering> {
  const { exchange, profile, latest } = context;
  const { gateway, request: up } = await requested(context, 'up');
  delete gateway.reflexes.REG_REQ;
  const told = exchange.sut.actions.has('register');
  // With no Notify, an ASP does not take itself for a member of any AS.
  const first = await exchange.setup(async () => {
    acknowledge(gateway, up);
    const patient = profile.features.registration && !told;
    const within = patient ? latest(profile.timers.ack) + profile.patience.reply : undefined;
    return gateway.maybe('REG_REQ', undefined, within);
  });
  if (!first && !told) context.skip('Needs actions.register, since the ASP does not register by itself');
  if (!first) await context.act('register');
  const request = first ?? (await gateway.expect('REG_REQ', undefined, { because: 'asp-registers-on-request' }));
  // An ASP may ask for each of its keys in a request of its own.
  await context.quiet();
  return { gateway, request };
}

/** Answers the requests that have come, with contexts that are not `taken`. Gives the results. */
function respond(
  { config }: Context,
  { gateway, request }: Registering,
  taken: readonly Key[],
  change: Partial<Result> = {},
): Result[] {
  const results: Result[] = [];
  for (let next: Arrival | undefined = request; next; next = gateway.take('REG_REQ')) {
    const given = [...taken, ...results.flatMap(({ context }) => context ?? [])];
    const own = grant(config, next, given).map((result) => ({ ...result, ...change }));
    gateway.send('REG_RSP', writeResults(config.scope, 'REG_RSP', own));
    results.push(...own);
  }
  return results;
}

/** An ASP that has registered, and is active with the contexts that it was given. */
async function registered(context: Context): Promise<{ gateway: Peer; contexts: Key[]; requests: Arrival[] }> {
  const { exchange } = context;
  const asking = await registering(context);
  const { gateway } = asking;
  const contexts: Key[] = [];
  const answer = (request: Arrival): void => {
    gateway.inbox = gateway.inbox.filter((each) => each !== request);
    contexts.push(...respond(context, { gateway, request }, contexts).flatMap((result) => result.context ?? []));
  };
  answer(asking.request);
  gateway.reflexes.REG_REQ = answer;
  notifyState(exchange, gateway, Status.AsInactive, contexts);
  const requests = await exchange.setup(async () =>
    accept(exchange, gateway, await obtainRequest(exchange, gateway, 'ASPAC')),
  );
  return { gateway, contexts, requests };
}

/** Checks that a message names only contexts that were handed out, or that the ASP has without registering. */
function checkContexts(context: Context, observed: Arrival, assigned: readonly Key[]): void {
  const { config, check } = context;
  const known = [...assigned, ...provisionedKeys(config)];
  if (config.scope.read(observed.params).length === 0) return;
  check(
    config.scope.read(observed.params).every((key) => known.includes(key)),
    `The message names a ${config.scope.name} that the ASP has not been given`,
    { because: 'asp-uses-assigned-context', observed },
  );
}

export const aspRegistration: Purpose[] = forAsp([
  purpose({
    id: 'asp-registration/request',
    summary: 'The ASP sends well-formed Registration Requests, in which no two unanswered keys share an identifier.',
    covers: ['asp-local-key-ids-unique', 'asp-registers-on-request', 'mandatory-parameters-present'],
    needs: MAY_REGISTER,
    async run(context) {
      const { config, protocol, check } = context;
      const { gateway, request } = await registering(context);
      const keys = new Map<number | undefined, string>();
      for (const observed of [request, ...gateway.inbox.filter(({ type }) => type === 'REG_REQ')])
        for (const key of keysIn(observed.params)) {
          const { text } = patternOf(protocol, key);
          // The same key again is a retransmission.
          if ([...keys.values()].some((other) => other !== text))
            check((keys.get(key.localKeyId) ?? text) === text, 'Two keys have the same local identifier', { observed });
          keys.set(key.localKeyId, text);
        }
      gateway.send('REG_RSP', writeResults(config.scope, 'REG_RSP', grant(config, request)));
    },
  }),
  purpose({
    id: 'asp-registration/context-used',
    summary: 'An ASP that has registered goes active under the contexts that it was given, or under none.',
    covers: ['asp-uses-assigned-context'],
    needs: MAY_REGISTER,
    async run(context) {
      const { contexts, requests } = await registered(context);
      for (const observed of requests) checkContexts(context, observed, contexts);
    },
  }),
  purpose({
    id: 'asp-registration/refused',
    summary: 'An ASP whose registration is refused does not use the context 0 of that result.',
    covers: ['asp-uses-assigned-context'],
    needs: MAY_REGISTER,
    async run(context) {
      const asking = await registering(context);
      const { gateway } = asking;
      const { PermissionDenied } = context.protocol === 'm2ua' ? LinkRegistrationStatus : RegistrationStatus;
      gateway.inbox = gateway.inbox.filter(({ type }) => type !== 'ASPAC');
      respond(context, asking, [], { status: PermissionDenied, context: 0 });
      const observed = await gateway.maybe('ASPAC', ({ params }) => context.config.scope.names(params, 0));
      if (observed) checkContexts(context, observed, []);
      // Having been turned away, an ASP may hang up or go down.
      else if (!(gateway.closure ?? gateway.take('ASPDN'))) await gateway.alive();
    },
  }),
  purpose({
    id: 'asp-registration/answered-with-undefined-type',
    summary: 'A message of an undefined type in place of a Registration Response draws Unsupported Message Type.',
    covers: ['error-unsupported-type'],
    needs: MAY_REGISTER,
    async run(context) {
      const { gateway } = await registering(context);
      gateway.send('BEAT', {}, retype(context.protocol === 'm2ua' ? MessageClass.IIM : MessageClass.RKM, 5));
      await gateway.expectError([ErrorCode.UnsupportedMessageType, ErrorCode.UnsupportedMessageClass]);
    },
  }),
  purpose({
    id: 'asp-registration/deregister',
    summary:
      'An active ASP that is told to deregister names a context that it was given, in M3UA and SUA once it is inactive.',
    covers: ['asp-registers-on-request', 'asp-uses-assigned-context', 'asp-inactive-before-deregistering'],
    needs: { ...MAY_REGISTER, actions: ['deregister'] },
    async run(context) {
      const { gateway, contexts } = await context.exchange.setup(() => registered(context));
      await makeWayDown(context, gateway);
      recallAfterwards(context, 'inactive');
      await context.act('deregister');
      checkContexts(context, await gateway.expect('DEREG_REQ'), contexts);
    },
  }),
  purpose({
    id: 'asp-registration/deregister-before-down',
    summary: 'An ASP that has registered and is told to go down deregisters first.',
    covers: ['asp-deregisters-before-down', 'asp-inactive-before-deregistering'],
    needs: { ...MAY_REGISTER, actions: ['down'] },
    async run(context) {
      const { gateway } = await context.exchange.setup(() => registered(context));
      await makeWayDown(context, gateway);
      recallAfterwards(context, 'down');
      await context.act('down');
      const observed = await gateway.expect(['DEREG_REQ', 'ASPDN'], undefined, { because: 'asp-follows-management' });
      context.check(observed.type === 'DEREG_REQ', 'ASP Down came from an ASP that is still registered', { observed });
    },
  }),
]);
