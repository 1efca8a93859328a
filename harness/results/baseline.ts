// Known failures. An entry names what its case is known to break, so that a new fault in that case still fails.
import { printable } from '../support/text.js';
import { unique } from './group.js';
import { findingVerdict, isFailure, isJudged } from './outcome.js';
import { FAULTS_IN_PASSING, type CaseResult, type Finding, type Run } from './results.js';

export interface KnownFailure {
  /** The run's name. Absent, the entry holds for every SUT of this protocol and role. */
  sut?: string;
  protocol: Run['protocol'];
  role: Run['role'];
  case: string;
  /** As `faultName` writes them. */
  requirements: string[];
  reason: string;
}

export interface Baseline {
  file: string;
  failures: KnownFailure[];
}

/** A fault's identity across runs. A known violation does not excuse a crash or a hang. */
export function faultName({ kind, requirement }: Finding): string {
  return kind === 'violation' ? requirement : `${kind}:no-${kind}`;
}

/** The fault that a baseline means by a name. Release 0.1.0 put any requirement after `crash:` and `hang:`. */
function meaning(name: string): string {
  const [, prefixed, bare] = /^(?:(crash|hang):|no-(crash|hang)$)/.exec(name) ?? [];
  const kind = prefixed ?? bare;
  return kind ? `${kind}:no-${kind}` : name;
}

/** The distinct faults of a case. */
export function faultsOf(result: CaseResult): string[] {
  return unique(result.findings.map(faultName));
}

function concerns(entry: KnownFailure, run: Run): boolean {
  return (
    entry.protocol === run.protocol &&
    entry.role === run.role &&
    printable(entry.sut ?? run.name) === printable(run.name)
  );
}

/**
 * Which case a fault of the set-up is laid to depends on what else ran. So where no case is about it, the entry of any
 * case that lists the fault will do.
 */
function entriesInPassing(result: CaseResult, entries: KnownFailure[]): KnownFailure[] {
  if (result.id !== FAULTS_IN_PASSING) return [];
  const listing = (fault: string): KnownFailure[] =>
    entries.filter(({ requirements }) => requirements.map(meaning).includes(fault));
  return faultsOf(result).flatMap((fault) =>
    listing(fault).some((entry) => entry.case === result.id)
      ? []
      : listing(fault)
          .slice(0, 1)
          .map((entry) => ({ ...entry, requirements: [fault] })),
  );
}

function knownReason(run: Run, result: CaseResult, entries: KnownFailure[]): string | undefined {
  if (!isFailure(run, result) || entries.length === 0) return undefined;
  const listed = new Set(entries.flatMap(({ requirements }) => requirements.map(meaning)));
  const excused = result.findings.every(
    (finding) => !isFailure(run, { verdict: findingVerdict(finding) }) || listed.has(faultName(finding)),
  );
  return excused ? unique(entries.map(({ reason }) => reason)).join('; ') : undefined;
}

/** The run with its known failures marked, and with the entries that no longer hold. Verdicts stay as they are. */
export function applyBaseline(run: Run, { file, failures }: Baseline): Run {
  const relevant = failures.filter((entry) => concerns(entry, run));
  const fixed: NonNullable<Run['baseline']>['fixed'] = [];
  const cases = run.cases.map((result) => {
    const entries = relevant.filter((entry) => entry.case === result.id);
    for (const { requirements, reason } of isJudged(result.verdict) ? entries : []) {
      const gone = requirements.filter((name) => !faultsOf(result).includes(meaning(name)));
      const passes = result.verdict === 'pass';
      if (passes || gone.length) fixed.push({ case: result.id, reason, requirements: gone, passes });
    }
    return { ...result, known: knownReason(run, result, [...entries, ...entriesInPassing(result, relevant)]) };
  });
  return { ...run, cases, baseline: { file, fixed } };
}

/**
 * The entries for these runs' failures and warnings. Earlier reasons are kept, and so is each earlier entry
 * on which the runs have no verdict: a filtered run must not shorten the baseline.
 */
export function updateBaseline(earlier: KnownFailure[], runs: Run[], newReason: string): KnownFailure[] {
  const isAbout = (entry: KnownFailure, run: Run, result: CaseResult): boolean =>
    entry.case === result.id && concerns(entry, run);
  const untouched = earlier.filter(
    (entry) => !runs.some((run) => run.cases.some((result) => isAbout(entry, run, result) && isJudged(result.verdict))),
  );
  const current = runs.flatMap((run) => {
    const shared = runs.some(
      ({ name, protocol, role }) => name !== run.name && protocol === run.protocol && role === run.role,
    );
    return run.cases
      .filter(({ verdict }) => verdict === 'fail' || verdict === 'warn')
      .flatMap((result) => {
        const before = [
          ...earlier.filter((entry) => isAbout(entry, run, result)),
          ...entriesInPassing(
            result,
            earlier.filter((entry) => concerns(entry, run)),
          ),
        ];
        const entry = (requirements: string[], reason: string, sut?: string): KnownFailure => ({
          ...(shared || sut !== undefined ? { sut: run.name } : {}),
          protocol: run.protocol,
          role: run.role,
          case: result.id,
          requirements,
          reason,
        });
        const faults = faultsOf(result);
        if (faults.length === 0) return [entry([], before[0]?.reason ?? newReason, before[0]?.sut)];
        // A new fault in a known case gets an entry of its own: the old reason was not given for it.
        const added = faults.filter(
          (name) => !before.some(({ requirements }) => requirements.map(meaning).includes(name)),
        );
        return [
          ...before.map(({ requirements, reason, sut }) =>
            entry(
              unique(requirements.map(meaning)).filter((name) => faults.includes(name)),
              reason,
              sut,
            ),
          ),
          entry(added, newReason),
        ].filter(({ requirements }) => requirements.length > 0);
      });
  });
  const key = (entry: KnownFailure): string =>
    [entry.protocol, entry.role, entry.sut, entry.case, ...entry.requirements].join(' ');
  return [...new Map([...untouched, ...current].map((entry) => [key(entry), entry]))]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, entry]) => entry);
}
