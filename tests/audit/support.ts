import { Auditor } from '../../harness/audit/auditor.js';
import { casesOf } from '../../harness/audit/cases.js';
import { CaptureParser, type Side } from '../../harness/capture/index.js';
import { encode, tables, type MessageType, type Params, type ProtocolName } from '../../harness/codec/index.js';
import { trafficForms } from '../../harness/reference/common/traffic.js';
import { scopeOf } from '../../harness/reference/scope.js';
import { catalogueOf } from '../../suites/catalogue.js';
import { bareProfile } from '../../harness/audit/machines.js';
import { captureOf, type ConversationOptions, type Line, type LineOptions } from '../capture/build.js';

export const ASP: Side = 0;
export const SGP: Side = 1;

/** The cases of an audit of a capture in memory. */
export function casesIn(capture: Uint8Array) {
  const auditor = new Auditor(catalogueOf);
  const parser = new CaptureParser({}, auditor);
  parser.push(capture as Buffer);
  const { firstTimeMs = 0 } = parser.end();
  auditor.finish();
  return [...auditor.ledgers.values()].flatMap((ledger) => casesOf(ledger, firstTimeMs));
}

export const findingsIn = (capture: Uint8Array) => casesIn(capture).flatMap(({ findings }) => findings);

/** Each finding as `SIDE requirement`, where end 0 is the ASP. */
export function faults(lines: Line[], options: ConversationOptions = {}): string[] {
  return findingsIn(captureOf(lines, options)).map(
    ({ message, requirement }) => `${message.includes('At fault: 192.0.2.1:') ? 'ASP' : 'SGP'} ${requirement}`,
  );
}

/** Words for writing a conversation in one protocol. */
export function script(protocol: ProtocolName) {
  const say =
    (from: Side) =>
    (type: MessageType, params: Params = {}, options?: LineOptions): Line => [
      from,
      Buffer.from(encode(tables[protocol], { type, params })),
      options,
    ];
  const [asp, sgp] = [say(ASP), say(SGP)];
  const key = (...keys: number[]) => scopeOf(protocol).write(keys);
  const unit = { data: Uint8Array.of(1, 2, 3, 4), opc: 1, dpc: 2, sls: 0, si: 5, ssn: 8 };
  const { type, params } = trafficForms[protocol].write(unit, bareProfile(protocol, 'sgp'));
  const data = (from: Side, options?: LineOptions, as = 1) => say(from)(type, { ...key(as), ...params }, options);
  const beat = (octet: number) => ({ heartbeatData: Uint8Array.of(octet, 0, 0, 0) });
  const up = [asp('ASPUP'), sgp('ASPUP_ACK')];
  const active = [...up, asp('ASPAC', key(1)), sgp('ASPAC_ACK', key(1))];
  /** Both ends show that they are still there, long after. */
  const later = (at = 60_000) => [asp('BEAT', beat(99), { at }), sgp('BEAT_ACK', beat(99))];
  const localKeyId = 1;
  const register = asp(
    'REG_REQ',
    protocol === 'm2ua'
      ? { linkKey: [{ localKeyId, sdtId: 1, sdlId: 1 }] }
      : {
          routingKey: [
            {
              localKeyId,
              ...(protocol === 'm3ua' && { destinations: [{ destinationPointCode: { mask: 0, pointCode: 5 } }] }),
            },
          ],
        },
  );
  const result = (registrationStatus: number, context: number, id = localKeyId) =>
    sgp('REG_RSP', { registrationResult: [{ localKeyId: id, registrationStatus, ...key(context) }] });
  const deregistered = (context: number) =>
    sgp('DEREG_RSP', { deregistrationResult: [{ ...key(context), deregistrationStatus: 0 }] });
  return { asp, sgp, key, data, beat, up, active, later, register, result, deregistered };
}

/** The ways in which a capture can show less than all of a conversation. `random` gives a number from 0 to 1. */
export function* views(lines: Line[], random: () => number, gaps = 6): Iterable<[string, Line[], ConversationOptions]> {
  let at = 0;
  const timed = lines.map(([from, message, options]): Line => {
    at = options?.at ?? at + 1;
    return [from, message, { ...options, at }];
  });
  for (let cut = 1; cut <= timed.length; cut++) {
    yield [`the first ${cut}`, timed.slice(0, cut), {}];
    yield [`all but the first ${cut - 1}`, timed.slice(cut - 1), { handshake: false }];
  }
  for (const only of [ASP, SGP]) yield [`end ${only} alone`, timed, { only }];
  for (let turn = 0; turn < gaps; turn++) {
    const from = turn % 2 === 0 ? 0 : Math.floor(random() * timed.length);
    const lost = timed.map((_, index) => index).filter(() => random() < 0.2);
    const seen = timed.map(([side, bytes, options], index): Line => [
      side,
      bytes,
      { ...options, lost: lost.includes(index) },
    ]);
    yield [`from ${from}, without ${lost}`, seen.slice(from), { handshake: from === 0 }];
  }
}
