// Traffic towards the AS of a case, from the SS7 side or from whatever stands in for it.
import type { Decoded, Params } from '../codec/index.js';
import { carries, DEFAULT_SSN, ISUP, trafficForms, trafficValues, type Traffic } from '../reference/common/traffic.js';
import type { Config } from '../reference/step.js';
import { dataStream } from '../reference/streams.js';
import type { Exchange } from './exchange.js';
import { readyLink } from './links.js';
import type { Peer, SendOptions } from './peer.js';
import type { Peers } from './peers.js';
import { sendForRelay } from './sua-relay.js';

/** Traffic that has been sent, and the way to recognise it. */
export interface Sent extends Traffic {
  match(message: Decoded): boolean;
}

let serial = 0;

/** A payload that no other message of this process has, shaped like an ISUP message behind its routing label. */
function uniquePayload({ table }: Config, extra: number): Uint8Array {
  const label = table.name === 'm2ua' ? [0x05, 0x01, 0x80, 0x00, 0x00] : [];
  serial = (serial + 1) >>> 0;
  return Uint8Array.from([
    ...label,
    0x01,
    0x00,
    0x31,
    ...Buffer.from(`${process.pid.toString(36).padStart(5, '0')}${serial.toString(36).padStart(6, '0')}`),
    ...new Uint8Array(extra).fill(0x5a),
  ]);
}

/** Traffic between two ASes of the profile, either of which may be absent. */
export function trafficBetween(
  config: Config,
  from: number | undefined,
  to: number | undefined,
  given: Partial<Traffic> & { extra?: number } = {},
): Sent {
  const [source, target] = [from, to].map((server) => config.topology.servers[server ?? -1]);
  const { extra = 0, ...fields } = given;
  const elsewhere =
    config.profile.destinations.find(({ state }) => state === 'available')?.pointCode ?? config.profile.pointCode ?? 1;
  const traffic: Traffic = {
    data: uniquePayload(config, extra),
    opc: target?.originatingPointCodes?.[0] ?? source?.pointCode ?? elsewhere,
    dpc: target?.pointCode ?? elsewhere,
    sls: 0,
    si: target?.serviceIndicators?.[0] ?? ISUP,
    ssn: target?.ssn ?? DEFAULT_SSN,
    ...fields,
  };
  const form = trafficForms[config.table.name];
  return {
    ...traffic,
    match: ({ type, params }) => type !== undefined && carries(form, { type, params }, traffic.data),
  };
}

/** Sends traffic from one of sigspec's peers, on the stream of its flow. */
export function sendTraffic(
  config: Config,
  peer: Peer,
  traffic: Traffic,
  params: Params = {},
  options: SendOptions = {},
): void {
  const message = trafficForms[config.table.name].write(traffic, config.profile);
  peer.send(
    message.type,
    { ...message.params, ...params },
    { stream: dataStream(peer.association.streams, traffic.sls), ...options },
  );
}

/** The AS that can stand in for the SS7 side of `server`, where the SUT relays. */
export function standIn({ profile, topology }: Config, server: number): number | undefined {
  const target = topology.servers[server];
  if (
    !profile.features.relay ||
    profile.role !== 'sgp' ||
    profile.protocol === 'm2ua' ||
    target?.pointCode === undefined ||
    profile.transport.listen
  )
    return undefined;
  const fitting = topology.servers.flatMap(({ pointCode, minActive }, index) => {
    const asps = topology.asps.filter(({ servers, blocked }) => servers.includes(index) && !blocked);
    const separate = asps[0] !== undefined && !asps[0].servers.includes(server);
    const admitted =
      pointCode !== undefined &&
      pointCode !== target.pointCode &&
      (target.originatingPointCodes?.includes(pointCode) ?? true);
    return separate && admitted && minActive === 1 ? [{ index, size: asps.length }] : [];
  });
  // The smallest leaves the others free for the cases that need them.
  return fitting.sort((a, b) => a.size - b.size)[0]?.index;
}

/** sigspec's active ASPs of an AS, if they are enough to make it active. */
function receiversIn({ topology }: Config, peers: Peers, server: number): Peer[] {
  const active = peers.all.filter(
    ({ state, closure, identity }) => state === 'active' && !closure && identity.asp?.servers.includes(server),
  );
  return active.length >= (topology.servers[server]?.minActive ?? 1) ? active : [];
}

export interface FarSide {
  /** The stand-in's ASP; absent where the `send` action does the work. */
  peer?: Peer;
  server?: number;
  send(traffic?: Partial<Traffic> & { extra?: number }): Promise<Sent>;
}

export async function farSide(exchange: Exchange, peers: Peers, target: number): Promise<FarSide> {
  const { config } = exchange.sut.machine;
  const server = standIn(config, target);
  if (server === undefined) {
    const [key] = config.topology.servers[target]?.keys ?? [];
    const towardsUs = config.profile.role === 'asp' ? [target, undefined] : [undefined, target];
    let linkReady: Promise<void> | undefined;
    return {
      async send(given) {
        await (linkReady ??= readyLink(exchange, peers.all, target));
        const traffic = trafficBetween(config, towardsUs[0], towardsUs[1], given);
        await exchange.act('send', { ...trafficValues(traffic), [config.scope.key]: key });
        return traffic;
      },
    };
  }
  const peer = await peers.active({ server });
  return {
    peer,
    server,
    async send(given) {
      const traffic = trafficBetween(config, server, target, given);
      const send = (params?: Params): void => sendTraffic(config, peer, traffic, params);
      if (config.profile.protocol !== 'sua') send();
      else await sendForRelay(exchange, peer, receiversIn(config, peers, target), traffic.match, send);
      return traffic;
    },
  };
}
