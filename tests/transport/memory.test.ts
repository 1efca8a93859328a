import { expect, onTestFinished, test, vi } from 'vitest';
import { createMemoryTransport } from '../../harness/transport/memory.js';
import { message, rig } from './rig.js';

test('needs no timer, so it runs under a virtual clock', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const transport = createMemoryTransport();
  const { near, far } = await (await rig(transport, transport)).pair();
  near.association.send({ bytes: message(8) });
  expect(await far.packets.take()).toEqual({ bytes: message(8), stream: 0, ppid: 0 });
  const closing = near.association.close();
  expect(vi.getTimerCount()).toBe(0);
  await closing;
  expect(await far.closed).toEqual({ cause: 'peer' });
});

test('a message for a stream that was not negotiated is not sent', async () => {
  const transport = createMemoryTransport({ streams: 2 });
  const { near, far } = await (await rig(transport, transport)).pair();
  for (const stream of [2, 1]) near.association.send({ bytes: message(8), stream });
  expect((await far.packets.take()).stream).toBe(1);
});
