// What M3UA and SUA routing keys have and link keys lack: traffic modes, networks, optional parts and changes.
import { ssnAddress, trafficValues } from '../../harness/reference/common/traffic.js';
import { INVALID_KEY } from '../../harness/reference/registration/statuses.js';
import type { Key } from '../../harness/reference/state.js';
import { trafficBetween } from '../../harness/tester/far-side.js';
import {
  ErrorCode,
  RegistrationStatus,
  TrafficMode,
  type Context,
  type FarSide,
  type Peer,
  type Purpose,
  type Sent,
} from '../kit.js';
import { backToInactive } from './controls.js';
import { EXCUSES, otherAsp, registering, secondAsp, type KeyValues } from './registration-steps.js';
import { expectTraffic, proveTraffic } from './traffic-steps.js';

const {
  Registered,
  PermissionDenied,
  UnsupportedTrafficMode,
  UnsupportedKeyParameter,
  ChangeRefused,
  AlreadyRegistered,
} = RegistrationStatus;
const MODES = ['override', 'loadshare', 'broadcast'] as const;

/** An inactive ASP that traffic has been seen to reach in its provisioned AS, so that only a registered key is on trial. */
export async function inactiveAfterTraffic(context: Context, far: FarSide): Promise<Peer> {
  const asp = await context.peers.active();
  await proveTraffic(context, asp, far);
  return backToInactive(context, asp);
}

/** Sends traffic that a registered key selects. */
export async function sendFor(
  { config, act }: Context,
  far: FarSide,
  key: KeyValues,
  routingContext: Key,
  more: Partial<Sent> = {},
): Promise<Sent> {
  const { pointCode: dpc, ssn, serviceIndicators: [si = 5] = [], originatingPointCodes: [opc] = [] } = key;
  const given = { dpc, si, ...(ssn && { ssn }), ...(opc !== undefined && { opc }), ...more };
  if (far.peer) return far.send(given);
  const traffic = trafficBetween(config, undefined, undefined, given);
  await act('send', { ...trafficValues(traffic), routingContext });
  return traffic;
}

export const routingKeys: Purpose[] = [
  registering({
    id: 'registration/takes-traffic',
    summary: 'Traffic that a registered key selects reaches its active ASP, under its Routing Context.',
    covers: ['traffic-follows-routing-key', 'traffic-names-its-as'],
    symptoms: ['traffic-reaches-active-asp'],
    protocols: ['m3ua', 'sua'],
    roles: ['sgp'],
    needs: { traffic: true },
    async run(registrar, context) {
      const far = await context.farSide();
      const asp = await inactiveAfterTraffic(context, far);
      const routingContext = await registrar.holdActive(asp);
      const sent = await sendFor(context, far, registrar.key(), routingContext);
      await expectTraffic(context, asp, sent);
    },
  }),
  ...MODES.map((mode) =>
    registering({
      id: `registration/other-mode-than-${mode}`,
      summary: `A key that was registered as ${mode} is refused with either of the other two traffic modes.`,
      covers: ['registration-mode-refused'],
      async run(registrar, context) {
        const { peers, config, server, profile } = context;
        const first = await peers.inactive();
        await registrar.hold(first, registrar.key(), { trafficMode: TrafficMode[mode] });
        // From the same ASP, the key is also one that is registered already.
        const second = otherAsp(config, server.index) ? await secondAsp(context) : first;
        const repeat =
          profile.protocol === 'm3ua'
            ? second === first
              ? [AlreadyRegistered]
              : []
            : [RegistrationStatus.CannotSupportUniqueRouting];
        for (const other of MODES.filter((each) => each !== mode)) {
          const answer = await registrar.register(second, registrar.key(), { trafficMode: TrafficMode[other] });
          registrar.expectStatus(answer, [UnsupportedTrafficMode], [PermissionDenied, ...repeat]);
          if (answer.status !== UnsupportedTrafficMode) return;
        }
      },
    }),
  ),
  registering({
    id: 'registration/undefined-mode',
    summary: 'A key with an undefined Traffic Mode Type is refused, with an Error or with a status that says so.',
    covers: ['registration-mode-refused'],
    symptoms: ['error-invalid-value'],
    async run(registrar, { peers }) {
      const asp = await peers.inactive();
      registrar.request(asp, [registrar.write(registrar.key(), { trafficMode: 4 })]);
      await registrar.expectRefusal(asp, [UnsupportedTrafficMode, RegistrationStatus.InvalidRoutingKey], EXCUSES);
    },
  }),
  registering({
    id: 'registration/mode-zero',
    summary:
      'A key with the Traffic Mode Type 0, which is below every defined one, is not met with silence or success.',
    covers: ['error-invalid-value'],
    roles: ['sgp', 'ipsp'],
    protocols: ['m3ua', 'sua'],
    async run(registrar, { peers, check }) {
      const asp = await peers.inactive();
      registrar.request(asp, [registrar.write(registrar.key(), { trafficMode: 0 })]);
      const observed = await asp.expect(['REG_RSP', 'ERR']);
      check(registrar.answerIn(asp, observed).status !== Registered, 'The key was registered', { observed });
    },
  }),
  registering({
    id: 'registration/unknown-network-appearance',
    summary: 'A key in a network that is not configured is refused.',
    covers: ['registration-invalid-key-refused', 'network-appearance-error-names-value'],
    protocols: ['m3ua', 'sua'],
    async run(registrar, { peers, profile, check }) {
      const asp = await peers.inactive();
      const networkAppearance = profile.networkAppearance === 999 ? 1999 : 999;
      registrar.request(asp, [registrar.write(registrar.key(), { networkAppearance })]);
      const observed = await registrar.expectRefusal(asp, [...INVALID_KEY, UnsupportedKeyParameter], EXCUSES);
      const { errorCode, networkAppearance: named } = observed.params;
      if (errorCode === ErrorCode.InvalidNetworkAppearance && profile.role === 'sgp')
        check(named === networkAppearance, 'The Error does not name the invalid Network Appearance', {
          because:
            profile.protocol === 'sua' ? 'network-appearance-error-names-value' : 'error-names-network-appearance',
          observed,
        });
    },
  }),
  registering({
    id: 'registration/unsupported-part',
    summary: 'A key with an optional part that the SUT does without gets Unsupported RK Parameter Field.',
    covers: ['registration-unsupported-field-refused'],
    async run(registrar, { peers, profile, protocol, skip }) {
      const asp = await peers.inactive();
      const key = registrar.key();
      const [origin = 0, last = 0] = [1, 2].map((index) => registrar.madeUp(index).pointCode);
      const [part] = profile.registration.unsupported;
      const range = [{ destinationAddresses: [ssnAddress(origin, 254), ssnAddress(last, 254)] }];
      const answer = await (protocol === 'm3ua'
        ? registrar.register(asp, {
            ...key,
            serviceIndicators: part === 'originatingPointCodes' ? undefined : [5],
            originatingPointCodes: part === 'serviceIndicators' ? undefined : [origin],
          })
        : registrar.register(
            asp,
            key,
            part === 'sourceAddress' ? { sourceAddresses: [ssnAddress(origin, 254)] } : { addressRange: range },
          ));
      if (!part && answer.status !== UnsupportedKeyParameter) skip('Needs registration.unsupported');
      registrar.expectStatus(answer, [UnsupportedKeyParameter], EXCUSES);
    },
  }),
  registering({
    id: 'registration/change-key',
    summary: 'A new key under the Routing Context of a registered one replaces it, or gets Routing Key Change Refused.',
    covers: ['registration-change-answered'],
    symptoms: ['registration-repeat-refused'],
    async run(registrar, { peers, profile, protocol, skip }) {
      const asp = await peers.inactive();
      const context = await registrar.hold(asp);
      registrar.request(asp, [registrar.write(registrar.key(1), { routingContext: [Number(context)] })]);
      const answer = registrar.answerIn(asp, await registrar.response(asp, 'REG_RSP', protocol === 'sua'));
      if (
        protocol === 'sua' &&
        answer.status !== ChangeRefused &&
        (answer.status !== Registered || answer.context !== context)
      )
        skip('The SUT neither changed the key nor refused to, and RFC 3868 shows no Routing Context inside a key');
      const wanted = profile.registration.change === false ? [ChangeRefused] : [Registered, ChangeRefused];
      registrar.expectStatus(answer, wanted, [
        ...EXCUSES,
        RegistrationStatus.InvalidDpc,
        RegistrationStatus.CannotSupportUniqueRouting,
      ]);
      if (answer.status !== Registered) return;
      registrar.expectContext(answer, context, 'registration-change-answered');
      if (protocol !== 'm3ua') return;
      // The ASP now has the new key, which shows when it asks for that again.
      const again = await registrar.register(asp, registrar.key(1));
      registrar.expectStatus(again, [AlreadyRegistered]);
    },
  }),
];
