// Tries each of the profile's actions once, and looks for its effect on the wire.
import { ErrorCode, type MessageType } from '../codec/index.js';
import type { ActionName } from '../profile/profile.js';
import { trafficValues } from '../reference/common/traffic.js';
import { affects } from '../reference/sgp/destinations.js';
import { Cause } from '../reference/sua/causes.js';
import { ActionError } from '../sut/actions.js';
import { accept, acknowledge, answerRequests } from '../tester/answering.js';
import { Inconclusive, Skipped } from '../tester/endings.js';
import { trafficBetween } from '../tester/far-side.js';
import { catchUp } from '../tester/gateway.js';
import { ACTION_FOR, type Request } from '../tester/handshake.js';
import { about, alignLink } from '../tester/links.js';
import type { Match } from '../tester/match.js';
import type { Arrival, Peer } from '../tester/peer.js';
import type { Examination, Member, Visit } from './examination.js';
import { measureAck } from './timers.js';
import { awaitTraffic, inspectTraffic } from './traffic.js';

type Values = Record<string, string | number | undefined>;

/** Gives whether the profile has the action, and its command succeeded. */
async function act({ chart, exchange }: Visit, name: ActionName, values?: Values): Promise<boolean> {
  if (!exchange.sut.actions.has(name)) return false;
  try {
    await exchange.act(name, values);
    return true;
  } catch (error) {
    if (error instanceof Skipped) chart.remark(`${error.message}.`);
    else if (error instanceof Inconclusive) chart.differ(['actions', name], error.message);
    else throw error;
    return false;
  }
}

/** Runs an action, and waits for the message that it should cause. */
async function cause(
  visit: Visit,
  peer: Peer,
  name: ActionName,
  values: Values,
  type: MessageType,
  match?: Match,
): Promise<Arrival | undefined> {
  const { chart, config, profile } = visit;
  peer.inbox = peer.inbox.filter((message) => message.type !== type);
  if (peer.closure || !(await act(visit, name, values))) return undefined;
  const message = await peer.maybe(type, match, profile.patience.reply);
  const title = config.table.byType.get(type)?.name ?? type;
  if (message) chart.confirmed.push(`actions.${name} causes ${title}`);
  else if (peer.closure) chart.remark(`actions.${name} ends the association, and causes no ${title}.`);
  else chart.differ(['actions', name], `succeeded, and in place of ${title} came ${visit.answerText(peer, undefined)}`);
  return message;
}

/** An ASP's own traffic, which also shows the network that it is in. */
export async function trySend(visit: Visit, peer: Peer, server: number): Promise<void> {
  const { chart, config, profile } = visit;
  const [key] = peer.identity.keys;
  const sent = trafficBetween(config, server, undefined);
  if (!visit.exchange.sut.actions.has('send') && profile.protocol !== 'm2ua') return;
  if (profile.protocol === 'm2ua') {
    await cause(visit, peer, 'link', { interfaceId: key, request: 'establish' }, 'ESTABLISH_REQ');
  } else {
    // Some ASPs take a destination for unavailable until they hear otherwise.
    peer.send('DAVA', { affectedPointCode: [{ mask: 0, pointCode: sent.dpc }] });
  }
  await catchUp(visit.exchange, peer);
  if (!(await act(visit, 'send', { ...trafficValues(sent), [config.scope.key]: key }))) return;
  const message = await awaitTraffic(visit, peer, sent);
  if (!message)
    return chart.differ(['actions', 'send'], 'succeeded, and no traffic with the data of SIGSPEC_DATA came');
  inspectTraffic(visit, message);
  chart.confirmed.push('actions.send causes traffic');
}

/** On an association with an active ASP, which it leaves active. */
export async function tryTrafficActions(visit: Visit, peer: Peer, server: number): Promise<void> {
  const { chart, config, exchange, profile } = visit;
  const { actions } = exchange.sut;
  const [key] = peer.identity.keys;
  if (
    profile.role === 'sgp' &&
    profile.protocol === 'm2ua' &&
    key !== undefined &&
    actions.has('link') &&
    (await alignLink(exchange, peer, key))
  ) {
    await cause(visit, peer, 'link', { interfaceId: key, event: 'rpo-enter' }, 'STATE_IND', about(key));
    await act(visit, 'link', { interfaceId: key, event: 'rpo-exit' });
  }

  const { pointCode } = profile.destinations.find(({ state, ssn }) => state === 'available' && ssn === undefined) ?? {};
  if (profile.role === 'sgp' && pointCode !== undefined) {
    await cause(
      visit,
      peer,
      'destination',
      { pointCode, state: 'unavailable' },
      'DUNA',
      ({ params }) => affects(params, pointCode) === true,
    );
    await act(visit, 'destination', { pointCode, state: 'available' });
  } else if (profile.role === 'sgp' && profile.protocol !== 'm2ua' && actions.has('destination'))
    chart.remark('actions.destination was not tried, since destinations lists none that is available.');

  if (profile.protocol !== 'sua' || !profile.features.class2) return;
  const { opc, dpc, ssn } =
    profile.role === 'asp' ? trafficBetween(config, server, undefined) : trafficBetween(config, undefined, server);
  const request = await cause(
    visit,
    peer,
    'connection',
    { operation: 'connect', class: 2, opc, dpc, ssn, routingContext: key },
    'CORE',
  );
  const { sourceReference, sourceAddress } = request?.params ?? {};
  if (request)
    peer.send('COREF', {
      destinationReference: sourceReference,
      destinationAddress: sourceAddress,
      sccpCause: Cause.NoResources,
    });
}

/** Takes an active ASP down step by step, and tells it to come back. */
export async function tryStateActions(visit: Visit, peer: Peer): Promise<void> {
  const { exchange, profile } = visit;
  const step = async (type: Request): Promise<boolean> => {
    if (profile.role === 'asp') peer.reflexes[type] = undefined;
    const request = await cause(visit, peer, ACTION_FOR[type], {}, type);
    if (!request) return false;
    await measureAck(visit, peer, request);
    if (profile.role === 'asp') await accept(exchange, peer, request);
    else acknowledge(peer, request);
    if (profile.role !== 'asp') await visit.pause();
    return true;
  };
  peer.half?.leaveToCase();
  if (await step('ASPIA')) {
    if (profile.role === 'asp' && profile.features.registration) {
      // It ends as it began, with its keys registered or without.
      for (const registers of peer.count('REG_REQ') > 0 ? [false, true] : [true, false]) {
        await cause(visit, peer, registers ? 'register' : 'deregister', {}, registers ? 'REG_REQ' : 'DEREG_REQ');
        await peer.beat();
      }
    }
    await step('ASPAC');
  }
  if (!exchange.sut.actions.has('down')) return;
  // An ASP may go inactive on its way down.
  if (profile.role === 'asp') answerRequests(peer, ['ASPIA']);
  if (!((await step('ASPDN')) && (await step('ASPUP')))) await act(visit, 'up');
  await act(visit, 'active');
}

/** Locks an ASP out, sees what it is refused, and lets it in again. */
export async function tryBlocking(examination: Examination, member: Member): Promise<void> {
  const { chart, profile, supervisor } = examination;
  const which = { aspId: member.asp.id, localPort: member.asp.localPort };
  const { actions } = supervisor.sut;
  if (!actions.has('block')) return;
  if (!actions.has('unblock')) return chart.differ(['actions', 'block'], 'is never used without actions.unblock');
  let blocked = false;
  await examination.visit(
    async (visit) => {
      try {
        if (!(blocked = await act(visit, 'block', which))) return;
        const peer = await visit.peers.down(member);
        const up = await visit.ask(peer, 'ASPUP');
        const answer = up?.type === 'ASPUP_ACK' ? await visit.ask(peer, 'ASPAC') : up;
        const said = `with the ASP blocked, the SUT answered ASP ${answer === up ? 'Up' : 'Active'} with ${visit.answerText(peer, answer)}`;
        const claimed = profile.features.upWhileBlocked ?? false;
        if (answer?.type === 'ASPAC_ACK') chart.differ(['actions', 'block'], `succeeded, and ${said}`);
        else if ((answer !== up) === claimed)
          chart.confirmed.push(`actions.block keeps an ASP from ${claimed ? 'going active' : 'coming up'}`);
        else if (claimed && answer?.params.errorCode !== ErrorCode.RefusedManagementBlocking)
          chart.remark(`${said.replace('w', 'W')}.`);
        else
          chart.differ(
            ['features', 'upWhileBlocked'],
            claimed ? `is true, and ${said}` : `should be true: the SUT lets a blocked ASP come up, and ${said}`,
          );
      } finally {
        // Even after an interruption, or the ASP would stay locked out.
        if (blocked) blocked = await act(visit, 'unblock', which);
      }
    },
    () => Promise.resolve(true),
  );
  if (!blocked) return;
  const trouble = await examination.visit((visit) => visit.peers.active(member));
  if (trouble) chart.differ(['actions', 'unblock'], `succeeded, and the ASP is not let in again. ${trouble}`);
  else chart.confirmed.push('actions.unblock lets it in again');
}

/** `alive`, and a restart, which the cases need after a crash. */
export async function tryLifeActions({ chart, supervisor, fatal }: Examination): Promise<void> {
  const { actions } = supervisor.sut;
  if (fatal) return;
  try {
    if (actions.has('alive')) await actions.run('alive').then(() => chart.confirmed.push('actions.alive succeeds'));
  } catch (error) {
    if (!(error instanceof ActionError)) throw error;
    if (!supervisor.sut.profile.transport.listen)
      chart.differ(['actions', 'alive'], `The SUT answers. ${error.message}`);
  }
  if (!actions.has('start')) return;
  const trouble = await supervisor.restart().catch((error: unknown) => {
    if (!(error instanceof ActionError)) throw error;
    return error.message;
  });
  if (trouble) chart.differ(['actions', 'start'], `does not bring the SUT back after it was stopped. ${trouble}`);
  else chart.confirmed.push('actions.start starts the SUT, and again after it was stopped');
}
