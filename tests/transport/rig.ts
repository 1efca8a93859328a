import type { Association, Closure, ConnectOptions, Packet, Transport } from '../../harness/transport/association.js';

/** Values that arrive over time, and can be awaited one by one. */
export class Mailbox<T> {
  readonly items: T[] = [];
  private waiting: ((item: T) => void)[] = [];

  put = (item: T): void => {
    const waiter = this.waiting.shift();
    if (waiter) waiter(item);
    else this.items.push(item);
  };

  take(): Promise<T> {
    return this.items.length > 0
      ? Promise.resolve(this.items.shift()!)
      : new Promise((resolve) => this.waiting.push(resolve));
  }
}

/** An attached association, with what it has delivered. */
export function watch(association: Association) {
  const packets = new Mailbox<Packet>();
  const closures: Closure[] = [];
  const closed = new Promise<Closure>((resolve) =>
    association.attach({
      packet(packet) {
        if (closures.length > 0) throw new Error('A packet came after the closure.');
        packets.put(packet);
      },
      closed(closure) {
        if (closures.push(closure) > 1) throw new Error('The closure came twice.');
        resolve(closure);
      },
    }),
  );
  return { association, packets, closures, closed };
}

/** A message with a right Message Length, whose body depends on `seed`. */
export function message(length: number, seed = 0): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let index = 8; index < length; index++) bytes[index] = index * 7 + (index >> 8) + seed;
  bytes.set([1, 0, seed >> 8, seed]);
  new DataView(bytes.buffer).setUint32(4, length);
  return bytes;
}

/** A listener, and ways to connect to it. */
export async function rig(client: Transport, server: Transport, hosts = ['127.0.0.1']) {
  const accepted = new Mailbox<Association>();
  /** What the listener offers its next association. */
  const offer: { streams?: number } = {};
  const listener = await server.listen({ hosts, port: 0, streams: () => offer.streams }, accepted.put);
  const connect = (options?: Partial<ConnectOptions>) =>
    client.connect({ hosts, port: listener.port, timeoutMs: 10_000, ...options });
  return {
    client,
    server,
    hosts,
    listener,
    accepted,
    offer,
    connect,
    async pair(options?: Partial<ConnectOptions>) {
      const near = watch(await connect(options));
      return { near, far: watch(await accepted.take()) };
    },
    async close() {
      await client.close();
      await server.close();
    },
  };
}

export type Rig = Awaited<ReturnType<typeof rig>>;

/** A port below the ephemeral range, which no other test uses at the same time. */
export const fixedPort = (() => {
  let next = 10_000 + (process.pid % 200) * 100;
  return () => next++;
})();
