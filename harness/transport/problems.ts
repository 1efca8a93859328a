import { isIPv6 } from 'node:net';
import { messageOf, UserError } from '../support/errors.js';
import { printable } from '../support/text.js';
import { ConnectError, type ConnectOptions } from './association.js';

/** Addresses and a port, as messages write them. */
export function place(hosts: readonly string[], port: number | undefined): string {
  const names = hosts.map((host) => (isIPv6(host) ? `[${host}]` : printable(host))).join(', ') || '*';
  return port ? `${names}:${port}` : names;
}

/** The name of a system error, such as `EADDRINUSE`; otherwise its message. */
export function codeOf(thrown: unknown): string {
  return (thrown as NodeJS.ErrnoException | undefined)?.code ?? messageOf(thrown);
}

/** Says why a local address could not be taken, and what to do. */
export function bindProblem(code: string, protocol: string, hosts: readonly string[], port?: number): UserError {
  const advice: Record<string, string> = {
    EADDRINUSE: 'the port is in use. Stop the program that holds it, or choose another port in the profile',
    EADDRNOTAVAIL: 'the address does not belong to this machine. Correct transport.host or transport.localHost',
    EACCES: 'permission is denied. Run as root, or choose a port above 1023',
    EAFNOSUPPORT: 'this machine does not support the address family. Use an IPv4 address',
    EINVAL: 'the address does not suit. Use the same IP version for transport.host and transport.localHost',
  };
  return new UserError(`Cannot use ${protocol} ${place(hosts, port)}: ${advice[code] ?? printable(code)}.`);
}

/** Says why the peer was not reached. */
export function connectProblem(code: string, { hosts, port, timeoutMs }: ConnectOptions): ConnectError {
  const peer = place(hosts, port);
  if (code === 'ETIMEDOUT') return new ConnectError(`${peer} did not answer within ${timeoutMs} ms.`, 'timeout');
  if (['ECONNREFUSED', 'ECONNRESET', 'ECONNABORTED', 'ENOTCONN', 'EPIPE'].includes(code)) {
    return new ConnectError(`${peer} refused the connection.`, 'refused');
  }
  return new ConnectError(`${peer} cannot be reached (${printable(code)}).`, 'unreachable');
}
