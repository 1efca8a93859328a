// Whether a SUT that listens is there at all.
import type { AspSettings } from '../profile/profile.js';
import { toHex } from '../support/bytes.js';
import { formatDuration } from '../support/text.js';
import { ConnectError } from '../transport/association.js';
import { BareLine } from './line.js';
import type { Prober } from './prober.js';
import type { Sut } from './sut.js';
import type { Waiter } from './waiter.js';

export interface Absence {
  /** `mute`: nothing comes on the association. `foreign`: what comes is no SIGTRAN. */
  is: 'refused' | 'timeout' | 'mute' | 'hangs up' | 'foreign';
  text: string;
}

export interface Knocking {
  sut: Sut;
  waiter: Waiter;
  prober: Prober;
}

/** Gives the SUT the pause that it needs after its last association. */
export async function keepPause({ sut, waiter }: Knocking): Promise<void> {
  const left = sut.lastEnd ? sut.lastEnd.at + sut.habits.pause - sut.clock.now() : 0;
  if (left > 0 && sut.habits.pause > 0) await waiter.sleep(left);
}

/** Opens an association and asks for any sign of life. Gives it, still open, or else what is wrong. */
export async function knock(
  { sut, waiter, prober }: Knocking,
  asp: AspSettings | undefined,
  patience: number,
): Promise<BareLine | Absence> {
  const { target, profile } = sut;
  const hasty = patience < profile.patience.reply;
  const association = await waiter.race(sut.dial(asp, { timeoutMs: hasty ? patience : undefined }));
  if (association instanceof ConnectError)
    return {
      is: association.reason === 'timeout' ? 'timeout' : 'refused',
      text: `The SUT cannot be reached (${target}): ${association.message}`,
    };
  const line = new BareLine(association, asp, sut, waiter);
  const sign = await prober.ask(line, { patience, hasty });
  const { cause, bytes } = line.closure ?? {};
  // A header of version 1 with an impossible length is a fault for the cases to name, and so is any odd answer.
  if (cause === 'framing' ? bytes?.[0] === 1 : sign === 'answered' || sign === 'disturbed') return line;
  if (line.messages > 0 && cause !== 'framing' && !prober.knows('down')) return line;
  await line.abort();
  if (cause === 'framing')
    return {
      is: 'foreign',
      text: `The SUT answers with something that is no ${profile.protocol.toUpperCase()} message, starting ${toHex(bytes?.subarray(0, 16) ?? new Uint8Array())} (${target}). Check the port`,
    };
  return sign === 'closed'
    ? {
        is: 'hangs up',
        text: `The SUT accepts an association and closes it without a word (${target}). Check the protocol, and that it knows this address and port`,
      }
    : {
        is: 'mute',
        text: `The SUT accepts an association and answers nothing within ${formatDuration(patience)} (${target}). Check the protocol and patience.reply`,
      };
}
