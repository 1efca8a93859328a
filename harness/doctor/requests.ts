// An ASP: what it asks for is held against what the profile declares.
import type { Key } from '../reference/state.js';
import { ownServers, provisionedKeys } from '../reference/asp/own-keys.js';
import { accept, obtainRequest } from '../tester/answering.js';
import type { Arrival, Peer } from '../tester/peer.js';
import type { Visit } from './examination.js';
import { aspPath, keysText, keysValue, listText, modeName, scopePath, serverPath } from './keys.js';
import { measureAck } from './timers.js';

/** The right number in the wrong byte order is a fault, and no other configuration. */
function isGarbled(seen: Key, declared: readonly (Key | undefined)[]): boolean {
  if (typeof seen !== 'number') return false;
  const octets = Buffer.alloc(4);
  octets.writeUInt32BE(seen);
  return declared.includes(octets.readUInt32LE());
}

function checkIdentity(visit: Visit, peer: Peer, up: Arrival): void {
  const { chart, profile } = visit;
  const { asp } = peer.identity;
  if (!asp) return;
  const path = aspPath(profile, asp);
  const { aspId } = up.params;
  const said = `the ASP sent ${visit.answerText(peer, up)}`;
  if (asp.id === undefined && aspId !== undefined) chart.sight([...path, 'id'], aspId, said);
  else if (asp.id !== aspId) {
    const sound = aspId !== undefined && up.defects.length === 0 && !isGarbled(aspId, [asp.id]);
    chart[sound ? 'refuse' : 'differ']([...path, 'id'], `is ${asp.id}, and ${said}`);
  }
  const { remotePort } = peer.association;
  if (profile.transport.listen && asp.localPort !== undefined && asp.localPort !== remotePort)
    chart.differ([...path, 'localPort'], `is ${asp.localPort}, and the ASP connected from port ${remotePort}`);
}

function checkKeys(visit: Visit, peer: Peer, requests: readonly Arrival[]): void {
  const { chart, config, profile } = visit;
  const servers = peer.identity.asp?.servers ?? [];
  const keysOf = (server: number): readonly Key[] => config.topology.servers[server]?.keys ?? [];
  const declared = provisionedKeys(config);
  const asked = [...new Set(requests.flatMap(({ params }) => config.scope.read(params)))];
  const missing = servers.filter(
    (server) => keysOf(server).length > 0 && !keysOf(server).some((key) => asked.includes(key)),
  );
  const foreign = asked.filter((key) => !declared.includes(key));
  const [server = 0] = [...missing, ...servers];
  const path = scopePath(profile, server);
  const evidence = `the ASP asks to be active for ${config.scope.name} ${listText(asked)}`;
  const text = `${keysText(profile, server, keysOf(server))}, and ${evidence}`;
  const none = profile.applicationServers[server]?.noRoutingContext;
  // An ASP that has registered asks for what sigspec gave it.
  if (asked.length === 0 || visit.heard.some(({ type }) => type === 'REG_REQ')) return;
  if (declared.length === 0 && !none) return chart.sight(path, keysValue(profile, asked), evidence);
  const sound = requests.every(({ defects }) => defects.length === 0);
  // Context 0 is what a faulty ASP sends in place of none.
  const odd = foreign.every((key) => (none && key === 0) || isGarbled(key, declared));
  if (foreign.length > 0 || missing.length > 0) chart[sound && !odd ? 'refuse' : 'differ'](path, text);
}

function checkModes(visit: Visit, peer: Peer, requests: readonly Arrival[]): void {
  const { chart, config } = visit;
  for (const request of requests) {
    const shown = modeName(request.params.trafficMode);
    const said = `the ASP sent ${visit.answerText(peer, request)}`;
    for (const server of shown ? (peer.identity.asp?.servers ?? []) : []) {
      const { keys = [], mode } = config.topology.servers[server] ?? {};
      const concerned = ownServers(config).length === 1 || keys.some((key) => config.scope.names(request.params, key));
      const path = serverPath(server, 'trafficMode');
      if (!concerned || !shown) continue;
      if (mode === undefined) chart.sight(path, shown, said);
      else if (modeName(mode) !== shown)
        chart[request.defects.length === 0 ? 'refuse' : 'differ'](path, `is ${modeName(mode)}, and ${said}`);
    }
  }
}

/** Brings the ASP up and active on one association, since each may cost seconds. */
export async function checkRequests(visit: Visit): Promise<Peer> {
  const { chart, config, exchange, examination } = visit;
  const peer = await visit.peers.down();
  const up = await obtainRequest(exchange, peer, 'ASPUP');
  checkIdentity(visit, peer, up);
  await measureAck(visit, peer, up);
  await accept(exchange, peer, up);
  chart.confirmed.push('the ASP comes up');

  const active = await obtainRequest(exchange, peer, 'ASPAC');
  await measureAck(visit, peer, active);
  const requests = await accept(exchange, peer, active);
  const asked = (key: Key): boolean => requests.some(({ params }) => config.scope.names(params, key) !== false);
  const complete = (): true | undefined =>
    ownServers(config).every(({ keys }) => keys.length === 0 || keys.some(asked)) || undefined;
  await exchange.until(complete, visit.profile.patience.silence);
  checkKeys(visit, peer, requests);
  checkModes(visit, peer, requests);
  const keys = [...new Set(requests.flatMap(({ params }) => config.scope.read(params)))];
  chart.confirmed.push(`the ASP goes active${keys.length > 0 ? ` for ${config.scope.name} ${listText(keys)}` : ''}`);
  const { asp } = peer.identity;
  if (asp) examination.active.push(...asp.servers.map((server) => ({ asp, server })));
  if (visit.heard.some(({ type }) => type === 'REG_REQ'))
    chart.showed('registration', 'the ASP sent a Registration Request');
  return peer;
}

/** An ASP with two gateways has a second association waiting while the first is in use. */
export async function checkSecondGateway({ chart, exchange, profile }: Visit): Promise<void> {
  const claimed = profile.features.severalGateways;
  if (!profile.transport.listen || profile.protocol === 'm2ua') return;
  if (await exchange.sut.awaitCaller(claimed ? profile.patience.connect : 0, exchange.signal))
    chart.showed('severalGateways', 'the ASP opened a second association');
  else if (claimed) chart.withdraw('severalGateways', 'is true, and the ASP opened no second association');
  else chart.lacking.add('severalGateways');
}
