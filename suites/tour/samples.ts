// One valid message of each type, in a variant for each value of its enumerations.
import { ssnAddress, trafficForms } from '../../harness/reference/common/traffic.js';
import { requestFor } from '../../harness/reference/registration/keys.js';
import { writeResults } from '../../harness/reference/registration/results.js';
import type { Config } from '../../harness/reference/step.js';
import { trafficBetween } from '../../harness/tester/far-side.js';
import {
  CauseType,
  ErrorCode,
  RetrievalAction,
  RetrievalResult,
  type MessageSpec,
  type MessageType,
  type ParamKey,
  type Params,
} from '../kit.js';

export interface Sample {
  /** The values that tell it from the other samples of its type. */
  label: string;
  params: Params;
}

/** A connection reference that no node is likely to have in use. */
const REFERENCE = 0x7a7a7a;
const UNUSED_SSN = 253;
const HIGHEST_LEVEL = 3;
const SCCP = 3;

const CAUSE_TYPES: Partial<Record<MessageType, number>> = {
  CLDR: CauseType.Return,
  COREF: CauseType.Refusal,
  RELRE: CauseType.Release,
  RESRE: CauseType.Reset,
  COERR: CauseType.Error,
};

/** A point code that the profile does not use, so that a report on it stops no test traffic. */
function unusedPointCode({ profile, topology }: Config): number {
  const used = [profile, ...profile.destinations, ...profile.registration.keys, ...topology.servers];
  let pointCode = 0x2a2a;
  while (used.some((each) => each.pointCode === pointCode)) pointCode++;
  return pointCode;
}

export function unknownKeyOf({ topology }: Config): number {
  let key = 999;
  while (topology.servers.some(({ keys }) => keys.includes(key))) key += 1000;
  return key;
}

function registration(config: Config, type: MessageType, pointCode: number): Params | undefined {
  const { scope, profile } = config;
  const context = unknownKeyOf(config);
  const keys = {
    m2ua: { sdtId: 0x2a2a, sdlId: 0x2a2a },
    m3ua: { destinations: [{ destinationPointCode: { mask: 0, pointCode } }] },
    sua: { destinationAddresses: [ssnAddress(pointCode, UNUSED_SSN)] },
  };
  if (type === 'REG_REQ') return requestFor(profile.protocol, [{ localKeyId: 1, ...keys[profile.protocol] }]);
  if (type === 'DEREG_REQ') return scope.write([context]);
  if (type !== 'REG_RSP' && type !== 'DEREG_RSP') return undefined;
  // Status 1 is "Error - Unknown" in each RFC.
  return writeResults(scope, type, [
    type === 'REG_RSP' ? { item: 1, status: 1, context: 0 } : { item: context, status: 1, context },
  ]);
}

function plain(config: Config, { type, slots, oneOf = [] }: MessageSpec, server: number): Params {
  const { profile, topology } = config;
  const pointCode = unusedPointCode(config);
  const form = trafficForms[profile.protocol];
  const [from, to] = profile.role === 'asp' ? [undefined, server] : [server, undefined];
  const traffic = trafficBetween(config, from, to);
  const carried = form.write(traffic, profile).params;
  if (type === form.type) return carried;
  const values: Params = {
    ...carried,
    correlationId: 1,
    affectedPointCode: [{ mask: 0, pointCode }],
    userCause: { cause: 0, user: SCCP },
    sourceReference: REFERENCE,
    destinationReference: REFERENCE,
    sccpCause: { type: CAUSE_TYPES[type] ?? 0, value: 0 },
    protocolClass: { class: 2, returnOnError: 0 },
    destinationAddress: ssnAddress(topology.servers[to ?? -1]?.pointCode ?? traffic.dpc, UNUSED_SSN),
  };
  const needed: ParamKey[] = [
    ...slots.filter(({ mandatory }) => mandatory).map(({ param }) => param.key),
    ...oneOf.flat(),
  ];
  const given = needed.flatMap((key) => (values[key] === undefined ? [] : [[key, values[key]]]));
  return registration(config, type, pointCode) ?? (Object.fromEntries(given) as Params);
}

/** The values of the enumerations that a message cannot do without, by their names. */
function enumerations({ slots }: MessageSpec): [ParamKey, [string, number][]][] {
  const levels = Array.from({ length: HIGHEST_LEVEL + 1 }, (_, level): [string, number] => [`level ${level}`, level]);
  return slots.flatMap(({ param: { key, layout }, mandatory }): [ParamKey, [string, number][]][] => {
    if (key === 'congestionLevel' || key === 'congestionStatus') return [[key, levels]];
    const values = mandatory && layout.shape === 'fields' && layout.fields.find(({ name }) => name === 'value')?.values;
    return values ? [[key, Object.entries(values)]] : [];
  });
}

/** The sender fills in the keys of its AS. */
export function samplesOf(config: Config, spec: MessageSpec, server: number): Sample[] {
  let samples: Sample[] = [{ label: '', params: plain(config, spec, server) }];
  for (const [key, values] of enumerations(spec))
    samples = samples.flatMap(({ label, params }) =>
      values.map(([name, value]) => ({ label: `${label} ${name}`.trim(), params: { ...params, [key]: value } })),
    );
  return samples.map(({ label, params }) => ({
    label,
    params: { ...params, ...companions(config, spec.type, params) },
  }));
}

/** The parameters that only some values of an enumeration call for. */
function companions(config: Config, type: MessageType, { errorCode, action, retrievalResult }: Params): Params {
  if (type === 'RETRIEVAL_REQ') return action === RetrievalAction.Messages ? { sequence: 0 } : {};
  if (type === 'RETRIEVAL_CFM')
    return action === RetrievalAction.Bsn && retrievalResult === RetrievalResult.Success ? { sequence: 0 } : {};
  const affectedPointCode = [{ mask: 0, pointCode: unusedPointCode(config) }];
  if (errorCode === config.scope.invalid) return config.scope.write([unknownKeyOf(config)]);
  if (errorCode === ErrorCode.InvalidNetworkAppearance) return { networkAppearance: 0x2a2a };
  const isAboutDestination =
    errorCode === ErrorCode.DestinationStatusUnknown || errorCode === ErrorCode.SubsystemStatusUnknown;
  return isAboutDestination ? { affectedPointCode } : {};
}
