// Passes traffic to and from each AS, and asks the SUT why if some is lost.
import { ErrorCode, type Message } from '../codec/index.js';
import { trafficForms } from '../reference/common/traffic.js';
import { formatPointCode } from '../support/point-code.js';
import { toHex } from '../support/bytes.js';
import { farSide, sendTraffic, standIn, trafficBetween, type Sent } from '../tester/far-side.js';
import { readyLink } from '../tester/links.js';
import type { Peer } from '../tester/peer.js';
import { audit } from './destinations.js';
import type { Examination, Member, Visit } from './examination.js';
import { listText, serverPath } from './keys.js';

/** The parts of a routing key that narrow a point code. */
const NARROWING = ['ssn', 'serviceIndicators', 'originatingPointCodes'] as const;
const POLL_MS = 100;

/** What became of the traffic for one AS. */
interface Passage {
  server: number;
  arrived: boolean;
  relayed: boolean;
  /** How the SUT said that it has no way to that address. */
  denial?: string;
}

/** Compares what the SUT made of `send` with the profile. */
export function inspectTraffic({ chart, profile }: Visit, { params }: Message): void {
  const { networkAppearance, protocolData, ttcData } = params;
  if (profile.protocol === 'm2ua' && (ttcData !== undefined) !== (profile.features.ttc ?? false)) {
    const form = `the SUT sends ${ttcData ? 'the TTC' : 'the ordinary'} form of Protocol Data`;
    chart.differ(['features', 'ttc'], `is ${profile.features.ttc ?? 'left out'}, and ${form}`);
  }
  if (protocolData && protocolData.ni !== profile.networkIndicator)
    chart.correct(
      ['networkIndicator'],
      `is ${profile.networkIndicator}, and the SUT's own traffic has ${protocolData.ni}`,
      { networkIndicator: protocolData.ni },
    );
  if (networkAppearance === undefined || networkAppearance === profile.networkAppearance) return;
  const evidence = `the SUT's traffic has Network Appearance ${networkAppearance}`;
  if (profile.networkAppearance === undefined) chart.sight(['networkAppearance'], networkAppearance, evidence);
  else chart.differ(['networkAppearance'], `is ${profile.networkAppearance}, and ${evidence}`);
}

/** Notes an Error with which the SUT has refused something that sigspec took from the profile. Gives whether it has. */
export function refusedByProfile(visit: Visit, peer: Peer): boolean {
  const { chart, profile } = visit;
  const error = peer.take('ERR', { errorCode: ErrorCode.InvalidNetworkAppearance });
  if (!error || profile.networkAppearance === undefined) return false;
  // A SUT that refuses the value which it sends itself is at fault.
  const own = visit.heard.some(
    ({ type, params }) => type !== 'ERR' && params.networkAppearance === profile.networkAppearance,
  );
  chart[own ? 'differ' : 'refuse'](
    ['networkAppearance'],
    `is ${profile.networkAppearance}, and the SUT answered with ${visit.answerText(peer, error)}`,
  );
  return true;
}

/** Waits for traffic that the SUT has been given. */
export function awaitTraffic({ profile }: Visit, peer: Peer, sent: Sent): Promise<Message | undefined> {
  return peer.maybe(trafficForms[profile.protocol].type, sent.match, profile.patience.reply);
}

async function passTo(visit: Visit, { asp, server }: Member): Promise<Passage | undefined> {
  const { exchange, peers, profile, config } = visit;
  const peer = await peers.active({ asp, server });
  const far = await farSide(exchange, peers, server);
  // Each message gets the return option, so that a SUA gateway can say why it has no way.
  exchange.memory.relay = undefined;
  const sent = await far.send().catch((error: unknown) => {
    // A SUA gateway has returned it.
    if (!far.peer?.inbox.some(({ type }) => type === 'CLDR')) throw error;
  });
  const { type } = trafficForms[profile.protocol];
  const objected = (): boolean => far.peer?.inbox.some((each) => each.type === 'ERR' || each.type === 'CLDR') === true;
  const look = (): Message | null | undefined =>
    (sent && peer.take(type, sent.match)) ?? (objected() ? null : undefined);
  const message = await exchange.until(look, profile.patience.reply);
  const relayed = far.peer !== undefined;
  if (message && !relayed) inspectTraffic(visit, message);
  if (message) return { server, relayed, arrived: true };
  if (refusedByProfile(visit, far.peer ?? peer)) return undefined;

  const { pointCode } = config.topology.servers[server] ?? {};
  const returned = far.peer?.take('CLDR');
  if (returned)
    return { server, relayed, arrived: false, denial: `returned it with cause ${returned.params.sccpCause?.value}` };
  const asks = pointCode !== undefined && profile.role === 'sgp' && profile.protocol !== 'm2ua';
  const state = asks ? await audit(visit, far.peer ?? peer, pointCode) : undefined;
  const denial = state?.is === 'unavailable' ? `answered an audit with ${state.text}` : undefined;
  return { server, relayed, arrived: false, denial };
}

/** Lost traffic is put down to an AS's key only where the SUT carries that of an AS which differs in nothing else. */
function explainLoss({ chart, profile }: Examination, lost: Passage, passages: readonly Passage[]): void {
  const settings = profile.applicationServers[lost.server];
  const arrived = passages.filter((each) => each.arrived && each.relayed === lost.relayed);
  const sameMode = ({ server }: Passage): boolean =>
    profile.applicationServers[server]?.trafficMode === settings?.trafficMode;
  const alike = arrived.some(sameMode) && passages.every((each) => each.arrived || each === lost);
  if (arrived.length === 0 || settings?.pointCode === undefined) {
    const did = `no traffic reached an active ASP${lost.denial ? `: the SUT ${lost.denial}` : ''}`;
    if (lost.relayed) chart.differ(['features', 'relay'], `is true, and ${did}. Check the pointCode of each AS too`);
    else chart.differ(['actions', 'send'], `succeeded, and ${did}`);
    return;
  }
  const text = `traffic for that address did not reach the AS, though other ASes got theirs${lost.denial ? `: the SUT ${lost.denial}` : ''}`;
  const pointCode = formatPointCode(settings.pointCode, profile.pointCodeFormat);
  const note = chart[lost.denial || alike ? 'refuse' : 'differ'].bind(chart);
  note(serverPath(lost.server, 'pointCode'), `is ${pointCode}, and ${text}`);
  for (const key of NARROWING.filter((each) => settings[each] !== undefined))
    note(
      serverPath(lost.server, key),
      `is ${listText([settings[key] ?? []].flat())}, which may be the mistake instead`,
    );
}

/** From the SS7 side, or from an AS that stands in for it, to each AS. */
export async function checkTrafficToAses(examination: Examination): Promise<void> {
  const { chart, config, profile, active, full, supervisor } = examination;
  const passages: Passage[] = [];
  const attempt = async (member: Member): Promise<Passage | undefined> => {
    let passage: Passage | undefined;
    const trouble = await examination.visit(async (visit) => void (passage = await passTo(visit, member)));
    if (trouble && trouble.includes('actions.send')) chart.differ(['actions', 'send'], trouble);
    else if (trouble) chart.remark(`Traffic was not tried. ${trouble}`);
    return passage;
  };
  for (const [server, { minActive, pointCode }] of config.topology.servers.entries()) {
    const member = active.find((each) => each.server === server);
    const far = standIn(config, server);
    const possible =
      far === undefined ? supervisor.sut.actions.has('send') : active.some((each) => each.server === far);
    // In the short form only an address is worth the time, and M2UA, whose links take long to align, has none.
    if (!member || !possible || minActive > 1 || !(full || (pointCode !== undefined && profile.protocol !== 'm2ua')))
      continue;
    // Two losses and no arrival are about the SUT as a whole.
    if (passages.length >= 2 && !passages.some(({ arrived }) => arrived)) break;
    let passage = await attempt(member);
    if (passage && !passage.arrived) passage = await attempt(member);
    if (!passage) break;
    passages.push(passage);
  }
  for (const lost of passages.filter(({ arrived }) => !arrived)) explainLoss(examination, lost, passages);
  const arrived = passages.filter((each) => each.arrived);
  if (arrived.length > 0)
    chart.confirmed.push(
      `traffic reaches ${arrived.length} of the ASes, ${arrived[0]?.relayed ? 'relayed from another' : 'by actions.send'}`,
    );
}

/** Whether a gateway that the profile does not say so of routes between its ASes. */
export async function lookForRelay(examination: Examination): Promise<void> {
  const { chart, config, profile, active } = examination;
  const relaying = { ...config, profile: { ...profile, features: { relay: true } } };
  const target = active.find(({ server }) => active.some((other) => other.server === standIn(relaying, server)));
  const source = active.find(({ server }) => target && server === standIn(relaying, target.server));
  if (profile.features.relay || !target || !source) return;
  await examination.visit(async (visit) => {
    const [receiver, sender] = [await visit.peers.active(target), await visit.peers.active(source)];
    const sent = trafficBetween(config, source.server, target.server);
    sendTraffic(config, sender, sent);
    if (await receiver.maybe(trafficForms[profile.protocol].type, sent.match))
      chart.showed('relay', 'the SUT passed traffic from one AS to another');
    else chart.lacking.add('relay');
  });
}

/** Towards the SUT's user or its SS7 side, which only `delivered` or an Error can tell of. */
export async function checkTrafficToSut(visit: Visit, peer: Peer, server: number): Promise<void> {
  const { chart, config, exchange, profile, examination } = visit;
  const tells = examination.full && exchange.sut.actions.has('delivered');
  const hasKey = peer.identity.keys.length > 0 || profile.protocol === 'm3ua';
  if (!hasKey || !(examination.full || (profile.protocol === 'm3ua' && profile.networkAppearance !== undefined)))
    return;
  if (profile.protocol === 'm2ua' && !tells) return;
  if (tells) await exchange.act('delivered');
  await readyLink(exchange, [peer], server);
  const sent =
    profile.role === 'asp' ? trafficBetween(config, undefined, server) : trafficBetween(config, server, undefined);
  peer.inbox = peer.inbox.filter(({ type }) => type !== 'ERR');
  sendTraffic(config, peer, sent);
  // The second Heartbeat covers a SUT that reads its streams in turn.
  if (!(await peer.beat()) || !(await peer.beat())) await visit.pause();
  if (refusedByProfile(visit, peer)) return;
  const error = peer.take('ERR');
  const said = `answered test traffic with ${visit.answerText(peer, error)}`;
  if (error?.params.errorCode === ErrorCode.UnsupportedMessageClass)
    return chart.differ(['protocol'], `is ${profile.protocol}, and the SUT ${said}`);
  if (error) chart.remark(`The SUT ${said}.`);
  if (!tells) return;
  const deadline = exchange.clock.now() + profile.patience.reply;
  for (let late = false; !late; await exchange.wait(POLL_MS)) {
    late = exchange.clock.now() >= deadline;
    if ((await exchange.act('delivered')).toLowerCase().includes(toHex(sent.data)))
      return void chart.confirmed.push('actions.delivered reports the traffic that sigspec sent');
  }
  const address =
    profile.protocol === 'm2ua' ? '' : ` to point code ${formatPointCode(sent.dpc, profile.pointCodeFormat)}`;
  chart.differ(['actions', 'delivered'], `printed no "data data=HEX" line for the traffic that sigspec sent${address}`);
}
