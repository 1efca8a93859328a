// Writes many small files. Past a few, a second thread does it, while this one makes the rest and the other formats.
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { writeNew } from './files.js';

export type NamedFile = [name: string, content: string];

/** Fewer files than this are written sooner than a thread starts. */
const WORTH_A_THREAD = 1000;
const BATCH = 250;
/** A thread that writes no file for this long is taken for dead. */
const STALL_MS = 60_000;

// Source text, since this module runs from TypeScript, from dist and from a bundle.
const WRITER = `
  const { createHash } = require('node:crypto');
  const { writeFileSync } = require('node:fs');
  const { folder, port, progress } = require('node:worker_threads').workerData;
  port.on('message', (batch) => {
    try {
      port.postMessage(batch.map(([name, content]) => {
        const bytes = Buffer.from(content);
        writeFileSync(folder + '/' + name, bytes, { flag: 'wx' });
        return [name, createHash('sha256').update(bytes).digest('hex')];
      }));
    } catch (error) {
      port.postMessage(error.message);
    }
    Atomics.add(progress, 0, 1);
    Atomics.notify(progress, 0);
  });`;

class WriterThread {
  private readonly channel = new MessageChannel();
  /** The number of batches that are done. */
  private readonly progress = new Int32Array(new SharedArrayBuffer(4));
  private batches = 0;

  constructor(folder: string) {
    const port = this.channel.port2;
    const workerData = { folder, port, progress: this.progress };
    new Worker(WRITER, { eval: true, execArgv: [], workerData, transferList: [port] }).unref();
  }

  write(batch: NamedFile[]): void {
    this.channel.port1.postMessage(batch);
    this.batches++;
  }

  /** Waits for every batch. Closing the channel ends the thread. */
  finish(): [name: string, digest: string][] {
    const { port1 } = this.channel;
    try {
      for (let done; (done = Atomics.load(this.progress, 0)) < this.batches;)
        if (Atomics.wait(this.progress, 0, done, STALL_MS) === 'timed-out') throw new Error('writing has stalled');
      return Array.from({ length: this.batches }).flatMap(() => {
        const reply = receiveMessageOnPort(port1)?.message as string | [string, string][];
        if (typeof reply === 'string') throw new Error(reply);
        return reply;
      });
    } finally {
      port1.close();
    }
  }
}

/** Writes files that must not exist yet, runs `meanwhile`, and gives the SHA-256 of each file by its name. */
export function writeMany(folder: string, files: Iterable<NamedFile>, meanwhile: () => void): Map<string, string> {
  let thread: WriterThread | undefined;
  let waiting: NamedFile[] = [];
  let own: (readonly [string, string])[];
  try {
    for (const file of files) {
      if (waiting.push(file) < (thread ? BATCH : WORTH_A_THREAD)) continue;
      (thread ??= new WriterThread(folder)).write(waiting);
      waiting = [];
    }
    own = waiting.map(([name, content]) => [name, writeNew(`${folder}/${name}`, content)] as const);
    meanwhile();
  } catch (error) {
    // The folder cannot be cleared away while the thread still writes to it.
    try {
      thread?.finish();
    } catch {
      // The first failure is the one to report.
    }
    throw error;
  }
  return new Map([...(thread?.finish() ?? []), ...own]);
}
