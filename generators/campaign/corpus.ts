import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { ProtocolName } from '../../harness/codec/index.js';
import { messageOf, UserError } from '../../harness/support/errors.js';
import { MAX_MESSAGE } from '../../harness/transport/limits.js';

const MAX_OCTETS = 64 * 1024 * 1024;

/** The messages of a folder, one in each file: those of its subfolder for this protocol, if it has one. */
export function loadCorpus(folder: string, protocol: ProtocolName, mayBeEmpty = false): Uint8Array[] {
  if (mayBeEmpty && !existsSync(folder)) return [];
  const messages: Uint8Array[] = [];
  let octets = 0;
  try {
    const own = readdirSync(folder).includes(protocol) ? join(folder, protocol) : folder;
    for (const file of readdirSync(own)
      .sort()
      .map((name) => join(own, name))) {
      const stat = statSync(file);
      if (!stat.isFile() || stat.size === 0) continue;
      if (stat.size > MAX_MESSAGE)
        throw new UserError(`${file} has more than the ${MAX_MESSAGE} octets of one message`);
      if ((octets += stat.size) > MAX_OCTETS) throw new UserError('it holds more than 64 MiB');
      messages.push(readFileSync(file));
    }
  } catch (error) {
    throw new UserError(`Cannot read the corpus ${folder}: ${messageOf(error)}`);
  }
  if (messages.length === 0 && !mayBeEmpty)
    throw new UserError(
      `The corpus ${folder} has no ${protocol.toUpperCase()} message: give one in each file of ${join(folder, protocol)}`,
    );
  return messages;
}
