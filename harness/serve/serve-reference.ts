import type { ActionName, Profile } from '../profile/profile.js';
import { createMachine } from '../reference/machine.js';
import type { ActionValues } from '../reference/procedure.js';
import { openTransport } from '../transport/open.js';
import { realClock } from '../support/clock.js';
import { LiveNode } from './live-node.js';
import { serve } from './serve.js';

/** The reference, live on a real transport. */
export interface ServedReference {
  /** The port that it listens on or connects to. */
  port: number;
  /** Does what the action of this name asks. Gives what its command would print. */
  act(name: ActionName, values?: ActionValues): string;
  /** Drops its associations and frees the port. Rejects if it had stopped serving over a problem on this machine. */
  stop(): Promise<void>;
}

/** Makes this process the SUT that a profile describes, as `sigspec serve` does. */
export async function serveReference(profile: Profile): Promise<ServedReference> {
  const transport = await openTransport(profile.transport);
  const node = new LiveNode(createMachine(profile), realClock);
  const failures: unknown[] = [];
  try {
    const serving = await serve(node, profile, transport, realClock, (error) => void failures.push(error));
    return {
      port: serving.port,
      act: (name, values = {}) => node.act(name, values),
      async stop() {
        await serving.stop().finally(() => transport.close());
        if (failures.length > 0) throw failures[0];
      },
    };
  } catch (error) {
    await transport.close();
    throw error;
  }
}
