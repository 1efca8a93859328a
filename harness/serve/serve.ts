import type { Profile } from '../profile/profile.js';
import { ConnectError, type Transport } from '../transport/association.js';
import { sleep, type Clock } from '../support/clock.js';
import type { LiveNode } from './live-node.js';
import { testerHosts } from '../profile/addresses.js';

/** More associations than this are refused, so that no client can use up the memory. */
export const MAX_ASSOCIATIONS = 256;
const RECONNECT_MS = 50;

export interface Serving {
  /** The port that it listens on or connects to. */
  port: number;
  stop(): Promise<void>;
}

/** Puts a node where the profile says that the SUT is: listening, or connecting again and again. */
export async function serve(
  node: LiveNode,
  profile: Profile,
  transport: Transport,
  clock: Clock,
  failed: (error: unknown) => void,
): Promise<Serving> {
  const { hosts, port, listen } = profile.transport;
  if (!listen) {
    const listener = await transport.listen(
      { hosts, port },
      (association) => void (node.associationCount < MAX_ASSOCIATIONS ? node.adopt(association) : association.abort()),
    );
    return { port: listener.port, stop: () => listener.close().then(() => node.stop()) };
  }

  const stopping = new AbortController();
  const ownPort = profile.role === 'sgp' ? undefined : profile.applicationServers[0]?.asps[0]?.localPort;
  const keepConnecting = async (localPort: number | undefined): Promise<void> => {
    while (!stopping.signal.aborted) {
      try {
        const association = await transport.connect({
          hosts: testerHosts(profile.transport, hosts),
          port,
          localHosts: hosts,
          localPort,
          timeoutMs: 1000,
        });
        await (stopping.signal.aborted ? association.abort() : node.adopt(association));
      } catch (error) {
        if (!(error instanceof ConnectError)) throw error;
      }
      await sleep(clock, RECONNECT_MS, stopping.signal);
    }
  };
  const connecting = Promise.all(
    (profile.features.severalGateways ? [ownPort, undefined] : [ownPort]).map(keepConnecting),
  ).catch(failed);
  return {
    port,
    async stop() {
      stopping.abort();
      await node.stop();
      await connecting;
    },
  };
}
