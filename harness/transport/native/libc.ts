// The socket calls of 64-bit little-endian Linux. Importing this file loads koffi, so it is imported only on demand.
import { constants } from 'node:os';
import koffi from 'koffi';

export const AF_INET: number = 2;
export const AF_INET6: number = 10;
export const SOCK_STREAM: number = 1;
export const SOCK_RAW: number = 3;
/** SOCK_NONBLOCK and SOCK_CLOEXEC. */
export const SOCK_FLAGS: number = 0o4000 | 0o2000000;
export const IPPROTO_SCTP: number = 132;
export const SOL_SOCKET: number = 1;
export const SocketOption = { reuseAddress: 2, error: 4, sendBuffer: 7, receiveBuffer: 8, linger: 13 } as const;

// Reversed, so that of two names for one number the first wins: EAGAIN, not EWOULDBLOCK.
const errorNames = new Map(
  Object.entries(constants.errno)
    .map(([name, errno]) => [errno, name] as const)
    .reverse(),
);

const library = koffi.load(null);

/** A call's result, or the name of its error. */
export type Result = number | string;

/** The name of an `errno`. Node's own function lacks some, such as EINPROGRESS. */
export function errorName(errno: number): string {
  return errorNames.get(errno) ?? `error ${errno}`;
}

function call<Arguments extends unknown[]>(prototype: string): (...values: Arguments) => Result {
  const native = library.func(prototype);
  return (...values) => {
    const result = Number(native(...values));
    return result >= 0 ? result : errorName(koffi.errno());
  };
}

export const libc = {
  socket: call<[number, number, number]>('int socket(int, int, int)'),
  bind: call<[number, Buffer, number]>('int bind(int, void *, uint32_t)'),
  listen: call<[number, number]>('int listen(int, int)'),
  accept4: call<[number, Buffer, Uint32Array, number]>('int accept4(int, void *, void *, int)'),
  getsockname: call<[number, Buffer, Uint32Array]>('int getsockname(int, void *, void *)'),
  setsockopt: call<[number, number, number, ArrayBufferView, number]>(
    'int setsockopt(int, int, int, void *, uint32_t)',
  ),
  getsockopt: call<[number, number, number, ArrayBufferView, Uint32Array]>(
    'int getsockopt(int, int, int, void *, void *)',
  ),
  recv: call<[number, Buffer, number, number]>('long recv(int, void *, size_t, int)'),
  sendto: call<[number, Buffer, number, number, Buffer, number]>(
    'long sendto(int, void *, size_t, int, void *, uint32_t)',
  ),
  recvmsg: call<[number, Buffer, number]>('long recvmsg(int, void *, int)'),
  sendmsg: call<[number, Buffer, number]>('long sendmsg(int, void *, int)'),
  shutdown: call<[number, number]>('int shutdown(int, int)'),
  close: call<[number]>('int close(int)'),
} as const;

export function setOption(fd: number, level: number, name: number, value: ArrayBufferView): Result {
  return libc.setsockopt(fd, level, name, value, value.byteLength);
}

/** Where a buffer lies in memory, for the pointers inside a `msghdr`. */
export function addressOf(buffer: Uint8Array): bigint {
  return koffi.address(buffer);
}

type PollHandle = ReturnType<typeof koffi.node.poll>;

/** A handle that nothing refers to is collected, and its callbacks then stop. */
const liveHandles = new Set<PollHandle>();

/** Owns a descriptor, and calls back on each turn of the event loop in which it is ready or has failed. */
export class Watcher {
  onReady: () => void = () => undefined;
  private readonly handle: PollHandle;
  private writable: boolean = false;
  private scheduled: boolean = false;

  constructor(readonly fd: number) {
    this.handle = koffi.node.poll(fd, { readable: true }, this.wake);
    liveHandles.add(this.handle);
  }

  get open(): boolean {
    return liveHandles.has(this.handle);
  }

  /** Whether room to send is also a reason to call back. */
  wantWritable(wanted: boolean): void {
    if (wanted === this.writable || !this.open) return;
    this.writable = wanted;
    this.arm();
  }

  unref(): void {
    this.handle.unref();
  }

  close(): void {
    if (!liveHandles.delete(this.handle)) return;
    this.handle.close();
    libc.close(this.fd);
  }

  private arm(): void {
    this.handle.start({ readable: true, writable: this.writable }, this.wake);
  }

  // koffi calls from outside Node's callback scope, where promises would not move on: hence `setImmediate`.
  private readonly wake = (status: unknown): void => {
    if (this.scheduled) return;
    this.scheduled = true;
    setImmediate(() => {
      this.scheduled = false;
      // libuv stops watching a descriptor that reports an error.
      if (this.open && status !== 0) this.arm();
      if (this.open) this.onReady();
    });
  };
}
