// What an examination has found out about a profile and its SUT.
import { withMeasured } from '../profile/claims.js';
import { keyText } from '../profile/places.js';
import type { Features, Profile, TimerName, Timers } from '../profile/profile.js';
import { printable } from '../support/text.js';
import { pathText, type Path } from '../support/yaml-input.js';
import type { Death } from '../sut/death.js';

export type Value = string | number | boolean | readonly (string | number)[];

export interface Disagreement {
  path: Path;
  /** What the profile says, and what the SUT did. */
  text: string;
  /** The SUT's answer was sound, so the mistake is the profile's. Otherwise it may as well be a fault of the SUT. */
  refused: boolean;
}

/** Something that the SUT showed, under the key that would declare it. */
export interface Sighting {
  path: Path;
  value: Value;
  evidence: string;
}

export class Chart {
  readonly disagreements: Disagreement[] = [];
  /** What the profile leaves out. */
  readonly undeclared: Sighting[] = [];
  /** What worked, a line each. */
  readonly confirmed: string[] = [];
  /** What could not be checked, and why. */
  readonly remarks: string[] = [];
  /** Every timer that was measured, whether or not the profile states it. */
  readonly timers: Partial<Timers> = {};
  readonly roundTrips: number[] = [];
  /** Options that the SUT was asked for and did not show. */
  readonly lacking = new Set<keyof Features>();
  /** The SUT crashed or hung on sound messages. */
  death: Death | undefined;
  private readonly adopted: Partial<Timers> = {};
  private readonly features: Features = {};
  private readonly corrections: Partial<Profile> = {};

  constructor(readonly profile: Profile) {}

  get refusals(): Disagreement[] {
    return this.disagreements.filter(({ refused }) => refused);
  }

  /** The median, in milliseconds. */
  get roundTrip(): number | undefined {
    return this.roundTrips.toSorted((a, b) => a - b)[this.roundTrips.length >> 1];
  }

  /** The profile that a run can go on with. */
  get amended(): Profile {
    const { profile } = this;
    const resent = 'retransmission' in this.features ? undefined : profile.resent;
    return withMeasured(
      { ...profile, ...this.corrections, resent, features: { ...profile.features, ...this.features } },
      this.adopted,
    );
  }

  refuse(path: Path, text: string): void {
    this.disagree({ path, text, refused: true });
  }

  differ(path: Path, text: string): void {
    this.disagree({ path, text, refused: false });
  }

  sight(path: Path, value: Value, evidence: string): void {
    if (!this.undeclared.some((other) => pathText(other.path) === pathText(path)))
      this.undeclared.push({ path, value, evidence });
  }

  /** The SUT has an option. To have one is never a fault, so a run forgets that the profile denied it. */
  showed(feature: keyof Features, evidence: string): void {
    const claimed = this.profile.features[feature];
    if (claimed === undefined) this.sight(['features', feature], true, evidence);
    if (claimed === false) this.withdraw(feature, `is false, and ${evidence}`);
  }

  /** The SUT is legally otherwise than the profile says. A run goes on as if the key were left out. */
  withdraw(feature: keyof Features, text: string): void {
    this.features[feature] = undefined;
    this.differ(['features', feature], text);
  }

  /** The SUT has shown which legal value it has, and a run goes on with that. */
  correct(path: Path, text: string, correction: Partial<Profile>): void {
    Object.assign(this.corrections, correction);
    this.differ(path, text);
  }

  /** A run goes on with this value for a timer that the profile leaves out. */
  adopt(name: TimerName, ms: number): void {
    this.adopted[name] = ms;
  }

  remark(text: string): void {
    if (!this.remarks.includes(text)) this.remarks.push(text);
  }

  /** `stp.yaml:7:5: applicationServers[0].routingContext: is 11, and …` */
  line({ path, text }: Disagreement): string {
    return `${keyText(this.profile, path)}: ${printable(text)}`;
  }

  /** One for each key: the first, unless a later one is certain. */
  private disagree(next: Disagreement): void {
    const index = this.disagreements.findIndex(({ path }) => pathText(path) === pathText(next.path));
    if (index < 0) this.disagreements.push(next);
    else if (next.refused && !this.disagreements[index]?.refused) this.disagreements[index] = next;
  }
}
