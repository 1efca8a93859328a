// Valid messages that fit a profile, so that an anomaly in one gets past the SUT's other checks.
import { decode, encode, messageSpec, type Message, type MessageType, type Params } from '../harness/codec/index.js';
import { DEFAULT_SSN, ISUP, ssnAddress, trafficForms } from '../harness/reference/common/traffic.js';
import type { Config } from '../harness/reference/step.js';
import { isTrafficClass } from '../harness/reference/streams.js';
import type { AspConfig } from '../harness/reference/topology.js';
import { fullMessages, minimalMessage } from './samples.js';

const MAX_PEERS = 5;
/** An ISUP message behind its routing label, as M2UA carries it. */
const MSU = Uint8Array.of(0x05, 0x01, 0x80, 0x00, 0x00, 0x01, 0x00, 0x31, 0x01);

/** The ASPs that sigspec plays, one for each association. Towards an ASP, the one that it serves. */
export function playedAsps({ topology, profile }: Config): AspConfig[] {
  const usable = topology.asps.filter(({ blocked, servers }) => !blocked && servers.length > 0);
  if (profile.transport.listen || profile.role === 'asp') return usable.slice(0, 1);
  return topology.configured ? usable.slice(0, MAX_PEERS) : [...usable, ...usable];
}

/** The values that the profile gives to parameters. */
function provisioned(config: Config, type: MessageType, peer: number, to?: number): Params {
  const { profile, topology, scope, table } = config;
  const asp = playedAsps(config)[peer];
  const server = topology.servers[asp?.servers[0] ?? 0];
  const near = server?.pointCode ?? 2;
  const far = to ?? profile.destinations[0]?.pointCode ?? profile.pointCode ?? 1;
  const [opc, dpc] = profile.role === 'asp' ? [far, near] : [near, far];
  const ssn = server?.ssn ?? DEFAULT_SSN;
  const traffic = { opc, dpc, ssn, sls: 0, si: server?.serviceIndicators?.[0] ?? ISUP, data: MSU };
  const form = trafficForms[table.name];
  const oneKey = isTrafficClass(messageSpec(table, type).messageClass);
  return {
    aspId: asp?.id,
    trafficMode: server?.mode,
    networkAppearance: profile.networkAppearance,
    affectedPointCode: [{ mask: 0, pointCode: far }],
    ...scope.write(server?.keys.slice(0, oneKey ? 1 : 4) ?? []),
    ...(type === 'CORE' && {
      protocolClass: { class: 2, returnOnError: 0 },
      destinationAddress: ssnAddress(dpc, ssn),
    }),
    ...(type === form.type && form.write(traffic, profile).params),
  };
}

function isValid({ table }: Config, message: Message): boolean {
  return decode(table, encode(table, message)).defects.length === 0;
}

/** Gives `message` each provisioned value that `takes` wants and that leaves it valid. */
function fitted(config: Config, message: Message, peer: number, takes: (key: string) => boolean, to?: number): Message {
  const { slots } = messageSpec(config.table, message.type);
  let best = message;
  for (const [key, value] of Object.entries(provisioned(config, message.type, peer, to))) {
    if (value === undefined || !takes(key) || !slots.some(({ param }) => param.key === key)) continue;
    const rivals = key === 'interfaceText' ? { interfaceId: undefined } : key === 'ttcData' ? { data: undefined } : {};
    const next = { ...best, params: { ...best.params, ...rivals, [key]: value } };
    if (isValid(config, next)) best = next;
  }
  return best;
}

/**
 * The message as this peer would usually send it.
 * @param far the point code at the other end, if not the profile's
 */
export function usualMessage(config: Config, type: MessageType, peer = 0, far?: number): Message {
  return fitted(config, minimalMessage(config.table, type), peer, () => type !== 'ERR', far);
}

/** Messages in which every parameter appears, nested ones too. */
export function richMessages(config: Config, type: MessageType): Message[] {
  const { slots } = messageSpec(config.table, type);
  // What nests other parameters stays as full as it is.
  const isFlat = (key: string): boolean =>
    slots.some(({ param }) => param.key === key && param.layout.shape !== 'group');
  return fullMessages(config.table, type).map((message) =>
    fitted(config, message, 0, (key) => key in message.params && isFlat(key)),
  );
}

/** Whether the reference has a use for this type in the SUT's role. */
export function isExpected({ procedures }: Config, type: MessageType): boolean {
  return procedures.some(({ receives }) => receives?.[type]);
}
