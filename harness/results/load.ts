import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, UserError } from '../support/errors.js';
import { printable } from '../support/text.js';
import { problemsOf, refusal } from '../support/yaml-input-problems.js';
import type { Results } from './results.js';
import { resultsSchema } from './schema.js';

/** The longest text that Node can hold is just over this. */
const MAX_MEGABYTES = 500;

export interface LoadedResults {
  /** The results.json itself, even if a folder was named. */
  file: string;
  /** Of the very octets that were read. */
  sha256: string;
  results: Results;
}

function readText(path: string): { file: string; sha256: string; text: string } {
  let file = path;
  try {
    if (statSync(path).isDirectory()) file = join(path, 'results.json');
    const entry = statSync(file);
    if (!entry.isFile()) throw new Error('is not a regular file');
    if (entry.size > MAX_MEGABYTES * 1e6) throw new Error(`is larger than the limit of ${MAX_MEGABYTES} MB`);
    const bytes = readFileSync(file);
    // PowerShell's redirection writes UTF-16. TextDecoder drops either byte-order mark.
    const utf16 = bytes[0] === 0xff && bytes[1] === 0xfe;
    if (!utf16 && !isUtf8(bytes)) throw new Error('has characters that are not UTF-8: save the file as UTF-8');
    const sha256 = createHash('sha256').update(bytes).digest('hex');
    return { file, sha256, text: new TextDecoder(utf16 ? 'utf-16le' : 'utf-8').decode(bytes) };
  } catch (error) {
    const absent = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new UserError(printable(`${file}: ${absent ? 'no such file or folder' : messageOf(error)}`));
  }
}

/** Reads a results file, or the one in a results folder. A UserError lists whatever is wrong with it. */
export function loadResults(path: string): LoadedResults {
  const { file, sha256, text } = readText(path);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new UserError(printable(`${file}: is not a results file: not valid JSON (${messageOf(error)})`));
  }
  if (typeof value !== 'object' || value === null || !('runs' in value)) {
    throw new UserError(printable(`${file}: is not a results file: it has no "runs"`));
  }
  const parsed = resultsSchema.safeParse(value);
  if (!parsed.success) throw refusal(file, problemsOf(parsed.error.issues));
  return { file, sha256, results: parsed.data };
}
