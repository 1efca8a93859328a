// RFC 3331, section 3.
import {
  DeregistrationStatus,
  ErrorCode,
  LinkEvent,
  LinkRegistrationStatus,
  LinkState,
  MessageClass,
  RetrievalAction,
  RetrievalResult,
} from '../constants.js';
import type { MessageType, ParamKey, Params } from '../message.js';
import { field, group, integer, list, mandatory, message, octets, only, optional, param, text } from '../notation.js';
import { defineTable, type MessageSpec, type Problem, type Slot, type Table } from '../table.js';
import * as common from './common.js';

const { MGMT, ASPTM, MAUP, IIM } = MessageClass;

const info = optional(common.infoString('3.3.2.1'));
const id = optional(common.aspId('3.3.2.1'));
const trafficMode = optional(common.trafficMode('3.3.2.7'));
const correlationId = common.correlationId('3.3.1.1');
const errorCode = common.errorCode(
  '3.3.3.1',
  only(ErrorCode, (code) => code <= 0x13 || code === 0x16),
);

const integerId = param('interfaceId', 'Interface Identifier (integer)', 0x01, '3.2', list(field('value', 32)));
const textId = param('interfaceText', 'Interface Identifier (text)', 0x03, '3.2', text('ascii', 0, 255));
const rangeId = param(
  'interfaceRange',
  'Interface Identifier (integer range)',
  0x08,
  '3.3.2.7',
  list(field('start', 32), field('stop', 32)),
  ({ start = 0, stop = 0 }) => (start > stop ? `starts at ${start}, after its stop ${stop}` : undefined),
);

const protocolData = [
  optional(param('data', 'Protocol Data 1', 0x0300, '3.3.1.1', octets(1))),
  optional(param('ttcData', 'Protocol Data 2 (TTC)', 0x0301, '3.3.1.1', octets(1))),
];
// 3.3.1.12 may be read as leaving out the parameter when there is no PDU, or as leaving it empty.
const lastPdu = protocolData.map((slot) => optional({ ...slot.param, layout: octets() }));
const state = mandatory(param('state', 'State', 0x0302, '3.3.1.5', integer(32, { values: LinkState })));
const event = param('event', 'Event', 0x0303, '3.3.1.7', integer(32, { values: LinkEvent }));
const congestionStatus = param('congestionStatus', 'Congestion Status', 0x0304, '3.3.1.8', integer(32, { max: 3 }));
const discardStatus = param('discardStatus', 'Discard Status', 0x0305, '3.3.1.8', integer(32, { max: 3 }));
const action = mandatory(param('action', 'Action', 0x0306, '3.3.1.9', integer(32, { values: RetrievalAction })));
const sequence = optional(param('sequence', 'Sequence Number', 0x0307, '3.3.1.9', integer()));
const result = param('retrievalResult', 'Result', 0x0308, '3.3.1.10', integer(32, { values: RetrievalResult }));

const ONE_INTERFACE: ParamKey[] = ['interfaceId', 'interfaceText'];
const ONE_PDU: ParamKey[] = ['data', 'ttcData'];
// A text identifier is always collected in an array, so `single` is what keeps it to one.
const oneInterface = (first: boolean): Slot[] => [
  optional(integerId, { single: true, first }),
  optional(textId, { repeat: true, single: true, first }),
];
const interfaces = [integerId, rangeId, textId].map((spec) => optional(spec, { repeat: true }));
// An Error names the invalid identifiers as they came, so a range in it may run backwards.
const echoedInterfaces = interfaces.map((slot) => ({ ...slot, param: { ...slot.param, check: undefined } }));

function oneFormat({ interfaceId, interfaceRange, interfaceText, data, ttcData }: Params): Problem | undefined {
  if (interfaceText && (interfaceId ?? interfaceRange))
    return {
      kind: 'value',
      key: 'interfaceText',
      text: 'Text and integer Interface Identifiers are mixed',
      section: '3.3.2.7',
    };
  if (data && ttcData)
    return { kind: 'repeated-parameter', key: 'ttcData', text: 'Both forms of Protocol Data are present' };
  return undefined;
}
const unmixed = { check: oneFormat };

/** A MAUP message: the M2UA header of 3.2, then its own parameters. */
function maup(
  type: MessageType,
  name: string,
  code: number,
  section: string,
  slots: Slot[] = [],
  needsPdu = false,
): MessageSpec {
  const oneOf = needsPdu ? [ONE_INTERFACE, ONE_PDU] : [ONE_INTERFACE];
  return message(type, name, [MAUP, code], section, [...oneInterface(true), ...slots], { oneOf, ...unmixed });
}

const localKeyId = mandatory(param('localKeyId', 'Local-LK-Identifier', 0x030a, '3.3.4.1', integer()));
// Erratum 1425: the two identifiers are 16 bits wide, as their diagrams show.
const linkKey = param(
  'linkKey',
  'Link Key',
  0x0309,
  '3.3.4.1',
  group([
    localKeyId,
    mandatory(param('sdtId', 'Signalling Data Terminal Identifier', 0x030b, '3.3.4.1', integer(16))),
    mandatory(param('sdlId', 'Signalling Data Link Identifier', 0x030c, '3.3.4.1', integer(16))),
  ]),
);
const registrationResult = param(
  'registrationResult',
  'Registration Result',
  0x030d,
  '3.3.4.2',
  group(
    [
      localKeyId,
      mandatory(
        param(
          'registrationStatus',
          'Registration Status',
          0x030e,
          '3.3.4.2',
          integer(32, { values: LinkRegistrationStatus }),
        ),
      ),
      ...oneInterface(false),
    ],
    { oneOf: [ONE_INTERFACE], ...unmixed },
  ),
);
const deregistrationResult = param(
  'deregistrationResult',
  'De-Registration Result',
  0x030f,
  '3.3.4.4',
  group(
    [
      ...oneInterface(false),
      mandatory(
        param(
          'deregistrationStatus',
          'De-Registration Status',
          0x0310,
          '3.3.4.4',
          integer(32, { values: only(DeregistrationStatus, (value) => value <= 4) }),
        ),
      ),
    ],
    { oneOf: [ONE_INTERFACE], ...unmixed },
  ),
);

export const m2ua: Table = defineTable({
  name: 'm2ua',
  rfc: 3331,
  ppid: 2,
  port: 2904,
  sections: {
    version: '3.1.1',
    reserved: '3.1.2',
    class: '3.1.3',
    type: '3.1.4',
    length: '3.1.5',
    parameter: '3.1.6',
    repeat: '3.1.6',
  },
  mandatoryFirst: true,
  messages: [
    maup('DATA', 'Data', 1, '3.3.1.1', [...protocolData, optional(correlationId)], true),
    maup('DATA_ACK', 'Data Acknowledge', 15, '3.3.1.2', [mandatory(correlationId)]),
    maup('ESTABLISH_REQ', 'Establish Request', 2, '3.3.1.3'),
    maup('ESTABLISH_CFM', 'Establish Confirm', 3, '3.3.1.3'),
    maup('RELEASE_REQ', 'Release Request', 4, '3.3.1.4'),
    maup('RELEASE_CFM', 'Release Confirm', 5, '3.3.1.4'),
    maup('RELEASE_IND', 'Release Indication', 6, '3.3.1.4'),
    maup('STATE_REQ', 'State Request', 7, '3.3.1.5', [state]),
    maup('STATE_CFM', 'State Confirm', 8, '3.3.1.6', [state]),
    maup('STATE_IND', 'State Indication', 9, '3.3.1.7', [mandatory(event)]),
    maup('CONGESTION_IND', 'Congestion Indication', 14, '3.3.1.8', [
      mandatory(congestionStatus),
      optional(discardStatus),
    ]),
    maup('RETRIEVAL_REQ', 'Retrieval Request', 10, '3.3.1.9', [action, sequence]),
    maup('RETRIEVAL_CFM', 'Retrieval Confirm', 11, '3.3.1.10', [action, mandatory(result), sequence]),
    maup('RETRIEVAL_IND', 'Retrieval Indication', 12, '3.3.1.11', protocolData, true),
    maup('RETRIEVAL_COMPLETE_IND', 'Retrieval Complete Indication', 13, '3.3.1.12', lastPdu),
    ...common.aspsmMessages('3.3.2', { info, id, beat: common.heartbeatData('3.3.2.5') }, false),
    message('ASPAC', 'ASP Active', [ASPTM, 1], '3.3.2.7', [trafficMode, ...interfaces, info], unmixed),
    message('ASPAC_ACK', 'ASP Active Ack', [ASPTM, 3], '3.3.2.8', [trafficMode, ...interfaces, info], unmixed),
    message('ASPIA', 'ASP Inactive', [ASPTM, 2], '3.3.2.9', [...interfaces, info], unmixed),
    message('ASPIA_ACK', 'ASP Inactive Ack', [ASPTM, 4], '3.3.2.10', [...interfaces, info], unmixed),
    message('ERR', 'Error', [MGMT, 0], '3.3.3.1', [
      mandatory(errorCode),
      ...echoedInterfaces,
      optional(common.diagnostic('3.3.3.1')),
    ]),
    message(
      'NTFY',
      'Notify',
      [MGMT, 1],
      '3.3.3.2',
      [mandatory(common.status('3.3.3.2')), id, ...interfaces, info],
      unmixed,
    ),
    message('REG_REQ', 'Registration Request', [IIM, 1], '3.3.4.1', [mandatory(linkKey, { repeat: true })]),
    message('REG_RSP', 'Registration Response', [IIM, 2], '3.3.4.2', [mandatory(registrationResult, { repeat: true })]),
    message(
      'DEREG_REQ',
      'De-Registration Request',
      [IIM, 3],
      '3.3.4.3',
      [optional(integerId, { repeat: true, split: true }), optional(textId, { repeat: true })],
      { oneOf: [ONE_INTERFACE] },
    ),
    message('DEREG_RSP', 'De-Registration Response', [IIM, 4], '3.3.4.4', [
      mandatory(deregistrationResult, { repeat: true }),
    ]),
  ],
});
