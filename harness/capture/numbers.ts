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
} as const;

/** The flags of an SCTP DATA chunk. */
export const DataFlag = { End: 1, Begin: 2, Whole: 3 } as const;

export const SCTP_HEADER = 12;
export const DATA_HEADER = 16;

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
  RawBsd: 12,
  RawOpenBsd: 14,
  Raw: 101,
  Loop: 108,
  LinuxCooked: 113,
  Ipv4: 228,
  Ipv6: 229,
  LinuxCooked2: 276,
} as const;
