// One brisk walk through the legs that are left, until it ends or something goes wrong. It gives no verdict.
import { Inconclusive, Skipped } from '../../harness/tester/endings.js';
import type { Context, Purpose } from '../kit.js';
import type { Leg } from './itinerary.js';
import { faultName } from './journal.js';
import { stateAt, type Edge, type Place, type Step, type Transition } from './model.js';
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
      const isAmongLike = leg.length === 1 && move.inert && next?.kind === move.kind && !this.thorough;
      let onTrack = true;
      for (const step of leg) onTrack &&= await this.take(walker, context, step, isAmongLike ? 'unverified' : 'brisk');
      this.taken++;
      if (!onTrack || (!(move.inert && next?.inert) && !(await this.reveal(walker, context)))) return false;
    }
    return true;
  }

  private async travel(walker: Walker, context: Context): Promise<boolean> {
    const { stage, place } = this;
    // An ASP Down leaves no doubt about a state that the RFC has left open.
    for (const [actor, state] of walker.states.entries())
      for (const step of state === undefined && context.profile.role !== 'asp' ? stage.model.plain(actor, 'ASPDN') : [])
        if (!(await this.take(walker, context, step, 'brisk'))) return false;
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

  /** Traffic does not tell a down ASP from an inactive one. The replies to requests that change nothing do. */
  private async reveal(walker: Walker, context: Context): Promise<boolean> {
    const { model, journal, scene } = this.stage;
    const from = walker.place;
    if (from === undefined || context.profile.role === 'asp') return true;
    const steps = model.actors.flatMap(({ servers }, actor) => {
      const state = stateAt(from, actor);
      if (state === 'down') return model.plain(actor, 'ASPAC');
      // With no traffic to go by, only the Error that an ASP Up draws shows an ASP to be active.
      const blind = !walker.witness.channels.has('to', servers[0]);
      return state === 'inactive'
        ? [...model.plain(actor, 'ASPIA'), ...(blind ? model.plain(actor, 'ASPUP') : [])]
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
