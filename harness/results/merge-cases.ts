// The cases of several shards as one run would have had them.
import { faultName } from './baseline.js';
import { groupBy } from './group.js';
import { findingVerdict, severity } from './outcome.js';
import { FAULTS_IN_PASSING, type CaseResult, type Finding } from './results.js';

/** What either held, once the trace of `other` follows that of `base`. */
function joinHeld(base: CaseResult, other: CaseResult): CaseResult['held'] {
  if (!other.held) return base.held;
  const held = new Map(Object.entries(base.held ?? {}));
  for (const [id, events] of Object.entries(other.held)) {
    held.set(id, [...(held.get(id) ?? []), ...events.map((event) => event + base.trace.length)]);
  }
  return Object.fromEntries(held);
}

/** Adds the faults that only `other` has, with the trace that shows them. */
function absorb(base: CaseResult, other: CaseResult): CaseResult {
  const findings = base.findings.map((finding): Finding => {
    const again = other.findings.find((candidate) => faultName(candidate) === faultName(finding));
    return again?.count === undefined ? finding : { ...finding, count: (finding.count ?? 1) + again.count };
  });
  const added = other.findings.filter((finding) => !findings.some((held) => faultName(held) === faultName(finding)));
  const named = new Set([...findings, ...(base.incidental ?? [])].map(faultName));
  // Its events are in the other trace, but the fault still counts against its requirement.
  const passing = (other.incidental ?? [])
    .filter((finding) => !named.has(faultName(finding)))
    .map((finding) => ({ ...finding, event: undefined }));
  const incidental = passing.length ? [...(base.incidental ?? []), ...passing] : base.incidental;
  if (added.length === 0) return { ...base, findings, incidental };

  const shift = base.trace.at(-1)?.at ?? 0;
  return {
    ...base,
    findings: [
      ...findings,
      ...added.map((finding) =>
        finding.event === undefined ? finding : { ...finding, event: finding.event + base.trace.length },
      ),
    ],
    covers: [...new Set([...base.covers, ...other.covers])],
    trace: [...base.trace, ...other.trace.map((event) => ({ ...event, at: event.at + shift }))],
    incidental,
    held: joinHeld(base, other),
    secondTrace: base.secondTrace ?? other.secondTrace,
    // A fault that its own shard's baseline did not excuse stays unexcused.
    known: other.verdict === 'fail' && other.known === undefined ? undefined : base.known,
  };
}

/** A shard cannot know that another shard has the case which a fault belongs to. */
function withoutFaultsNamedElsewhere(passing: CaseResult, cases: readonly CaseResult[]): CaseResult[] {
  const named = new Set(
    cases.flatMap((result) => (result === passing ? [] : result.findings.map(({ requirement }) => requirement))),
  );
  const findings = passing.findings.filter(({ requirement }) => !named.has(requirement));
  if (findings.length === passing.findings.length) return [passing];
  const [verdict] = findings.map(findingVerdict).sort((a, b) => severity(b) - severity(a));
  if (verdict === undefined) return [];
  return [{ ...passing, verdict, findings, covers: passing.covers.filter((id) => !named.has(id)) }];
}

/** In suite order. A case that several shards hold has their worst verdict and each of their faults once. */
export function mergeCases(cases: readonly CaseResult[]): CaseResult[] {
  const place = ({ id, order }: CaseResult): number =>
    id === FAULTS_IN_PASSING ? Number.MAX_VALUE : (order ?? Number.MAX_SAFE_INTEGER);
  const merged = [...groupBy(cases, ({ id }) => id).values()]
    .map((copies) => copies.sort((a, b) => severity(b.verdict) - severity(a.verdict)).reduce(absorb))
    .sort((a, b) => place(a) - place(b));
  return merged.flatMap((result) =>
    result.id === FAULTS_IN_PASSING ? withoutFaultsNamedElsewhere(result, merged) : result,
  );
}
