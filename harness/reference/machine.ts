import { tables, type Decoded, type MessageType } from '../codec/index.js';
import type { ActionName, Profile } from '../profile/profile.js';
import { unexpected } from './common/errors.js';
import { screen } from './common/screen.js';
import { copyPeer } from './copies.js';
import type { Effect, Seen } from './effects.js';
import type { ActionValues } from './procedure.js';
import { proceduresFor } from './procedures.js';
import { scopeOf } from './scope.js';
import type { NodeState, PeerId } from './state.js';
import { Step, type Config, type Environment, type Procedure } from './step.js';
import { topologyOf } from './topology.js';

export type Input =
  | { kind: 'connected'; peer: PeerId; streams: number; remotePort?: number; midway?: boolean }
  | { kind: 'closed'; peer: PeerId }
  | { kind: 'received'; peer: PeerId; decoded: Decoded; stream: number | undefined }
  /** The node sent a message that no effect called for. */
  | { kind: 'unasked'; peer: PeerId; message: Seen }
  /** The `then` of a message that the node has sent. */
  | { kind: 'sent'; then(step: Step, seen: Seen): void; message: Seen }
  | { kind: 'timer'; name: string; subject: number }
  | { kind: 'action'; name: ActionName; values: ActionValues };

/** One protocol in one role, with no I/O and no clock of its own. */
export interface Machine {
  readonly config: Config;
  initial(): NodeState;
  /** Changes `state` and gives the effects; undefined if the choices made lead to no allowed outcome. */
  step(state: NodeState, input: Input, environment: Environment): Effect[] | undefined;
}

/** What each message is handed to, looked up once. */
interface Handlers {
  receives: Map<string | undefined, NonNullable<Procedure['receives']>[MessageType]>;
  unasked: Map<string, NonNullable<Procedure['unasked']>[MessageType]>;
  listening: Procedure[];
  sending: NonNullable<Procedure['sending']>[];
}

function handlersOf(procedures: readonly Procedure[]): Handlers {
  // In a map, the last entry for a type wins.
  const lastFirst = procedures.toReversed();
  return {
    receives: new Map(lastFirst.flatMap(({ receives = {} }) => Object.entries(receives))),
    unasked: new Map(lastFirst.flatMap(({ unasked = {} }) => Object.entries(unasked))),
    listening: procedures.filter(({ heard }) => heard),
    sending: procedures.flatMap(({ sending }) => sending ?? []),
  };
}

export function createMachine(profile: Profile): Machine {
  const topology = topologyOf(profile);
  const config: Config = {
    profile,
    table: tables[profile.protocol],
    scope: scopeOf(profile.protocol),
    topology,
    procedures: proceduresFor(profile),
  };
  const handlers = handlersOf(config.procedures);
  return {
    config,
    initial: () => ({
      peers: [],
      servers: topology.servers.map((server, id) => ({
        id,
        config: server,
        state: 'down',
        mode: server.mode,
        queue: [],
        newcomers: [],
        tagged: [],
      })),
      timers: [],
      slices: [],
      borrowed: [],
    }),
    step(state, input, environment) {
      const step = new Step(config, state, environment);
      handle(step, input, handlers);
      if (!environment.judging) complete(step, handlers);
      return step.abandoned ? undefined : step.effects;
    },
  };
}

function complete(step: Step, { sending }: Handlers): void {
  for (const fill of sending)
    for (const effect of step.effects) if (effect.kind === 'send') effect.message.params = fill(step, effect.message);
}

function handle(step: Step, input: Input, handlers: Handlers): void {
  const { procedures, topology } = step.config;
  switch (input.kind) {
    case 'connected': {
      const asp = topology.asps.find(
        ({ localPort }) => localPort !== undefined && localPort === input.remotePort,
      )?.index;
      // As a copy it has every member, so that the engine sees one object shape.
      const peer = copyPeer({
        id: input.peer,
        streams: input.streams,
        asp,
        up: false,
        member: [],
        active: [],
        stranger: false,
        own: { state: 'down', goal: 'down' },
      });
      step.state.peers.push(peer);
      return step.announce((procedure) => procedure.connected?.(step, peer, input.midway ?? false));
    }
    case 'timer':
      step.stopTimer(input.name, input.subject);
      return procedures.find(({ timers }) => timers?.[input.name])?.timers?.[input.name]?.(step, input.subject);
    case 'action':
      return step.announce(({ actions }) => actions?.[input.name]?.(step, input.values));
    case 'sent':
      return input.then(step, input.message);
  }

  const peer = step.peer(input.peer);
  if (!peer) return;
  if (input.kind === 'closed') {
    step.state.peers = step.state.peers.filter((other) => other !== peer);
    step.announce((procedure) => procedure.closed?.(step, peer));
  } else if (input.kind === 'unasked') {
    handlers.unasked.get(input.message.type)?.(step, peer, input.message);
  } else {
    for (const procedure of handlers.listening) procedure.heard?.(step, peer);
    screen(step, peer, input.decoded, input.stream, handlers.receives.get(input.decoded.type) ?? unexpected);
  }
}
