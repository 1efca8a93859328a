import type { Profile } from '../profile/profile.js';
import { createMachine, type Machine } from '../reference/machine.js';
import type { Association, Transport } from '../transport/association.js';
import { createMemoryTransport } from '../transport/memory.js';
import type { Actions } from './actions.js';
import { VirtualClock } from '../support/clock.js';
import { LiveNode } from '../serve/live-node.js';
import { serve, type Serving } from '../serve/serve.js';
import { Sut } from './sut.js';

export interface InProcessOptions {
  /** What runs as the SUT; the reference for the profile by default. */
  machine?: Machine;
  /** Picks among the outcomes that the RFC allows. */
  choose?(count: number): number;
  /** Stands between the SUT and the wire. */
  wrap?(association: Association): Association;
  /** 0 behaves like TCP, and is the default for a profile that names it. */
  streams?: number;
}

/** The reference as the SUT, in memory and on a virtual clock, with every action at hand. */
export function inProcessSut(
  profile: Profile,
  { machine = createMachine(profile), choose, wrap = (association) => association, streams }: InProcessOptions = {},
): Sut {
  const clock = new VirtualClock();
  const memory = createMemoryTransport({ streams: streams ?? (profile.transport.kind === 'tcp' ? 0 : undefined) });
  const wrapped: Transport = {
    description: memory.description,
    connect: async (options) => wrap(await memory.connect(options)),
    listen: (options, accept) => memory.listen(options, (association) => accept(wrap(association))),
    close: () => memory.close(),
  };
  let running: { node: LiveNode; serving: Serving } | undefined;
  const stop = async (): Promise<void> => {
    await running?.serving.stop();
    running = undefined;
  };
  const actions: Actions = {
    has: (name) => name !== 'alive',
    async run(name, values = {}) {
      if (name === 'stop' || name === 'start') await stop();
      if (name !== 'start') return running?.node.act(name, values) ?? '';
      const node = new LiveNode(machine, clock, choose);
      const serving = await serve(node, profile, wrapped, clock, (error) => {
        throw error;
      });
      running = { node, serving };
      return '';
    },
    close: stop,
  };
  return new Sut(profile, memory, clock, actions, true);
}
