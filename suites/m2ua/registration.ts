// What only RFC 3331 says of link keys: sections 3.3.3.1 and 4.4.
import type { KeySettings, Profile } from '../../harness/profile/profile.js';
import { EXCUSES, listed, needsKey, registering } from '../common/registration-steps.js';
import { withoutRegistration } from '../common/registration.js';
import { ErrorCode, LinkRegistrationStatus, type Purpose } from '../kit.js';

const { Registered, Unknown, InvalidSdti, InvalidLinkKey, OverlappingLinkKey } = LinkRegistrationStatus;

function provisionedLink({ registration, applicationServers }: Profile): KeySettings | undefined {
  const interfaces = applicationServers.flatMap(({ interfaceIds }) => interfaceIds);
  return registration.keys.find(({ interfaceId = NaN, is }) => is === 'accepted' && interfaces.includes(interfaceId));
}

export const registration: Purpose[] = [
  withoutRegistration('registration/unsupported-class', 'error-unsupported-class'),
  registering({
    id: 'registration/invalid-terminal',
    summary: 'A link key whose Signalling Data Terminal is invalid is refused as that.',
    covers: ['registration-invalid-key-refused'],
    needs: needsKey('invalid-sdt'),
    async run(registrar, { peers, profile }) {
      const answer = await registrar.register(await peers.inactive(), listed(profile, 'invalid-sdt') ?? {});
      registrar.expectStatus(answer, [InvalidSdti, InvalidLinkKey]);
    },
  }),
  registering({
    id: 'registration/provisioned-link',
    summary: 'A link key that is provisioned for an Interface Identifier is given that one.',
    covers: ['registration-joins-as'],
    needs: {
      unless: (_, { profile }) =>
        provisionedLink(profile) ? undefined : 'Needs one of registration.keys with the interfaceId of an AS',
    },
    async run(registrar, { peers, profile }) {
      const key = provisionedLink(profile);
      const answer = await registrar.register(await peers.inactive(), key ?? {});
      registrar.expectStatus(answer, [Registered], [...EXCUSES, Unknown, OverlappingLinkKey]);
      if (answer.status === Registered) registrar.expectContext(answer, key?.interfaceId ?? 0, 'registration-joins-as');
    },
  }),
  registering({
    id: 'deregistration/active-interface',
    summary:
      'The deregistration of an interface that the ASP is active for draws ASP Active for Interface Identifier(s).',
    covers: ['deregistration-while-active-refused'],
    async run(registrar, { peers, config }) {
      const asp = await peers.inactive();
      asp.send('DEREG_REQ', config.scope.write([await registrar.holdActive(asp)]));
      await asp.expectError(ErrorCode.AspActiveForInterfaceIdentifier);
    },
  }),
];
