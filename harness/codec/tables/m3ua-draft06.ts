// draft-ietf-sigtran-m3ua-06, sections 3.1 to 3.5.5. Its later messages, from REG RSP on, are not here.
import { MessageClass } from '../constants.js';
import type { Params } from '../message.js';
import {
  field,
  group,
  integer,
  list,
  looseInteger,
  mandatory,
  message,
  octets,
  optional,
  param,
  record,
  text,
} from '../notation.js';
import { defineTable, type Problem, type Table } from '../table.js';
import { dupuHasNoMask, MASKED_POINT_CODE } from './common.js';

const { TRANSFER, SSNM, ASPSM, RKM } = MessageClass;

const MAX_DESTINATIONS = 16;
/** The SIO and the shortest routing label. */
const MTP3_HEADER = 5;

const networkAppearance = param('networkAppearance', 'Network Appearance', 1, '3.3.1', integer());
const data = param('data', 'Protocol Data 1', 2, '3.3.1', octets(MTP3_HEADER));
const ttcData = param('ttcData', 'Protocol Data 2', 3, '3.3.1', octets(1 + MTP3_HEADER));
const info = optional(param('infoString', 'Info String', 4, '3.4.1', text('latin1', 0, 255)));
const affected = param('affectedPointCode', 'Affected Destinations', 5, '3.4.1', list(...MASKED_POINT_CODE));
const beat = optional(param('heartbeatData', 'Heartbeat Data', 8, '3.2', octets()));
const userCause = param('userCause', 'User/Cause', 9, '3.4.5', record(field('cause', 16), field('user', 16)));
const reason = mandatory(
  param(
    'reason',
    'Reason',
    10,
    '3.5.3',
    integer(32, { values: { Unspecified: 0, UserUnavailable: 1, ManagementBlocking: 2 } }),
  ),
);
const congestion = param('congestionLevel', 'Congestion Indications', 14, '3.4.4', looseInteger(8, { max: 3 }));
const concerned = param('concernedDestination', 'Concerned Destination', 15, '3.4.4', looseInteger(24));

const routingKey = param(
  'routingKey',
  'Routing Key',
  16,
  '3.5.5',
  group([
    mandatory(param('localKeyId', 'Local-RK-Identifier', 19, '3.5.5', integer())),
    mandatory(param('destinationPointCode', 'Destination Point Code', 20, '3.5.5', record(...MASKED_POINT_CODE))),
    optional(networkAppearance),
    // 0 is no valid SI, but a sender may count its padding in the length.
    optional(param('serviceIndicators', 'Service Indicators', 21, '3.5.5', list(field('value', 8, { max: 15 })))),
    // These three are known by tag only, so their values stay octets.
    optional(param('subsystemNumbers', 'Subsystem Numbers', 22, '3.5.5', octets())),
    optional(param('originatingPointCodeList', 'Originating Point Code List', 23, '3.5.5', octets())),
    optional(param('circuitRanges', 'Circuit Range', 24, '3.5.5', octets())),
  ]),
);

function onePayload(params: Params): Problem | undefined {
  if (!params.data || !params.ttcData) return undefined;
  return { kind: 'repeated-parameter', key: 'ttcData', text: 'Both forms of Protocol Data are present' };
}

function fewDestinations({ affectedPointCode = [] }: Params): Problem | undefined {
  if (affectedPointCode.length <= MAX_DESTINATIONS) return undefined;
  const text = `Affected Destinations holds more than ${MAX_DESTINATIONS} point codes`;
  return { kind: 'value-length', key: 'affectedPointCode', text, section: '3.4.1' };
}

const network = optional(networkAppearance);
const destinationState = [network, mandatory(affected), info];
const limited = { check: fewDestinations };

/** The sections that its defects cite are the draft's. */
export const m3uaDraft06: Table = defineTable({
  name: 'm3ua',
  dialect: 'draft-06',
  rfc: 4666,
  ppid: 3,
  port: 2905,
  sections: {
    version: '3.1.1',
    reserved: '3.1.3',
    class: '3.1.2',
    type: '3.1.2',
    length: '3.1.4',
    parameter: '3.2',
    repeat: '3.2',
  },
  messages: [
    message(
      'DATA',
      'Payload Data',
      [TRANSFER, 1],
      '3.3.1',
      [optional(networkAppearance, { first: true }), optional(data), optional(ttcData)],
      { oneOf: [['data', 'ttcData']], check: onePayload },
    ),
    message('DUNA', 'Destination Unavailable', [SSNM, 1], '3.4.1', destinationState, limited),
    message('DAVA', 'Destination Available', [SSNM, 2], '3.4.2', destinationState, limited),
    message('DAUD', 'Destination State Audit', [SSNM, 3], '3.4.3', destinationState, limited),
    message(
      'SCON',
      'SS7 Network Congestion',
      [SSNM, 4],
      '3.4.4',
      [network, mandatory(affected), optional(concerned), optional(congestion), info],
      limited,
    ),
    message(
      'DUPU',
      'Destination User Part Unavailable',
      [SSNM, 5],
      '3.4.5',
      [network, mandatory(affected, { single: true }), mandatory(userCause), info],
      { check: dupuHasNoMask },
    ),
    message('DRST', 'Destination Restricted', [SSNM, 6], '3.4.6', destinationState, limited),
    message('ASPUP', 'ASP Up', [ASPSM, 1], '3.5.1', [info]),
    message('ASPUP_ACK', 'ASP Up Ack', [ASPSM, 4], '3.5.2', [info]),
    message('ASPDN', 'ASP Down', [ASPSM, 2], '3.5.3', [reason, info]),
    message('ASPDN_ACK', 'ASP Down Ack', [ASPSM, 5], '3.5.4', [reason, info]),
    // The lists of message types and of tags are all that these two need.
    message('BEAT', 'Heartbeat', [ASPSM, 3], '3.1.2', [beat]),
    message('BEAT_ACK', 'Heartbeat Ack', [ASPSM, 6], '3.1.2', [beat]),
    message('REG_REQ', 'Registration Request', [RKM, 1], '3.5.5', [mandatory(routingKey, { repeat: true })]),
  ],
});
