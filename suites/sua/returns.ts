// Return on error and the hop counter: RFC 3868, sections 1.5.1, 1.5.3 and 3.2.2.
import { Cause } from '../../harness/reference/sua/causes.js';
import { returnDemands } from '../../harness/reference/sua/returns.js';
import { credit, expectWithheld } from '../common/controls.js';
import { unusedPointCodes } from '../common/destinations.js';
import { needsTimer } from '../common/timer-steps.js';
import {
  purpose,
  toHex,
  type Address,
  type Arrival,
  type Context,
  type Peer,
  type Purpose,
  type Sent,
} from '../kit.js';
import { CLASS_2, Connection } from './connection.js';
import { addressesOf, byTitle, checkDemands, relay, RETURN_OPTION, towardsSut, type Relay } from './steps.js';

const HOPS = 10;
const COUNTS_NO_HOPS =
  'The SUT did not relay on the test global title, and need not count hops when it routes by point code';

/** Sends a CLDT to a subsystem and a point code that the profile does not have. */
function sendUndeliverable({ sendTraffic, config }: Context, peer: Peer, returnOnError: number): Sent {
  const [dpc] = unusedPointCodes(config, 1);
  return sendTraffic(peer, { dpc, ssn: 253 }, { protocolClass: { class: 0, returnOnError } });
}

/** Sends a CLDT with a hop counter, and gives what became of it: a CLDT at the ASP, or a CLDR at the sender. */
async function hop(
  { exchange, profile }: Context,
  { asp, sender, send }: Relay,
  destinationAddress: Address,
  hopCount: number,
): Promise<Arrival | undefined> {
  const { match } = send({ ...RETURN_OPTION, destinationAddress, hopCount });
  return exchange.until(() => asp.take('CLDT', match) ?? sender.take('CLDR'), profile.patience.reply);
}

/** A destination for which the SUT counts hops, since only there can they run out. */
async function countedAddress(context: Context, path: Relay): Promise<Address> {
  const plain = path.addresses.destinationAddress;
  for (const address of [byTitle(plain), plain]) {
    const probe = await context.exchange.setup(() => hop(context, path, address, HOPS));
    if (probe?.type === 'CLDT' && (address !== plain || (probe.params.hopCount ?? HOPS) < HOPS)) return address;
  }
  return context.skip(COUNTS_NO_HOPS);
}

export const returns: Purpose[] = [
  purpose({
    id: 'returns/undeliverable',
    summary: 'A CLDT for an unknown destination that is returned has a return cause, and is addressed to its sender.',
    covers: ['return-goes-to-sender', 'undeliverable-returned'],
    async run(context) {
      const peer = await context.peers.active();
      const sent = sendUndeliverable(context, peer, 1);
      const returned = await peer.maybe('CLDR', undefined, context.profile.patience.reply);
      if (returned) return checkDemands(context, returned, returnDemands(addressesOf(sent)));
      await peer.alive();
      context.skip('The SUT dropped traffic for an unknown destination, as it may');
    },
  }),
  purpose({
    id: 'returns/not-without-option',
    summary: 'A CLDT for an unknown destination is not returned if it does not have the return option set.',
    covers: ['return-only-on-request'],
    async run(context) {
      const peer = await context.peers.active();
      sendUndeliverable(context, peer, 0);
      const control = async (): Promise<void> => {
        sendUndeliverable(context, peer, 1);
        if (!(await peer.maybe('CLDR', undefined, context.profile.patience.reply)))
          context.skip('The SUT dropped traffic for an unknown destination even with the return option, as it may');
      };
      await expectWithheld(context, peer, 'CLDR', undefined, { control });
    },
  }),
  purpose({
    id: 'returns/notice-to-user',
    summary: 'A CLDR is passed on to the user, or to the SS7 side, with its cause.',
    covers: ['return-reaches-sender'],
    needs: { actions: ['delivered'] },
    async run(context) {
      const traffic = towardsSut(context);
      const sccpCause = Cause.SubsystemFailure;
      (await context.peers.active()).send('CLDR', { sccpCause, ...addressesOf(traffic), data: traffic.data });
      await context.expectDelivery('notice', { cause: sccpCause.value });
    },
  }),
  purpose({
    id: 'returns/relayed',
    summary: 'A CLDR with which an ASP answers a relayed CLDT reaches the sender, with its cause.',
    covers: ['return-reaches-sender'],
    roles: ['sgp'],
    needs: { relay: true },
    async run(context) {
      const { asp, sender, send } = await relay(context);
      const { params } = await context.exchange.setup(() => asp.expect('CLDT', send(RETURN_OPTION).match));
      const { sourceAddress: destinationAddress, destinationAddress: sourceAddress, data } = params;
      asp.send('CLDR', { sccpCause: Cause.SubsystemFailure, sourceAddress, destinationAddress, data });
      await sender.expect('CLDR', { sccpCause: Cause.SubsystemFailure });
    },
  }),
  purpose({
    id: 'returns/when-recovery-expires',
    summary:
      'A CLDT with the return option that is queued when T(r) runs out is returned, unless it is kept for later.',
    covers: ['expired-traffic-returned', 'return-goes-to-sender'],
    needs: { relay: true, ...needsTimer('recovery') },
    async run(context) {
      const { peers, profile, latest } = context;
      const { asp, sender, send, addresses } = await relay(context);
      await peers.deactivate(asp);
      const sent = send(RETURN_OPTION);
      const cause = context.exchange.lastStimulus;
      const returned = await sender.maybe('CLDR', undefined, latest(profile.timers.recovery) + profile.patience.reply);
      if (returned) {
        credit(context);
        return checkDemands(context, returned, returnDemands(addresses));
      }
      await peers.activate(asp);
      const kept = await asp.maybe('CLDT', sent.match, profile.patience.reply);
      const expected = `Connectionless Data Response [Data: ${toHex(sent.data)}]`;
      if (!kept) context.check(false, 'The message was neither returned nor kept', { cause, expected });
    },
  }),
  purpose({
    id: 'returns/hop-counter-decremented',
    summary: 'A relay counts the hop counter down if it routes on a global title, and never counts it up.',
    covers: ['hop-counter-decremented'],
    needs: { relay: true },
    async run(context) {
      const path = await relay(context);
      const { destinationAddress } = path.addresses;
      const plain = await path.asp.expect('CLDT', path.send({ hopCount: HOPS }).match, {
        because: 'traffic-reaches-active-asp',
      });
      if (plain.params.hopCount !== undefined)
        context.check(plain.params.hopCount <= HOPS, `The hop counter rose from ${HOPS}`, { observed: plain });
      const observed = await hop(context, path, byTitle(destinationAddress), HOPS);
      if (observed?.type !== 'CLDT') {
        if ((plain.params.hopCount ?? HOPS) === HOPS) context.skip(COUNTS_NO_HOPS);
        return context.note('The SUT does not translate the global title');
      }
      context.check((observed.params.hopCount ?? HOPS) < HOPS, `The hop counter was not counted down from ${HOPS}`, {
        observed,
      });
    },
  }),
  purpose({
    id: 'returns/hop-counter-violation',
    summary: 'A CLDT whose hop counter runs out at a relay is not sent on, and is returned with that cause.',
    covers: ['hop-counter-violation', 'return-goes-to-sender'],
    needs: { relay: true },
    async run(context) {
      const path = await relay(context);
      const observed = await hop(context, path, await countedAddress(context, path), 1);
      const returned =
        observed?.type === 'CLDR' && observed.params.sccpCause?.value === Cause.HopCounterViolation.value;
      context.check(returned, 'The message was not returned for a hop counter violation', {
        observed,
        expected: 'Connectionless Data Response [SCCP Cause: Return, hop counter violation (12)]',
      });
      if (returned) checkDemands(context, observed, returnDemands(path.addresses));
    },
  }),
  purpose({
    id: 'returns/hop-counter-refusal',
    summary: 'A CORE whose hop counter runs out at a relay is not sent on, and is refused with that cause.',
    covers: ['hop-counter-violation'],
    needs: { ...CLASS_2, relay: true },
    async run(context) {
      const { exchange, profile } = context;
      const path = await relay(context);
      const destinationAddress = await countedAddress(context, path);
      new Connection(context, path.sender).request({ ...path.addresses, destinationAddress, hopCount: 1 });
      const observed = await exchange.until(
        () => path.asp.take('CORE') ?? path.sender.take(['COREF', 'COAK']),
        profile.patience.reply,
      );
      if (!observed)
        await exchange.setup(async () => {
          new Connection(context, path.sender).request({ ...path.addresses, destinationAddress, hopCount: HOPS });
          const { params } = await path.asp.expect('CORE', {}, { because: 'connection-relayed' });
          path.asp.send('COREF', {
            destinationReference: params.sourceReference,
            sccpCause: Cause.DestinationInaccessible,
          });
        });
      const refused =
        observed?.type === 'COREF' && observed.params.sccpCause?.value === Cause.RefusedForHopCounter.value;
      context.check(refused, 'The request was not refused for a hop counter violation', {
        observed,
        expected: 'Connection Refused [SCCP Cause: Refusal, hop counter violation (16)]',
      });
    },
  }),
];
