// `sigspec doctor`: an examination, and then the additions to the profile that would let most be tested.
import { additionsTo, applied, type Addition } from '../doctor/additions.js';
import type { Chart } from '../doctor/chart.js';
import { examineFully } from '../doctor/examine.js';
import type { Profile } from '../profile/profile.js';
import { Supervisor } from '../sut/supervisor.js';
import { Sut } from '../sut/sut.js';
import { meetNeeds } from './needs.js';
import { casesFor, type Suite } from './select.js';

const MOST_SUGGESTIONS = 5;

export interface Suggestion extends Addition {
  /** How many more requirements the cases cover with it, given the suggestions before it. */
  gain: number;
}

export interface Diagnosis {
  /** Profile and SUT agree. */
  agrees: boolean;
  chart: Chart;
  /** The transport and address, in words. */
  target: string;
  /** The requirements of the cases that the profile lets run, and of all the cases. */
  requirements: { covered: number; total: number };
  suggestions: Suggestion[];
}

/** @param profile without one, every case counts */
function countCovered(sut: Sut, suite: Suite, profile?: Profile): number {
  const { protocol, role } = sut.profile;
  const has: Sut['actions']['has'] = (name) => sut.actions.has(name) || profile?.actions[name] !== undefined;
  const supposed =
    profile && new Sut(profile, sut.transport, sut.clock, Object.assign(Object.create(sut.actions), { has }));
  const runnable = casesFor(suite, protocol, role).filter(
    ({ needs }) => !supposed || typeof meetNeeds(needs ?? {}, supposed, false) === 'number',
  );
  const catalogue = suite.catalogue(protocol);
  return new Set(runnable.flatMap(({ covers }) => covers).filter((id) => catalogue.get(id)?.roles.includes(role))).size;
}

/** Takes the best addition, and then the best on top of that. */
function suggest(sut: Sut, suite: Suite, chart: Chart): Suggestion[] {
  const suggestions: Suggestion[] = [];
  for (let profile = chart.amended; suggestions.length < MOST_SUGGESTIONS;) {
    const before = countCovered(sut, suite, profile);
    const tried = additionsTo(profile, chart).map((addition) => ({
      ...addition,
      gain: countCovered(sut, suite, applied(profile, addition)) - before,
    }));
    const [best] = tried.toSorted((a, b) => b.gain - a.gain);
    if (!best || best.gain <= 0) break;
    suggestions.push(best);
    profile = applied(profile, best);
  }
  return suggestions;
}

/** Holds a profile against its SUT, which it opens and closes. */
export async function doctor(sut: Sut, suite: Suite, { signal }: { signal?: AbortSignal } = {}): Promise<Diagnosis> {
  const catalogue = suite.catalogue(sut.profile.protocol);
  const chart = await examineFully(new Supervisor(sut, signal), { catalogue, signal }).finally(() => sut.close());
  for (const note of sut.notes) chart.remark(note);
  return {
    agrees: chart.disagreements.length === 0 && !chart.death,
    chart,
    target: sut.target,
    requirements: { covered: countCovered(sut, suite, chart.amended), total: countCovered(sut, suite) },
    suggestions: chart.confirmed.length > 0 ? suggest(sut, suite, chart) : [],
  };
}
