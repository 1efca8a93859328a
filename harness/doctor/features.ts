// Options that a SUT either serves or soundly declines when asked.
import { ErrorCode, PROTOCOL_NAMES, tables, type Params } from '../codec/index.js';
import { ssnAddress } from '../reference/common/traffic.js';
import { Cause } from '../reference/sua/causes.js';
import { sendTraffic, trafficBetween } from '../tester/far-side.js';
import type { Arrival, Peer } from '../tester/peer.js';
import type { Examination, Visit } from './examination.js';

const REFERENCE = 0xd0c;

export function isUnsupported(answer: Arrival | undefined): answer is Arrival {
  const code = answer?.params.errorCode;
  return code === ErrorCode.UnsupportedMessageClass || code === ErrorCode.UnsupportedMessageType;
}

/** The three protocols share their ASP procedures, so a SUT of another comes up all the same. */
export async function checkProtocol(visit: Visit, peer: Peer, server: number): Promise<void> {
  const { chart, config, profile, heard } = visit;
  const other = PROTOCOL_NAMES.find(
    (name) => name !== profile.protocol && heard.some(({ ppid }) => ppid === tables[name].ppid),
  );
  if (!other) return;
  peer.inbox = [];
  const towardsSut =
    profile.role === 'asp' ? trafficBetween(config, undefined, server) : trafficBetween(config, server, undefined);
  sendTraffic(config, peer, towardsSut);
  const error = await peer.maybe('ERR', { errorCode: ErrorCode.UnsupportedMessageClass });
  if (error)
    chart.refuse(
      ['protocol'],
      `is ${profile.protocol}, and the SUT answered traffic with ${visit.answerText(peer, error)}. Its Payload Protocol Identifier is that of ${other}`,
    );
}

export async function checkIdentifierRequired(examination: Examination): Promise<void> {
  const { chart, profile, active, full } = examination;
  const claimed = profile.features.aspIdRequired;
  const member = active.find(({ asp }) => asp.id !== undefined);
  if (!member || !(full || claimed === false)) return;
  await examination.visit(async (visit) => {
    const peer = await visit.peers.down(member);
    const answer = await visit.ask(peer, 'ASPUP', { aspId: undefined });
    const said = `the SUT answered an ASP Up without an ASP Identifier with ${visit.answerText(peer, answer)}`;
    if (answer?.params.errorCode === ErrorCode.AspIdentifierRequired) chart.showed('aspIdRequired', said);
    else if (claimed && answer?.type === 'ASPUP_ACK')
      chart.differ(['features', 'aspIdRequired'], `is true, and ${said}`);
    else chart.lacking.add('aspIdRequired');
  });
}

/** Asks for a SUA connection, and releases it. */
async function connect(visit: Visit, peer: Peer, server: number, protocolClass: 2 | 3): Promise<Arrival | undefined> {
  const { config, profile } = visit;
  const { opc, dpc, ssn } =
    profile.role === 'asp' ? trafficBetween(config, undefined, server) : trafficBetween(config, server, undefined);
  const sourceReference = REFERENCE + protocolClass;
  const request: Params = {
    protocolClass: { class: protocolClass, returnOnError: 0 },
    sourceReference,
    sourceAddress: ssnAddress(opc, ssn),
    destinationAddress: ssnAddress(dpc, ssn),
    sequenceControl: 0,
    ...(protocolClass === 3 && { sequenceNumber: { received: 0, more: 0, sent: 0 }, credit: 2 }),
  };
  const within = profile.patience[profile.features[`class${protocolClass}`] ? 'reply' : 'silence'];
  const answer = await visit.ask(peer, 'CORE', request, { answers: ['COAK', 'COREF'], within });
  if (answer?.type !== 'COAK') return answer;
  const release = {
    sourceReference,
    destinationReference: answer.params.sourceReference,
    sccpCause: Cause.UserRelease,
  };
  await visit.ask(peer, 'RELRE', release, { answers: ['RELCO', 'RELRE'] });
  return answer;
}

export async function checkConnections(visit: Visit, peer: Peer, server: number): Promise<void> {
  const { chart, profile, examination } = visit;
  if (profile.protocol !== 'sua' || peer.identity.keys.length === 0) return;
  for (const protocolClass of [2, 3] as const) {
    const feature = `class${protocolClass}` as const;
    const claimed = profile.features[feature];
    if (!claimed && !examination.full) continue;
    const answer = await connect(visit, peer, server, protocolClass);
    const said = `the SUT answered a Connection Request of class ${protocolClass} with`;
    const granted = answer?.type === 'COAK' ? answer.params.protocolClass?.class : undefined;
    if (granted === protocolClass) {
      chart.showed(feature, `${said} a Connection Acknowledge`);
      if (claimed) chart.confirmed.push(`connections of class ${protocolClass} are accepted`);
    } else if (claimed) {
      const text = `is true, and ${said} ${granted ? `class ${granted}` : visit.answerText(peer, answer && { ...answer, params: { errorCode: answer.params.errorCode, sccpCause: answer.params.sccpCause } })}`;
      chart[isUnsupported(answer) ? 'refuse' : 'differ'](['features', feature], text);
    } else chart.lacking.add(feature);
  }
}

/** What the SUT sent unasked along the way. */
export function noteUnasked({ chart, profile, heard, resent, full }: Examination): void {
  if (heard.some(({ type }) => type === 'BEAT')) chart.showed('heartbeat', 'the SUT sent a Heartbeat');
  if (!full || resent.length === 0 || profile.features.retransmission !== undefined || profile.resent) return;
  chart.sight(
    ['features', 'retransmission'],
    resent.length === 4 ? true : resent,
    'the SUT sent these requests again when they went unanswered',
  );
}
