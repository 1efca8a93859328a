// What the tour does in one state.
import type { Config } from '../../harness/reference/step.js';
import { expiryWindow } from '../../harness/reference/tolerance.js';
import { LinkState } from '../kit.js';
import { stateAt, type Model, type Place, type Step } from './model.js';
import { RECOVERY } from './moves.js';

/** Steps that are taken in a row, from the case's state. It counts as one transition. */
export type Leg = readonly [Step, ...Step[]];

export interface Extent {
  /** Also the messages that move no ASP. */
  everyMessage: boolean;
  /** Each change of state, followed by each move that may make another. */
  pairs: boolean;
}

/** Of two actors in one state, the second would do just what the first does. */
function stepsAt(model: Model, place: Place): Step[] {
  const actors = model.actors.map((_, actor) => actor);
  const distinct = actors.filter((actor) => actor === 0 || stateAt(place, actor) !== stateAt(place, 0));
  return distinct.flatMap((actor) => (model.moves[actor] ?? []).map((move) => ({ actor, move })));
}

/** The last active ASP withdraws, T(r) runs out, and its standby goes active. */
function recovery({ profile }: Config, model: Model, place: Place, long: boolean): Leg[] {
  const [leave] = model.plain(0, 'ASPIA');
  const affordable = long || expiryWindow(profile.timers.recovery, profile.patience).latest <= profile.patience.longest;
  if (place !== 'active+inactive' || !leave || !affordable) return [];
  return [[leave, { actor: 0, move: RECOVERY }, ...model.plain(1, 'ASPAC')]];
}

/** An inactive ASP brings a link up as an active one would. A gateway may confirm that, but still sends it no Data. */
function linkUp({ profile }: Config, model: Model, place: Place): Leg[] {
  const actor = place.split('+').indexOf('inactive');
  const move = model.moves[actor]?.find(
    ({ kind, params }) => kind === 'STATE_REQ' && params.state === LinkState.EmergencySet,
  );
  if (profile.role !== 'sgp' || !move) return [];
  // Gateways differ in whether they want the mode of alignment before the Establish Request or after it.
  return [[{ actor, move }, ...model.plain(actor, 'ESTABLISH_REQ'), { actor, move }]];
}

/** The steps that should leave the state alone come first, since they need no way back. */
export function legsAt(config: Config, model: Model, place: Place, { everyMessage, pairs }: Extent): Leg[] {
  const steps = stepsAt(model, place);
  const edges = model.edges.filter(({ from }) => from === place);
  const leaves = ({ actor, move }: Step): boolean =>
    edges.some((edge) => edge.actor === actor && edge.move.kind === move.kind);
  const moving = steps.filter(({ move }) => !move.inert);
  const inert = everyMessage ? steps.filter(({ move }) => move.inert) : [];
  const singles = [
    // Once the traffic may rightly have stopped, its loss shows nothing.
    ...inert.filter(({ move }) => !move.stopsTraffic),
    ...inert.filter(({ move }) => move.stopsTraffic),
    ...moving.filter((step) => !leaves(step)),
    ...moving.filter(leaves),
  ];
  const doubles = (pairs ? edges : []).flatMap(({ actor, move, to }) =>
    stepsAt(model, to).flatMap((next): Leg[] => (next.move.inert ? [] : [[{ actor, move }, next]])),
  );
  return [
    ...(everyMessage ? linkUp(config, model, place) : []),
    ...singles.map((step): Leg => [step]),
    ...(everyMessage ? recovery(config, model, place, pairs) : []),
    ...doubles,
  ];
}
