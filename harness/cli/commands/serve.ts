import type { Command } from 'commander';
import { once } from 'node:events';
import { loadProfile } from '../../profile/load.js';
import { createMachine } from '../../reference/machine.js';
import { addressText, testerHosts } from '../../runner/addresses.js';
import { realClock } from '../../runner/clock.js';
import { LiveNode } from '../../runner/live-node.js';
import { serve } from '../../runner/serve.js';
import { printable } from '../../support/text.js';
import { openTransport } from '../../transport/open.js';
import { interruptible } from '../interrupt.js';

async function serveProfile(file: string): Promise<void> {
  const profile = loadProfile(file);
  const { hosts, listen } = profile.transport;
  const transport = await openTransport(profile.transport);
  const node = new LiveNode(createMachine(profile), realClock);
  await interruptible(async (signal) => {
    let fail: (error: unknown) => void = () => undefined;
    const failure = new Promise<never>((_, reject) => (fail = reject));
    try {
      const serving = await serve(node, profile, transport, realClock, fail);
      const role = `${profile.protocol.toUpperCase()} ${profile.role.toUpperCase()}`;
      // Scripts wait for the word "listening", whichever side connects.
      const where = listen
        ? `for a peer: connecting to ${addressText(testerHosts(profile.transport, hosts), serving.port)}`
        : `on ${addressText(hosts, serving.port)}`;
      process.stdout.write(`listening ${printable(where)} (${role}, ${transport.description})\n`);
      await Promise.race([signal.aborted || once(signal, 'abort'), failure]).finally(() => serving.stop());
    } finally {
      await transport.close();
    }
  });
}

export function register(program: Command): void {
  program
    .command('serve')
    .description('be the SUT that a profile describes, until Ctrl-C; prints "listening" when ready')
    .argument('<profile>', 'a YAML file that describes the SUT')
    .action(serveProfile);
}
