// What a campaign sends, and what a reproducer holds: steps on numbered associations.
import type { MessageType, ParamKey, Table } from '../harness/codec/index.js';
import type { Role } from '../harness/profile/profile.js';
import type { AspState } from '../harness/reference/state.js';
import { AFTER_ACK } from '../harness/sut/line.js';

export const STATES: readonly AspState[] = ['down', 'inactive', 'active'];

/** By parameter: where its value comes from, as a message of the SUT and a parameter in it: `REG_RSP.routingContext`. */
export type Uses = Partial<Record<ParamKey, string>>;

/** One message for the SUT, valid or not. */
export interface Input {
  bytes: Uint8Array;
  /** By default, one that suits the message's class. */
  stream?: number;
  ppid?: number;
  /** The parameters whose values give way to those that the SUT last sent. */
  uses?: Uses;
  /** SUA: its Destination Reference Number gives way to that of the connection which the SUT last acknowledged. */
  connection?: boolean;
  /** What it was made from, for the coverage figures. */
  origin?: { type: MessageType; tag?: number; anomaly?: string };
}

export interface SendStep extends Input {
  do: 'send';
  peer: number;
  /** The next step follows with no probe between. */
  burst?: boolean;
  /** The ASP's state when it was sent, once it has been. */
  sentIn?: AspState;
}

export type Step =
  | SendStep
  /** Opens the association if need be, and brings its ASP to a state. */
  | { do: 'reach'; peer: number; state: AspState }
  | { do: 'drop'; peer: number }
  | { do: 'wait'; ms: number };

export interface Script {
  steps: Step[];
  /** Scripts of one sort are expected to cost a SUT about the same time. */
  sort: string;
  /** It belongs to the first pass of the sweep. */
  sweep?: boolean;
  /** It was put off once, and is not to be again. */
  overdue?: boolean;
}

export function sendStep(peer: number, input: Input, burst = false, sentIn?: AspState): SendStep {
  const { bytes, stream, ppid, uses, connection, origin } = input;
  return { do: 'send', peer, bytes, stream, ppid, uses, connection, origin, burst, sentIn };
}

export function sendsOf(steps: readonly Step[]): SendStep[] {
  return steps.filter((step) => step.do === 'send');
}

/** The type that the header names, whatever else is wrong with the message. */
export function typeOf(table: Table, bytes: Uint8Array): MessageType | undefined {
  return bytes.length < 4 ? undefined : table.byCode.get((bytes[2] ?? 0) * 256 + (bytes[3] ?? 0))?.type;
}

/** The state in which a SUT reads furthest into a message. */
export function homeOf(type: MessageType | undefined): AspState {
  return type?.startsWith('ASPUP') ? 'down' : type?.startsWith('ASPAC') ? 'inactive' : 'active';
}

const AFTER_REQUEST: Partial<Record<MessageType, AspState>> = {
  ASPUP: 'inactive',
  ASPDN: 'down',
  ASPAC: 'active',
  ASPIA: 'inactive',
};

/** The ASP's state if a SUT of this role takes the message. */
export function stateAfter(role: Role, state: AspState, type: MessageType | undefined): AspState {
  const next = type && (role === 'asp' ? AFTER_ACK : AFTER_REQUEST)[type];
  return next && (state !== 'down' || type.startsWith('ASPUP')) ? next : state;
}
