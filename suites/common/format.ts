// Unusual but valid forms, which a receiver has to take, and the form of what it sends.
import { purpose, utf8, type Context, type Frame, type Params, type Peer, type Purpose } from '../kit.js';

const FIVE_OCTETS = { heartbeatData: utf8('12345') };

/** Sends a request that the SUT's role answers, and waits for the answer, or for an Error where one is allowed. */
async function request({ profile }: Context, peer: Peer, edit: (frame: Frame) => void, orError = false): Promise<void> {
  const type = profile.role === 'asp' ? 'BEAT' : 'ASPAC';
  peer.send(type, {}, { edit });
  await peer.expect(orError ? [`${type}_ACK`, 'ERR'] : `${type}_ACK`);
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
    async run({ peers }) {
      const peer = await peers.active();
      peer.send('BEAT', FIVE_OCTETS);
      await peer.expect('BEAT_ACK', {}, { because: 'heartbeat-acknowledged' });
    },
  }),
  purpose({
    id: 'format/reserved-octet-set',
    summary: 'A message whose reserved header octet is set is taken like any other.',
    covers: ['reserved-octet-ignored', 'reserved-octet-zero'],
    async run({ peers }) {
      const peer = await peers.inactive();
      await peers.echo(peer);
      peer.send('BEAT', {}, { edit: (frame) => void (frame.reserved = 0xa5) });
      await peer.expect('BEAT_ACK');
    },
  }),
  purpose({
    id: 'format/padding-not-zero',
    summary: 'A message whose padding is not zero is taken like any other.',
    covers: ['padding-ignored'],
    async run({ peers, profile }) {
      const peer = await (profile.role === 'asp' ? peers.echo(await peers.inactive()) : peers.down());
      // A Heartbeat Ack repeats its parameters, and so might repeat their padding.
      const [type, params]: ['BEAT' | 'ASPUP', Params] =
        profile.role === 'asp' ? ['BEAT', FIVE_OCTETS] : ['ASPUP', { infoString: '12345' }];
      peer.send(type, params, {
        edit: ({ tlvs }) => void Object.assign(tlvs.at(-1) ?? {}, { padding: Uint8Array.of(0xff, 0xff, 0xff) }),
      });
      await peer.expect(`${type}_ACK`);
    },
  }),
  purpose({
    id: 'format/final-padding-not-counted',
    summary: 'A message that ends with its last value, its length not counting the padding, is accepted.',
    covers: ['final-padding-optional'],
    async run({ peers }) {
      const peer = await peers.inactive();
      await peers.echo(peer);
      peer.send('BEAT', FIVE_OCTETS, {
        edit: ({ tlvs }) => void Object.assign(tlvs.at(-1) ?? {}, { padding: new Uint8Array() }),
      });
      await peer.expect('BEAT_ACK');
    },
  }),
  purpose({
    id: 'format/parameters-reversed',
    summary: 'An ASP Active with its parameters in reverse order is acknowledged.',
    covers: ['any-order-accepted'],
    roles: ['sgp', 'ipsp'],
    needs: { configured: true },
    async run({ peers }) {
      const peer = await peers.inactive();
      peer.send('ASPAC', { infoString: 'reversed' }, { edit: ({ tlvs }) => void tlvs.reverse() });
      await peer.expect('ASPAC_ACK');
    },
  }),
  ...Object.entries(INFO_STRINGS).map(([name, [summary, infoString]]) =>
    purpose({
      id: `format/info-string-${name}`,
      summary: `Requests with ${summary} are acknowledged.`,
      covers: ['asp-up-acknowledged', 'asp-down-acknowledged', 'info-string-optional'],
      async run({ peers }) {
        const peer = await peers.down();
        peer.send('ASPUP', { infoString });
        await peer.expect('ASPUP_ACK');
        peer.send('ASPDN', { infoString });
        await peer.expect('ASPDN_ACK', {}, { because: 'asp-down-acknowledged' });
      },
    }),
  ),
  purpose({
    id: 'format/unknown-parameter',
    summary: 'A parameter with an unassigned tag is passed over or refused; the message does not just vanish.',
    covers: ['error-unexpected-parameter'],
    needs: { configured: true },
    async run(context) {
      await request(
        context,
        await context.peers.inactive(),
        ({ tlvs }) => tlvs.push({ tag: 0x7ff0, value: utf8('more') }),
        true,
      );
    },
  }),
  purpose({
    id: 'format/foreign-parameter',
    summary: 'A parameter of another message is refused, or in M3UA and SUA passed over.',
    covers: ['error-unexpected-parameter'],
    async run({ peers, profile }) {
      const peer = await peers.inactive();
      const type = profile.role === 'asp' ? 'BEAT' : 'ASPUP';
      peer.send(type, {}, { edit: ({ tlvs }) => tlvs.push({ tag: 0x000b, value: Uint8Array.of(0, 0, 0, 1) }) });
      await peer.expect([`${type}_ACK`, 'ERR']);
    },
  }),
];
