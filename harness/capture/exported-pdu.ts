// Link type 252, which Wireshark's "Export PDUs" and some probes write: tags that stand for the lower layers, then a PDU.
import { tables } from '../codec/index.js';
import { ipv4At, ipv6At } from './addresses.js';
import type { Context } from './context.js';
import { byIpVersion } from './link.js';
import { EtherType } from './numbers.js';
import { isHeader } from './recognise.js';
import type { Sctp } from './sctp.js';
import { DONE } from './unread.js';

const Tag = {
  End: 0,
  Dissector: 12,
  Table: 14,
  Ipv4Source: 20,
  Ipv4Destination: 21,
  Ipv6Source: 22,
  Ipv6Destination: 23,
  SourcePort: 25,
  DestinationPort: 26,
  TableValue: 32,
} as const;

const LONGEST_NAME = 32;
/** The dissectors of what lies above or beside SIGTRAN. Any other might lead down to it. */
const OTHER_PROTOCOLS = /^(mtp[23]|m2pa|sccp|isup|bicc|tcap|gsm_|ranap|diameter|sip|http|dns|(s1|ng|x2|f1)ap|syslog)/;

/** Reads a SIGTRAN message or an SCTP packet. Of a PDU that lies lower, it gives the EtherType; otherwise DONE. */
export function receiveExportedPdu(context: Context, sctp: Sctp): number {
  const { packet, unread } = context;
  const numbers = new Map<number, number>();
  let name = '';
  for (let tag = -1; tag !== Tag.End;) {
    if (!packet.has(4) || !packet.has(4 + packet.uint16(2))) return unread.broken();
    tag = packet.uint16(0);
    const [length, at] = [packet.uint16(2), packet.start + 4];
    if (tag === Tag.Dissector || tag === Tag.Table) {
      const text = String.fromCharCode(...packet.bytes(at, at + Math.min(length, LONGEST_NAME)));
      name = /^[\w.-]*/.exec(text)?.[0].toLowerCase() ?? '';
    } else if (tag === Tag.Ipv4Source && length === 4) packet.source = ipv4At(packet.view, at);
    else if (tag === Tag.Ipv4Destination && length === 4) packet.destination = ipv4At(packet.view, at);
    else if (tag === Tag.Ipv6Source && length === 16) packet.source = ipv6At(packet.view, at);
    else if (tag === Tag.Ipv6Destination && length === 16) packet.destination = ipv6At(packet.view, at);
    else if (length === 4) numbers.set(tag, packet.view.getUint32(at));
    packet.start = at + length;
  }

  const value = numbers.get(Tag.TableValue);
  const table = Object.values(tables).find(
    (each) =>
      name === each.name ||
      (name === 'sctp.ppi' && value === each.ppid) ||
      (name === 'sctp.port' && value === each.port),
  );
  const [sourcePort = 0, destinationPort = 0] = [numbers.get(Tag.SourcePort), numbers.get(Tag.DestinationPort)];
  if (name === 'sctp') sctp.receive(0, 0);
  else if (table || isHeader(packet.bytes(packet.start, packet.end), 0))
    sctp.receiveBare(sourcePort & 0xffff, destinationPort & 0xffff, table?.ppid ?? 0);
  else if (/^ip(v[46])?$/.test(name)) return byIpVersion(context);
  else if (/^eth(_|$)/.test(name)) return EtherType.Ethernet;
  else if (OTHER_PROTOCOLS.test(name)) unread.other('exported PDUs');
  else unread.doubt(`exported as "${name}"`);
  return DONE;
}
