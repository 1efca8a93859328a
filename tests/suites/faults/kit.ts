// A faulty implementation is the reference with one of these wrapped around it.
// Each file in this folder, this one and derive.ts aside, exports `faults: Fault[]`.
import {
  decode,
  toFrame,
  writeFrame,
  type Decoded,
  type Frame,
  type MessageType,
  type Params,
  type ProtocolName,
} from '../../../harness/codec/index.js';
import type { Profile, Role } from '../../../harness/profile/profile.js';
import type { Effect, Send } from '../../../harness/reference/effects.js';
import { createMachine, type Input, type Machine } from '../../../harness/reference/machine.js';
import type { NodeState, PeerId } from '../../../harness/reference/state.js';
import type { Config } from '../../../harness/reference/step.js';
import { inProcessSut } from '../../../harness/sut/in-process.js';
import type { Association, Packet } from '../../../harness/transport/association.js';

export interface Moment {
  input: Input;
  /** After the step. A fault may change it. */
  state: NodeState;
  config: Config;
  now: number;
}

export interface Fault {
  /** The requirement that the suite has to name. The fault is planted in every column that has it, unless narrowed. */
  breaks: string;
  how: string;
  protocols?: ProtocolName[];
  roles?: Role[];
  /** Narrows it to some of a column's profiles. It has to be caught with one of them. */
  when?(profile: Profile): boolean;
  /** The SUT is provisioned otherwise than the profile says: a way to mistime a timer. */
  profile?(profile: Profile): Profile;
  /** Changes what the machine is told, or with undefined hides it. `state` is the one before the step. */
  input?(input: Input, state: NodeState, config: Config): Input | undefined;
  effects?(effects: Effect[], moment: Moment): Effect[];
  /** Picks the packets that never reach the machine. */
  deaf?(packet: Packet): boolean;
  /** How long the next message takes to leave. Those of one association keep their order. */
  latency?(): number;
  /** Whether it closes an association that its peer has just restarted. It accepts the next one. */
  closesRestarted?(): boolean;
  /** Changes a message on its way out. */
  packet?(packet: Packet, decoded: Decoded, config: Config, streams: number): Packet | Packet[];
}

export function isSend(effect: Effect, type?: MessageType): effect is Send {
  return effect.kind === 'send' && (type === undefined || effect.message.type === type);
}

export function send(peer: PeerId, type: MessageType, params: Params = {}): Send {
  return { kind: 'send', peer, message: { type, params }, because: 'a fault', need: 'required' };
}

/** The message that caused this step, if it is of this type. */
export function received({ input }: Moment, type?: MessageType) {
  return input.kind === 'received' && (type === undefined || input.decoded.type === type) ? input : undefined;
}

/** A `packet` fault that damages the frames of one type, or of all. */
export function damage(type: MessageType | undefined, edit: (frame: Frame, decoded: Decoded) => void): Fault['packet'] {
  return (packet, decoded, { table }) => {
    if (!decoded.type || (type && decoded.type !== type)) return packet;
    const frame = toFrame(table, { type: decoded.type, params: decoded.params });
    edit(frame, decoded);
    return { ...packet, bytes: writeFrame(frame) };
  };
}

/** A `profile` fault that scales one timer. */
export function mistime(timer: keyof Profile['timers'], factor: number): Fault['profile'] {
  return (profile) => ({ ...profile, timers: { ...profile.timers, [timer]: profile.timers[timer] * factor } });
}

/** The reference for a profile, as a SUT, with a fault or any other change planted in it. */
export function plant(
  profile: Profile,
  fault: Omit<Fault, 'breaks' | 'how'>,
  choose?: (count: number) => number,
  streams?: number,
) {
  const sound = createMachine(fault.profile?.(profile) ?? profile);
  const { config } = sound;
  const machine: Machine = {
    config,
    initial: sound.initial,
    step(state, given, environment) {
      const input = fault.input ? fault.input(given, state, config) : given;
      const effects = (input && sound.step(state, input, environment)) ?? [];
      return fault.effects?.(effects, { input: given, state, config, now: environment.now }) ?? effects;
    },
  };
  const restarted = new Set<number>();
  const wrap = (association: Association): Association => {
    const { streams, localPort, remoteHost, remotePort } = association;
    let busyUntil = 0;
    const inTurn = <T>(task: () => T): T | Promise<T> => {
      if (!fault.latency) return task();
      const { clock } = sut;
      busyUntil = Math.max(busyUntil, clock.now() + fault.latency());
      return new Promise((resolve) => clock.after(busyUntil - clock.now(), () => resolve(task())));
    };
    return {
      streams,
      localPort,
      remoteHost,
      remotePort,
      attach(handlers) {
        association.attach({
          ...handlers,
          packet: (packet) => fault.deaf?.(packet) || handlers.packet(packet),
          closed(closure) {
            if (closure.cause === 'restart') restarted.add(remotePort);
            handlers.closed(closure);
          },
        });
        if (restarted.delete(remotePort) && fault.closesRestarted?.()) void association.abort();
      },
      close: async () => inTurn(() => association.close()),
      abort: () => association.abort(),
      send(packet) {
        for (const each of [
          fault.packet?.(packet, decode(config.table, packet.bytes), config, streams) ?? packet,
        ].flat())
          void inTurn(() => association.send(each));
      },
    };
  };
  const sut = inProcessSut(profile, { machine, choose, wrap, streams });
  return sut;
}
