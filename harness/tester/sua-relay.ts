// Whether a SUA gateway relays at all, which RFC 3868 section 1.4.6 leaves to its deployment.
import type { Params } from '../codec/index.js';
import { Skipped } from './endings.js';
import type { Exchange } from './exchange.js';
import { matches, type Match } from './match.js';
import type { Peer } from './peer.js';

const DECLINED =
  'Needs features.relay to hold: the SUT returns a CLDT for another AS, and RFC 3868 does not oblige it to relay';

/**
 * Sends a CLDT that a gateway is to relay. Until one has come through in this run, it has the return option, and a
 * gateway that sends it back has declined to relay. One that loses it without a word has not.
 * @param receivers the active ASPs that may get it; none if the AS is not active
 */
export async function sendForRelay(
  exchange: Exchange,
  sender: Peer,
  receivers: readonly Peer[],
  match: Match,
  send: (params?: Params) => void,
): Promise<void> {
  const { memory, profile } = exchange;
  if (memory.relay === 'declined') throw new Skipped(DECLINED);
  if (memory.relay || receivers.length === 0) return send();

  const earlier = new Set(sender.inbox);
  send({ protocolClass: { class: profile.features.class1 ? 1 : 0, returnOnError: 1 } });
  const stimulus = exchange.lastStimulus;
  const outcome = await exchange.until(() => {
    if (receivers.some(({ inbox }) => inbox.some((message) => matches(message, match)))) return 'seen';
    return sender.inbox.some((message) => message.type === 'CLDR' && !earlier.has(message)) ? 'declined' : undefined;
  }, profile.patience.reply);
  memory.relay = outcome ?? 'lost';
  if (outcome !== 'declined') return;
  // A fault in the CLDR belongs to the cases about returns.
  if (stimulus && !exchange.inSetup) exchange.classify(stimulus, true);
  throw new Skipped(DECLINED);
}
