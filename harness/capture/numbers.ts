// The assigned numbers of the layers below SIGTRAN, which the reader and the writer share.

/** SCTP chunk types (RFC 9260, 3.2). */
export const Chunk = {
  Data: 0,
  Init: 1,
  InitAck: 2,
  Sack: 3,
  Heartbeat: 4,
  HeartbeatAck: 5,
  Abort: 6,
  Shutdown: 7,
  ShutdownAck: 8,
  CookieEcho: 10,
  CookieAck: 11,
  ShutdownComplete: 14,
  NonRenegableSack: 16,
  /** RFC 8260 */
  InterleavedData: 64,
} as const;

/** The flags of an SCTP DATA or I-DATA chunk. */
export const DataFlag = { End: 1, Begin: 2, Whole: 3, Unordered: 4 } as const;

export const SCTP_HEADER = 12;
export const DATA_HEADER = 16;
export const I_DATA_HEADER = 20;
/** RFC 6951 */
export const SCTP_UDP_PORT = 9899;

export const EtherType = {
  Ipv4: 0x0800,
  /** A whole Ethernet frame, as tunnels carry it. */
  Ethernet: 0x6558,
  Ipv6: 0x86dd,
  Ppp: 0x880b,
  Mpls: 0x8847,
  MplsMulticast: 0x8848,
  Pppoe: 0x8864,
  Macsec: 0x88e5,
  BackboneBridge: 0x88e7,
  Nsh: 0x894f,
} as const;

export const IpProtocol = { Tcp: 6, Udp: 17, Sctp: 132 } as const;

/** pcapng block types. */
export const Block = {
  Section: 0x0a0d0d0a,
  Interface: 1,
  ObsoletePacket: 2,
  SimplePacket: 3,
  EnhancedPacket: 6,
} as const;

export const BYTE_ORDER_MAGIC = 0x1a2b3c4d;

/** The link types that are understood. */
export const LinkType = {
  Null: 0,
  Ethernet: 1,
  Ppp: 9,
  RawBsd: 12,
  RawOpenBsd: 14,
  PppHdlc: 50,
  Pppoe: 51,
  Raw: 101,
  CiscoHdlc: 104,
  Loop: 108,
  LinuxCooked: 113,
  Ipv4: 228,
  Ipv6: 229,
  Sctp: 248,
  ExportedPdu: 252,
  LinuxCooked2: 276,
} as const;
