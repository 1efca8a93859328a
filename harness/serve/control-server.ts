// The side of the control socket that `sigspec serve` keeps open.
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { connect, createServer, type Socket } from 'node:net';
import { setImmediate } from 'node:timers/promises';
import { messageOf, UserError } from '../support/errors.js';
import { shellQuote } from '../support/text.js';
import { controlPath, isUnattended, MAX_REQUEST, type ControlReply, type ControlRequest } from './control-socket.js';

/** Past this many, the connection that has been open longest makes way, so idle ones cannot keep an action out. */
export const MAX_CLIENTS = 64;

export class AlreadyServed extends UserError {}

export interface Control {
  close(): Promise<void>;
}

/** Does an action, and gives what it prints. What it throws goes back to the client. */
export type Perform = (request: ControlRequest) => Promise<string>;

function requestIn(line: string): ControlRequest {
  const { action, values = {} } = (JSON.parse(line) ?? {}) as Record<string, unknown>;
  const texts = typeof values === 'object' && values && Object.values(values).every((each) => typeof each === 'string');
  if (typeof action !== 'string' || !texts) throw new UserError('A request has an "action", and "values" of text');
  return { action, values: values as ControlRequest['values'] };
}

async function replyTo(line: string, perform: Perform): Promise<ControlReply> {
  if (line.length > MAX_REQUEST) return { error: `The request is longer than ${MAX_REQUEST} characters` };
  try {
    return { output: await perform(requestIn(line)) };
  } catch (error) {
    return { error: error instanceof SyntaxError ? 'The request is not JSON' : messageOf(error) };
  }
}

function attend(socket: Socket, perform: Perform): void {
  let text = '';
  const read = (chunk: string): void => {
    const [part = '', rest] = chunk.split('\n', 2);
    text += part;
    if (rest === undefined && text.length <= MAX_REQUEST) return;
    socket.off('data', read);
    void replyTo(text, perform).then((reply) => socket.end(`${JSON.stringify(reply)}\n`));
  };
  socket.setEncoding('utf8').on('data', read);
  socket.on('error', () => socket.destroy());
}

async function isAttended(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    return !isUnattended(error as NodeJS.ErrnoException);
  } finally {
    socket.destroy();
  }
}

/** Takes requests for actions on the socket of a profile's file. Rejects with `AlreadyServed` if it is taken. */
export async function openControl(file: string, perform: Perform): Promise<Control> {
  const path = controlPath(file);
  const clients = new Set<Socket>();
  const server = createServer((socket) => {
    clients.add(socket.on('close', () => clients.delete(socket)));
    const [oldest] = clients;
    if (oldest && clients.size > MAX_CLIENTS) clients.delete(oldest.destroy());
    attend(socket, perform);
  });
  const listen = (): Promise<unknown> => once(server.listen(path), 'listening');
  try {
    await listen();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error;
    if (await isAttended(path))
      throw new AlreadyServed(`Another sigspec serve has ${file}. End it with: sigspec act ${shellQuote(file)} stop`);
    // A process that was killed leaves its socket behind.
    rmSync(path, { force: true });
    await listen();
  }
  // Running out of descriptors costs a client its connection, and is no reason to stop serving.
  server.on('error', () => undefined);
  return {
    async close() {
      const closed = once(server.close(), 'close');
      // Replies that are ready, as the one to `stop` is, still go out.
      await setImmediate();
      for (const socket of clients) socket.destroy();
      await closed;
    },
  };
}
