export const HEADER_LENGTH = 8;
export const PROTOCOL_VERSION = 1;

export const MessageClass = {
  MGMT: 0,
  TRANSFER: 1,
  SSNM: 2,
  ASPSM: 3,
  ASPTM: 4,
  MAUP: 6,
  CL: 7,
  CO: 8,
  RKM: 9,
  IIM: 10,
} as const;

/** The codes of all three protocols; each table lists the ones that its protocol has. */
export const ErrorCode = {
  InvalidVersion: 0x01,
  InvalidInterfaceIdentifier: 0x02,
  UnsupportedMessageClass: 0x03,
  UnsupportedMessageType: 0x04,
  UnsupportedTrafficMode: 0x05,
  UnexpectedMessage: 0x06,
  ProtocolError: 0x07,
  UnsupportedInterfaceIdentifierType: 0x08,
  InvalidStreamIdentifier: 0x09,
  RefusedManagementBlocking: 0x0d,
  AspIdentifierRequired: 0x0e,
  InvalidAspIdentifier: 0x0f,
  AspActiveForInterfaceIdentifier: 0x10,
  InvalidParameterValue: 0x11,
  ParameterFieldError: 0x12,
  UnexpectedParameter: 0x13,
  DestinationStatusUnknown: 0x14,
  InvalidNetworkAppearance: 0x15,
  MissingParameter: 0x16,
  InvalidRoutingContext: 0x19,
  NoConfiguredAsForAsp: 0x1a,
  SubsystemStatusUnknown: 0x1b,
  InvalidLoadsharingLabel: 0x1c,
} as const;

export const TrafficMode = { override: 1, loadshare: 2, broadcast: 3 } as const;

export const Status = {
  AsInactive: 0x0001_0002,
  AsActive: 0x0001_0003,
  AsPending: 0x0001_0004,
  InsufficientAspResources: 0x0002_0001,
  AlternateAspActive: 0x0002_0002,
  AspFailure: 0x0002_0003,
} as const;

/** M3UA and SUA. SUA stops at 11, and calls 2 an invalid destination address. */
export const RegistrationStatus = {
  Registered: 0,
  Unknown: 1,
  InvalidDpc: 2,
  InvalidNetworkAppearance: 3,
  InvalidRoutingKey: 4,
  PermissionDenied: 5,
  CannotSupportUniqueRouting: 6,
  NotProvisioned: 7,
  InsufficientResources: 8,
  UnsupportedKeyParameter: 9,
  UnsupportedTrafficMode: 10,
  ChangeRefused: 11,
  AlreadyRegistered: 12,
} as const;

export const LinkRegistrationStatus = {
  Registered: 0,
  Unknown: 1,
  InvalidSdli: 2,
  InvalidSdti: 3,
  InvalidLinkKey: 4,
  PermissionDenied: 5,
  OverlappingLinkKey: 6,
  NotProvisioned: 7,
  InsufficientResources: 8,
} as const;

/** M2UA stops at 4. */
export const DeregistrationStatus = {
  Deregistered: 0,
  Unknown: 1,
  InvalidIdentifier: 2,
  PermissionDenied: 3,
  NotRegistered: 4,
  AspActive: 5,
} as const;

export const RoutingIndicator = { GlobalTitle: 1, SsnAndPointCode: 2, Hostname: 3, SsnAndIpAddress: 4 } as const;
export const AddressIndicator = { Ssn: 1, PointCode: 2, GlobalTitle: 4 } as const;
export const CauseType = { Return: 1, Refusal: 2, Release: 3, Reset: 4, Error: 5 } as const;

export const LinkState = {
  LpoSet: 0,
  LpoClear: 1,
  EmergencySet: 2,
  EmergencyClear: 3,
  FlushBuffers: 4,
  Continue: 5,
  ClearRtb: 6,
  Audit: 7,
  CongestionClear: 8,
  CongestionAccept: 9,
  CongestionDiscard: 10,
} as const;

export const LinkEvent = { RpoEnter: 1, RpoExit: 2, LpoEnter: 3, LpoExit: 4 } as const;
export const RetrievalAction = { Bsn: 1, Messages: 2 } as const;
export const RetrievalResult = { Success: 0, Failure: 1 } as const;
