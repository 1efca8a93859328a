// Whether a gateway or an IPSP registers keys, and what it makes of those that the profile lists.
import { LinkRegistrationStatus, RegistrationStatus } from '../codec/index.js';
import type { KeySettings, Profile } from '../profile/profile.js';
import { requestFor, writeKey } from '../reference/registration/keys.js';
import { resultsIn, statusName } from '../reference/registration/results.js';
import type { Arrival, Peer } from '../tester/peer.js';
import type { Visit } from './examination.js';
import { isUnsupported } from './features.js';

const MOST_KEYS = 32;

/** The first number from `start` that the profile uses for nothing. */
function unused({ applicationServers, destinations, registration, pointCode }: Profile, start: number): number {
  const used = [
    pointCode,
    ...applicationServers.flatMap((each) => [each.pointCode, each.routingContext, ...each.interfaceIds]),
    ...destinations.map((each) => each.pointCode),
    ...registration.keys.flatMap((key) => [key.pointCode, key.sdt, key.sdl]),
  ];
  let number = start;
  while (used.includes(number)) number++;
  return number;
}

/** Registers a key, and deregisters it again. */
async function register(
  visit: Visit,
  peer: Peer,
  key: Omit<KeySettings, 'is'>,
): Promise<{ answer?: Arrival; status?: number }> {
  const { scope } = visit.config;
  const request = requestFor(visit.profile.protocol, [{ localKeyId: 1, ...writeKey(visit.profile, key) }]);
  const answer = await visit.ask(peer, 'REG_REQ', request, { answers: ['REG_RSP'] });
  const [{ status, context } = {}] = answer?.type === 'REG_RSP' ? resultsIn(scope, answer.params) : [];
  if (status === RegistrationStatus.Registered && context !== undefined)
    await visit.ask(peer, 'DEREG_REQ', scope.write([context]), { answers: ['DEREG_RSP'] });
  return { answer, status };
}

function madeUp(profile: Profile): Omit<KeySettings, 'is'> {
  const number = unused(profile, profile.protocol === 'm2ua' ? 990 : 11_990);
  return profile.protocol === 'm2ua' ? { sdt: number, sdl: number } : { pointCode: number };
}

async function checkKeys(visit: Visit, peer: Peer): Promise<void> {
  const { chart, profile, examination } = visit;
  const { protocol, registration } = profile;
  const said = (status: number): string => `the SUT answered with ${statusName(protocol, 'REG_RSP', status)}`;
  const denied = protocol === 'm2ua' ? LinkRegistrationStatus.PermissionDenied : RegistrationStatus.PermissionDenied;
  const statusOf = async (key: Omit<KeySettings, 'is'>): Promise<number | undefined> => {
    const { status } = await register(visit, peer, key);
    if (protocol === 'm2ua' || status !== RegistrationStatus.InvalidNetworkAppearance) return status;
    const text = `is ${profile.networkAppearance ?? 'left out'}, and to a Registration Request ${said(status)}`;
    chart[profile.networkAppearance === undefined ? 'differ' : 'refuse'](['networkAppearance'], text);
    return undefined;
  };

  let { keys } = registration;
  for (const [index, key] of registration.keys.slice(0, MOST_KEYS).entries()) {
    // A permanent key could not be taken back, and a provisioned link is another AS's.
    if (key.is === 'permanent' || key.interfaceId !== undefined || !(examination.full || key.is === 'accepted'))
      continue;
    const status = await statusOf(key);
    const accepted = status === RegistrationStatus.Registered;
    if (status === undefined || (accepted === (key.is === 'accepted') && (status === denied) === (key.is === 'denied')))
      continue;
    keys = keys.filter((other) => other !== key);
    chart.correct(['registration', 'keys', index, 'is'], `is ${key.is}, and ${said(status)}`, {
      registration: { ...registration, keys },
    });
  }
  const routed = protocol !== 'm2ua' && profile.networkAppearance !== undefined;
  const status = examination.full || routed ? await statusOf(madeUp(profile)) : undefined;
  const created = status === RegistrationStatus.Registered;
  if (status === undefined || created === registration.dynamic || !examination.full) return;
  const evidence = `for a key that sigspec made up, ${said(status)}`;
  if (registration.dynamic !== undefined)
    chart.differ(['registration', 'dynamic'], `is ${registration.dynamic}, and ${evidence}`);
  else if (created) chart.sight(['registration', 'dynamic'], true, evidence);
}

/** On an association whose ASP is up. */
export async function checkRegistration(visit: Visit, peer: Peer): Promise<void> {
  const { chart, config, profile, examination } = visit;
  const claimed = profile.features.registration;
  if (claimed === undefined && !examination.full) return;
  // To deregister what is not registered changes nothing.
  const within = profile.patience[claimed ? 'reply' : 'silence'];
  const first = await visit.ask(peer, 'DEREG_REQ', config.scope.write([unused(profile, 990_990)]), {
    answers: ['DEREG_RSP'],
    within,
  });
  const needsMore = first?.type !== 'DEREG_RSP' && claimed && (first || examination.full);
  const { answer = first } = needsMore ? await register(visit, peer, madeUp(profile)) : {};
  if (answer?.type === 'DEREG_RSP' || answer?.type === 'REG_RSP') {
    chart.showed(
      'registration',
      `the SUT sent a ${answer.type === 'REG_RSP' ? 'Registration' : 'Deregistration'} Response`,
    );
    if (claimed) chart.confirmed.push('registration is answered');
    if (claimed) await checkKeys(visit, peer);
  } else if (claimed) {
    const text = `is true, and the SUT answered a Registration Request with ${visit.answerText(peer, answer)}`;
    if (needsMore)
      chart[isUnsupported(first) && isUnsupported(answer) ? 'refuse' : 'differ'](['features', 'registration'], text);
  } else chart.lacking.add('registration');
}
