// The shared memory in which a program built with AFL++'s compilers counts the edges that it takes.
import { messageOf, UserError } from '../../harness/support/errors.js';
import type { Features } from '../evolution.js';

/** Room for the largest programs. Only the part in use is read after each script. */
const SIZE = 4 << 20;
const FULL_SCAN_EVERY = 1024;
const IPC_PRIVATE = 0;
const IPC_CREAT = 0o1000;
const IPC_RMID = 0;
/** As in AFL, an edge that is taken 1, 2, 3, 4, 8, 16, 32 or 128 times and more shows something else each. */
const STEPS = [1, 2, 3, 4, 8, 16, 32, 128];
const BUCKETS = Uint8Array.from({ length: 256 }, (_, count) => STEPS.findLastIndex((least) => count >= least));

export class EdgeMap {
  /** How many edges have been taken. */
  edges = 0;
  /** By edge: a bit for each bucket that has been seen. */
  private readonly seen = new Uint8Array(SIZE);
  private readonly counts: Uint8Array;
  private readonly words: Uint32Array;
  private wordsInUse = 0;
  private scans = 0;

  /** @param environment what tells a program where the map is */
  constructor(
    memory: ArrayBuffer,
    readonly environment: Record<string, string>,
    readonly close: () => void,
  ) {
    this.counts = new Uint8Array(memory);
    this.words = new Uint32Array(memory);
  }

  /** What the SUT has done since the last call. */
  collect(): Features {
    const { counts, words, seen } = this;
    const features: Features = { fresh: [], newEdge: false, all: [] };
    const end =
      this.scans++ % FULL_SCAN_EVERY === 0 ? words.length : Math.min(words.length, 2 * this.wordsInUse + 2048);
    for (let word = 0; word < end; word++) {
      if (words[word] === 0) continue;
      this.wordsInUse = Math.max(this.wordsInUse, word);
      for (let edge = 4 * word; edge < 4 * word + 4; edge++) {
        const [count = 0, before = 0] = [counts[edge], seen[edge]];
        if (count === 0) continue;
        const bucket = BUCKETS[count] ?? 0;
        features.all.push(8 * edge + bucket);
        if (before & (1 << bucket)) continue;
        seen[edge] = before | (1 << bucket);
        features.fresh.push(8 * edge + bucket);
        if (before > 0) continue;
        features.newEdge = true;
        this.edges++;
      }
      words[word] = 0;
    }
    return features;
  }
}

export async function openEdgeMap(): Promise<EdgeMap> {
  if (process.platform !== 'linux') throw new UserError(`--guided needs Linux, not ${process.platform}.`);
  const { default: koffi } = await import('koffi').catch((error: unknown) => {
    throw new UserError(`--guided needs the koffi package, which did not load: ${messageOf(error)}. Reinstall it.`);
  });
  const libc = koffi.load(null);
  const id: number = libc.func('int shmget(int, size_t, int)')(IPC_PRIVATE, SIZE, IPC_CREAT | 0o600);
  const address: unknown = id >= 0 && libc.func('void *shmat(int, void *, int)')(id, null, 0);
  const errno = koffi.errno();
  // Linux lets others attach until the last has gone, so no end of sigspec can leave it behind.
  if (id >= 0) libc.func('int shmctl(int, int, void *)')(id, IPC_RMID, null);
  if (!address || BigInt.asIntN(64, koffi.address(address)) === -1n)
    throw new UserError(`--guided could not get ${SIZE >> 20} MiB of System V shared memory (errno ${errno}).`);
  const environment = { __AFL_SHM_ID: String(id), AFL_MAP_SIZE: String(SIZE) };
  return new EdgeMap(koffi.view(address, SIZE), environment, () => void libc.func('int shmdt(void *)')(address));
}
