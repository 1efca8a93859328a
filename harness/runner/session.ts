import type { Catalogue } from '../oracle/catalogue.js';
import type { Supervisor } from '../sut/supervisor.js';
import type { Memory } from '../tester/memory.js';

/** What the cases of one run share. */
export interface Session {
  supervisor: Supervisor;
  catalogue: Catalogue;
  memory: Memory;
  /** Also run cases that wait longer than `patience.longest`. */
  long: boolean;
  signal?: AbortSignal;
}
