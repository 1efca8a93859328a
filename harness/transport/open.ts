import type { TransportSettings } from '../profile/profile.js';
import { messageOf, UserError } from '../support/errors.js';
import type { Transport } from './association.js';
import { createTcpTransport } from './tcp.js';

/** The processors whose Linux has the structure layouts in native/. */
const ARCHITECTURES = ['x64', 'arm64', 'riscv64'];
const WAY_OUT = 'Set transport.kind to "sctp-udp" or "tcp" if the SUT supports that.';

async function openSctp({ stack }: TransportSettings): Promise<Transport> {
  if (process.platform !== 'linux' || !ARCHITECTURES.includes(process.arch)) {
    throw new UserError(
      `transport.kind "sctp" needs 64-bit Linux, not ${process.platform} on ${process.arch}. ${WAY_OUT}`,
    );
  }
  const kernel = await import('./native/kernel.js').catch((thrown: unknown) => {
    throw new UserError(
      `SCTP needs the koffi package, which did not load: ${messageOf(thrown)}. Reinstall it. ${WAY_OUT}`,
    );
  });
  if (stack === 'kernel' || (stack === 'auto' && kernel.hasKernelSctp())) return kernel.createKernelTransport();
  return (await import('./native/raw.js')).createRawTransport();
}

/** The transport that a profile asks for. An SCTP stack is loaded only when it is used. */
export async function openTransport(settings: TransportSettings): Promise<Transport> {
  if (settings.kind === 'tcp') return createTcpTransport();
  if (settings.kind === 'sctp-udp') return (await import('./userland/udp.js')).createUdpTransport(settings);
  return openSctp(settings);
}
