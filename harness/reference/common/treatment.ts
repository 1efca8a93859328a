// What each RFC has a receiver do about each defect of a message.
import {
  ErrorCode,
  MessageClass,
  type Decoded,
  type Defect,
  type ParamKey,
  type ProtocolName,
} from '../../codec/index.js';
import { isTrafficClass } from '../streams.js';

export type Treatment =
  /** The message is taken as if it were sound. */
  | { is: 'ignored'; because: string }
  | { is: 'refused'; because: string; codes: [number, ...number[]] }
  /** Both are allowed. With `because`, doing neither breaks that requirement. */
  | { is: 'either'; because?: string; codes: [number, ...number[]] }
  /** No RFC says what becomes of it, nor how far it is read. */
  | { is: 'garbage' };

const {
  InvalidParameterValue,
  InvalidStreamIdentifier,
  MissingParameter,
  ParameterFieldError,
  ProtocolError,
  UnexpectedParameter,
} = ErrorCode;

/** Parameters whose every valid value the RFC lists, and which their receiver has to act on. */
const ENUMERATED: readonly (ParamKey | undefined)[] = ['trafficMode', 'status', 'state', 'action', 'event'];
/** Classes that a node may do without, and then need not know. */
const OPTIONAL_CLASSES: readonly number[] = [MessageClass.SSNM, MessageClass.CO, MessageClass.RKM, MessageClass.IIM];
/** SUA parameters with spare bits that the receiver must ignore. */
const SPARE_BITS: readonly (ParamKey | undefined)[] = ['sourceAddress', 'destinationAddress', 'protocolClass'];

const EITHER: Treatment = { is: 'either', codes: [ProtocolError] };

function unexpectedParameter(is: 'refused' | 'either'): Treatment {
  return {
    is,
    because: 'error-unexpected-parameter',
    codes: [UnexpectedParameter, ProtocolError, InvalidParameterValue, ParameterFieldError],
  };
}

export function treatmentOf(
  protocol: ProtocolName,
  decoded: Decoded,
  { kind, key, within, offset }: Defect,
): Treatment {
  // Only RFC 3331 lets Protocol Error stand for any bogus message.
  const bogus = protocol === 'm2ua' ? [ProtocolError] : [];
  switch (kind) {
    case 'short-header':
    case 'message-length':
      return { is: 'garbage' };
    case 'version':
      return {
        is: 'refused',
        because: decoded.type === 'ASPUP' ? 'asp-up-version-refused' : 'error-invalid-version',
        codes: [ErrorCode.InvalidVersion],
      };
    case 'class':
      return { is: 'refused', because: 'error-unsupported-class', codes: [ErrorCode.UnsupportedMessageClass] };
    case 'type': {
      const optionalClass = OPTIONAL_CLASSES.includes(decoded.messageClass) ? [ErrorCode.UnsupportedMessageClass] : [];
      return {
        is: 'refused',
        because: 'error-unsupported-type',
        codes: [ErrorCode.UnsupportedMessageType, ...optionalClass],
      };
    }
    case 'reserved':
      return { is: 'ignored', because: 'reserved-octet-ignored' };
    case 'padding':
      return within ? EITHER : { is: 'ignored', because: 'padding-ignored' };
    case 'final-padding':
      return protocol === 'm3ua' ? { is: 'ignored', because: 'final-padding-optional' } : { is: 'garbage' };
    case 'reserved-bits':
      return protocol === 'sua' && SPARE_BITS.includes(key) ? { is: 'ignored', because: 'spare-bits-ignored' } : EITHER;
    case 'parameter-length':
      // Zeros after the last parameter may be taken for padding, which a receiver ignores.
      if (key === undefined && decoded.bytes.subarray(offset).every((octet) => octet === 0)) return { is: 'garbage' };
      return {
        is: 'refused',
        because: 'error-parameter-field',
        codes: [ParameterFieldError, ...bogus, ...(key === 'infoString' ? [] : [MissingParameter])],
      };
    case 'value-length':
      // Nothing is ever done with an INFO String, so a node need not look at it.
      if (key === 'infoString') return { is: 'either', codes: [ParameterFieldError] };
      return {
        is: 'refused',
        because: 'error-parameter-field',
        codes: [ParameterFieldError, InvalidParameterValue, ...bogus],
      };
    case 'missing-parameter':
      return {
        is: 'refused',
        because: 'error-missing-parameter',
        codes: [MissingParameter, ...bogus, ...(within ? [InvalidParameterValue, ParameterFieldError] : [])],
      };
    case 'unknown-parameter':
      return unexpectedParameter('either');
    case 'unexpected-parameter':
      // RFC 4666 and RFC 3868 let any message carry more parameters, for forward compatibility.
      // RFC 3331 does not, but has a Heartbeat echoed with all its parameters.
      return unexpectedParameter(protocol === 'm2ua' && decoded.type !== 'BEAT' ? 'refused' : 'either');
    case 'repeated-parameter':
      // The rule binds the sender, and no RFC says which of the two values a receiver takes.
      return { is: 'garbage' };
    case 'order':
      return EITHER;
    case 'value':
      // The procedure for labels has checks of its own, and an Error Code for them.
      if (key === 'tidLabel' || key === 'drnLabel') return { is: 'ignored', because: 'asp-active-acknowledged' };
      if (key === 'trafficMode' && decoded.type === 'ASPAC') {
        return {
          is: 'refused',
          because: 'asp-active-mode-refused',
          codes: [ErrorCode.UnsupportedTrafficMode, InvalidParameterValue],
        };
      }
      if (ENUMERATED.includes(key) || (key === 'affectedPointCode' && decoded.type === 'DUPU')) {
        return {
          is: 'refused',
          because: 'error-invalid-value',
          codes: [InvalidParameterValue, ...(key === 'trafficMode' ? [ErrorCode.UnsupportedTrafficMode] : [])],
        };
      }
      return { is: 'either', codes: [InvalidParameterValue] };
  }
}

const ON_WRONG_STREAM = {
  refused: { is: 'refused', because: 'error-invalid-stream', codes: [InvalidStreamIdentifier] },
  either: { is: 'either', codes: [InvalidStreamIdentifier] },
} satisfies Record<string, Treatment>;

/** What becomes of a message for the stream that it came on; undefined where that is a proper one. */
export function streamTreatment(
  protocol: ProtocolName,
  { type, messageClass }: Decoded,
  stream: number | undefined,
  streams: number,
): Treatment | undefined {
  if (stream === undefined || streams < 2 || !type || type === 'BEAT' || type === 'BEAT_ACK') return undefined;
  const { refused, either } = ON_WRONG_STREAM;
  if (isTrafficClass(messageClass)) {
    if (stream !== 0) return undefined;
    if (protocol === 'm2ua') return { ...refused, is: 'either' };
    return type === 'DATA' || type === 'CLDT' ? refused : either;
  }
  if (stream === 0) return undefined;
  if (messageClass === MessageClass.ASPTM) return { is: 'ignored', because: 'asptm-on-data-stream' };
  if (protocol === 'm3ua' && (messageClass === MessageClass.SSNM || type === 'NTFY')) return undefined;
  // RFC 3331 refuses "MGMT" messages here, and uses that word both with and without ASPSM.
  if (protocol === 'm2ua' && (type === 'ASPUP' || type === 'ASPDN')) return { ...refused, is: 'either' };
  return protocol === 'm2ua' && type === 'NTFY' ? refused : either;
}
