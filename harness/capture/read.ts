import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import { messageOf, UserError } from '../support/errors.js';
import { printable } from '../support/text.js';
import type { CaptureOptions, CaptureSink, CaptureSummary, ParseSummary } from './capture.js';
import { Inflater } from './inflater.js';
import { CaptureParser } from './parser.js';

const READ_OCTETS = 256 * 1024;
const GZIP_MAGIC = 0x1f8b;

const FILE_PROBLEMS: Readonly<Record<string, string>> = {
  ENOENT: 'There is no such file.',
  EISDIR: 'This is a folder. Name the capture files in it.',
  EACCES: 'Permission to read it is denied.',
};

/** A source as a message to the user names it. */
export function sourceName(source: string): string {
  return source === '-' ? 'standard input' : printable(source);
}

/** Streams a pcap or pcapng file, gzipped or not, into `sink`. The source `-` is standard input. */
export async function readCapture(source: string, options: CaptureOptions, sink: CaptureSink): Promise<CaptureSummary> {
  const parser = new CaptureParser(options, sink);
  const hash = createHash('sha256');
  let inflater: Inflater | undefined;
  let first = true;
  try {
    for await (const chunk of chunksOf(source)) {
      hash.update(chunk);
      if (first && chunk.length >= 2 && chunk.readUInt16BE(0) === GZIP_MAGIC) {
        inflater = new Inflater((inflated) => parser.push(inflated));
      }
      first = false;
      if (inflater) await inflater.write(chunk);
      else parser.push(chunk);
    }
    return { ...finish(parser, await inflater?.end()), sha256: hash.digest('hex') };
  } catch (thrown) {
    if (!(thrown instanceof UserError)) throw thrown;
    throw new UserError(`${sourceName(source)}: ${thrown.message}`);
  } finally {
    inflater?.close();
  }
}

function finish(parser: CaptureParser, interruption: string | undefined): ParseSummary {
  try {
    return parser.end(interruption);
  } catch (thrown) {
    // When too little could be unpacked to tell what it is, the compression is what is at fault.
    throw interruption && thrown instanceof UserError ? new UserError(interruption) : thrown;
  }
}

/** There is nothing else to do meanwhile, and a stream's trips through the thread pool would add a tenth. */
function* piecesOf(path: string): Iterable<Buffer> {
  const file = openSync(path, 'r');
  try {
    for (;;) {
      const piece = Buffer.allocUnsafeSlow(READ_OCTETS);
      const length = readSync(file, piece);
      if (length === 0) return;
      yield piece.subarray(0, length);
    }
  } finally {
    closeSync(file);
  }
}

/** The source's octets. The first piece is long enough to show gzip's magic number, if the source is. */
async function* chunksOf(source: string): AsyncGenerator<Buffer> {
  if (source === '-' && process.stdin.isTTY)
    throw new UserError('It is a terminal. Pipe a capture in, or name a file.');
  let head: Buffer | undefined = Buffer.alloc(0);
  try {
    const stream = source === '-' ? process.stdin : piecesOf(source);
    for await (const chunk of stream as AsyncIterable<Buffer> | Iterable<Buffer>) {
      const piece: Buffer = head ? Buffer.concat([head, chunk]) : chunk;
      head = head && piece.length < 2 ? piece : undefined;
      if (!head) yield piece;
    }
  } catch (thrown) {
    const known = FILE_PROBLEMS[(thrown as NodeJS.ErrnoException).code ?? ''];
    throw new UserError(known ?? `It cannot be read: ${printable(messageOf(thrown))}`);
  }
  if (head) yield head;
}
