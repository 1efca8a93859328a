import type { TransportSettings } from '../profile/profile.js';
import { UserError } from '../support/errors.js';
import type { Transport } from './association.js';
import { createTcpTransport } from './tcp.js';

/** The transport that a profile asks for. */
export async function openTransport(settings: TransportSettings): Promise<Transport> {
  if (settings.kind === 'tcp') return createTcpTransport();
  if (settings.kind === 'sctp-udp') return (await import('./userland/udp.js')).createUdpTransport(settings);
  throw new UserError(`transport.kind "${settings.kind}" is not available yet. Use "tcp".`);
}
