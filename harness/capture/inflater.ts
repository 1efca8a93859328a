import { createGunzip, type Gunzip } from 'node:zlib';

/** Unpacks gzip one piece at a time. Unlike a pipeline, it hands over what came before a cut. */
export class Inflater {
  private readonly gunzip: Gunzip = createGunzip({ chunkSize: 64 * 1024 });
  private problem: string | undefined;
  private waiting: { resolve(): void; reject(thrown: unknown): void } | undefined;

  constructor(receive: (inflated: Buffer) => void) {
    this.gunzip.on('data', (inflated: Buffer) => {
      try {
        receive(inflated);
      } catch (thrown) {
        this.waiting?.reject(thrown);
        this.close();
      }
    });
    this.gunzip.on('error', (error: NodeJS.ErrnoException) => {
      const state = error.code === 'Z_BUF_ERROR' ? 'cut off' : `damaged (${error.message})`;
      this.problem = `The compressed file is ${state}.`;
    });
    this.gunzip.on('close', () => this.waiting?.resolve());
  }

  /** Rejects with whatever the receiver throws. */
  write(chunk: Buffer): Promise<void> {
    return this.wait((done) => this.gunzip.write(chunk, done));
  }

  /** A sentence on what was wrong with the compressed data, if anything. */
  async end(): Promise<string | undefined> {
    await this.wait(() => this.gunzip.end());
    return this.problem;
  }

  close(): void {
    this.gunzip.destroy();
  }

  private wait(start: (done: () => void) => void): Promise<void> {
    return new Promise((resolve, reject) => {
      this.waiting = { resolve, reject };
      if (this.gunzip.closed) resolve();
      else start(() => resolve());
    });
  }
}
