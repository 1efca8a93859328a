// How a registration ends: sections 4.4.2 and 4.3.4.2 of each RFC.
import type { Key } from '../../harness/reference/state.js';
import { standIn } from '../../harness/tester/far-side.js';
import {
  DeregistrationStatus,
  RegistrationStatus,
  type Context,
  type FarSide,
  type Peer,
  type Purpose,
} from '../kit.js';
import { ask, credit } from './controls.js';
import { sendFor } from './registration-routing-keys.js';
import {
  EXCUSES,
  listed,
  NEEDS_OTHER_ASP,
  needsKey,
  registering,
  secondAsp,
  type Answer,
  type Registrar,
} from './registration-steps.js';
import { NO_KEYS } from './steps.js';
import { DISTRIBUTION, expectTraffic, hasFarSide } from './traffic-steps.js';

const { Deregistered, Unknown, InvalidIdentifier, PermissionDenied, NotRegistered, AspActive } = DeregistrationStatus;

/** Checks that the answer to a deregistration is one for an ASP that is not registered. */
function checkNotRegistered(registrar: Registrar, answer: Answer): void {
  // The Error for a context that is not configured says as much, and the reference judges its code.
  if (answer.message.type === 'ERR') credit(registrar.context);
  else registrar.expectStatus(answer, [NotRegistered, InvalidIdentifier, PermissionDenied, Unknown]);
}

/** Shows that the ASP is not registered for a context, by trying to deregister it. */
async function expectNotRegistered(registrar: Registrar, asp: Peer, context: Key): Promise<void> {
  checkNotRegistered(registrar, await registrar.deregister(asp, context, true));
}

/** Shows that the SUT has ended the ASP's registration of the case's first key. */
export async function expectEnded(
  registrar: Registrar,
  { protocol, skip }: Context,
  asp: Peer,
  key: Key,
): Promise<void> {
  registrar.forget(asp);
  const answer = await registrar.deregister(asp, key, true);
  if (answer.status !== PermissionDenied && answer.status !== Unknown) return checkNotRegistered(registrar, answer);
  // An ASP that is still registered may get these too. Only RFC 4666 has another way to tell.
  if (protocol !== 'm3ua')
    skip(`The SUT answered ${registrar.nameOf(answer)}, which does not show whether the ASP is registered`);
  registrar.expectStatus(await registrar.register(asp, registrar.key()), [RegistrationStatus.Registered], EXCUSES);
}

/** Deregisters as part of the set-up. */
function release(registrar: Registrar, { exchange, skip }: Context, asp: Peer, context: Key): Promise<void> {
  return exchange.setup(async () => {
    const answer = await registrar.deregister(asp, context);
    if (answer.status !== Deregistered) skip(`The SUT refused a deregistration with ${registrar.nameOf(answer)}`);
  });
}

/** Makes an ASP active for the key of another: by naming its context, or by registering it too where that is not enough. */
async function join(registrar: Registrar, asp: Peer, key: Key, far: FarSide | undefined): Promise<void> {
  const { config, skip, trafficType, profile } = registrar.context;
  asp.send('ASPAC', { trafficMode: undefined, ...NO_KEYS, ...config.scope.write([key]) });
  if ((await asp.expect(['ASPAC_ACK', 'ERR'])).type === 'ASPAC_ACK') {
    const sent = far && (await sendFor(registrar.context, far, registrar.key(), key));
    if (!sent || (await asp.maybe(trafficType, sent.match, profile.patience.reply))) return;
  }
  if ((await registrar.hold(asp)) !== key) skip('The SUT gives two ASPs of one key a context each');
  await registrar.move(asp, 'ASPAC', key);
}

/** The far side, unless the ASP that would stand in for it is in use. */
async function farSideBesides(context: Context, asp: Peer): Promise<FarSide | undefined> {
  const source = standIn(context.config, context.server.index);
  return source !== undefined && asp.identity.asp?.servers.includes(source) ? undefined : context.farSide();
}

const DEPARTURES: Record<
  string,
  [what: string, leave: (registrar: Registrar, asp: Peer, key: Key) => Promise<unknown>]
> = {
  deregistration: ['deregisters', (registrar, asp, key) => release(registrar, registrar.context, asp, key)],
  down: ['goes down', (_, asp) => ask(asp, 'ASPDN')],
  loss: ['loses its association', (_, asp) => asp.abort()],
};

export const deregistration: Purpose[] = [
  registering({
    id: 'deregistration/registered-key',
    summary: 'An inactive ASP deregisters a key, and the result names its context.',
    covers: ['deregistration-answered', 'deregistration-echoes-context'],
    async run(registrar, { peers }) {
      const asp = await peers.inactive();
      const context = await registrar.hold(asp);
      const answer = await registrar.deregister(asp, context);
      registrar.expectContext(answer, context, 'deregistration-echoes-context');
      registrar.expectStatus(answer, [Deregistered], [PermissionDenied]);
    },
  }),
  registering({
    id: 'deregistration/twice',
    summary: 'An ASP that has deregistered a key is no longer registered for it.',
    covers: ['deregistration-answered', 'deregistration-may-delete-key'],
    async run(registrar, context) {
      const asp = await context.peers.inactive();
      const key = await registrar.hold(asp);
      await release(registrar, context, asp, key);
      await expectNotRegistered(registrar, asp, key);
    },
  }),
  registering({
    id: 'deregistration/several-contexts',
    summary: 'Each of two contexts in one request gets its result; in M2UA, in one response.',
    covers: ['deregistration-answered', 'deregistration-in-one-response', 'result-in-one-response'],
    async run(registrar, { peers, protocol, check }) {
      const asp = await peers.inactive();
      const contexts = [await registrar.hold(asp), await registrar.hold(asp, registrar.key(1))];
      const answers = await registrar.deregisterAll(asp, contexts);
      if (protocol === 'm2ua')
        check(
          answers[0]?.message === answers[1]?.message,
          'The results of one Deregistration Request came in two Deregistration Responses',
          {
            because: 'deregistration-in-one-response',
            observed: answers[1]?.message,
          },
        );
      for (const answer of answers) registrar.expectStatus(answer, [Deregistered], [PermissionDenied]);
      await asp.alive();
    },
  }),
  registering({
    id: 'deregistration/unknown-context',
    summary: 'The deregistration of a context that does not exist fails.',
    covers: ['deregistration-validated'],
    async run(registrar, { peers, unknownKey }) {
      await expectNotRegistered(registrar, await peers.inactive(), unknownKey.key);
    },
  }),
  registering({
    id: 'deregistration/key-of-another-asp',
    summary: 'An ASP cannot deregister a key that only another ASP has registered.',
    covers: ['deregistration-validated'],
    needs: NEEDS_OTHER_ASP,
    async run(registrar, context) {
      const [owner, other] = [await context.peers.inactive(), await secondAsp(context)];
      await expectNotRegistered(registrar, other, await registrar.hold(owner));
    },
  }),
  registering({
    id: 'deregistration/shared-key-kept',
    summary: 'When one of two ASPs deregisters, the other can still go active for the key, and then deregister too.',
    covers: ['deregistration-keeps-shared-key'],
    symptoms: ['asp-active-acknowledged'],
    needs: NEEDS_OTHER_ASP,
    async run(registrar, context) {
      const [first, second] = [await context.peers.inactive(), await secondAsp(context)];
      const key = await registrar.hold(first);
      if ((await registrar.hold(second)) !== key) context.skip('The SUT gives two ASPs of one key a context each');
      await context.exchange.setup(async () => {
        for (const type of ['ASPAC', 'ASPIA'] as const) await registrar.move(second, type, key);
      });
      await release(registrar, context, first, key);
      await registrar.move(second, 'ASPAC', key);
      await registrar.move(second, 'ASPIA', key, 'asp-inactive-acknowledged');
      await registrar.deregister(second, key);
    },
  }),
  ...Object.entries(DEPARTURES).map(([name, [what, leave]]) =>
    registering({
      id: `deregistration/joined-key-after-${name}`,
      summary: `An ASP that has joined a key, by its context alone if the SUT allows, keeps it when the ASP that registered it ${what}.`,
      covers: ['deregistration-keeps-shared-key'],
      symptoms: ['asp-active-acknowledged', 'asp-inactive-acknowledged', ...DISTRIBUTION],
      needs: NEEDS_OTHER_ASP,
      async run(registrar, context) {
        const { exchange, protocol, profile } = context;
        const [first, second] = [await context.peers.inactive(), await secondAsp(context)];
        const key = await registrar.hold(first);
        const routes = protocol !== 'm2ua' && profile.role === 'sgp' && hasFarSide(context);
        const far = routes ? await farSideBesides(context, second) : undefined;
        const serves = async (): Promise<void> => {
          if (far)
            await expectTraffic(
              context,
              second,
              await sendFor(context, far, registrar.key(), key),
              exchange.inSetup ? 'traffic-follows-routing-key' : undefined,
            );
          for (const type of ['ASPIA', 'ASPAC'] as const) await registrar.move(second, type, key);
        };
        await exchange.setup(async () => {
          await join(registrar, second, key, far);
          await serves();
          await leave(registrar, first, key);
          await context.quiet();
        });
        await serves();
      },
    }),
  ),
  registering({
    id: 'deregistration/permanent-key',
    summary: 'The deregistration of a key that the SUT does not release gets Permission Denied.',
    covers: ['deregistration-failure-has-cause'],
    needs: needsKey('permanent'),
    async run(registrar, { peers, profile }) {
      const asp = await peers.inactive();
      const context = await registrar.hold(asp, listed(profile, 'permanent'));
      registrar.forget(asp);
      registrar.expectStatus(await registrar.deregister(asp, context), [PermissionDenied]);
    },
  }),
  registering({
    id: 'deregistration/while-active',
    summary:
      'An active ASP that deregisters is either told that it is active, and stays registered, or is deregistered.',
    covers: ['deregistration-while-active-answered'],
    async run(registrar, { peers }) {
      const asp = await peers.inactive();
      const context = await registrar.holdActive(asp);
      const answer = await registrar.deregister(asp, context);
      registrar.expectStatus(answer, [AspActive, Deregistered], [PermissionDenied, Unknown]);
      if (answer.status === AspActive) await registrar.move(asp, 'ASPIA', context);
    },
  }),
  registering({
    id: 'deregistration/by-asp-down',
    summary: 'An ASP that went down and came up again is no longer registered.',
    covers: ['asp-down-deregisters'],
    async run(registrar, context) {
      const asp = await context.peers.inactive();
      const key = await registrar.hold(asp);
      asp.send('ASPDN');
      await asp.expect('ASPDN_ACK', {}, { because: 'asp-down-acknowledged' });
      await context.peers.up(asp);
      await expectEnded(registrar, context, asp, key);
    },
  }),
  registering({
    id: 'deregistration/association-lost',
    summary: 'An ASP that lost its association can have its key again on the next, and go active for it.',
    covers: ['registration-answered'],
    needs: { unless: (_, { profile }) => (profile.transport.listen ? 'Needs transport.listen: false' : undefined) },
    async run(registrar, { peers, quiet }) {
      const lost = await peers.inactive();
      await registrar.hold(lost);
      await lost.abort();
      await quiet();
      const asp = await peers.inactive();
      const answer = await registrar.register(asp, registrar.key());
      // No RFC says whether a registration outlasts its association.
      const kept = answer.status === RegistrationStatus.AlreadyRegistered ? answer.context : undefined;
      await registrar.move(asp, 'ASPAC', kept ?? registrar.accepted(answer), 'asp-active-acknowledged');
    },
  }),
];
