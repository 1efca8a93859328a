// RFC 4666, section 3.
import { DeregistrationStatus, ErrorCode, MessageClass, RegistrationStatus } from '../constants.js';
import {
  field,
  group,
  integer,
  list,
  looseInteger,
  mandatory,
  message,
  only,
  optional,
  param,
  record,
} from '../notation.js';
import { defineTable, type Table } from '../table.js';
import * as common from './common.js';

const { MGMT, TRANSFER, SSNM, ASPTM, RKM } = MessageClass;

const info = optional(common.infoString('3.4.1'));
const id = optional(common.aspId('3.5.1'));
const routingContext = common.routingContext('3.7.1');
const contexts = optional(routingContext);
const trafficMode = optional(common.trafficMode('3.7.1'));
const affected = common.affectedPointCode('3.4.1');
const errorCode = common.errorCode(
  '3.8.1',
  only(ErrorCode, (code) => ![0x02, 0x08, 0x10, 0x1b, 0x1c].includes(code)),
);

const networkAppearance = param('networkAppearance', 'Network Appearance', 0x0200, '3.3.1', integer());
// Variants of MTP3 may add causes and users, so no value of either is invalid.
const userCause = param('userCause', 'User/Cause', 0x0204, '3.4.5', record(field('cause', 16), field('user', 16)));
const congestion = param('congestionLevel', 'Congestion Indications', 0x0205, '3.4.4', looseInteger(8, { max: 3 }));
const concerned = param('concernedDestination', 'Concerned Destination', 0x0206, '3.4.4', looseInteger(24));
const protocolData = param('protocolData', 'Protocol Data', 0x0210, '3.3.1', {
  shape: 'fields',
  // The bits that no variant of MTP3 uses are coded 0.
  fields: [
    field('opc', 32, { max: 0xffffff }),
    field('dpc', 32, { max: 0xffffff }),
    field('si', 8, { max: 15 }),
    field('ni', 8, { max: 3 }),
    field('mp', 8, { max: 3 }),
    field('sls', 8),
  ],
  tail: 'data',
});

const localKeyId = mandatory(param('localKeyId', 'Local-RK-Identifier', 0x020a, '3.6.1', integer()));
const oneContext = mandatory(routingContext, { single: true });
const inGrouping = { grouping: 'destinations' } as const;

const routingKey = param(
  'routingKey',
  'Routing Key',
  0x0207,
  '3.6.1',
  group([
    localKeyId,
    optional(routingContext, { single: true }),
    trafficMode,
    mandatory(
      param('destinationPointCode', 'Destination Point Code', 0x020b, '3.6.1', record(...common.MASKED_POINT_CODE)),
      inGrouping,
    ),
    optional(networkAppearance),
    optional(
      param('serviceIndicators', 'Service Indicators', 0x020c, '3.6.1', list(field('value', 8, { max: 15 }))),
      inGrouping,
    ),
    optional(
      param('originatingPointCodes', 'Originating Point Code List', 0x020e, '3.6.1', list(...common.MASKED_POINT_CODE)),
      inGrouping,
    ),
  ]),
);

const registrationResult = param(
  'registrationResult',
  'Registration Result',
  0x0208,
  '3.6.2',
  group([
    localKeyId,
    mandatory(
      param('registrationStatus', 'Registration Status', 0x0212, '3.6.2', integer(32, { values: RegistrationStatus })),
    ),
    oneContext,
  ]),
);

const deregistrationResult = param(
  'deregistrationResult',
  'Deregistration Result',
  0x0209,
  '3.6.4',
  group([
    oneContext,
    mandatory(
      param(
        'deregistrationStatus',
        'Deregistration Status',
        0x0213,
        '3.6.4',
        integer(32, { values: DeregistrationStatus }),
      ),
    ),
  ]),
);

const network = [optional(networkAppearance), contexts];
const destinationState = [...network, mandatory(affected), info];

export const m3ua: Table = defineTable({
  name: 'm3ua',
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
  countsInnerPadding: true,
  messages: [
    message('DATA', 'Payload Data', [TRANSFER, 1], '3.3.1', [
      optional(networkAppearance, { first: true }),
      optional(routingContext, { single: true }),
      mandatory(protocolData),
      optional(common.correlationId('3.3.1')),
    ]),
    message('DUNA', 'Destination Unavailable', [SSNM, 1], '3.4.1', destinationState),
    message('DAVA', 'Destination Available', [SSNM, 2], '3.4.2', destinationState),
    message('DAUD', 'Destination State Audit', [SSNM, 3], '3.4.3', destinationState),
    message('SCON', 'Signalling Congestion', [SSNM, 4], '3.4.4', [
      ...network,
      mandatory(affected),
      optional(concerned),
      optional(congestion),
      info,
    ]),
    message(
      'DUPU',
      'Destination User Part Unavailable',
      [SSNM, 5],
      '3.4.5',
      [...network, mandatory(affected, { single: true }), mandatory(userCause), info],
      { check: common.dupuHasNoMask },
    ),
    message('DRST', 'Destination Restricted', [SSNM, 6], '3.4.6', destinationState),
    ...common.aspsmMessages('3.5', { info, id, beat: common.heartbeatData('3.5.5') }, true),
    message('REG_REQ', 'Registration Request', [RKM, 1], '3.6.1', [mandatory(routingKey, { repeat: true })]),
    message('REG_RSP', 'Registration Response', [RKM, 2], '3.6.2', [mandatory(registrationResult, { repeat: true })]),
    message('DEREG_REQ', 'Deregistration Request', [RKM, 3], '3.6.3', [mandatory(routingContext)]),
    message('DEREG_RSP', 'Deregistration Response', [RKM, 4], '3.6.4', [
      mandatory(deregistrationResult, { repeat: true }),
    ]),
    message('ASPAC', 'ASP Active', [ASPTM, 1], '3.7.1', [trafficMode, contexts, info]),
    message('ASPAC_ACK', 'ASP Active Ack', [ASPTM, 3], '3.7.2', [trafficMode, contexts, info]),
    message('ASPIA', 'ASP Inactive', [ASPTM, 2], '3.7.3', [contexts, info]),
    message('ASPIA_ACK', 'ASP Inactive Ack', [ASPTM, 4], '3.7.4', [contexts, info]),
    message('ERR', 'Error', [MGMT, 0], '3.8.1', [
      mandatory(errorCode),
      contexts,
      optional(affected),
      optional(networkAppearance),
      optional(common.diagnostic('3.8.1')),
    ]),
    message('NTFY', 'Notify', [MGMT, 1], '3.8.2', [mandatory(common.status('3.8.2')), id, contexts, info]),
  ],
});
