// RFC 3868, sections 3.9 and 3.10.
import { CauseType, DeregistrationStatus, ErrorCode, RegistrationStatus, RoutingIndicator } from '../constants.js';
import type { Address, ParamKey, Params } from '../message.js';
import {
  field,
  group,
  integer,
  mandatory,
  octets,
  only,
  optional,
  param,
  record,
  reserved,
  text,
} from '../notation.js';
import type { Layout, Problem } from '../table.js';
import * as common from './common.js';

export const infoString = common.infoString('3.9.4');
export const routingContext = common.routingContext('3.9.6');
export const diagnostic = common.diagnostic('3.9.7');
export const heartbeatData = common.heartbeatData('3.9.9');
export const trafficMode = common.trafficMode('3.9.11');
export const errorCode = common.errorCode(
  '3.9.12',
  only(ErrorCode, (code) => ![0x02, 0x08, 0x10].includes(code)),
);
export const status = common.status('3.9.13');
export const aspId = common.aspId('3.9.17');
export const affectedPointCode = common.affectedPointCode('3.9.18');
export const correlationId = common.correlationId('3.9.19');

const localKeyId = mandatory(param('localKeyId', 'Local Routing Key Identifier', 0x18, '3.9.24', integer()));
const oneContext = mandatory(routingContext, { single: true });

export const registrationResult = param(
  'registrationResult',
  'Registration Result',
  0x14,
  '3.9.20',
  group([
    localKeyId,
    mandatory(
      param(
        'registrationStatus',
        'Registration Status',
        0x16,
        '3.9.22',
        integer(32, { values: only(RegistrationStatus, (value) => value <= 11) }),
      ),
    ),
    oneContext,
  ]),
);
export const deregistrationResult = param(
  'deregistrationResult',
  'Deregistration Result',
  0x15,
  '3.9.21',
  group([
    oneContext,
    mandatory(
      param(
        'deregistrationStatus',
        'Deregistration Status',
        0x17,
        '3.9.23',
        integer(32, { values: DeregistrationStatus }),
      ),
    ),
  ]),
);

export const ssn = param('ssn', 'Subsystem Number', 0x8003, '3.10.2.5', integer(8));

/** The part that each Routing Indicator needs, then those that may go with it (3.10.2). */
const COMBINATIONS: Readonly<Record<number, readonly ParamKey[]>> = {
  [RoutingIndicator.GlobalTitle]: ['globalTitle', 'pointCode', 'ssn'],
  [RoutingIndicator.SsnAndPointCode]: ['ssn', 'pointCode', 'globalTitle'],
  [RoutingIndicator.Hostname]: ['hostname', 'ssn'],
  [RoutingIndicator.SsnAndIpAddress]: ['ssn', 'ipv4', 'ipv6'],
};

function addressCanBeRouted(params: Params): Problem | undefined {
  const parts = COMBINATIONS[(params as Address).routingIndicator];
  if (!parts) return undefined;
  if (parts[0] === 'ssn' && params.ssn === 0)
    return { kind: 'value', key: 'ssn', text: 'The address routes on a Subsystem Number of 0' };
  const lacking = addressParts.find(({ param: { key } }) => key === parts[0] && params[key] === undefined)?.param;
  if (lacking)
    return {
      kind: 'missing-parameter',
      key: lacking.key,
      text: `The address lacks the ${lacking.name} that it routes on`,
    };
  const extra = addressParts.find(({ param: { key } }) => params[key] !== undefined && !parts.includes(key))?.param;
  return (
    extra && {
      kind: 'unexpected-parameter',
      key: extra.key,
      text: `${extra.name} does not go with the Routing Indicator of its address`,
    }
  );
}

const addressFields = [
  field('routingIndicator', 16, { values: RoutingIndicator }),
  reserved(13),
  field('addressIndicator', 3),
];
const addressParts = [
  param('globalTitle', 'Global Title', 0x8001, '3.10.2.3', {
    shape: 'fields',
    fields: [
      reserved(24),
      field('gti', 8, { min: 1, max: 4 }),
      field('digitCount', 8),
      field('translationType', 8),
      field('numberingPlan', 8),
      field('natureOfAddress', 8),
    ],
    tail: 'digits',
  }),
  param('pointCode', 'Point Code', 0x8002, '3.10.2.4', integer()),
  ssn,
  param('ipv4', 'IPv4 Address', 0x8004, '3.10.2.6', octets(4, 4)),
  param('hostname', 'Hostname', 0x8005, '3.10.2.7', text('hostname', 2, 260)),
  param('ipv6', 'IPv6 Address', 0x8006, '3.10.2.6', octets(16, 16)),
].map((part) => optional(part));
const address: Layout = group(addressParts, { check: addressCanBeRouted }, addressFields);
// An address in a key is a filter, which may leave out what a routable address needs.
const keyAddress: Layout = group(addressParts, {}, addressFields);

export const hopCount = param('hopCount', 'SS7 Hop Counter', 0x0101, '3.10.1', integer(8, { min: 1, max: 15 }));
/** A message that is returned for a hop counter violation may show the count that ran out. */
export const returnedHopCount = { ...hopCount, layout: integer(8, { max: 15 }) };
export const sourceAddress = param('sourceAddress', 'Source Address', 0x0102, '3.10.2', address);
export const destinationAddress = param('destinationAddress', 'Destination Address', 0x0103, '3.10.3', address);
export const sourceReference = param('sourceReference', 'Source Reference Number', 0x0104, '3.10.4', integer());
export const destinationReference = param(
  'destinationReference',
  'Destination Reference Number',
  0x0105,
  '3.10.5',
  integer(),
);
export const sccpCause = param(
  'sccpCause',
  'SCCP Cause',
  0x0106,
  '3.10.6',
  record(reserved(16), field('type', 8, { values: CauseType }), field('value', 8)),
);
export const sequenceNumber = param(
  'sequenceNumber',
  'Sequence Number',
  0x0107,
  '3.10.7',
  record(reserved(16), field('received', 7), field('more', 1), field('sent', 7), reserved(1)),
);
export const receiveSequenceNumber = param(
  'receiveSequenceNumber',
  'Receive Sequence Number',
  0x0108,
  '3.10.8',
  record(reserved(24), field('value', 7), reserved(1)),
);
export const aspCapabilities = param(
  'aspCapabilities',
  'ASP Capabilities',
  0x0109,
  '3.10.9',
  record(reserved(20), field('protocolClasses', 4), field('interworking', 8, { max: 3 })),
  ({ protocolClasses = 0 }) => (protocolClasses & 1 ? undefined : 'leaves out protocol class 0'),
);
export const credit = param('credit', 'Credit', 0x010a, '3.10.10', integer(8));
export const data = param('data', 'Data', 0x010b, '3.10.11', octets());
export const userCause = param(
  'userCause',
  'User/Cause',
  0x010c,
  '3.10.12',
  record(field('cause', 16, { max: 2 }), field('user', 16)),
);
export const networkAppearance = param('networkAppearance', 'Network Appearance', 0x010d, '3.10.13', integer());

const label = (last: number): Layout =>
  record(field('start', 8, { max: last }), field('end', 8, { max: last }), field('value', 16));
export const drnLabel = param('drnLabel', 'DRN Label', 0x010f, '3.10.15', label(23));
export const tidLabel = param('tidLabel', 'TID Label', 0x0110, '3.10.16', label(31));
export const smi = param('smi', 'SMI', 0x0112, '3.10.18', integer(8, { max: 4, also: 0xff }));
export const importance = param('importance', 'Importance', 0x0113, '3.10.19', integer(8, { max: 7 }));
export const messagePriority = param(
  'messagePriority',
  'Message Priority',
  0x0114,
  '3.10.20',
  integer(8, { max: 3, also: 0xff }),
);

const protocolClass = (min: number): Layout =>
  record(reserved(24), field('returnOnError', 1), reserved(5), field('class', 2, { min, max: min + 1 }));
export const connectionlessClass = param('protocolClass', 'Protocol Class', 0x0115, '3.10.21', protocolClass(0));
export const connectionClass = { ...connectionlessClass, layout: protocolClass(2) };
export const sequenceControl = param('sequenceControl', 'Sequence Control', 0x0116, '3.10.22', integer());
// The diagram gives a length of 32, which counts the bits of the value.
export const segmentation = param(
  'segmentation',
  'Segmentation',
  0x0117,
  '3.10.23',
  record(field('first', 1), field('remaining', 7, { max: 15 }), field('reference', 24)),
);
export const congestionLevel = param('congestionLevel', 'Congestion Level', 0x0118, '3.10.24', integer(32, { max: 7 }));

function holdsPairsOfOneKind({ sourceAddresses = [], destinationAddresses = [] }: Params): Problem | undefined {
  const count = sourceAddresses.length + destinationAddresses.length;
  const mixed = sourceAddresses.length > 0 && destinationAddresses.length > 0;
  if (!mixed && count > 0 && count % 2 === 0) return undefined;
  return {
    kind: 'value',
    key: 'addressRange',
    text: 'An Address Range holds something other than pairs of one kind of address',
  };
}

const keyAddresses = [
  optional({ ...sourceAddress, key: 'sourceAddresses', layout: keyAddress }, { repeat: true }),
  optional({ ...destinationAddress, key: 'destinationAddresses', layout: keyAddress }, { repeat: true }),
];
const addressRange = param(
  'addressRange',
  'Address Range',
  0x0111,
  '3.10.17',
  group(keyAddresses, { check: holdsPairsOfOneKind }),
);

export const routingKey = param(
  'routingKey',
  'Routing Key',
  0x010e,
  '3.10.14',
  group([
    localKeyId,
    // 4.4.1 changes a key by its Routing Context, which no diagram shows: it is accepted here and beside the key.
    optional(routingContext, { single: true }),
    optional(trafficMode),
    optional(networkAppearance),
    ...keyAddresses,
    optional(addressRange, { repeat: true }),
  ]),
);
