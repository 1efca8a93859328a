import type { Command } from 'commander';
import { once } from 'node:events';
import { loadProfile } from '../../profile/load.js';
import type { Profile } from '../../profile/profile.js';
import { createMachine } from '../../reference/machine.js';
import { addressText, testerHosts } from '../../profile/addresses.js';
import { realClock } from '../../support/clock.js';
import { checkRequest } from '../../serve/control-requests.js';
import { AlreadyServed, openControl, type Control, type Perform } from '../../serve/control-server.js';
import { LiveNode } from '../../serve/live-node.js';
import { serve } from '../../serve/serve.js';
import { messageOf } from '../../support/errors.js';
import { printable } from '../../support/text.js';
import { openTransport } from '../../transport/open.js';
import { interruptible } from '../interrupt.js';

/** A node that cannot take actions is still worth serving. */
async function offerActions(file: string, perform: Perform): Promise<Control | undefined> {
  try {
    return await openControl(file, perform);
  } catch (error) {
    if (error instanceof AlreadyServed) throw error;
    process.stderr.write(`sigspec: sigspec act will not work: ${printable(messageOf(error))}\n`);
    return undefined;
  }
}

async function serveUntil(signal: AbortSignal, node: LiveNode, profile: Profile): Promise<void> {
  const { hosts, listen } = profile.transport;
  const transport = await openTransport(profile.transport);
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
}

async function serveProfile(file: string): Promise<void> {
  const profile = loadProfile(file);
  const machine = createMachine(profile);
  const node = new LiveNode(machine, realClock);
  const stopped = new AbortController();
  const perform: Perform = async (request) => {
    const name = checkRequest(machine.config, request);
    if (name !== 'stop') return node.act(name, request.values);
    stopped.abort();
    // Whoever asked may start another at once, so the answer waits until the port is free.
    await served;
    return '';
  };
  let served: Promise<void> | undefined;
  await interruptible(async (signal) => {
    const control = await offerActions(file, perform);
    signal.addEventListener('abort', () => stopped.abort());
    if (signal.aborted) stopped.abort();
    served = serveUntil(stopped.signal, node, profile);
    await served.finally(() => control?.close());
  });
}

export function register(program: Command): void {
  program
    .command('serve')
    .description('be the SUT that a profile describes, until Ctrl-C; prints "listening" when ready')
    .argument('<profile>', 'a YAML file that describes the SUT')
    .action(serveProfile);
}
