// The tour: a case for each state of each scene. docs/tour.md describes it.
import { blankResult } from '../../harness/runner/case-result.js';
import { meetNeeds } from '../../harness/runner/needs.js';
import type { Conducted } from '../../harness/runner/trials.js';
import type { Sut } from '../../harness/sut/sut.js';
import { catalogueOf } from '../catalogue.js';
import type { Purpose } from '../kit.js';
import { conduct } from './conduct.js';
import { legsAt, type Leg } from './itinerary.js';
import { Journal } from './journal.js';
import { Model, type Place } from './model.js';
import { SCENES, type Scene } from './scenes.js';
import { ANY_ROLE, Stage } from './stage.js';

const models = new WeakMap<Sut, Map<Scene, Model>>();

export function modelOf(sut: Sut, scene: Scene, server: number): Model {
  const known = models.get(sut) ?? new Map<Scene, Model>();
  const model = known.get(scene) ?? new Model(sut.machine, scene.actors(sut.machine.config, server));
  models.set(sut, known.set(scene, model));
  return model;
}

/**
 * A message that moves no ASP does not turn on the traffic mode, so by default it is sent beside a bystander in one
 * mode only. Where both ASPs are active, which only the other modes allow, it is sent in the first of those.
 */
function takesEveryMessage(sut: Sut, scene: Scene, place: Place): boolean {
  if (scene.name === 'one-asp') return true;
  if (scene.name === 'two-ases') return place === 'first';
  const has = (each: Scene): boolean =>
    each.due !== undefined && Object.values(each.places).some(([at]) => at === place);
  return (
    place !== 'inactive+down' &&
    scene === SCENES.find((each) => has(each) && typeof meetNeeds(each.needs, sut, false) === 'number')
  );
}

export function legsOf(sut: Sut, scene: Scene, place: Place, server: number, long: boolean): Leg[] {
  const everyMessage = long || takesEveryMessage(sut, scene, place);
  return legsAt(sut.machine.config, modelOf(sut, scene, server), place, { everyMessage, pairs: long });
}

/** The requirements that a case holds if the profile lets it verify the state by traffic. */
function coversOf({ due }: Scene, place: Place): Purpose['covers'] {
  if (!due) return [ANY_ROLE];
  const states = place.split('+');
  return [
    ANY_ROLE,
    ...(states.includes('active') ? [due] : []),
    ...(states.includes('inactive') ? ['inactive-asp-gets-no-traffic'] : []),
  ];
}

function caseOf(scene: Scene, name: string, place: Place, where: string): Conducted {
  const id = `tour/${scene.name}/${name}`;
  const summary = `Where ${where}, each message leaves every ASP and AS in the state that the reference has.`;
  const covers = coversOf(scene, place);
  return {
    id,
    summary,
    covers,
    roles: scene.roles,
    needs: scene.needs,
    run: () => Promise.reject(new Error(`${id} takes several exchanges, so only the runner can conduct it`)),
    conduct(trials) {
      const { sut, server, long } = trials;
      const stage = new Stage(id, scene.name, modelOf(sut, scene, server), Journal.of(sut));
      const blank = blankResult({ id, summary, covers }, catalogueOf(sut.profile.protocol), 'pass');
      return conduct(stage, trials, place, legsOf(sut, scene, place, server, long), blank);
    },
    transitions(sut, long) {
      const server = meetNeeds(scene.needs, sut, long);
      const total = typeof server === 'number' ? legsOf(sut, scene, place, server, long).length : 0;
      return { covered: Journal.of(sut).taken.get(id) ?? 0, total };
    },
  };
}

export const tour: Purpose[] = SCENES.flatMap((scene) =>
  Object.entries(scene.places).map(([name, [place, where]]) => caseOf(scene, name, place, where)),
);
