// Registration, at the side that is registered with: section 4.4.1 of each RFC.
import { UNSUPPORTED } from '../../harness/reference/registration/gateway.js';
import { INVALID_KEY } from '../../harness/reference/registration/statuses.js';
import { ErrorCode, MessageClass, purpose, RegistrationStatus, Status, type Needs, type Purpose } from '../kit.js';
import { expectTakenOrRefused, inWords } from './controls.js';
import { EXCUSES, listed, NEEDS_OTHER_ASP, needsKey, registering, secondAsp } from './registration-steps.js';
import { retype } from './steps.js';

const { Registered, PermissionDenied, NotProvisioned, InsufficientResources, AlreadyRegistered } = RegistrationStatus;

/** The profile states this of registration, or nothing: then the case finds out. */
function statedOrOpen(registration: boolean): Needs {
  return {
    features: {},
    unless: (_, { profile }) =>
      profile.features.registration === !registration ? `Needs features.registration: ${registration}` : undefined,
  };
}

/** @param covers the RFC's statement on what such a node answers */
export function withoutRegistration(id: string, covers: string): Purpose {
  return registering({
    id,
    summary: 'A node without registration answers a Registration Request with the Error that its RFC names.',
    covers: [covers],
    roles: ['sgp', 'ipsp'],
    needs: statedOrOpen(false),
    async run(registrar, context) {
      const { peers, profile, protocol, check, skip } = context;
      const asp = await peers.inactive();
      registrar.request(asp, [registrar.write(registrar.key())]);
      const denied = profile.features.registration === false;
      const answer = await (denied ? asp.expect('ERR') : expectTakenOrRefused(context, asp, 'REG_RSP', {}));
      if (answer.type === 'REG_RSP') {
        registrar.answerIn(asp, answer);
        skip('The SUT has registration: it sent a Registration Response');
      }
      const codes: readonly number[] = UNSUPPORTED[protocol];
      check(codes.includes(answer.params.errorCode ?? 0), 'The Error has the wrong code', { observed: answer });
    },
  });
}

export const registration: Purpose[] = [
  withoutRegistration('registration/unsupported', 'registration-unsupported-refused'),
  registering({
    id: 'registration/new-key',
    summary: 'A new key gets a result with its local identifier, and with a context or, if it is refused, with 0.',
    covers: ['registration-answered', 'registration-echoes-local-id'],
    needs: statedOrOpen(true),
    async run(registrar, context) {
      const { peers, profile, check, skip } = context;
      const asp = await peers.inactive();
      const key = registrar.write(registrar.key(), { localKeyId: 0x8000_0001 });
      registrar.request(asp, [key]);
      const message = await (profile.features.registration
        ? asp.expect('REG_RSP')
        : expectTakenOrRefused(context, asp, 'REG_RSP', { whenTaken: 'registration-answered' }));
      if (message.type === 'ERR')
        skip(`Needs features.registration: true, and the SUT answered ${inWords(context, message)}`);
      const answer = registrar.answerIn(asp, message);
      check(answer.item === key.localKeyId, 'The Registration Response has another local identifier than the key', {
        because: 'registration-echoes-local-id',
        observed: message,
      });
      if (listed(profile, 'accepted')) registrar.accepted(answer);
    },
  }),
  registering({
    id: 'registration/then-active',
    summary: 'The ASP can go active and inactive with the context that its registration gave it.',
    covers: ['registration-answered'],
    async run(registrar, { peers }) {
      const asp = await peers.inactive();
      const context = await registrar.hold(asp);
      await registrar.move(asp, 'ASPAC', context);
      await registrar.move(asp, 'ASPIA', context, 'asp-inactive-acknowledged');
    },
  }),
  registering({
    id: 'registration/as-states-notified',
    summary: 'The AS of a registered key is reported as active and as pending, in step with its ASP.',
    covers: ['registered-as-notified'],
    symptoms: ['as-state-change-notified', 'as-pending-notified'],
    async run(registrar, { peers, config }) {
      const asp = await peers.inactive();
      const context = await registrar.hold(asp);
      const notified = (status: number): Promise<unknown> =>
        asp.expect('NTFY', ({ params }) => params.status === status && config.scope.names(params, context) !== false);
      // Section 4.3.2 lets the AS come into being only with its first active ASP, so it need never be inactive.
      await registrar.move(asp, 'ASPAC', context, 'asp-active-acknowledged');
      await notified(Status.AsActive);
      asp.inbox = [];
      await registrar.move(asp, 'ASPIA', context, 'asp-inactive-acknowledged');
      await notified(Status.AsPending);
    },
  }),
  registering({
    id: 'registration/contexts-differ',
    summary: 'Two keys get two contexts, neither of which is that of a provisioned AS.',
    covers: ['registration-context-unique'],
    async run(registrar, { peers, config, check }) {
      const asp = await peers.inactive();
      const taken = config.topology.servers.flatMap(({ keys }) => keys);
      for (const index of [0, 1]) {
        const answer = await registrar.register(asp, registrar.key(index));
        const context = registrar.accepted(answer);
        check(!taken.includes(context), `${config.scope.name} ${context} is in use`, { observed: answer.message });
        taken.push(context);
      }
    },
  }),
  registering({
    id: 'registration/several-keys',
    summary: 'Each of three keys in one request gets its result once, in one response or in several.',
    covers: ['registration-answered', 'result-in-one-response'],
    async run(registrar, { peers }) {
      const asp = await peers.inactive();
      await registrar.registerAll(
        asp,
        [0, 1, 2].map((index) => registrar.write(registrar.key(index))),
      );
      await asp.alive();
    },
  }),
  registering({
    id: 'registration/second-asp',
    summary: 'A second ASP that registers the key of an active one is given the same context.',
    covers: ['registration-joins-as'],
    needs: NEEDS_OTHER_ASP,
    async run(registrar, given) {
      const { peers, protocol } = given;
      const [first, second] = [await peers.inactive(), await secondAsp(given)];
      const context = await registrar.holdActive(first);
      const answer = await registrar.register(second, registrar.key());
      const notUnique = protocol === 'm3ua' ? [] : [RegistrationStatus.CannotSupportUniqueRouting];
      registrar.expectStatus(
        answer,
        [Registered],
        [PermissionDenied, InsufficientResources, RegistrationStatus.Unknown, ...notUnique],
      );
      if (answer.status === Registered) registrar.expectContext(answer, context, 'registration-joins-as');
    },
  }),
  registering({
    id: 'registration/same-key-again',
    summary: 'A key that the ASP registers a second time is refused, or given the context that it has.',
    covers: ['registration-joins-as'],
    protocols: ['m2ua', 'sua'],
    async run(registrar, { peers }) {
      const asp = await peers.inactive();
      const context = await registrar.hold(asp);
      const answer = await registrar.register(asp, registrar.key());
      if (answer.status === Registered) registrar.expectContext(answer, context, 'registration-joins-as');
    },
  }),
  registering({
    id: 'registration/overlapping-key',
    summary:
      'A key that selects part of the traffic of a registered one is refused as not unique, with 0 as its context.',
    covers: ['registration-overlap-refused', 'registration-failure-has-context-0'],
    async run(registrar, { peers, protocol }) {
      const asp = await peers.inactive();
      const key = registrar.key();
      await registrar.hold(asp, key);
      const differences = {
        m2ua: { sdt: registrar.key(1).sdt },
        m3ua: { serviceIndicators: [5] },
        sua: { originatingPointCodes: [registrar.madeUp(1).pointCode ?? 0] },
      };
      const answer = await registrar.register(asp, { ...key, ...differences[protocol] });
      const excuses = protocol === 'm2ua' ? [...EXCUSES, ...INVALID_KEY] : EXCUSES;
      if (answer.status !== Registered && answer.status !== AlreadyRegistered && typeof answer.context === 'number')
        registrar.expectContext(answer, 0, 'registration-failure-has-context-0');
      registrar.expectStatus(answer, [RegistrationStatus.CannotSupportUniqueRouting], excuses);
    },
  }),
  ...(
    [
      ['invalid', 'registration-invalid-key-refused', INVALID_KEY, 'is invalid is refused as that'],
      ['denied', 'registration-denied', [PermissionDenied], 'is not permitted gets Permission Denied'],
    ] as const
  ).map(([is, covers, statuses, words]) =>
    registering({
      id: `registration/${is}-key`,
      summary: `A key that the profile says ${words}.`,
      covers: [covers],
      needs: needsKey(is),
      async run(registrar, { peers, profile }) {
        registrar.expectStatus(await registrar.register(await peers.inactive(), listed(profile, is) ?? {}), statuses);
      },
    }),
  ),
  registering({
    id: 'registration/unprovisioned-key',
    summary: 'A key that the SUT would have to be provisioned with first is refused as not provisioned.',
    covers: ['registration-unprovisioned-refused'],
    needs: {
      unless: (_, { profile }) =>
        profile.registration.dynamic === false || listed(profile, 'unprovisioned')
          ? undefined
          : 'Needs registration.dynamic: false, or one of registration.keys with is: unprovisioned',
    },
    async run(registrar, { peers, profile }) {
      const key = listed(profile, 'unprovisioned');
      const answer = await registrar.register(await peers.inactive(), key ?? registrar.madeUp());
      registrar.expectStatus(answer, [NotProvisioned], key ? [] : [PermissionDenied, ...INVALID_KEY]);
    },
  }),
  registering({
    id: 'registration/no-room',
    summary: 'One key more than the SUT has room for gets Insufficient Resources.',
    covers: ['registration-exhausted-refused'],
    needs: {
      unless: (_, { profile }) =>
        profile.registration.capacity === undefined ? 'Needs registration.capacity' : undefined,
    },
    async run(registrar, { peers, profile }) {
      const { capacity = 0 } = profile.registration;
      const asp = await peers.inactive();
      for (let index = 0; index < capacity; index++) await registrar.hold(asp, registrar.key(index));
      const answer = await registrar.register(asp, registrar.key(capacity));
      registrar.expectStatus(answer, [InsufficientResources], [...EXCUSES, ...INVALID_KEY]);
    },
  }),
  registering({
    id: 'registration/key-without-its-parts',
    summary: 'A key that has only its local identifier is refused, with an Error or as invalid.',
    covers: ['registration-invalid-key-refused'],
    symptoms: ['error-missing-parameter'],
    // Every other part of a SUA key is optional.
    protocols: ['m2ua', 'm3ua'],
    async run(registrar, { peers }) {
      const asp = await peers.inactive();
      registrar.request(asp, [{ localKeyId: 1 }]);
      await registrar.expectRefusal(asp, INVALID_KEY, EXCUSES);
    },
  }),
  ...(['REG_REQ', 'DEREG_REQ'] as const).map((type) =>
    registering({
      id: `${type === 'REG_REQ' ? 'registration' : 'deregistration'}/empty-request`,
      summary: `A ${type.replace('_', ' ')} without its mandatory parameter draws an Error.`,
      covers: ['error-missing-parameter'],
      roles: ['sgp', 'ipsp'],
      async run(_, { peers }) {
        const asp = await peers.inactive();
        asp.send(type);
        await asp.expect('ERR');
      },
    }),
  ),
  purpose({
    id: 'registration/undefined-type',
    summary:
      'A message of the registration class with an undefined type draws Unsupported Message Type, or Class without registration.',
    covers: ['error-unsupported-type'],
    async run({ peers, protocol, profile }) {
      const peer = await peers.inactive();
      peer.send('BEAT', {}, retype(protocol === 'm2ua' ? MessageClass.IIM : MessageClass.RKM, 5));
      const { UnsupportedMessageType, UnsupportedMessageClass } = ErrorCode;
      await peer.expectError([
        UnsupportedMessageType,
        ...(profile.features.registration ? [] : [UnsupportedMessageClass]),
      ]);
    },
  }),
];
