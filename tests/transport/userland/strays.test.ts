// Packets that belong to no association (RFC 9260, 8.4 and 8.5.1), on a wire that the test drives.
import { expect, onTestFinished, test, vi } from 'vitest';
import { fromHex, toHex } from '../../../harness/support/bytes.js';
import { SctpPacket } from '../../../harness/transport/userland/library.js';
import { UserlandTransport } from '../../../harness/transport/userland/transport.js';
import type { WireEvents } from '../../../harness/transport/userland/wire.js';
import { watch } from '../rig.js';

const [OUR_PORT, PEER_PORT, PEER_TAG] = [3001, 2905, 0x77];
/** With an Initial TSN of 0. */
const INIT_ACK = '0200001c 00000077 00010000 00020002 00000000 00070008 c00c1e00';
const DATA = '00030014 00000000 00000000 00000003 01020304';

function scripted(shared: boolean) {
  let events: WireEvents;
  const sent: Buffer[] = [];
  const path = { host: '127.0.0.1', send: (packet: Buffer) => void sent.push(packet) };
  const transport = new UserlandTransport('scripted', async (_request, given) => {
    events = given;
    return { shared, path, reserve: async () => () => undefined, close: async () => undefined };
  });
  onTestFinished(() => transport.close());

  /** Hands the stack a chunk, and gives the tag and chunks of what it sends at once. */
  function answers(tag: number, chunk: string) {
    sent.length = 0;
    const chunks = [Buffer.from(fromHex(chunk))];
    events.packet(new SctpPacket({ src_port: PEER_PORT, dst_port: OUR_PORT, v_tag: tag }, chunks).toBuffer(), path);
    return sent
      .map((bytes) => new SctpPacket(bytes))
      .map(({ v_tag, chunks }) => [v_tag, ...chunks.map((c) => toHex(c))]);
  }
  async function call() {
    sent.length = 0;
    const options = { hosts: [path.host], port: PEER_PORT, localPort: OUR_PORT, timeoutMs: 20_000 };
    const connecting = transport.connect(options);
    const init = await vi.waitUntil(() => sent[0], { timeout: 20_000, interval: 1 });
    const tag = init.readUInt32BE(16);
    return { tag, complete: () => (answers(tag, INIT_ACK), answers(tag, '0b000004'), connecting.then(watch)) };
  }
  async function connect() {
    const { tag, complete } = await call();
    return { tag, ...(await complete()) };
  }
  return { answers, call, connect, trouble: (code: string) => events.trouble(code) };
}

test.each([
  ['DATA', DATA, '06010004'],
  ['HEARTBEAT', '04000008 00010004', '06010004'],
  ['SHUTDOWN', '07000008 00000000', '06010004'],
  ['SHUTDOWN ACK', '08000004', '0e010004'],
  ['ABORT', '06000004', undefined],
  ['SHUTDOWN COMPLETE', '0e000004', undefined],
  ['COOKIE ACK', '0b000004', undefined],
  ['Stale Cookie', '0900000c 00030008 00000001', undefined],
])('a stray %s gets its answer, but on a shared wire only if its tag was ours', async (_name, chunk, answer) => {
  for (const shared of [false, true]) {
    const { connect, answers } = scripted(shared);
    const { association, tag } = await connect();
    await association.abort();
    expect(answers(tag, chunk)).toEqual(answer ? [[tag, answer]] : []);
    expect(answers(5, chunk)).toEqual(answer && !shared ? [[5, answer]] : []);
  }
});

test('a peer that still waits for SHUTDOWN COMPLETE gets it, and the INIT again', async () => {
  const { call, answers } = scripted(true);
  const { complete } = await call();
  expect(answers(5, '08000004')).toEqual([
    [5, '0e010004'],
    [0, expect.stringMatching(/^01000014/)],
  ]);
  expect((await complete()).association.streams).toBe(2);
});

test('a packet that our own firewall drops does not end the handshake', async () => {
  const { call, trouble } = scripted(true);
  const { complete } = await call();
  trouble('EPERM');
  expect((await complete()).closures).toEqual([]);
});

test('the peer of a vanished association is told nothing', async () => {
  const { connect, answers } = scripted(false);
  const { association, tag } = await connect();
  await association.vanish!();
  expect(answers(tag, DATA)).toEqual([]);
});

test('an ABORT counts with our tag, or with the T bit and the tag of the peer, and not otherwise', async () => {
  for (const reflected of [false, true]) {
    const { connect, answers } = scripted(false);
    const { tag, packets, closed } = await connect();
    expect([answers(tag, '06010004'), answers(PEER_TAG, '06000004'), answers(5, DATA)]).toEqual([[], [], []]);
    answers(tag, DATA);
    expect(await packets.take()).toEqual({ bytes: fromHex('01020304'), stream: 0, ppid: 3 });
    answers(reflected ? PEER_TAG : tag, reflected ? '06010004' : '06000004');
    expect(await closed).toEqual({ cause: 'peer' });
  }
});
