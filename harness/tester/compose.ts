// What sigspec fills in when a case sends a message.
import { MessageClass, messageSpec, toFrame, type Frame, type MessageType, type Params } from '../codec/index.js';
import { provisionedKeys } from '../reference/asp/own-keys.js';
import type { Key } from '../reference/state.js';
import type { Config } from '../reference/step.js';
import { isTrafficClass } from '../reference/streams.js';
import type { AspConfig } from '../reference/topology.js';

/** Who sigspec is on one association. */
export interface Identity {
  name: string;
  /** The ASP that it plays or, towards an ASP, the one that it serves. */
  asp: AspConfig | undefined;
  /** The keys and the traffic mode of the AS that its messages are about by default. */
  keys: readonly Key[];
  mode: number | undefined;
}

/** @param trafficKeys in a double exchange, the keys of the SUT's own end, which its traffic has to name */
export function defaultsFor(
  { table, profile, scope }: Config,
  type: MessageType,
  { asp, keys, mode }: Identity,
  trafficKeys: readonly Key[] | undefined,
): Params {
  const { slots, messageClass } = messageSpec(table, type);
  if (type === 'ASPUP') return { aspId: asp?.id };
  if (
    type === 'ERR' ||
    type === 'REG_REQ' ||
    type === 'DEREG_REQ' ||
    !slots.some(({ param }) => param.key === 'routingContext' || param.key === 'interfaceId')
  )
    return {};
  if (messageClass === MessageClass.SSNM && profile.protocol === 'm3ua')
    return { networkAppearance: profile.networkAppearance, ...scope.write(keys) };
  if (!isTrafficClass(messageClass)) return { trafficMode: type === 'ASPAC' ? mode : undefined, ...scope.write(keys) };
  if (trafficKeys) return scope.write(trafficKeys.slice(0, 1));
  // Traffic names one key; in M2UA and SUA it has to, even where the profile gives none.
  return scope.write(keys.length > 0 || profile.protocol === 'm3ua' ? keys.slice(0, 1) : [0]);
}

export function frameOf(config: Config, type: MessageType, params: Params): Frame {
  // RFC 3868 3.6.2 makes the Routing Context of this acknowledgement mandatory, whatever the request had.
  const lacksKeys =
    type === 'ASPAC_ACK' && !params.routingContext && config.profile.role === 'asp' && config.table.name === 'sua';
  const keys = lacksKeys ? config.scope.write(provisionedKeys(config)) : undefined;
  return toFrame(config.table, { type, params: keys ? { ...params, ...keys } : params });
}
