// tests/runner/survival.test.ts has these in every role, and with a process that really ends.
import type { Input } from '../../../harness/reference/machine.js';
import type { Fault } from './kit.js';

const dead = new WeakSet<object>();
const isFatal = (input: Input) => input.kind === 'received' && input.decoded.version !== 1;

export const faults: Fault[] = [
  {
    breaks: 'no-crash',
    how: 'every association ends at a message of another version',
    when: ({ transport }) => !transport.listen,
    roles: ['sgp', 'ipsp'],
    effects: (all, { input, state }) =>
      isFatal(input) ? state.peers.map(({ id }) => ({ kind: 'close', peer: id, because: 'a fault' })) : all,
  },
  {
    breaks: 'no-hang',
    how: 'nothing is read after a message of another version',
    input: (input, state) => (
      isFatal(input) && dead.add(state),
      dead.has(state) && input.kind === 'received' ? undefined : input
    ),
  },
];
