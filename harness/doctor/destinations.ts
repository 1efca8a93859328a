// Audits the destinations that the profile lists.
import { ErrorCode, type Decoded } from '../codec/index.js';
import type { DestinationState } from '../profile/profile.js';
import { affects } from '../reference/sgp/destinations.js';
import { formatPointCode } from '../support/point-code.js';
import type { Peer } from '../tester/peer.js';
import type { Visit } from './examination.js';

const STATE_OF = { DAVA: 'available', DUNA: 'unavailable', DRST: 'restricted' } as const;
const WITHHELD: readonly (number | undefined)[] = [
  ErrorCode.DestinationStatusUnknown,
  ErrorCode.SubsystemStatusUnknown,
];
/** A gateway without DRST or without congestion levels reports such a destination as available. */
const MAY_READ_AS: Record<DestinationState, readonly string[]> = {
  available: ['available'],
  unavailable: ['unavailable'],
  restricted: ['restricted', 'available'],
  congested: ['available'],
};
const MOST_AUDITED = 32;

export interface Audited {
  is: 'available' | 'unavailable' | 'restricted' | 'withheld';
  text: string;
}

/** What a gateway says of a destination; undefined if it gives no answer to the point. */
export async function audit(visit: Visit, peer: Peer, pointCode: number, ssn?: number): Promise<Audited | undefined> {
  const about = ({ type, params }: Decoded): boolean => type === 'ERR' || affects(params, pointCode) === true;
  const types = ['DAVA', 'DUNA', 'DRST', 'ERR'] as const;
  peer.inbox = [];
  peer.send('DAUD', {
    affectedPointCode: [{ mask: 0, pointCode }],
    ssn: visit.profile.protocol === 'sua' ? ssn : undefined,
  });
  const answer = await peer.maybe(types, about, visit.profile.patience.reply);
  if (!answer) return undefined;
  const text = visit.answerText(peer, answer);
  if (answer.type !== 'ERR') return { is: STATE_OF[answer.type as keyof typeof STATE_OF], text };
  // For whoever looks for a refusal of the Network Appearance.
  peer.inbox.push(answer);
  return WITHHELD.includes(answer.params.errorCode) ? { is: 'withheld', text } : undefined;
}

export async function checkDestinations(visit: Visit, peer: Peer, server: number): Promise<void> {
  const { chart, config, profile } = visit;
  if (profile.role !== 'sgp' || profile.protocol === 'm2ua') return;
  const answers: (Audited | undefined)[] = [];
  for (const { pointCode, ssn } of profile.destinations.slice(0, MOST_AUDITED)) {
    const answer = await audit(visit, peer, pointCode, ssn);
    if (!answer) return chart.remark('The SUT does not answer audits, so the destinations were not checked.');
    answers.push(answer);
  }
  const wrong = answers.flatMap((answer, index) => {
    const destination = profile.destinations[index];
    const agrees =
      !answer || !destination || answer.is === 'withheld' || MAY_READ_AS[destination.state].includes(answer.is);
    return agrees ? [] : [{ ...destination, index, answer }];
  });
  if (wrong.length === 0)
    return void (answers.length > 0 && chart.confirmed.push('each destination is in its declared state'));

  // A SUT that knows of no way to one destination, and rightly reports others as available, was given a wrong one.
  const own = config.topology.servers[server]?.pointCode;
  const reportsRightly =
    answers.some(
      (answer, index) => answer?.is === 'available' && profile.destinations[index]?.state !== 'unavailable',
    ) ||
    (own !== undefined && (await audit(visit, peer, own))?.is === 'available');
  for (const { index, pointCode, ssn, state, answer } of wrong) {
    const address = formatPointCode(pointCode, profile.pointCodeFormat) + (ssn === undefined ? '' : ` with SSN ${ssn}`);
    const sound = reportsRightly && wrong.length === 1 && state === 'available' && ssn === undefined;
    chart[sound ? 'refuse' : 'differ'](
      ['destinations', index],
      `has ${address} as ${state}, and the SUT answered an audit with ${answer.text}`,
    );
  }
}

/** An ASP tells its user only of the destinations that it knows. */
export async function checkOwnDestinations(visit: Visit, peer: Peer): Promise<void> {
  const { chart, exchange, profile } = visit;
  const points = [...profile.destinations.entries()].filter(([, { ssn }]) => ssn === undefined).slice(0, MOST_AUDITED);
  if (!exchange.sut.actions.has('delivered') || points.length === 0 || profile.features.severalGateways) return;
  const report = async (type: 'DUNA' | 'DAVA'): Promise<string> => {
    for (const [, { pointCode }] of points) peer.send(type, { affectedPointCode: [{ mask: 0, pointCode }] });
    await visit.pause();
    return exchange.act('delivered');
  };
  const printed = (await report('DUNA')) + (await report('DAVA'));
  const untold = points.filter(
    ([, { pointCode }]) => !new RegExp(`^\\s*(pause|resume)\\b.*\\bdpc=${pointCode}\\b`, 'm').test(printed),
  );
  if (untold.length === points.length) return chart.remark('actions.delivered printed no "pause" line after a DUNA.');
  for (const [index, { pointCode }] of untold)
    chart.differ(
      ['destinations', index],
      `has ${formatPointCode(pointCode, profile.pointCodeFormat)}, and the ASP told its user of a DUNA only for other destinations`,
    );
}
