// The states of a few ASPs, and the ways between them, as the reference has them.
import { copyState } from '../../harness/reference/copies.js';
import type { Input, Machine } from '../../harness/reference/machine.js';
import type { NodeState, PeerState } from '../../harness/reference/state.js';
import type { Config } from '../../harness/reference/step.js';
import { defaultsFor, frameOf, type Identity } from '../../harness/tester/compose.js';
import { decode, writeFrame, type MessageType } from '../kit.js';
import { stateIn } from './expectation.js';
import { movesOf, type Actor, type Move } from './moves.js';

/** The state of each actor, joined by `+`: `active+inactive`. An actor of two ASes may be active in the `first` or `second` only. */
export type Place = string;

export interface Step {
  actor: number;
  move: Move;
}

export interface Transition extends Step {
  from: Place;
}

export interface Edge extends Transition {
  to: Place;
}

/** What an ASP does next is for its management to say, so only the acknowledgements that it is given are foreseen. */
const AT_AN_ASP: Partial<Record<Move['kind'], Record<Place, Place>>> = {
  ASPUP_ACK: { down: 'inactive' },
  ASPAC_ACK: { inactive: 'active' },
  ASPDN_ACK: { inactive: 'down', active: 'down' },
};

export function actorState(config: Config, { servers }: Actor, peer: PeerState | undefined): string {
  const [first = 'down', second = first] = servers.map((server) => stateIn(config, peer, server));
  return first === second ? first : first === 'active' ? 'first' : 'second';
}

export function stateAt(place: Place, actor: number): string {
  return place.split('+')[actor] ?? 'down';
}

export function nameOf({ from, actor, move }: Transition): string {
  return `${from} ${actor} ${move.name}`;
}

export class Model {
  /** By actor. */
  readonly moves: Move[][];
  readonly start: Place;
  /** The steering moves that lead somewhere else. */
  readonly edges: Edge[] = [];

  constructor(
    private readonly machine: Machine,
    readonly actors: readonly Actor[],
  ) {
    this.moves = actors.map((actor) => movesOf(machine.config, actor));
    this.start = actors.map(() => 'down').join('+');
    if (machine.config.profile.role !== 'asp') this.explore();
    for (const move of machine.config.profile.role === 'asp' ? (this.moves[0] ?? []) : [])
      for (const [from, to] of Object.entries(AT_AN_ASP[move.kind] ?? {}))
        this.edges.push({ from, actor: 0, move, to });
  }

  /** The plain form of one of an actor's messages. */
  plain(actor: number, kind: MessageType): Step[] {
    const move = this.moves[actor]?.find((each) => each.kind === kind);
    return move ? [{ actor, move }] : [];
  }

  /** A shortest way, by the edges that are `open`. */
  route(from: Place, to: Place, open: (edge: Edge) => boolean): Edge[] | undefined {
    const routes = new Map<Place, Edge[]>([[from, []]]);
    for (const [place, route] of routes) {
      if (place === to) return route;
      for (const edge of this.edges)
        if (edge.from === place && !routes.has(edge.to) && open(edge)) routes.set(edge.to, [...route, edge]);
    }
    return undefined;
  }

  private explore(): void {
    const initial = this.machine.initial();
    this.actors.forEach((_, actor) => this.connect(initial, actor));
    const states = new Map([[this.start, initial]]);
    for (const [from, state] of states)
      for (const [actor, moves] of this.moves.entries())
        for (const move of moves.filter(({ steers }) => steers)) {
          const next = this.after(state, { actor, move });
          const to = this.placeOf(next);
          if (to !== from) this.edges.push({ from, actor, move, to });
          if (!states.has(to)) states.set(to, next);
        }
  }

  private placeOf({ peers }: NodeState): Place {
    const { config } = this.machine;
    return this.actors
      .map((actor, index) =>
        actorState(
          config,
          actor,
          peers.find(({ id }) => id === index),
        ),
      )
      .join('+');
  }

  private after(state: NodeState, { actor, move: { kind, params } }: Step): NodeState {
    const { config } = this.machine;
    const next = copyState(state);
    if (kind === 'loss' || kind === 'recovery') {
      this.feed(next, { kind: 'closed', peer: actor });
      this.connect(next, actor);
      return next;
    }
    const identity: Identity = { name: '', asp: this.actors[actor]?.asp, keys: [], mode: undefined };
    const bytes = writeFrame(frameOf(config, kind, { ...defaultsFor(config, kind, identity, undefined), ...params }));
    this.feed(next, { kind: 'received', peer: actor, decoded: decode(config.table, bytes), stream: undefined });
    return next;
  }

  private connect(state: NodeState, actor: number): void {
    this.feed(state, { kind: 'connected', peer: actor, streams: 0, remotePort: this.actors[actor]?.asp?.localPort });
  }

  private feed(state: NodeState, input: Input): void {
    this.machine.step(state, input, { now: 0, choose: () => 0 });
  }
}
