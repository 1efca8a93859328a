// Unusual but valid forms, which a receiver has to take, and the form of what it sends.
import { purpose, utf8, type Context, type Purpose } from '../kit.js';
import { ask, backToInactive, echoing, readyToVary, rehearse, REVERSED, vary, type Variation } from './controls.js';

const FIVE_OCTETS = { heartbeatData: utf8('12345') };

/** Sends a request that the SUT's role answers, with one parameter more, and wants it answered or refused. */
async function withParameter(
  context: Context,
  request: 'ASPUP' | 'ASPAC',
  tag: number,
  value: Uint8Array,
): Promise<void> {
  const type = context.profile.role === 'asp' ? 'BEAT' : request;
  const peer = type === 'BEAT' ? await echoing(context) : await readyToVary(context, type);
  peer.send(type, {}, { edit: ({ tlvs }) => void tlvs.push({ tag, value }) });
  await peer.expect([`${type}_ACK`, 'ERR']);
}

function lastPadding(padding: Uint8Array): Variation {
  return { edit: ({ tlvs }) => void Object.assign(tlvs.at(-1) ?? {}, { padding }) };
}

/** Varies a Heartbeat whose data needs padding. */
async function varyHeartbeat(context: Context, variation: Variation): Promise<void> {
  const peer = await echoing(context);
  await vary(context, (how) => ask(peer, 'BEAT', { params: FIVE_OCTETS, ...how }), variation);
}

const INFO_STRINGS: Record<string, [summary: string, text: string]> = {
  empty: ['an empty INFO String', ''],
  'utf-8': ['an INFO String that is not ASCII and needs padding', 'prøve 試験'],
  longest: ['an INFO String of 255 octets', 'x'.repeat(255)],
};

export const format: Purpose[] = [
  purpose({
    id: 'format/replies-well-formed',
    summary: 'Every message of a whole session, from coming up to a Heartbeat, is well formed and in its place.',
    covers: [
      'mandatory-parameters-present',
      'version-is-1',
      'reserved-octet-zero',
      'message-is-defined',
      'message-length-correct',
      'parameter-length-correct',
      'parameter-values-valid',
      'parameter-not-repeated',
      'parameter-order',
      'reserved-bits-zero',
      'layout-is-the-rfcs',
      'error-answers-an-error-event',
    ],
    async run({ peers, exchange, profile }) {
      const peer = await peers.active();
      // The oracle holds each message against these requirements.
      await exchange.setup(() => {
        peer.send('BEAT', FIVE_OCTETS);
        return peer.maybe('BEAT_ACK', undefined, profile.patience.reply);
      });
    },
  }),
  purpose({
    id: 'format/reserved-octet-set',
    summary: 'A message whose reserved header octet is set is taken like any other.',
    covers: ['reserved-octet-ignored', 'reserved-octet-zero'],
    run: (context) => varyHeartbeat(context, { edit: (frame) => void (frame.reserved = 0xa5) }),
  }),
  purpose({
    id: 'format/padding-not-zero',
    summary: 'A message whose padding is not zero is taken like any other.',
    covers: ['padding-ignored'],
    async run(context) {
      const dirty = lastPadding(Uint8Array.of(0xff, 0xff, 0xff));
      if (context.profile.role === 'asp') return varyHeartbeat(context, dirty);
      // A Heartbeat Ack repeats its parameters, and so might repeat their padding.
      const params = { infoString: '12345' };
      await rehearse(context, async () => ask(await context.peers.down(), 'ASPUP', { params }));
      await ask(await context.peers.down(), 'ASPUP', { params, ...dirty });
    },
  }),
  purpose({
    id: 'format/final-padding-not-counted',
    summary: 'A message that ends with its last value, its length not counting the padding, is accepted.',
    covers: ['final-padding-optional'],
    run: (context) => varyHeartbeat(context, lastPadding(new Uint8Array())),
  }),
  purpose({
    id: 'format/parameters-reversed',
    summary: 'An ASP Active with its parameters in reverse order is acknowledged.',
    covers: ['any-order-accepted'],
    roles: ['sgp', 'ipsp'],
    needs: { configured: true },
    async run(context) {
      const params = { infoString: 'reversed' };
      const plain = await context.peers.inactive();
      await context.exchange.setup(() => ask(plain, 'ASPAC', { params }));
      await ask(await backToInactive(context, plain), 'ASPAC', { params, ...REVERSED });
    },
  }),
  ...Object.entries(INFO_STRINGS).map(([name, [summary, infoString]]) =>
    purpose({
      id: `format/info-string-${name}`,
      summary: `Requests with ${summary} are acknowledged.`,
      covers: ['asp-up-acknowledged', 'asp-down-acknowledged', 'info-string-optional'],
      async run(context) {
        const peer = await readyToVary(context, 'ASPUP');
        await ask(peer, 'ASPUP', { params: { infoString } });
        await ask(peer, 'ASPDN', { params: { infoString } }, 'asp-down-acknowledged');
      },
    }),
  ),
  purpose({
    id: 'format/unknown-parameter',
    summary: 'A parameter with an unassigned tag is passed over or refused; the message does not just vanish.',
    covers: ['error-unexpected-parameter'],
    needs: { configured: true },
    run: (context) => withParameter(context, 'ASPAC', 0x7ff0, utf8('more')),
  }),
  purpose({
    id: 'format/foreign-parameter',
    summary: 'A parameter of another message is refused, or in M3UA and SUA passed over.',
    covers: ['error-unexpected-parameter'],
    run: (context) => withParameter(context, 'ASPUP', 0x000b, Uint8Array.of(0, 0, 0, 1)),
  }),
  purpose({
    id: 'format/info-string-in-asptm',
    summary: 'An ASP Active and an ASP Inactive with an INFO String are acknowledged.',
    covers: ['asp-active-acknowledged', 'asp-inactive-acknowledged', 'info-string-optional'],
    needs: { configured: true },
    async run(context) {
      const peer = await readyToVary(context, 'ASPAC');
      const params = { infoString: 'sigspec' };
      await ask(peer, 'ASPAC', { params });
      await ask(peer, 'ASPIA', { params }, 'asp-inactive-acknowledged');
    },
  }),
];
