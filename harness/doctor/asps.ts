// A gateway or an IPSP: each declared ASP comes up and goes active in each of its ASes.
import { ErrorCode, Status } from '../codec/index.js';
import { isAnonymous, type AspConfig } from '../reference/topology.js';
import type { Peer } from '../tester/peer.js';
import { activate, settleRefusals, type Refusal } from './activation.js';
import type { Examination, Visit } from './examination.js';
import { checkProtocol } from './features.js';
import { aspPath, aspText, listText, serverPath } from './keys.js';
import { isUnknownPort } from './ports.js';

const { AspIdentifierRequired, InvalidAspIdentifier, RefusedManagementBlocking } = ErrorCode;
const REFUSALS: readonly (number | undefined)[] = [
  AspIdentifierRequired,
  InvalidAspIdentifier,
  RefusedManagementBlocking,
];
/** After this many ASPs that got nowhere, and none that did, the others would only take time. */
const MOST_IN_VAIN = 2;

/** Gives whether the ASP is up. */
async function comeUp(visit: Visit, peer: Peer, asp: AspConfig): Promise<boolean> {
  const { chart, profile } = visit;
  const path = aspPath(profile, asp);
  const spokeFirst = peer.count('ASPUP') > 0;
  let answer = await visit.ask(peer, 'ASPUP');
  // The SUT may still hold the identifier for an association that has just ended.
  if (REFUSALS.includes(answer?.params.errorCode) && !asp.blocked) {
    await visit.pause();
    answer = await visit.ask(peer, 'ASPUP');
  }
  if (answer?.type === 'ASPUP_ACK' && asp.id === undefined && profile.features.aspIdRequired)
    chart.withdraw('aspIdRequired', `is true, and the SUT let ${aspText(asp)} come up, which has no id`);
  if (answer?.type === 'ASPUP_ACK') return true;
  if (peer.closure) return false;
  const said = `the SUT answered ASP Up with ${visit.answerText(peer, answer)}`;
  const code = answer?.params.errorCode;
  if (code === RefusedManagementBlocking && asp.blocked) {
    if (profile.features.upWhileBlocked)
      chart.withdraw('upWhileBlocked', `is true, and for ${aspText(asp)}, which is blocked, ${said}`);
    else chart.confirmed.push(`${aspText(asp)} is refused, as it is blocked`);
  } else if (code === RefusedManagementBlocking) chart.refuse([...path, 'blocked'], `is not set, and ${said}`);
  else if (code === InvalidAspIdentifier && asp.id !== undefined)
    chart.refuse([...path, 'id'], `is ${asp.id}, and ${said}`);
  else if (code === AspIdentifierRequired && asp.id === undefined)
    chart.refuse([...path, 'id'], `is left out, and ${said}`);
  // A SUT that only echoes sends ASP Up too, but neither first nor with an Error.
  else if (profile.role === 'sgp' && peer.count('ASPUP') > 0 && (spokeFirst || code === ErrorCode.UnexpectedMessage))
    chart.refuse(['role'], `is sgp, and the SUT sent an ASP Up of its own, as an ASP or an IPSP does; ${said}`);
  // Some IPSPs insist on starting the exchange themselves.
  else if (profile.role === 'ipsp') return visit.peers.up(peer).then(() => true);
  else chart.differ(path, `did not come up: ${said}`);
  return false;
}

async function checkBlocked(visit: Visit, peer: Peer, asp: AspConfig): Promise<void> {
  const { chart, profile } = visit;
  const answer = await visit.ask(peer, 'ASPAC');
  const said = `the SUT let ${aspText(asp)} come up, and answered its ASP Active with ${visit.answerText(peer, answer)}`;
  if (answer?.params.errorCode !== RefusedManagementBlocking)
    chart.differ([...aspPath(profile, asp), 'blocked'], `is true, and ${said}`);
  else if (profile.features.upWhileBlocked) chart.confirmed.push(`${aspText(asp)} cannot go active, as it is blocked`);
  else chart.differ(['features', 'upWhileBlocked'], `is not true, and ${said}`);
}

async function checkUnassigned(visit: Visit, peer: Peer, asp: AspConfig): Promise<void> {
  const { chart, config, profile } = visit;
  // RFC 3331 and RFC 3868 let this go unanswered.
  const answer = await visit.ask(peer, 'ASPAC', {}, { within: profile.patience.silence });
  if (answer?.type !== 'ASPAC_ACK') return void chart.confirmed.push(`${aspText(asp)} comes up, and is in no AS`);
  const notified = await peer.maybe('NTFY', { status: Status.AsActive });
  const text = `belongs to an AS: the SUT answered its ASP Active with ${visit.answerText(peer, answer)}`;
  const keys = config.scope.read(answer.params);
  if (notified && keys.length > 0) chart.refuse(['unassignedAsp'], text);
  else if (notified || keys.length > 0) chart.differ(['unassignedAsp'], text);
  else chart.remark(`The SUT acknowledged the ASP Active of ${aspText(asp)}, which is in no AS.`);
}

/** Gives whether the SUT took part at all. */
async function checkAsp(visit: Visit, asp: AspConfig, refusals: Refusal[]): Promise<boolean> {
  const { chart, profile, examination } = visit;
  const peer = await visit.peers.down({ asp, server: asp.servers[0] ?? -1 });
  if (!(await comeUp(visit, peer, asp))) {
    if (peer.closure) visit.giveUp('The SUT closed the association instead of answering ASP Up');
    return chart.refusals.length > 0 || asp.blocked === true;
  }
  await peer.half?.complete('ASPUP');
  if (!asp.blocked && examination.active.length === 0) await checkProtocol(visit, peer, asp.servers[0] ?? 0);
  if (asp.blocked) await checkBlocked(visit, peer, asp);
  else if (asp.servers.length === 0) await checkUnassigned(visit, peer, asp);
  else {
    const active: number[] = [];
    for (const server of asp.servers) if (await activate(visit, peer, asp, server, refusals)) active.push(server);
    for (const server of active) examination.active.push({ asp, server });
    if (active.length > 0 && profile.role === 'ipsp') await peer.half?.complete('ASPAC');
  }
  return true;
}

/** An AS that is not announced as active until further ASPs have joined needs more than the profile says. */
async function checkMinActive(visit: Visit, server: number, asps: readonly AspConfig[]): Promise<void> {
  const { chart, config } = visit;
  const { minActive = 1, keys = [] } = config.topology.servers[server] ?? {};
  const path = serverPath(server, 'minActive');
  for (const [before, asp] of asps.entries()) {
    const peer = await visit.peers.inactive({ asp, server });
    await visit.peers.activate(peer);
    const announced = (): true | undefined =>
      visit.heard.some(
        ({ type, params }) =>
          type === 'NTFY' &&
          params.status === Status.AsActive &&
          (keys.length === 0 || keys.some((key) => config.scope.names(params, key) !== false)),
      ) || undefined;
    const count = before + 1;
    if (!(await visit.exchange.until(announced, visit.profile.patience[count < minActive ? 'silence' : 'reply'])))
      continue;
    const text = `is ${minActive}, and the SUT announced the AS as active with ${count} of its ASPs`;
    if (count > minActive) chart.refuse(path, text);
    // Only RFC 4666 has a gateway withhold the Notify until then.
    if (count < minActive && visit.profile.protocol === 'm3ua') chart.differ(path, text);
    return;
  }
}

/** Each association of a SUT that connects may take seconds, so the short form tries one ASP of each AS. */
function aspsToTry({ config, profile, full }: Examination): AspConfig[] {
  const { asps, servers } = config.topology;
  if (full || !profile.transport.listen) return asps;
  return [
    ...new Set(servers.flatMap((_, server) => asps.find((asp) => asp.servers.includes(server) && !asp.blocked) ?? [])),
  ];
}

export async function checkAsps(examination: Examination): Promise<void> {
  const { chart, profile } = examination;
  const refusals: Refusal[] = [];
  let [answered, inVain] = [0, 0];
  for (const asp of aspsToTry(examination)) {
    if (answered === 0 && inVain >= MOST_IN_VAIN) break;
    // An IPSP that insists on starting says itself which AS is meant.
    if (answered > 0 && examination.supervisor.sut.habits.leads.size > 0) break;
    let tookPart = false;
    const trouble = await examination.visit(
      async (visit) => void (tookPart = await checkAsp(visit, asp, refusals)),
      () => isUnknownPort(examination, asp),
    );
    if (trouble) chart.differ(isAnonymous(asp) ? ['transport'] : aspPath(profile, asp), `did not come up. ${trouble}`);
    if (tookPart) answered++;
    else inVain++;
  }
  settleRefusals(examination, refusals);
  const { active, config } = examination;
  const count = new Set(active.map(({ asp }) => asp)).size;
  const keys = [...new Set(active.flatMap(({ server }) => config.topology.servers[server]?.keys ?? []))];
  const where = keys.length > 0 ? `, for ${config.scope.name} ${listText(keys)}` : '';
  if (count > 0)
    chart.confirmed.unshift(`${count > 1 ? `${count} ASPs come up and go` : '1 ASP comes up and goes'} active${where}`);
}

export async function checkAllMinActive(examination: Examination): Promise<void> {
  const { config, profile, active, announced, full } = examination;
  // A SUT that announces no AS at all tells nothing by its silence.
  if (profile.transport.listen || (announced.size === 0 && !full)) return;
  for (const [server, { minActive }] of config.topology.servers.entries()) {
    const asps = active.filter((each) => each.server === server).map(({ asp }) => asp);
    const shares = ['loadshare', 'broadcast'].includes(profile.applicationServers[server]?.trafficMode ?? '');
    const doubtful = minActive === 1 ? !announced.has(server) : full;
    if (!shares || asps.length < 2 || !doubtful) continue;
    await examination.outlastRecovery(server);
    await examination.visit((visit) => checkMinActive(visit, server, asps));
  }
}
