// Whether a SUT is there at all.
import { encode, type MessageType } from '../codec/index.js';
import { toHex } from '../support/bytes.js';
import { formatDuration } from '../support/text.js';
import { ConnectError, type Association } from '../transport/association.js';
import { sleep } from '../support/clock.js';
import type { Sut } from './sut.js';

export interface Absence {
  /** `absent`: no association. `mute`: one on which nothing comes. */
  is: 'absent' | 'mute' | 'hangs up';
  text: string;
}

/**
 * Opens an association and asks for any sign of life, leaving the ASP down. Gives what is wrong, if anything.
 * @param persist for how long to try for an association
 */
export async function probe(sut: Sut, persist: number, signal?: AbortSignal): Promise<Absence | undefined> {
  const { table, topology } = sut.machine.config;
  const asp = topology.asps.find(({ blocked }) => !blocked);
  const { reply } = sut.profile.patience;
  let association: Association;
  try {
    association = await sut.associate(asp, persist, signal);
  } catch (error) {
    if (!(error instanceof ConnectError)) throw error;
    return { is: 'absent', text: `The SUT cannot be reached (${sut.target}): ${error.message}` };
  }

  const seen = { answer: false, closure: false };
  let woken = new AbortController();
  const see = (what: keyof typeof seen) => (): void => {
    if (seen[what]) return;
    seen[what] = true;
    woken.abort();
  };
  let foreign: Uint8Array | undefined;
  association.attach({
    packet: see('answer'),
    closed({ cause, bytes }) {
      // A header of version 1 with an impossible length is a fault for the cases to name. Anything else is no SIGTRAN.
      if (cause === 'framing' && bytes?.[0] !== 1) foreign = bytes;
      see(cause === 'framing' && !foreign ? 'answer' : 'closure')();
    },
  });
  const ask = async (...types: MessageType[]): Promise<void> => {
    woken = new AbortController();
    for (const type of types)
      association.send({
        bytes: encode(table, { type, params: type === 'ASPUP' ? { aspId: asp?.id } : {} }),
        stream: 0,
        ppid: table.ppid,
      });
    await sleep(sut.clock, reply, signal ? AbortSignal.any([signal, woken.signal]) : woken.signal);
  };
  // ASP Down must be answered in any state. A SUT that fails only that still deserves its verdicts.
  await ask(sut.profile.role === 'asp' ? 'BEAT' : 'ASPDN');
  if (!seen.answer && !seen.closure && sut.profile.role !== 'asp') await ask('ASPUP', 'BEAT');
  const { answer, closure } = seen;
  await (answer ? association.close() : association.abort());
  if (answer) return undefined;
  if (foreign)
    return {
      is: 'hangs up',
      text: `The SUT answers with something that is no ${table.name.toUpperCase()} message, starting ${toHex(foreign.subarray(0, 16))} (${sut.target}). Check the port`,
    };
  return closure
    ? {
        is: 'hangs up',
        text: `The SUT accepts an association and closes it without a word (${sut.target}). Check the protocol, and that it knows this address and port`,
      }
    : {
        is: 'mute',
        text: `The SUT accepts an association and answers nothing within ${formatDuration(reply)} (${sut.target}). Check the protocol and patience.reply`,
      };
}
