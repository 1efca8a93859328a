import type { Profile } from '../../harness/profile/profile.js';
import { COLUMNS, REFERENCE_VARIANTS, referenceProfile } from '../../suites/reference-profiles.js';

/** Every profile of the reference: one for each column, then the variants. */
export const profiles: Profile[] = [
  ...COLUMNS.map(([protocol, role]) => referenceProfile(protocol, role)),
  ...REFERENCE_VARIANTS.map((variant) => variant()),
];

export function profilesOf(protocol: string, role: string) {
  return profiles.filter((profile) => profile.protocol === protocol && profile.role === role);
}

/** The cases of a run that did not end in one of these verdicts, in a form that reads well in a diff. */
export function otherThan(run, ...verdicts: string[]): string[] {
  return run.cases
    .filter(({ verdict }) => !verdicts.includes(verdict))
    .map(
      ({ id, verdict, reason, findings }) =>
        `${verdict} ${id}: ${reason ?? findings.map((finding) => `${finding.requirement} (${finding.message}; saw ${finding.observed})`).join(', ')}`,
    );
}
