// What an IPSP does of its own accord.
import type { Peer } from '../tester/peer.js';
import type { Examination, Member, Visit } from './examination.js';
import { isWanted, measureAck } from './timers.js';

/** Whether it asks to come up unprompted, and its T(ack). */
async function checkInitiative(visit: Visit, member: Member): Promise<void> {
  const { chart, exchange, profile, examination } = visit;
  const { initiates } = profile.features;
  const peer = await visit.peers.down(member);
  peer.half?.leaveToCase();
  let request = await peer.maybe('ASPUP', undefined, profile.patience[initiates ? 'reply' : 'silence']);
  if (request) chart.showed('initiates', 'the SUT sent ASP Up without being told to');
  else if (initiates && !peer.closure)
    chart.withdraw('initiates', `is true, and in place of an ASP Up came ${visit.answerText(peer, undefined)}`);
  if (!request && isWanted(examination, 'ack') && exchange.sut.actions.has('up')) {
    await exchange.act('up');
    request = await peer.maybe('ASPUP', undefined, profile.patience.reply);
  }
  if (request) await measureAck(visit, peer, request);
}

export async function checkIpsp(examination: Examination, member: Member): Promise<void> {
  if (examination.profile.features.initiates !== undefined || isWanted(examination, 'ack'))
    await examination.visit((visit) => checkInitiative(visit, member));
}

/** With sigspec's end active, only an IPSP of the double exchange has a reason to ask for that itself. */
export async function checkExchangeModel(visit: Visit, peer: Peer): Promise<void> {
  const { chart, exchange, profile, examination } = visit;
  const { doubleExchange, initiates } = profile.features;
  const asked = (): true | undefined => {
    const types = visit.heard.map(({ type }) => type);
    return types.includes('ASPAC_ACK') && types.includes('ASPAC', types.indexOf('ASPAC_ACK')) ? true : undefined;
  };
  if (!doubleExchange && examination.full) await exchange.until(asked, profile.patience.silence);
  const path = ['features', 'doubleExchange'];
  const evidence = 'the SUT sent its own ASP Active after it had acknowledged that of sigspec';
  // The cases hold it to the model that it claims, so that claim is not withdrawn.
  if (asked() && doubleExchange === false) return chart.differ(path, `is false, and ${evidence}`);
  if (asked()) return chart.showed('doubleExchange', evidence);
  if (!doubleExchange || peer.count('ASPAC') > 0 || peer.closure || !(initiates || exchange.sut.actions.has('active')))
    return;
  if (!(await exchange.until(asked, profile.patience.reply)))
    chart.differ(path, 'is true, and the SUT sent no ASP Active of its own');
}
