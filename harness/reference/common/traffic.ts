// User traffic, as far as the three protocols treat it alike.
import {
  AddressIndicator,
  RoutingIndicator,
  type Address,
  type Message,
  type MessageType,
  type Params,
  type ProtocolName,
} from '../../codec/index.js';
import type { Profile } from '../../profile/profile.js';
import { fromHex, sameBytes, toHex } from '../../support/bytes.js';
import type { Demand } from '../effects.js';
import type { ActionValues } from '../procedure.js';

/** A unit of user traffic by its meaning, whichever protocol carries it. */
export interface Traffic {
  data: Uint8Array;
  opc: number;
  dpc: number;
  /** The SLS; in SUA, the Sequence Control. */
  sls: number;
  /** M3UA */
  si: number;
  /** SUA */
  ssn: number;
}

export interface TrafficForm {
  type: MessageType;
  /** The message, less the parameter that names its AS. */
  write(traffic: Traffic, profile: Profile): Message;
  payload(params: Params): Uint8Array | undefined;
  flow(params: Params): number;
  /** What must still be true of this message when a node sends it on. */
  demands(sent: Params): Demand[];
}

/** MTP2's Length Indicator has six bits, and stays at this value for any longer MSU. */
const LONGEST_LI = 63;

export const ISUP = 5;
export const DEFAULT_SSN = 254;

/** SUA's Message Priority where the user gave none: only some networks have one. */
export function defaultPriority({ features }: Profile): number | undefined {
  return features.messagePriority ? 0xff : undefined;
}

export function ssnAddress(pointCode: number, ssn: number): Address {
  return {
    routingIndicator: RoutingIndicator.SsnAndPointCode,
    addressIndicator: AddressIndicator.Ssn | AddressIndicator.PointCode,
    pointCode,
    ssn,
  };
}

export const trafficForms: Readonly<Record<ProtocolName, TrafficForm>> = {
  m2ua: {
    type: 'DATA',
    write: ({ data }, { features }) => ({
      type: 'DATA',
      params: features.ttc ? { ttcData: Uint8Array.of(Math.min(data.length, LONGEST_LI), ...data) } : { data },
    }),
    // The TTC form has the Length Indicator octet in front.
    payload: ({ data, ttcData }) => data ?? ttcData?.subarray(1),
    flow: () => 0,
    demands: () => [],
  },
  m3ua: {
    type: 'DATA',
    write: ({ data, opc, dpc, si, sls }, { networkIndicator: ni, networkAppearance }) => ({
      type: 'DATA',
      params: { networkAppearance, protocolData: { opc, dpc, si, ni, mp: 0, sls, data } },
    }),
    payload: ({ protocolData }) => protocolData?.data,
    flow: ({ protocolData }) => protocolData?.sls ?? 0,
    demands: ({ protocolData: sent }) => [
      {
        because: 'data-keeps-routing-label',
        key: 'protocolData',
        text: 'The routing label or the service information is not that of the original message',
        holds: ({ protocolData: seen }) =>
          (['opc', 'dpc', 'si', 'ni', 'sls'] as const).every((part) => seen?.[part] === sent?.[part]),
      },
    ],
  },
  sua: {
    type: 'CLDT',
    write: ({ data, opc, dpc, ssn, sls }, profile) => ({
      type: 'CLDT',
      params: {
        // Only class 0 is mandatory.
        protocolClass: { class: profile.features.class1 ? 1 : 0, returnOnError: 0 },
        sourceAddress: ssnAddress(opc, ssn),
        destinationAddress: ssnAddress(dpc, ssn),
        sequenceControl: sls,
        messagePriority: defaultPriority(profile),
        data,
      },
    }),
    payload: ({ data }) => data,
    flow: ({ sequenceControl }) => sequenceControl ?? 0,
    demands: () => [],
  },
};

/** Whether a message is traffic with this payload. */
export function carries(form: TrafficForm, { type, params }: Message, payload: Uint8Array | undefined): boolean {
  const seen = type === form.type ? form.payload(params) : undefined;
  return seen !== undefined && payload !== undefined && sameBytes(seen, payload);
}

/** Traffic as the `send` action is told it. */
export function trafficValues({ data, opc, dpc, sls, si, ssn }: Traffic): Record<string, string | number> {
  return { opc, dpc, sls, si, ssn, data: toHex(data) };
}

export function trafficFrom(values: ActionValues): Traffic {
  const number = (name: string, otherwise = 0): number => Number(values[name] ?? otherwise);
  return {
    data: fromHex(values.data ?? '00'),
    opc: number('opc'),
    dpc: number('dpc'),
    sls: number('sls'),
    si: number('si', ISUP),
    ssn: number('ssn', DEFAULT_SSN),
  };
}
