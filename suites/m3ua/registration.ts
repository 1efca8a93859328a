// What only RFC 4666 says of registration: sections 3.6.1, 4.3.4.1 and 4.4.1.
import { INVALID_KEY } from '../../harness/reference/registration/statuses.js';
import { isAnonymous } from '../../harness/reference/topology.js';
import { expectEnded } from '../common/registration-ending.js';
import { EXCUSES, registering } from '../common/registration-steps.js';
import { RegistrationStatus, type Purpose } from '../kit.js';

const { Registered, AlreadyRegistered, PermissionDenied, ChangeRefused, CannotSupportUniqueRouting } =
  RegistrationStatus;

export const registration: Purpose[] = [
  ...(['inactive', 'active'] as const).map((state) =>
    registering({
      id: `registration/already-registered-${state}`,
      summary: `A key that an ${state} ASP registers again gets Routing Key Already Registered, with its Routing Context.`,
      covers: ['registration-repeat-refused', 'registration-repeat-names-context'],
      async run(registrar, { peers }) {
        const asp = await peers.inactive();
        const context = await (state === 'active' ? registrar.holdActive(asp) : registrar.hold(asp));
        const answer = await registrar.register(asp, registrar.key());
        registrar.expectStatus(answer, [AlreadyRegistered]);
        if (answer.status === AlreadyRegistered)
          registrar.expectContext(answer, context, 'registration-repeat-names-context');
      },
    }),
  ),
  registering({
    id: 'registration/already-provisioned',
    summary: 'A key that the ASP is provisioned with gets Routing Key Already Registered, with its Routing Context.',
    covers: ['registration-repeat-refused', 'registration-repeat-names-context'],
    needs: {
      keys: true,
      unless({ pointCode, serviceIndicators, originatingPointCodes, index }, { topology }) {
        if (pointCode === undefined || serviceIndicators || originatingPointCodes)
          return 'Needs one of applicationServers whose key is just a pointCode';
        const pooled = topology.asps.some((asp) => asp.servers.includes(index) && isAnonymous(asp));
        return pooled ? 'Needs an id or a localPort in each of applicationServers[].asps' : undefined;
      },
    },
    async run(registrar, { peers, server, profile }) {
      const asp = await peers.inactive();
      const answer = await registrar.register(asp, { pointCode: server.pointCode });
      // If the SUT has made a second key of it, deregistering that one could take the provisioned route along.
      registrar.forget(asp);
      const excuses = profile.networkAppearance === undefined ? [PermissionDenied] : EXCUSES;
      registrar.expectStatus(answer, [AlreadyRegistered], excuses);
      if (answer.status === AlreadyRegistered)
        registrar.expectContext(answer, server.keys[0] ?? 0, 'registration-repeat-names-context');
    },
  }),
  registering({
    id: 'registration/overlapping-alias',
    summary: 'A key of two point codes, one of which a registered key has, is refused as not unique.',
    covers: ['registration-overlap-refused'],
    async run(registrar, { peers }) {
      const asp = await peers.inactive();
      await registrar.hold(asp);
      const destinations = [1, 0].flatMap((index) => registrar.write(registrar.key(index)).destinations ?? []);
      const answer = await registrar.register(asp, registrar.key(), { destinations });
      registrar.expectStatus(answer, [CannotSupportUniqueRouting], EXCUSES);
    },
  }),
  registering({
    id: 'registration/keys-judged-apart',
    summary: 'Of two keys in one request, the one that is registered already is refused and the new one is not.',
    covers: ['registration-answered', 'registration-repeat-refused'],
    async run(registrar, { peers }) {
      const asp = await peers.inactive();
      await registrar.hold(asp);
      const keys = [0, 1].map((index) => registrar.write(registrar.key(index)));
      const [repeated, added] = await registrar.registerAll(asp, keys);
      if (repeated) registrar.expectStatus(repeated, [AlreadyRegistered], [], 'registration-repeat-refused');
      if (added?.status === AlreadyRegistered) registrar.expectStatus(added, [Registered]);
      else if (added) registrar.accepted(added);
    },
  }),
  registering({
    id: 'registration/overlapping-mask',
    summary: 'A key whose masked range of origins takes in the origin of a registered key is refused as not unique.',
    covers: ['registration-overlap-refused'],
    async run(registrar, { peers }) {
      const asp = await peers.inactive();
      const key = registrar.key();
      const origin = (registrar.madeUp(1).pointCode ?? 0) | 1;
      await registrar.hold(asp, { ...key, originatingPointCodes: [origin] });
      const destinations = registrar
        .write(key)
        .destinations?.map((each) => ({ ...each, originatingPointCodes: [{ mask: 3, pointCode: origin & ~7 }] }));
      const answer = await registrar.register(asp, key, { destinations });
      registrar.expectStatus(answer, [CannotSupportUniqueRouting], [...EXCUSES, ...INVALID_KEY]);
    },
  }),
  registering({
    id: 'registration/point-code-too-wide',
    summary: 'In an ITU network, a key whose point code has more than 14 bits is refused as invalid.',
    covers: ['registration-invalid-key-refused'],
    needs: {
      unless: (_, { profile }) => (profile.pointCodeFormat === 'itu' ? undefined : 'Needs pointCodeFormat: itu'),
    },
    async run(registrar, { peers, skip }) {
      const answer = await registrar.register(await peers.inactive(), {
        pointCode: 0xfe_0000 + (registrar.madeUp().pointCode ?? 0),
      });
      // Small point codes in a profile do not prove that the SUT has no wider ones.
      if (answer.status === Registered)
        skip('The SUT took a point code of 24 bits, as it may if it serves such a network too');
      registrar.expectStatus(answer, INVALID_KEY, EXCUSES);
    },
  }),
  registering({
    id: 'registration/change-unknown-context',
    summary: 'A key under a Routing Context that does not exist gets Routing Key Change Refused.',
    covers: ['registration-change-of-unknown-refused'],
    async run(registrar, { peers, unknownKey }) {
      const asp = await peers.inactive();
      registrar.request(asp, [registrar.write(registrar.key(), unknownKey.params)]);
      // Section 3.8.1 has an Error for any message with such a Routing Context.
      await registrar.expectRefusal(asp, [ChangeRefused], [PermissionDenied]);
    },
  }),
  registering({
    id: 'deregistration/by-asp-up-while-active',
    summary: 'An active ASP that sends ASP Up is no longer registered.',
    covers: ['asp-up-while-active-deregisters'],
    async run(registrar, context) {
      const asp = await context.peers.inactive();
      const key = await registrar.holdActive(asp);
      await context.peers.up(asp);
      await asp.alive();
      asp.inbox = [];
      await expectEnded(registrar, context, asp, key);
    },
  }),
];
