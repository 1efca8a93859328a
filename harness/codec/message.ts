export type MessageType =
  | 'ERR'
  | 'NTFY'
  | 'ASPUP'
  | 'ASPDN'
  | 'BEAT'
  | 'ASPUP_ACK'
  | 'ASPDN_ACK'
  | 'BEAT_ACK'
  | 'ASPAC'
  | 'ASPIA'
  | 'ASPAC_ACK'
  | 'ASPIA_ACK'
  | 'REG_REQ'
  | 'REG_RSP'
  | 'DEREG_REQ'
  | 'DEREG_RSP'
  | 'DUNA'
  | 'DAVA'
  | 'DAUD'
  | 'SCON'
  | 'DUPU'
  | 'DRST'
  | 'DATA'
  | 'CLDT'
  | 'CLDR'
  | 'CORE'
  | 'COAK'
  | 'COREF'
  | 'RELRE'
  | 'RELCO'
  | 'RESCO'
  | 'RESRE'
  | 'CODT'
  | 'CODA'
  | 'COERR'
  | 'COIT'
  | 'ESTABLISH_REQ'
  | 'ESTABLISH_CFM'
  | 'RELEASE_REQ'
  | 'RELEASE_CFM'
  | 'RELEASE_IND'
  | 'STATE_REQ'
  | 'STATE_CFM'
  | 'STATE_IND'
  | 'CONGESTION_IND'
  | 'DATA_ACK'
  | 'RETRIEVAL_REQ'
  | 'RETRIEVAL_CFM'
  | 'RETRIEVAL_IND'
  | 'RETRIEVAL_COMPLETE_IND';

/** A point code whose last `mask` bits are wildcards. */
export interface MaskedPointCode {
  mask: number;
  pointCode: number;
}

/** M3UA Protocol Data: the routing label, the service information and the user's octets. */
export interface ProtocolData {
  opc: number;
  dpc: number;
  si: number;
  ni: number;
  mp: number;
  sls: number;
  data: Uint8Array;
}

export interface GlobalTitle {
  gti: number;
  translationType: number;
  numberingPlan: number;
  natureOfAddress: number;
  /** One hexadecimal character for each address signal. */
  digits: string;
}

/** A SUA Source or Destination Address. */
export interface Address extends Pick<Params, 'globalTitle' | 'pointCode' | 'ssn' | 'ipv4' | 'hostname' | 'ipv6'> {
  routingIndicator: number;
  addressIndicator: number;
}

/** A SUA TID or DRN Label. */
export interface Label {
  start: number;
  end: number;
  value: number;
}

/** The parameters of a message, or of a parameter that holds others. Each protocol's table says which may appear where. */
export interface Params {
  infoString?: string;
  diagnostic?: Uint8Array;
  heartbeatData?: Uint8Array;
  trafficMode?: number;
  errorCode?: number;
  /** Status Type in the upper half, Status Information in the lower: see `Status`. */
  status?: number;
  aspId?: number;
  correlationId?: number;

  // M3UA and SUA
  routingContext?: number[];
  networkAppearance?: number;
  affectedPointCode?: MaskedPointCode[];
  userCause?: { cause: number; user: number };
  congestionLevel?: number;
  routingKey?: Params[];

  // Registration, in all three
  localKeyId?: number;
  registrationResult?: Params[];
  registrationStatus?: number;
  deregistrationResult?: Params[];
  deregistrationStatus?: number;

  // M3UA
  protocolData?: ProtocolData;
  concernedDestination?: number;
  /** In a Routing Key: its groupings of the next three parameters. */
  destinations?: Params[];
  destinationPointCode?: MaskedPointCode;
  serviceIndicators?: number[];
  originatingPointCodes?: MaskedPointCode[];

  /** SUA Data, or M2UA Protocol Data 1. */
  data?: Uint8Array;

  // SUA
  hopCount?: number;
  sourceAddress?: Address;
  destinationAddress?: Address;
  sourceReference?: number;
  destinationReference?: number;
  sccpCause?: { type: number; value: number };
  sequenceNumber?: { received: number; more: number; sent: number };
  receiveSequenceNumber?: number;
  aspCapabilities?: { protocolClasses: number; interworking: number };
  credit?: number;
  drnLabel?: Label;
  tidLabel?: Label;
  addressRange?: Params[];
  /** In a Routing Key or an Address Range, where addresses repeat. */
  sourceAddresses?: Address[];
  destinationAddresses?: Address[];
  smi?: number;
  importance?: number;
  messagePriority?: number;
  protocolClass?: { returnOnError: number; class: number };
  sequenceControl?: number;
  segmentation?: { first: number; remaining: number; reference: number };
  globalTitle?: GlobalTitle;
  pointCode?: number;
  ssn?: number;
  ipv4?: Uint8Array;
  hostname?: string;
  ipv6?: Uint8Array;

  // M2UA
  interfaceId?: number[];
  interfaceRange?: { start: number; stop: number }[];
  interfaceText?: string[];
  ttcData?: Uint8Array;
  state?: number;
  event?: number;
  congestionStatus?: number;
  discardStatus?: number;
  action?: number;
  /** The Sequence Number of retrieval: a BSN or an FSN. */
  sequence?: number;
  retrievalResult?: number;
  linkKey?: Params[];
  sdtId?: number;
  sdlId?: number;

  // M3UA draft 06, whose Protocol Data 1 and 2 are `data` and `ttcData`
  reason?: number;
  subsystemNumbers?: Uint8Array;
  originatingPointCodeList?: Uint8Array;
  circuitRanges?: Uint8Array;
}

export type ParamKey = keyof Params;

/** A message by its meaning. */
export interface Message {
  type: MessageType;
  params: Params;
}

export type DefectKind =
  /** Fewer than the 8 octets of the common header. */
  | 'short-header'
  | 'version'
  /** The header's Reserved octet is not zero. */
  | 'reserved'
  /** The Message Length disagrees with the octets that came. */
  | 'message-length'
  /** The Message Length is right but for the last parameter's padding. */
  | 'final-padding'
  | 'class'
  | 'type'
  /** A Parameter Length is under 4 or runs past what holds it, so nothing after it can be read. Surplus padding reads so. */
  | 'parameter-length'
  /** A value has a size that its parameter cannot have. */
  | 'value-length'
  /** Padding that is not zero, or is left out inside a parameter. */
  | 'padding'
  | 'unknown-parameter'
  /** A parameter of this protocol in a place that does not list it. */
  | 'unexpected-parameter'
  | 'repeated-parameter'
  | 'missing-parameter'
  | 'order'
  | 'value'
  | 'reserved-bits';

/** Something wrong with a message, and the octets that show it. */
export interface Defect {
  kind: DefectKind;
  offset: number;
  length: number;
  text: string;
  /** The parameter concerned, where one is. */
  key?: ParamKey;
  /** The parameter of the message that holds it, where it is nested. */
  within?: ParamKey;
  /** The RFC section that lays down the rule. */
  section: string;
}

/** Whatever could be read from some octets. */
export interface Decoded {
  /** Absent if the class or the type is not one of this protocol's. */
  type: MessageType | undefined;
  params: Params;
  version: number;
  messageClass: number;
  messageType: number;
  defects: Defect[];
  bytes: Uint8Array;
}
