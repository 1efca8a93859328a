// A reply is not an effect: after a written case, looks at the state that its stimulus has left.
import { fromHex } from '../../harness/support/bytes.js';
import type { Sut } from '../../harness/sut/sut.js';
import { Inconclusive } from '../../harness/tester/endings.js';
import { decode, MessageClass, messageSpec, type Context, type Purpose } from '../kit.js';
import type { Occasion } from './blame.js';
import { report, Witness } from './witness.js';

/** The topics whose stimuli bear on the states of ASPs, and on nothing else that decides where traffic goes. */
const TOPICS = /^(aspsm|asptm|notify|errors|format|heartbeat)\//;
const STATE_CLASSES: readonly (number | undefined)[] = [MessageClass.MGMT, MessageClass.ASPSM, MessageClass.ASPTM];

/** By requirement: the case that has found it broken. One fault fails one case, and not each that would show it. */
const finders = new WeakMap<Sut, Map<string, string>>();

function occasionOf({ exchange, peers }: Context): Occasion {
  const { bytes, index } = exchange.lastStimulus ?? {};
  const sender = peers.all.findLast(({ identity }) => identity.name === exchange.trace[index ?? -1]?.peer);
  const message = bytes && decode(exchange.table, bytes);
  const name = message?.type ? messageSpec(exchange.table, message.type).name : "the case's stimulus";
  return { what: sender && message ? `${name} from ${sender.identity.name}` : name, sender, message };
}

/** Whether the reference's states are all that decides where traffic goes now, and test traffic would leave nothing behind. */
function isVerifiable({ exchange, peers, profile }: Context): boolean {
  const { oracle, trace, table } = exchange;
  if (oracle.lost || !exchange.lastStimulus || exchange.findings.sightings().some(({ own }) => own)) return false;
  const open = peers.all.filter(({ closure }) => !closure);
  // Traffic for a pending AS would be queued, and come in the next case.
  const servers = peers.all.flatMap(({ identity }) => identity.asp?.servers ?? []);
  const mayQueue = oracle.states.some((state) =>
    servers.some((id) => /pending|unknown/.test(state.servers[id]?.state ?? '')),
  );
  const isAside = ({ kind, hex = '' }: (typeof trace)[number]): boolean => {
    if (kind !== 'sent') return kind === 'action' || kind === 'closed';
    const { type, messageClass } = decode(table, fromHex(hex));
    return type !== undefined && !STATE_CLASSES.includes(messageClass);
  };
  const queues = profile.role === 'asp' ? open.some(({ state }) => state !== 'active') : mayQueue;
  return open.length > 0 && !queues && !trace.some(isAside);
}

/**
 * Confirms by traffic the state that the reference expects of every ASP and AS of a case. It is silent where the
 * states that the oracle holds differ, and where the profile gives no way to send traffic.
 * @param id the case's. A fault that another case has found already is left to that one.
 */
export async function verifyState(context: Context, id: string): Promise<void> {
  const { exchange, peers } = context;
  const { sut, oracle, lastStimulus, stalled } = exchange;
  const found = finders.get(sut) ?? new Map<string, string>();
  finders.set(sut, found);
  const witness = new Witness(context);
  try {
    await witness.channels.open();
    if (!(['to', 'from'] as const).some((way) => witness.channels.has(way, context.server.index))) return;
    for (const peer of peers.all) if (!peer.closure && !(await peer.beat()) && peer.state !== 'down') return;
    if (oracle.lost) return;
    const occasion = occasionOf(context);
    const discrepancy = await witness.verify(occasion, oracle.states, [...found.values()].includes(id));
    if (!discrepancy || (found.get(discrepancy.because) ?? id) !== id) return;
    found.set(discrepancy.because, id);
    report(context, occasion, discrepancy, lastStimulus);
  } catch (error) {
    // The case has shown what it is about, whether or not its state can be verified.
    if (!(error instanceof Inconclusive)) throw error;
    exchange.stalled = stalled;
  }
}

/** The purpose, followed by `verifyState` if its topic is about states and it sends no traffic itself. */
export function verified(purpose: Purpose): Purpose {
  const { id, needs = {} } = purpose;
  if (!TOPICS.test(id) || needs.traffic || needs.relay) return purpose;
  return {
    ...purpose,
    async run(context) {
      await purpose.run(context);
      await context.exchange.settle();
      if (isVerifiable(context)) await verifyState(context, id);
    },
  };
}
