// Connectionless transfer: RFC 3868, sections 1.4.2, 1.5.4, 3.2.1, 3.10.23 and 4.7.1.
import type { SendOptions } from '../../harness/tester/peer.js';
import { readyInAnyRole } from '../common/asp-steps.js';
import { checkSequence } from '../common/steps.js';
import { DISTRIBUTION, expectTraffic, proveTraffic, trafficDue } from '../common/traffic-steps.js';
import {
  messageSpec,
  purpose,
  sameBytes,
  sua,
  toHex,
  type Arrival,
  type Context,
  type ParamKey,
  type Params,
  type Peer,
  type Purpose,
} from '../kit.js';
import { expectNotRefused, expectPassedOn, relay, towardsSut } from './steps.js';

const OPTIONS: Record<string, [what: string, ...forms: Params[]]> = {
  importance: ['the lowest or the highest Importance', { importance: 0 }, { importance: 7 }],
  priority: [
    'the lowest, the highest or an unspecified Message Priority',
    ...[0, 3, 0xff].map((messagePriority) => ({ messagePriority })),
  ],
  'hop-counter': ['an SS7 Hop Counter of 15', { hopCount: 15 }],
  'correlation-id': ['a Correlation ID', { correlationId: 7 }],
  unsegmented: [
    'a Segmentation parameter that marks it as whole',
    { segmentation: { first: 1, remaining: 0, reference: 1 } },
  ],
};

/** Sets spare bits in the last of the first four octets of some parameters. */
function withBits(mask: number, ...keys: ParamKey[]): SendOptions {
  const tags = messageSpec(sua, 'CLDT').slots.flatMap(({ param }) => (keys.includes(param.key) ? param.tag : []));
  return {
    edit({ tlvs }) {
      for (const tlv of tlvs.filter(({ tag }) => tags.includes(tag)))
        tlv.value = tlv.value.map((octet, index) => (index === 3 ? octet | mask : octet));
    },
  };
}

const SPARE_BITS: Record<string, [where: string, options: SendOptions]> = {
  class: ['Protocol Class', withBits(0x7c, 'protocolClass')],
  address: ['Address Indicators', withBits(0xf8, 'sourceAddress', 'destinationAddress')],
};

let lastSegmented = 0;

/** Sends a message in three segments of class 1, and gives its data. */
function sendSegments(context: Context, peer: Peer, to?: number): Uint8Array {
  const { data } = towardsSut(context);
  const reference = ++lastSegmented;
  const parts = [data.subarray(0, 5), data.subarray(5, 10), data.subarray(10)];
  parts.forEach((part, index) =>
    context.sendTraffic(
      peer,
      { data: part, to },
      {
        protocolClass: { class: 1, returnOnError: index === 0 ? 1 : 0 },
        segmentation: { first: index === 0 ? 1 : 0, remaining: parts.length - 1 - index, reference },
      },
    ),
  );
  return data;
}

export const connectionless: Purpose[] = [
  purpose({
    id: 'connectionless/class-0',
    summary: 'A CLDT of class 0 is passed on, with the return option and without it.',
    covers: ['class-0-supported'],
    symptoms: DISTRIBUTION,
    run: (context) =>
      expectPassedOn(
        context,
        [0, 1].map((returnOnError) => ({ protocolClass: { class: 0, returnOnError } })),
      ),
  }),
  purpose({
    id: 'connectionless/class-1-in-sequence',
    summary: 'Messages of class 1 with one Sequence Control are relayed in class 1, on one stream and in order.',
    covers: ['flow-keeps-its-stream', 'protocol-class-kept', 'relay-keeps-parties'],
    roles: ['sgp'],
    needs: { relay: true },
    async run(context) {
      const { asp, send } = await relay(context);
      const sent = Array.from({ length: 8 }, () => send({ protocolClass: { class: 1, returnOnError: 0 } }, { sls: 5 }));
      const arrivals: Arrival[] = [];
      for (const { match } of sent) {
        const arrival = await asp.maybe('CLDT', match, context.profile.patience.reply);
        if (!arrival && arrivals.length === 0 && !context.profile.features.class1)
          context.skip('Needs features.class1: the SUT does not relay class 1, which is optional');
        arrivals.push(arrival ?? context.exchange.missed(trafficDue(context), 'A CLDT of class 1 was not relayed'));
      }
      checkSequence(context, arrivals);
    },
  }),
  ...Object.entries(OPTIONS).map(([name, [what, ...forms]]) =>
    purpose({
      id: `connectionless/with-${name}`,
      summary: `A CLDT with ${what} is passed on.`,
      covers: ['optional-parameters-accepted'],
      symptoms: DISTRIBUTION,
      run: (context) => expectPassedOn(context, forms),
    }),
  ),
  ...Object.entries(SPARE_BITS).flatMap(([name, [where, options]]) => [
    purpose({
      id: `connectionless/spare-${name}-bits-accepted`,
      summary: `A CLDT with the spare bits of its ${where} set is not refused for its form.`,
      covers: ['spare-bits-ignored'],
      run: (context) => expectNotRefused(context, [{}], options),
    }),
    purpose({
      id: `connectionless/spare-${name}-bits-ignored`,
      summary: `A CLDT with the spare bits of its ${where} set is passed on.`,
      covers: ['spare-bits-ignored'],
      symptoms: DISTRIBUTION,
      run: (context) => expectPassedOn(context, [{}], options),
    }),
  ]),
  purpose({
    id: 'connectionless/data-is-the-users',
    summary: "The SUT's CLDT holds its user's data with nothing around it, and has its parameters in a good order.",
    covers: ['data-is-the-users', 'routing-context-first', 'mandatory-before-optional'],
    needs: { traffic: true },
    async run(context) {
      const peer = await readyInAnyRole(context, await context.peers.active());
      const { data } = await (await context.farSide()).send();
      const holds = ({ params }: { params: Params }): boolean =>
        toHex(params.data ?? new Uint8Array()).includes(toHex(data));
      const observed = await peer.expect('CLDT', holds, { because: trafficDue(context) });
      context.check(observed.params.data?.length === data.length, "The Data holds more than the user's data", {
        observed,
      });
    },
  }),
  purpose({
    id: 'connectionless/priority-included',
    summary: "In a network that has message priorities, the SUT's CLDT has a Message Priority.",
    covers: ['priority-included-where-used'],
    // Between IPSPs, the parameter is optional in any network.
    roles: ['sgp', 'asp'],
    needs: { traffic: true, features: { messagePriority: true } },
    async run(context) {
      const observed = await proveTraffic(context, await readyInAnyRole(context, await context.peers.active()));
      context.check(observed.params.messagePriority !== undefined, 'The CLDT has no Message Priority', { observed });
    },
  }),
  purpose({
    id: 'connectionless/segments-reassembled',
    summary: 'Three segments reach the user as one message.',
    covers: ['segments-reassembled'],
    needs: { features: { reassembly: true }, actions: ['delivered'] },
    async run(context) {
      await context.expectDelivery('data', { data: toHex(sendSegments(context, await context.peers.active())) });
    },
  }),
  purpose({
    id: 'connectionless/segments-relayed',
    summary: 'Three segments are relayed in order, as they are or as one message, or else the message is returned.',
    covers: ['traffic-reaches-active-asp', 'reassembly-failure-reported'],
    roles: ['sgp'],
    needs: { relay: true },
    async run(context) {
      const { exchange, profile, server } = context;
      const { asp, sender, send } = await relay(context);
      const data = sendSegments(context, sender, server.index);
      const arrived = (): Uint8Array =>
        Buffer.concat(asp.inbox.flatMap(({ type, params }) => (type === 'CLDT' && params.data) || []));
      const outcome = await exchange.until(
        () => sender.take('CLDR') ?? (arrived().length >= data.length || undefined),
        profile.patience.reply,
      );
      if (typeof outcome === 'object') return context.note('The SUT returned the segmented message');
      if (arrived().length === 0) {
        await context.exchange.setup(() => expectTraffic(context, asp, send()));
        context.skip('The SUT dropped the segments, which the RFC allows');
      }
      context.check(sameBytes(arrived(), data), 'The segments do not add up to the message that was sent', {
        observed: asp.inbox.at(-1),
      });
    },
  }),
];
