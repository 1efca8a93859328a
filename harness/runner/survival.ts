// Whether the SUT has lived through a case.
import { decode, messageSpec, type Table } from '../codec/index.js';
import type { Catalogue } from '../oracle/catalogue.js';
import type { Finding, TraceEvent } from '../results/results.js';
import { fromHex } from '../support/bytes.js';
import { Death, deathFinding, ended, mute, SURVIVAL, wedged } from '../sut/death.js';
import type { Exchange } from '../tester/exchange.js';
import type { Peer } from '../tester/peer.js';

export function closedBySut({ closure }: Peer): boolean {
  return closure?.cause === 'peer' || closure?.cause === 'restart' || closure?.overflow === 'send';
}

/** Asks each open association for a sign of life. */
export async function probeAll(exchange: Exchange, peers: readonly Peer[]): Promise<void> {
  const { supervisor, sut } = exchange;
  for (const peer of peers) {
    const exited = sut.actions.hasExited?.() === true;
    if (!(await peer.signs.last())) continue;
    if (exited) supervisor.refuseImpostor();
    for (const requirement of Object.values(SURVIVAL)) if (exchange.lastStimulus) exchange.hold(requirement);
  }
}

/**
 * Gives the SUT's death, if it has died.
 * @param troubled the associations that the SUT has closed, or on which it has fallen silent
 */
export async function deathAfter(
  exchange: Exchange,
  peers: readonly Peer[],
  troubled: readonly Peer[],
): Promise<Death | undefined> {
  const { supervisor, sut, profile } = exchange;
  const [first] = troubled;
  if (supervisor.crashed) return ended();
  if (!first) return undefined;
  const hung = troubled.find(({ signs }) => signs.hung);
  const others = peers.filter((peer) => !peer.closure && !troubled.includes(peer));
  try {
    let lives = await supervisor.examine(hung ?? first, profile.patience.reply);
    for (const { signs } of others) lives ||= await signs.last();
    if (lives) return hung && wedged();
    // A SUT that has moved on to a new association has only failed to close the old one.
    if (profile.transport.listen && hung)
      return sut.callers.first && !profile.features.severalGateways ? undefined : mute();
    // Ending an association would itself be the death of such a SUT.
    if (sut.habits.spoiltByClose && !troubled.some(closedBySut)) return hung && mute();
    await exchange.setup(() => Promise.all(peers.map((peer) => peer.abort())));
    await supervisor.verify(troubled.every(({ signs }) => signs.servedLate === undefined));
    return hung && wedged();
  } catch (error) {
    if (!(error instanceof Death)) throw error;
    return sut.habits.spoiltByClose && error.kind === 'hang' ? undefined : error;
  }
}

/** How a Heartbeat or its Ack starts. They go with every case, and so say little about a death. */
const HEARTBEATS = /^0100030[36]/;
/** How the acknowledgements of ASP Up, ASP Down, ASP Active and ASP Inactive start. */
const ACKS = /^0100(030[45]|040[34])/;

function isRequest({ kind, hex = '' }: TraceEvent): boolean {
  return kind === 'opened' || (kind === 'sent' && !HEARTBEATS.test(hex));
}

export function lastRequest(trace: readonly TraceEvent[]): number {
  return trace.findLastIndex(isRequest);
}

/** What would have caused a death by now: the case's last stimulus, unless the SUT has since served a set-up. */
export function likelyCause({ trace, lastStimulus }: Exchange): { cause: number; during: 'case' | 'set-up' } {
  if (!lastStimulus) return { cause: lastRequest(trace), during: 'set-up' };
  const stimulus = lastStimulus.index ?? trace.length;
  const opened = trace.findIndex(({ kind }, index) => index > stimulus && kind === 'opened');
  // Only on a later association is an acknowledgement sure not to answer the stimulus itself.
  const served = trace.findLastIndex(
    ({ kind, hex = '', peer }, index) =>
      opened >= 0 && index > opened && kind === 'received' && peer === trace[opened]?.peer && ACKS.test(hex),
  );
  const next = trace.findIndex((event, index) => served >= 0 && index > served && isRequest(event));
  return next < 0 ? { cause: lastStimulus.index ?? -1, during: 'case' } : { cause: next, during: 'set-up' };
}

function nameOf(table: Table, { kind, hex = '', text = '' }: Partial<TraceEvent> = {}): string {
  if (kind === 'action') return `the action "${text.split(' ')[0]}"`;
  if (kind !== 'sent') return kind === 'opened' ? 'a new association' : 'the end of an association';
  const { type, defects } = decode(table, fromHex(hex));
  if (!type) return 'a message of an undefined class or type';
  return `${messageSpec(table, type).name}${defects[0] ? ` (${defects[0].text})` : ''}`;
}

/** @param cause the index in the trace of what most likely brought it about */
export function findingOf(death: Death, { trace, table }: Exchange, catalogue: Catalogue, cause: number): Finding {
  const event = trace[cause];
  const hex = event?.hex;
  const message = `${death.message} after ${nameOf(table, event)}`;
  return deathFinding(
    catalogue,
    { ...death, message },
    { stimulus: hex ?? null, event: cause < 0 ? undefined : cause },
  );
}
