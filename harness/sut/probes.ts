// The messages that can draw a sign of life, and what answers each.
import type { MessageType } from '../codec/index.js';
import type { Role } from '../profile/profile.js';
import type { AspState } from '../reference/state.js';
import { UNDEFINED_CLASS, type Line } from './line.js';

export interface Probe {
  name: string;
  /** The answers that it calls for. */
  answers: readonly MessageType[];
  /** It may change the ASP's state. */
  disturbs: boolean;
  /** It asks for the state that the ASP is in, and so changes nothing only if that state is known for every AS. */
  repeats?: boolean;
  /** No sound peer would send it. */
  unsound?: boolean;
  /** Gives the way to tell that it was answered. */
  send(line: Line): () => boolean;
}

function standIn(message: MessageType | Uint8Array, answers: MessageType[], disturbs: boolean): Probe {
  return {
    name: typeof message === 'string' ? message : 'undefined class',
    answers,
    disturbs,
    send(line) {
      const count = (): number => answers.reduce((sum, type) => sum + line.count(type), 0);
      const before = count();
      line.sendStandIn(message);
      return () => count() > before;
    },
  };
}

export const HEARTBEAT: Probe = {
  name: 'BEAT',
  answers: ['BEAT_ACK'],
  disturbs: false,
  send: (line) => line.sendHeartbeat(),
};

const undefinedClass: Probe = { ...standIn(UNDEFINED_CLASS, ['ERR'], false), unsound: true };
const repeat = (type: 'ASPUP' | 'ASPDN' | 'ASPAC' | 'ASPIA'): Probe => ({
  ...standIn(type, [`${type}_ACK`], false),
  repeats: type !== 'ASPDN',
});
const move = (type: 'ASPUP' | 'ASPDN'): Probe => standIn(type, [`${type}_ACK`], true);

/** An ASP may ignore everything until it is up. Then it answers a Heartbeat, or asks to be active. */
const onceUp: Probe = {
  name: 'ASPUP_ACK',
  answers: ['BEAT_ACK', 'ASPAC'],
  disturbs: true,
  send(line) {
    const asked = standIn('ASPUP_ACK', ['ASPAC'], true).send(line);
    const echoed = line.sendHeartbeat();
    return () => asked() || echoed();
  },
};

/** An ASP that is put down against its will asks to be up again. */
const putDown = standIn('ASPDN_ACK', ['ASPUP'], true);

const OF_GATEWAY: Record<AspState, readonly Probe[]> = {
  down: [HEARTBEAT, repeat('ASPDN'), undefinedClass, move('ASPUP')],
  inactive: [HEARTBEAT, repeat('ASPIA'), repeat('ASPUP'), undefinedClass, move('ASPDN')],
  active: [HEARTBEAT, repeat('ASPAC'), undefinedClass, move('ASPDN'), move('ASPUP')],
};

const OF_ASP: Record<AspState, readonly Probe[]> = {
  down: [HEARTBEAT, undefinedClass, onceUp],
  inactive: [HEARTBEAT, undefinedClass, putDown, onceUp],
  active: [HEARTBEAT, undefinedClass, putDown, onceUp],
};

/** From the least intrusive to the most. */
export function probesFor(role: Role, state: AspState): readonly Probe[] {
  return (role === 'asp' ? OF_ASP : OF_GATEWAY)[state];
}
