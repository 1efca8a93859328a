// One brisk walk through the legs that are left, until it ends or something goes wrong. It gives no verdict.
import { Inconclusive, Skipped } from '../../harness/tester/endings.js';
import type { Context, MessageType, Purpose } from '../kit.js';
import type { Leg } from './itinerary.js';
import { faultName } from './journal.js';
import { stateAt, type Edge, type Place, type Step, type Transition } from './model.js';
import type { Actor } from './moves.js';
import type { Stage } from './stage.js';
import type { Outcome, Pace, Walker } from './walker.js';

/** A new exchange begins after this many events, well before its trace would be cut off. */
const MAX_EVENTS = 1500;

export class Scout {
  /** The steps of the latest exchange. */
  history: Transition[] = [];
  /** The requirement that the state at its end breaks. */
  broken: string | undefined;
  taken = 0;
  /** The SUT has changed a state as it should. Without that, the steps that it has let pass show nothing. */
  hasMoved = false;
  /** How many exchanges have ended before their time. */
  setbacks = 0;
  private readonly legs: Leg[];
  /** The legs that are taken a second time, for the other half of what replies can reveal. */
  private readonly repeated = new Set<Leg>();
  /** The next leg verifies the state that these lead to again. */
  private readonly travelled = new Set<Edge>();

  /** @param thorough verify the state after each value of an enumeration, and not only after the last */
  constructor(
    private readonly stage: Stage,
    private readonly place: Place,
    legs: readonly Leg[],
    private readonly thorough: boolean,
  ) {
    this.legs = [...legs];
  }

  get done(): boolean {
    const { stage, place } = this;
    return this.legs.length === 0 || !stage.route(stage.model.start, place);
  }

  get exchange(): Purpose {
    return this.stage.exchange(async (walker, context) => {
      this.history = [];
      this.broken = undefined;
      const before = this.taken;
      try {
        if (await this.walk(walker, context)) this.broken = (await walker.conclude()).broken;
        else this.setbacks++;
      } catch (error) {
        if (!(error instanceof Inconclusive || error instanceof Skipped)) throw error;
        // The runner's remedies are for a SUT that cannot be brought to its state from a new association.
        if (this.taken === before) throw error;
        context.exchange.stalled = undefined;
        this.setbacks++;
      }
    });
  }

  /** Gives whether it ended on track. */
  private async walk(walker: Walker, context: Context): Promise<boolean> {
    const { stage, place, legs } = this;
    let unrevealed: Leg[] = [];
    while (legs[0] && context.exchange.trace.length < MAX_EVENTS) {
      const leg = legs[0];
      if (stage.journal.isShunned(stage.scene, { ...leg[0], from: place })) {
        legs.shift();
        continue;
      }
      if (!(await this.travel(walker, context))) return false;
      legs.shift();
      const next = legs[0]?.[0].move;
      const [{ move }] = leg;
      const isLike = next?.kind === move.kind && next.stopsTraffic === move.stopsTraffic;
      const isAmongLike = leg.length === 1 && move.inert && isLike && !this.thorough;
      let onTrack = true;
      for (const step of leg) onTrack &&= await this.take(walker, context, step, isAmongLike ? 'unverified' : 'brisk');
      const again = this.repeated.has(leg);
      if (!again) this.taken++;
      if (!onTrack) return false;
      unrevealed.push(leg);
      if (move.inert && next?.inert && this.repeated.has(legs[0] ?? leg) === again) continue;
      // With no traffic to go by, only the Error that an ASP Up draws shows an ASP to be active. It would hide that
      // the ASP is down, as the ASP Inactive hides that it is active, so each needs a turn of its own.
      if (!again && this.isBlind(walker, context)) {
        for (const each of unrevealed) this.repeated.add(each);
        legs.unshift(...unrevealed);
      }
      unrevealed = [];
      if (!(await this.reveal(walker, context, again ? 'ASPUP' : 'ASPIA'))) return false;
    }
    return true;
  }

  private async travel(walker: Walker, context: Context): Promise<boolean> {
    const { stage, place } = this;
    // An ASP Down leaves no doubt about a state that the RFC has left open.
    const open = context.profile.role === 'asp' ? [] : walker.states;
    const resets = open.flatMap((state, actor) => (state === undefined ? stage.model.plain(actor, 'ASPDN') : []));
    for (const step of resets) if (!(await this.take(walker, context, step, 'brisk'))) return false;
    if (resets.length > 0 && !(await this.reveal(walker, context, 'ASPIA'))) return false;
    for (let at = walker.place; at !== place; at = walker.place) {
      const [edge] = (at && stage.route(at, place)) || [];
      if (!edge || !(await this.take(walker, context, edge, this.travelled.has(edge) ? 'replies' : 'brisk')))
        return false;
      this.travelled.add(edge);
      if (walker.place === edge.to) continue;
      stage.journal.setBack(stage.scene, edge);
      return false;
    }
    return true;
  }

  /** Whether an ASP that should be inactive could be active without any traffic showing it. */
  private isBlind({ states, witness }: Walker, { exchange, profile }: Context): boolean {
    const unseen = ({ servers }: Actor, actor: number): boolean =>
      states[actor] === 'inactive' && !witness.sees(servers[0], exchange.oracle.states);
    return profile.role !== 'asp' && this.stage.model.actors.some(unseen);
  }

  /** Traffic does not tell a down ASP from an inactive one. The replies to requests that change nothing do. */
  private async reveal(walker: Walker, context: Context, ifInactive: MessageType): Promise<boolean> {
    const { model, journal, scene } = this.stage;
    const from = walker.place;
    if (from === undefined || context.profile.role === 'asp') return true;
    const steps = model.actors.flatMap((_, actor) => {
      const state = stateAt(from, actor);
      return state === 'down'
        ? model.plain(actor, 'ASPAC')
        : state === 'inactive'
          ? model.plain(actor, ifInactive)
          : [];
    });
    for (const step of steps)
      if (!journal.isShunned(scene, { ...step, from }) && !(await this.take(walker, context, step, 'replies')))
        return false;
    return true;
  }

  /** Gives whether the walk can go on. */
  private async take(walker: Walker, { exchange }: Context, step: Step, pace: Pace): Promise<boolean> {
    const { journal, scene } = this.stage;
    const transition = { actor: step.actor, move: step.move, from: walker.place ?? '' };
    this.history.push(transition);
    const { broken, slow, closed, astray }: Outcome = await walker.take(step, pace);
    this.broken = broken;
    this.hasMoved ||= !slow && !astray && walker.place !== undefined && walker.place !== transition.from;
    // A state that the RFC leaves open is no fault, but a SUT that connects may be slow to come back from it.
    const costs = astray && (exchange.derailed || exchange.profile.transport.listen);
    if (broken || slow || closed || costs) journal.setBack(scene, transition);
    return !astray && exchange.findings.sightings().every(({ finding }) => journal.knows(faultName(finding)));
  }
}
