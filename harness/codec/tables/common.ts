// Parameters and messages whose format the RFCs share. Only the section differs.
import { MessageClass, Status, TrafficMode } from '../constants.js';
import type { Params } from '../message.js';
import { field, integer, list, message, octets, optional, param, text } from '../notation.js';
import type { Field, MessageSpec, ParamSpec, Problem, Slot } from '../table.js';

type AtSection = (section: string) => ParamSpec;

export const MASKED_POINT_CODE: Field[] = [field('mask', 8), field('pointCode', 24)];

export const infoString: AtSection = (at) => param('infoString', 'INFO String', 0x04, at, text('utf8', 0, 255));
export const routingContext: AtSection = (at) =>
  param('routingContext', 'Routing Context', 0x06, at, list(field('value', 32)));
export const diagnostic: AtSection = (at) => param('diagnostic', 'Diagnostic Information', 0x07, at, octets());
export const heartbeatData: AtSection = (at) => param('heartbeatData', 'Heartbeat Data', 0x09, at, octets());
export const trafficMode: AtSection = (at) =>
  param('trafficMode', 'Traffic Mode Type', 0x0b, at, integer(32, { values: TrafficMode }));
export const status: AtSection = (at) => param('status', 'Status', 0x0d, at, integer(32, { values: Status }));
export const aspId: AtSection = (at) => param('aspId', 'ASP Identifier', 0x11, at, integer());
export const affectedPointCode: AtSection = (at) =>
  param('affectedPointCode', 'Affected Point Code', 0x12, at, list(...MASKED_POINT_CODE));
export const correlationId: AtSection = (at) => param('correlationId', 'Correlation Id', 0x13, at, integer());

export function errorCode(section: string, values: Record<string, number>): ParamSpec {
  return param('errorCode', 'Error Code', 0x0c, section, integer(32, { values }));
}

/** The six ASPSM messages, which every RFC numbers 1 to 6 under one heading. */
export function aspsmMessages(
  heading: string,
  params: { info: Slot; id: Slot; beat: ParamSpec },
  upAckHasId: boolean,
): MessageSpec[] {
  const { info, id, beat } = params;
  const { ASPSM } = MessageClass;
  return [
    message('ASPUP', 'ASP Up', [ASPSM, 1], `${heading}.1`, [id, info]),
    message('ASPUP_ACK', 'ASP Up Ack', [ASPSM, 4], `${heading}.2`, upAckHasId ? [id, info] : [info]),
    message('ASPDN', 'ASP Down', [ASPSM, 2], `${heading}.3`, [info]),
    message('ASPDN_ACK', 'ASP Down Ack', [ASPSM, 5], `${heading}.4`, [info]),
    message('BEAT', 'Heartbeat', [ASPSM, 3], `${heading}.5`, [optional(beat)]),
    message('BEAT_ACK', 'Heartbeat Ack', [ASPSM, 6], `${heading}.6`, [optional(beat)]),
  ];
}

export function dupuHasNoMask({ affectedPointCode: affected }: Params): Problem | undefined {
  if (!affected?.some(({ mask }) => mask !== 0)) return undefined;
  return { kind: 'value', key: 'affectedPointCode', text: 'The Mask of a DUPU is not 0' };
}
