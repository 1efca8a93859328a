// Steps that the SUA topics share.
import { ssnAddress, type Traffic } from '../../harness/reference/common/traffic.js';
import type { Demand } from '../../harness/reference/effects.js';
import { standIn, trafficBetween } from '../../harness/tester/far-side.js';
import type { SendOptions } from '../../harness/tester/peer.js';
import { expectNoError, type Variation } from '../common/controls.js';
import { expectTraffic, expectTrafficAtOneOf, varyDelivered } from '../common/traffic-steps.js';
import {
  AddressIndicator,
  ErrorCode,
  RoutingIndicator,
  type Address,
  type Arrival,
  type Context,
  type Decoded,
  type FarSide,
  type GlobalTitle,
  type Params,
  type Peer,
  type Sent,
} from '../kit.js';

export const RETURN_OPTION: Params = { protocolClass: { class: 0, returnOnError: 1 } };

const FAULTS_OF_FORM: readonly (number | undefined)[] = [
  ErrorCode.InvalidParameterValue,
  ErrorCode.ParameterFieldError,
  ErrorCode.UnexpectedParameter,
  ErrorCode.MissingParameter,
];

/** In country code 999, which is not assigned. */
export const TITLE: GlobalTitle = {
  gti: 4,
  translationType: 0,
  numberingPlan: 1,
  natureOfAddress: 4,
  digits: '99912345',
};

export function addressesOf({ opc, dpc, ssn }: Traffic): { sourceAddress: Address; destinationAddress: Address } {
  return { sourceAddress: ssnAddress(opc, ssn), destinationAddress: ssnAddress(dpc, ssn) };
}

/** The same party, to be routed on a global title. */
export function byTitle(address: Address): Address {
  return {
    ...address,
    routingIndicator: RoutingIndicator.GlobalTitle,
    addressIndicator: address.addressIndicator | AddressIndicator.GlobalTitle,
    globalTitle: TITLE,
  };
}

/** Traffic, not yet sent, from the case's peer to the SUT's user or its SS7 side. */
export function towardsSut({ config, profile, server }: Context): Sent {
  return profile.role === 'asp'
    ? trafficBetween(config, undefined, server.index)
    : trafficBetween(config, server.index, undefined);
}

/** Holds a message to what the reference demands of it. */
export function checkDemands(
  { check }: Context,
  observed: Arrival,
  demands: Required<Pick<Demand, 'because' | 'holds' | 'text'>>[],
): void {
  for (const { because, holds, text } of demands) check(holds(observed.params), text, { because, observed });
}

/** The far side, once it is seen to reach one of these ASPs. A SUT that relays nothing has the traffic cases to fail. */
export async function provenFarSide(context: Context, ...asps: Peer[]): Promise<FarSide> {
  const far = await context.farSide();
  await context.exchange.setup(async () => expectTrafficAtOneOf(context, asps, await far.send()));
  return far;
}

/** Two ASes with a gateway between them. */
export interface Relay {
  /** The active ASP of the case's AS, and that of the AS which sends to it. */
  asp: Peer;
  sender: Peer;
  addresses: ReturnType<typeof addressesOf>;
  send(params?: Params, traffic?: Partial<Traffic>, options?: SendOptions): Sent;
}

/** Needs `relay`. @param active the ASPs of the case's AS, if the case has activated any */
export async function relay(context: Context, ...active: Peer[]): Promise<Relay> {
  const { config, server } = context;
  const asp = active[0] ?? (await context.peers.active());
  const far = await provenFarSide(context, asp, ...active);
  const sender = far.peer ?? context.skip('Needs features.relay: true');
  return {
    asp,
    sender,
    addresses: addressesOf(trafficBetween(config, far.server, server.index)),
    send: (params, traffic, options) => context.sendTraffic(sender, { ...traffic, to: server.index }, params, options),
  };
}

/** Sends a CLDT in each of these forms, and sees that none draws an Error about its form. */
export async function expectNotRefused(context: Context, forms: Params[], options?: SendOptions): Promise<void> {
  const peer = await context.peers.active();
  const isOfForm = ({ params }: Decoded): boolean => FAULTS_OF_FORM.includes(params.errorCode);
  const send = ({ params, ...how }: Variation): void => void context.sendTraffic(peer, {}, params, how);
  await context.exchange.setup(() => {
    send({ params: RETURN_OPTION });
    return expectNoError(context, peer, isOfForm);
  });
  for (const form of forms) send({ params: { ...RETURN_OPTION, ...form }, ...options });
  await expectNoError(context, peer, isOfForm);
}

/** Sends a CLDT in each of these forms, and sees it come out of the SUT: at another AS, or else at its user. */
export async function expectPassedOn(context: Context, forms: Params[], options?: SendOptions): Promise<void> {
  const { config, server, exchange, peers } = context;
  if (standIn(config, server.index) !== undefined) {
    const { asp, send } = await relay(context);
    for (const form of forms) await expectTraffic(context, asp, send(form, {}, options));
    return;
  }
  if (!exchange.sut.actions.has('delivered'))
    context.skip(`Needs actions.delivered${context.profile.role === 'sgp' ? ', or features.relay' : ''}`);
  await varyDelivered(context, await peers.active(), ...forms.map((params) => ({ params, ...options })));
}
