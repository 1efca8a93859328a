import { isIPv6, SocketAddress } from 'node:net';
import { networkInterfaces } from 'node:os';
import { AF_INET, AF_INET6 } from './libc.js';

/** Room for any address that the kernel writes. */
export const SOCKADDR_OCTETS: number = 128;

function ipv6Groups(text: string): number[] {
  return (text ? text.split(':') : []).flatMap((group) => {
    if (!group.includes('.')) return [parseInt(group, 16)];
    const octets = Buffer.from(group.split('.').map(Number));
    return [octets.readUInt16BE(0), octets.readUInt16BE(2)];
  });
}

function scopeId(zone: string): number {
  return Number(zone) || (networkInterfaces()[zone]?.find(({ scopeid }) => scopeid)?.scopeid ?? 0);
}

/** A `sockaddr_in` or `sockaddr_in6` for a numeric address. */
export function toSockaddr(host: string, port: number): Buffer {
  const ipv6 = isIPv6(host);
  const sockaddr = Buffer.alloc(ipv6 ? 28 : 16);
  sockaddr.writeUInt16LE(ipv6 ? AF_INET6 : AF_INET, 0);
  sockaddr.writeUInt16BE(port, 2);
  if (!ipv6) return sockaddr.fill(Buffer.from(host.split('.').map(Number)), 4, 8);
  const [address = '', zone = ''] = host.split('%');
  const [head = [], tail = []] = address.split('::').map(ipv6Groups);
  const groups = [...head, ...new Array<number>(8 - head.length - tail.length).fill(0), ...tail];
  groups.forEach((group, index) => sockaddr.writeUInt16BE(group, 8 + 2 * index));
  sockaddr.writeUInt32LE(scopeId(zone), 24);
  return sockaddr;
}

export function fromSockaddr(sockaddr: Buffer): { host: string; port: number } {
  const port = sockaddr.readUInt16BE(2);
  if (sockaddr.readUInt16LE(0) !== AF_INET6) return { host: sockaddr.subarray(4, 8).join('.'), port };
  const groups = sockaddr.toString('hex', 8, 24).replace(/.{4}(?!$)/g, '$&:');
  const { address } = new SocketAddress({ address: groups, family: 'ipv6' });
  return { host: address.replace(/^::ffff:(?=.*\.)/, ''), port };
}
