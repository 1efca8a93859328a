// RFC 3868, sections 3.1 to 3.8.
import { CauseType, MessageClass } from '../constants.js';
import type { ParamKey, Params } from '../message.js';
import { mandatory, message, optional } from '../notation.js';
import { defineTable, type Content, type Problem, type Table } from '../table.js';
import { aspsmMessages, dupuHasNoMask } from './common.js';
import * as p from './sua-parameters.js';

const { MGMT, SSNM, ASPTM, CL, CO, RKM } = MessageClass;

const info = optional(p.infoString);
const id = optional(p.aspId);
const contexts = optional(p.routingContext);
// 3.9.6 makes every Routing Context a list, even where one value is all that makes sense.
const context = mandatory(p.routingContext);
const importance = optional(p.importance);
const priority = optional(p.messagePriority);
const correlation = optional(p.correlationId);
const data = optional(p.data);
const cause = mandatory(p.sccpCause);
const source = mandatory(p.sourceReference);
const destination = mandatory(p.destinationReference);
const addresses = [mandatory(p.sourceAddress), mandatory(p.destinationAddress)];
const clOptions = [importance, priority, correlation, optional(p.segmentation)];
const affected = [contexts, mandatory(p.affectedPointCode)];
const subsystem = [...affected, optional(p.ssn)];
const destinationState = [...subsystem, optional(p.smi), info];

type Rules = Pick<Content, 'check'>;

function causeIs(name: keyof typeof CauseType): Rules {
  return {
    check: ({ sccpCause }) =>
      sccpCause && sccpCause.type !== CauseType[name]
        ? { kind: 'value', key: 'sccpCause', text: `The SCCP Cause is not of the ${name} type`, section: '3.10.6' }
        : undefined,
  };
}

function class3Needs(...keys: ParamKey[]): Rules {
  return {
    check: (params) => {
      const key = params.protocolClass?.class === 3 ? keys.find((needed) => params[needed] === undefined) : undefined;
      return (
        key && {
          kind: 'missing-parameter',
          key,
          text: `Protocol class 3 needs the ${key === 'credit' ? 'Credit' : 'Sequence Number'} parameter`,
        }
      );
    },
  };
}

/** Only the example of an Invalid Parameter Value says so. */
function dupuMaskIsZero(params: Params): Problem | undefined {
  const problem = dupuHasNoMask(params);
  return problem && { ...problem, section: '3.9.12' };
}

function oneCodeWithSsn({ ssn, affectedPointCode = [] }: Params): Problem | undefined {
  if (ssn === undefined || affectedPointCode.length <= 1) return undefined;
  return {
    kind: 'value',
    key: 'affectedPointCode',
    text: 'A Subsystem Number goes with more than one Affected Point Code',
  };
}

function levelFitsItsSubject({ ssn, congestionLevel = 0 }: Params): Problem | undefined {
  if (ssn !== undefined || congestionLevel <= 3) return undefined;
  return {
    kind: 'value',
    key: 'congestionLevel',
    text: 'The Congestion Level of a signalling point is over 3',
    section: '3.10.24',
  };
}

function dataAckHasCredit({ receiveSequenceNumber, credit }: Params): Problem | undefined {
  if (receiveSequenceNumber === undefined || credit !== undefined) return undefined;
  return { kind: 'missing-parameter', key: 'credit', text: 'A data acknowledgement needs the Credit parameter' };
}

export const sua: Table = defineTable({
  name: 'sua',
  rfc: 3868,
  ppid: 4,
  port: 14001,
  sections: {
    version: '3.1.1',
    reserved: '3',
    class: '3.1.2',
    type: '3.1.3',
    length: '3.1.4',
    parameter: '3.1.5',
    repeat: '3.1',
  },
  countsInnerPadding: true,
  messages: [
    message('CLDT', 'Connectionless Data Transfer', [CL, 1], '3.2.1', [
      context,
      mandatory(p.connectionlessClass),
      ...addresses,
      mandatory(p.sequenceControl),
      optional(p.hopCount),
      ...clOptions,
      mandatory(p.data),
    ]),
    message(
      'CLDR',
      'Connectionless Data Response',
      [CL, 2],
      '3.2.2',
      [context, cause, ...addresses, optional(p.returnedHopCount), ...clOptions, data],
      causeIs('Return'),
    ),
    message('CODT', 'Connection Oriented Data Transfer', [CO, 8], '3.3.1', [
      context,
      optional(p.sequenceNumber),
      destination,
      priority,
      correlation,
      mandatory(p.data),
    ]),
    message(
      'CODA',
      'Connection Oriented Data Acknowledge',
      [CO, 9],
      '3.3.2',
      [context, destination, optional(p.receiveSequenceNumber), optional(p.credit)],
      { check: dataAckHasCredit },
    ),
    message(
      'CORE',
      'Connection Request',
      [CO, 1],
      '3.3.3',
      [
        context,
        mandatory(p.connectionClass),
        source,
        mandatory(p.destinationAddress),
        mandatory(p.sequenceControl),
        optional(p.sequenceNumber),
        optional(p.sourceAddress),
        optional(p.hopCount),
        importance,
        priority,
        optional(p.credit),
        data,
      ],
      class3Needs('sequenceNumber', 'credit'),
    ),
    message(
      'COAK',
      'Connection Acknowledge',
      [CO, 2],
      '3.3.4',
      [
        context,
        mandatory(p.connectionClass),
        destination,
        source,
        mandatory(p.sequenceControl),
        optional(p.credit),
        optional(p.sourceAddress),
        importance,
        priority,
        optional(p.destinationAddress),
        data,
      ],
      class3Needs('credit'),
    ),
    message(
      'COREF',
      'Connection Refused',
      [CO, 3],
      '3.3.5',
      [context, destination, cause, optional(p.sourceAddress), optional(p.destinationAddress), importance, data],
      causeIs('Refusal'),
    ),
    message(
      'RELRE',
      'Release Request',
      [CO, 4],
      '3.3.6',
      [context, destination, source, cause, importance, data],
      causeIs('Release'),
    ),
    message('RELCO', 'Release Complete', [CO, 5], '3.3.7', [context, destination, source, importance]),
    message('RESRE', 'Reset Request', [CO, 7], '3.3.8', [context, destination, source, cause], causeIs('Reset')),
    message('RESCO', 'Reset Confirm', [CO, 6], '3.3.9', [context, destination, source]),
    message('COERR', 'Connection Oriented Error', [CO, 10], '3.3.10', [context, destination, cause], causeIs('Error')),
    // Class 2 ignores the last two, and their note can be read as making them conditional.
    message(
      'COIT',
      'Connection Oriented Inactivity Test',
      [CO, 11],
      '3.3.11',
      [context, mandatory(p.connectionClass), source, destination, optional(p.sequenceNumber), optional(p.credit)],
      class3Needs('sequenceNumber', 'credit'),
    ),
    message('DUNA', 'Destination Unavailable', [SSNM, 1], '3.4.1', destinationState, { check: oneCodeWithSsn }),
    message('DAVA', 'Destination Available', [SSNM, 2], '3.4.2', destinationState, { check: oneCodeWithSsn }),
    message('DAUD', 'Destination State Audit', [SSNM, 3], '3.4.3', [...subsystem, optional(p.userCause), info]),
    message(
      'SCON',
      'Signalling Congestion',
      [SSNM, 4],
      '3.4.4',
      [...subsystem, mandatory(p.congestionLevel), optional(p.smi), info],
      { check: levelFitsItsSubject },
    ),
    message(
      'DUPU',
      'Destination User Part Unavailable',
      [SSNM, 5],
      '3.4.5',
      [...affected, mandatory(p.userCause), info],
      { check: dupuMaskIsZero },
    ),
    message('DRST', 'Destination Restricted', [SSNM, 6], '3.4.6', destinationState, { check: oneCodeWithSsn }),
    ...aspsmMessages('3.5', { info, id, beat: p.heartbeatData }, false),
    message('ASPAC', 'ASP Active', [ASPTM, 1], '3.6.1', [
      optional(p.trafficMode),
      contexts,
      optional(p.tidLabel),
      optional(p.drnLabel),
      info,
    ]),
    // 3.6.2 lists the Routing Context as mandatory; 4.3.4.3 needs it only if the request had one. The oracle holds that.
    message('ASPAC_ACK', 'ASP Active Ack', [ASPTM, 3], '3.6.2', [optional(p.trafficMode), contexts, info]),
    message('ASPIA', 'ASP Inactive', [ASPTM, 2], '3.6.3', [contexts, info]),
    message('ASPIA_ACK', 'ASP Inactive Ack', [ASPTM, 4], '3.6.4', [contexts, info]),
    message('ERR', 'Error', [MGMT, 0], '3.7.1', [
      mandatory(p.errorCode),
      contexts,
      optional(p.affectedPointCode),
      optional(p.networkAppearance),
      optional(p.ssn),
      optional(p.diagnostic),
    ]),
    message('NTFY', 'Notify', [MGMT, 1], '3.7.2', [mandatory(p.status), id, contexts, info]),
    message('REG_REQ', 'Registration Request', [RKM, 1], '3.8.1', [
      optional(p.routingContext, { single: true }),
      mandatory(p.routingKey, { repeat: true }),
      optional(p.aspCapabilities),
    ]),
    message('REG_RSP', 'Registration Response', [RKM, 2], '3.8.2', [mandatory(p.registrationResult, { repeat: true })]),
    message('DEREG_REQ', 'Deregistration Request', [RKM, 3], '3.8.3', [context]),
    message('DEREG_RSP', 'Deregistration Response', [RKM, 4], '3.8.4', [
      mandatory(p.deregistrationResult, { repeat: true }),
    ]),
  ],
});
