// ASP Active for one AS, and the further requests that tell a sound refusal from a fault.
import { ErrorCode, Status, TrafficMode, type Params } from '../codec/index.js';
import type { Key } from '../reference/state.js';
import type { AspConfig } from '../reference/topology.js';
import type { Arrival, Peer } from '../tester/peer.js';
import type { Examination, Visit } from './examination.js';
import { aspPath, aspText, keysText, keysValue, listText, modeName, MODES, scopePath, serverPath } from './keys.js';

const UNKNOWN_KEY: readonly (number | undefined)[] = [
  ErrorCode.InvalidRoutingContext,
  ErrorCode.NoConfiguredAsForAsp,
  ErrorCode.InvalidInterfaceIdentifier,
  ErrorCode.UnsupportedInterfaceIdentifierType,
];
const NO_KEYS: Params = { routingContext: undefined, interfaceId: undefined, interfaceText: undefined };
/** Of a longer list, no more are tried one by one. */
const MOST_SINGLY = 16;

/** The SUT has twice said that this ASP has no such AS. */
export interface Refusal {
  asp: AspConfig;
  server: number;
  keys: readonly Key[];
  said: string;
  /** The keys that the SUT itself gives this ASP; undefined if it knows of no AS for it. */
  own: Key[] | undefined;
}

/** The acknowledgement, or else the Error, even one that refuses only some of the keys. */
async function request(
  visit: Visit,
  peer: Peer,
  keys: readonly Key[],
  trafficMode?: number,
): Promise<Arrival | undefined> {
  const { scope } = visit.config;
  const written = scope.write(keys);
  const since = visit.heard.length;
  const answer = await visit.ask(peer, 'ASPAC', { ...NO_KEYS, ...written, trafficMode });
  if (answer?.type !== 'ASPAC_ACK' || keys.length < 2) return answer;
  const acknowledged = (key: Key): boolean =>
    visit.heard.slice(since).some(({ type, params }) => type === 'ASPAC_ACK' && scope.names(params, key));
  const rest = (): Arrival | undefined =>
    peer.take('ERR') ?? (scope.read(written).every(acknowledged) ? answer : undefined);
  return (await visit.exchange.until(rest, visit.profile.patience.silence)) ?? answer;
}

/** The keys that the SUT has named in acknowledgements and Notify messages of this visit. */
function keysNamed({ heard, config }: Visit): Key[] {
  const telling = heard.filter(({ type }) => type === 'ASPAC_ACK' || type === 'NTFY');
  return [...new Set(telling.flatMap(({ params }) => config.scope.read(params)))];
}

async function tryOtherModes(
  visit: Visit,
  peer: Peer,
  server: number,
  keys: readonly Key[],
  said: string,
): Promise<void> {
  const declared = visit.profile.applicationServers[server]?.trafficMode;
  const path = serverPath(server, 'trafficMode');
  const text = `is ${declared ?? 'left out'}, and ${said}`;
  for (const mode of MODES.filter((each) => each !== declared)) {
    if ((await request(visit, peer, keys, TrafficMode[mode]))?.type !== 'ASPAC_ACK') continue;
    // The parameter is optional, so to insist on it is no sound refusal.
    return visit.chart[declared ? 'refuse' : 'differ'](path, `${text}. It accepts ${mode}`);
  }
  visit.chart.differ(path, `${text}. It accepts no other mode either`);
}

async function tryKeys(
  visit: Visit,
  peer: Peer,
  refusal: Omit<Refusal, 'own'>,
  error: Arrival,
): Promise<Refusal | undefined> {
  const { scope, topology } = visit.config;
  const { mode } = topology.servers[refusal.server] ?? {};
  const refused = async (keys: Key[]): Promise<boolean> =>
    UNKNOWN_KEY.includes((await request(visit, peer, keys, mode))?.params.errorCode);
  // A SUT that takes each key alone has trouble only with lists, and one that takes it now was only not ready.
  await visit.pause();
  const keys: Key[] = [];
  for (const key of refusal.keys.filter((each) => scope.names(error.params, each) !== false).slice(0, MOST_SINGLY))
    if (await refused([key])) keys.push(key);
  if (keys.length === 0) return undefined;
  const unnamed = await request(visit, peer, []);
  if (unnamed?.type === 'ASPAC_ACK') await peer.maybe('NTFY', { status: Status.AsActive });
  const own = keysNamed(visit);
  // A SUT that names a key itself, and yet refuses it, is at fault.
  if (keys.some((key) => own.includes(key))) return undefined;
  return { ...refusal, keys, own: unnamed?.type === 'ASPAC_ACK' || own.length > 0 ? own : undefined };
}

async function learnFromAck(visit: Visit, peer: Peer, asp: AspConfig, server: number, ack: Arrival): Promise<void> {
  const { chart, config, profile, examination } = visit;
  const { keys = [], mode, minActive } = config.topology.servers[server] ?? {};
  const said = `the SUT answered ASP Active with ${visit.answerText(peer, ack)}`;
  if (minActive === 1 && !examination.announced.has(server) && !examination.unannounced.has(server)) {
    const notified = await peer.maybe('NTFY', { status: Status.AsActive });
    examination[notified ? 'announced' : 'unannounced'].add(server);
  }
  const shown = modeName(ack.params.trafficMode);
  if (shown && mode === undefined) chart.sight(serverPath(server, 'trafficMode'), shown, said);
  else if (shown && shown !== modeName(mode))
    chart.differ(serverPath(server, 'trafficMode'), `is ${modeName(mode)}, and ${said}`);

  // RFC 3868 makes the parameter mandatory, so a gateway without contexts fills in 0.
  const named = keysNamed(visit).filter((key) => profile.protocol !== 'sua' || key !== 0);
  if (keys.length > 0 || named.length === 0 || asp.servers.length > 1) return;
  const path = scopePath(profile, server);
  const evidence = `the SUT names ${config.scope.name} ${listText(named)} for ${aspText(asp)}`;
  if (!profile.applicationServers[server]?.noRoutingContext) chart.sight(path, keysValue(profile, named), evidence);
  else chart[named.includes(0) ? 'differ' : 'refuse'](path, `is none, and ${evidence}`);
}

/** Gives whether the ASP is active in that AS. */
export async function activate(
  visit: Visit,
  peer: Peer,
  asp: AspConfig,
  server: number,
  refusals: Refusal[],
): Promise<boolean> {
  const { chart, config, profile } = visit;
  const { keys = [], mode } = config.topology.servers[server] ?? {};
  const answer = await request(visit, peer, keys, mode);
  if (answer?.type === 'ASPAC_ACK') return learnFromAck(visit, peer, asp, server, answer).then(() => true);

  const said = `the SUT answered the ASP Active of ${aspText(asp)} with ${visit.answerText(peer, answer)}`;
  const code = answer?.params.errorCode;
  const path = scopePath(profile, server);
  const text = `${keysText(profile, server, keys)}, and ${said}`;
  const repeats = async (): Promise<boolean> => {
    await visit.pause();
    return (await request(visit, peer, keys, mode))?.params.errorCode === code;
  };
  // Some IPSPs insist on starting the exchange themselves.
  if (profile.role === 'ipsp' && (code === undefined || code === ErrorCode.UnexpectedMessage))
    return visit.peers.activate(peer).then(() => true);
  if (code === ErrorCode.UnsupportedTrafficMode && (await repeats()))
    await tryOtherModes(visit, peer, server, keys, said);
  else if (code === ErrorCode.RefusedManagementBlocking && (await repeats()))
    chart.refuse([...aspPath(profile, asp, server), 'blocked'], `is not set, and ${said}`);
  else if (keys.length === 0) {
    // A profile that says nothing of any AS is held to nothing, and many cases run without one.
    const insists = (UNKNOWN_KEY.includes(code) || code === ErrorCode.MissingParameter) && profile.protocol !== 'm2ua';
    const named = keysNamed(visit);
    const hint = named.length > 0 ? `. It names ${listText(named)}` : '';
    chart[insists && config.topology.configured && (await repeats()) ? 'refuse' : 'differ'](path, text + hint);
  } else {
    const refusal =
      answer && UNKNOWN_KEY.includes(code) && (await tryKeys(visit, peer, { asp, server, keys, said }, answer));
    if (refusal) refusals.push(refusal);
    else chart.differ(path, text);
  }
  return false;
}

/** Once every ASP has been tried, it shows whether the AS's key is wrong or the ASP's. */
export function settleRefusals({ chart, profile, active }: Examination, refusals: readonly Refusal[]): void {
  for (const { asp, server, keys, said, own } of refusals) {
    const entry = aspPath(profile, asp, server);
    const [name, value] = asp.id === undefined ? ['localPort', asp.localPort] : ['id', asp.id];
    const has = own?.length ? `. For that ASP it names ${listText(own)}` : '';
    const other = active.find((each) => each.server === server);
    if (other) {
      chart.refuse(
        [...entry, name],
        `is ${value}, and ${said}, though it lets ${aspText(other.asp)} into this AS${has}`,
      );
      continue;
    }
    const listed = keysText(profile, server, keys);
    const none = own?.length === 0 && profile.protocol !== 'm2ua' ? '. It accepts one that names none' : '';
    chart.refuse(scopePath(profile, server), `${listed}, and ${said}${has}${none}`);
    if (!own && value !== undefined)
      chart.refuse([...entry, name], `is ${value}, which may be the mistake instead: the SUT names no AS for this ASP`);
  }
}
