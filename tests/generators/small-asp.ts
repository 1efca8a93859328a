// An M3UA ASP over TCP with the habits that make real ones slow to fuzz. It runs in the test's own process.
import { connect, type Socket } from 'node:net';

export interface AspHabits {
  /** How long it waits before it connects again, the first time. Each time after that it waits twice as long. */
  backOffMs: number;
  answersProbes: boolean;
  /** What it does about an ASP Down Ack that it did not ask for. */
  putDown: 'comes back' | 'stays down' | 'ignores it';
  closesOnGarbage?: boolean;
}

const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const ASP_UP = hex('01000301 00000010 00110008 00000001');
const ASP_ACTIVE = hex('01000401 00000018 000b0008 00000001 00060008 00000001');

export function smallAsp(port: number, habits: AspHabits) {
  let socket: Socket | undefined;
  let timer: NodeJS.Timeout | undefined;
  const asp = { associations: 0, start: () => (asp.stop(), dial(habits.backOffMs)), stop };

  function stop() {
    clearTimeout(timer);
    socket?.removeAllListeners('close').destroy();
  }

  function dial(delay: number) {
    const own = (socket = connect({ port, host: '127.0.0.1', noDelay: true }));
    let [state, pending] = ['asking', Buffer.alloc(0)];
    const take = (message: Buffer) => {
      const code = `${message[2]}.${message[3]}`;
      if (message[0] !== 1 || (message.length > 8 && message.readUInt16BE(10) < 4))
        return void (habits.closesOnGarbage && own.destroy());
      if (
        code === '3.3' &&
        habits.answersProbes &&
        state !== 'down' &&
        message.length === 20 &&
        message.includes('live')
      )
        own.write(Buffer.from(message).fill(6, 3, 4));
      if (message.length !== 8) return;
      if (code === '3.4' && state === 'asking') [state] = ['up', own.write(ASP_ACTIVE)];
      if (code === '3.5' && habits.putDown === 'stays down') state = 'down';
      if (code === '3.5' && habits.putDown === 'comes back') [state] = ['asking', own.write(ASP_UP)];
    };
    own.on('connect', () => (asp.associations++, own.write(ASP_UP)));
    own.on('data', (chunk: Buffer) => {
      for (pending = Buffer.concat([pending, chunk]); pending.length >= 8 && !own.destroyed;) {
        const length = pending.readUInt32BE(4);
        if (length < 8 || length % 4 || length > 65_536) return void own.destroy();
        if (pending.length < length) return;
        take(pending.subarray(0, length));
        pending = pending.subarray(length);
      }
    });
    own.on('error', () => undefined);
    own.on('close', () => (timer = setTimeout(dial, delay, 2 * delay)));
  }
  return asp;
}
