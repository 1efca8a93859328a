// The content of results.json. Reports are rendered from this and nothing else.
import type { ProtocolName } from '../codec/table.js';
import type { Role, SystemSettings } from '../profile/profile.js';

export const VERDICTS = ['pass', 'warn', 'fail', 'inconclusive', 'skipped', 'error'] as const;
export type Verdict = (typeof VERDICTS)[number];
export const LEVELS = ['must', 'should', 'may'] as const;
export type Level = (typeof LEVELS)[number];
/** `keyword`: the RFC's own capitals. `statement`: its plain text. `reading`: our inference. */
export const BASES = ['keyword', 'statement', 'reading'] as const;
export type Basis = (typeof BASES)[number];
export const STANDINGS = ['broken', 'not followed', 'met', 'met in part', 'not established', 'not tested'] as const;
export type Standing = (typeof STANDINGS)[number];

/** The case that reports the faults which only showed while setting up for other cases. It is not one of the suite's. */
export const FAULTS_IN_PASSING = 'setup/faults-in-passing';

export interface Finding {
  kind: 'violation' | 'crash' | 'hang';
  requirement: string;
  level: Level;
  rfc: number;
  section: string;
  message: string;
  /** The message that provoked it, as hex. */
  stimulus: string | null;
  /** The message at fault, as hex; null when the fault is that none came. */
  observed: string | null;
  /** What the RFC calls for, in words. */
  expected?: string;
  /** The faulty octets of `observed`. */
  marks?: { offset: number; length: number }[];
  /** The index in the case's trace of `observed`, or else of `stimulus`. */
  event?: number;
  /** Fuzzing: a path inside the results folder. */
  reproducer?: string;
  /** Captures: the frame number of `observed`, or else of `stimulus`. */
  frame?: number;
  /** Fuzzing and captures: how often this same fault was seen. */
  count?: number;
  /** A crash or a hang: the SUT's last output, and how its process ended. */
  log?: string;
  /** It did not show again when the case was run again from a clean state. */
  intermittent?: boolean;
}

/** One thing that happened in a case. */
export interface TraceEvent {
  /** Milliseconds since the case began. */
  at: number;
  /** `sent` goes to the SUT and `received` comes from it. An `action` is one of the profile's commands. */
  kind: 'sent' | 'received' | 'opened' | 'closed' | 'action' | 'note';
  /** The association, named after sigspec's end of it: "ASP 1". */
  peer?: string;
  hex?: string;
  stream?: number;
  ppid?: number;
  /** It travelled with SCTP's U bit. */
  unordered?: boolean;
  text?: string;
  /** It only served to reach or leave the case's starting state. */
  setup?: boolean;
  frame?: number;
}

export interface CaseResult {
  /** `topic/name`, unique within its run. */
  id: string;
  topic: string;
  summary: string;
  verdict: Verdict;
  /** Why it was skipped, inconclusive or in error. */
  reason?: string;
  /** Requirement ids. */
  covers: string[];
  /** Its ids in other suites. */
  aliases?: string[];
  /** ISO 8601. */
  startedAt: string;
  durationMs: number;
  /** It waited for a timer or a silence. */
  waited?: boolean;
  findings: Finding[];
  /** Faults that showed while setting up or clearing up. They belong to other cases and leave this verdict alone. */
  incidental?: Finding[];
  trace: TraceEvent[];
  /** The trace of the second run of a case that has an intermittent finding. */
  secondTrace?: TraceEvent[];
  /**
   * By requirement: the events of `trace` that were held against it, and could have broken it.
   * The list is empty where they were judged but not kept, as in a capture or a campaign.
   */
  held?: Record<string, number[]>;
  /** The command that runs this case again. */
  rerun?: string;
  /** The baseline's reason, if it lists this case as a known failure. */
  known?: string;
  /** Its place in the whole suite, by which merged shards regain their order. */
  order?: number;
}

/** One normative statement of an RFC. */
export interface Requirement {
  id: string;
  rfc: number;
  section: string;
  level: Level;
  /** Absent in results of release 0.1.0, as are the next three. */
  basis?: Basis;
  /** The RFC's page, and the paragraph on it, counted from 1. */
  page?: number;
  paragraph?: number;
  /** In a run's list: what the run showed of it. */
  standing?: Standing;
  roles: Role[];
  /** A paraphrase. */
  text: string;
  /** Why it cannot be seen from outside, if so. */
  unobservable?: string;
  /** It binds every message, so every case checks it. */
  everyMessage?: boolean;
}

export interface Coverage {
  covered: number;
  total: number;
}

/** What a campaign had done by one moment. */
export interface FuzzSample {
  ms: number;
  inputs: number;
  findings: number;
  replyKinds: number;
  edges?: number;
}

export interface FuzzSummary {
  inputs: number;
  inputsPerSecond: number;
  /** The inputs of the sweep, each in each state, and the time that the rest needs. Release 0.1.0 lacks it and the next three. */
  sweep?: Coverage & { remainingMs?: number };
  /** How many kinds of answer the SUT gave. */
  replyKinds?: number;
  /** `--guided`: how many edges of its code the SUT took. */
  edges?: number;
  timeline?: FuzzSample[];
  coverage: Record<'messages' | 'parameters' | 'anomalies' | 'states', Coverage>;
}

export interface Shard {
  /** From 1. */
  index: number;
  count: number;
}

export interface Run {
  name: string;
  protocol: ProtocolName;
  role: Role;
  /** The command that made it. */
  kind: 'run' | 'fuzz' | 'replay' | 'check';
  /** ISO 8601. */
  startedAt: string;
  durationMs: number;
  /** False until the run has reached its natural end. */
  complete: boolean;
  /** Why it ended early. */
  stopReason?: string;
  /** How many cases the whole suite has for this protocol and role, and how many were selected. */
  planned?: { suite: number; selected: number };
  /** The `--only` patterns. */
  only?: string[];
  /** The `--exclude` patterns. */
  exclude?: string[];
  /** The shards that this run holds: one as run, several once merged. Absent when not sharded. */
  shards?: Shard[];
  /** The indexes of the shards that a merge was not given. */
  missingShards?: number[];
  /** The baseline that was applied, and its entries that no longer hold. */
  baseline?: { file: string; fixed: { case: string; reason: string; requirements: string[]; passes: boolean }[] };
  seed?: number;
  /** `--strict`: warnings fail the run. */
  strict?: boolean;
  /** The profile or capture that was read. */
  source?: { file: string; sha256?: string };
  /** The transport and address, in words. */
  target?: string;
  /** What the profile declares: features, timers, patience and the names of its actions. */
  declared?: Record<string, string | number | boolean>;
  /** What sigspec saw or measured of the SUT, by the profile key that would declare it. */
  seen?: Record<string, string | number | boolean>;
  /** The profile's `system`: what was tested, and by whom. */
  system?: SystemSettings;
  /** The cases that the run left out by `--only`, `--exclude`, a shard or an early end. */
  leftOut?: { id: string; covers: string[] }[];
  /** How many of the reference's transitions the tour took. */
  transitions?: Coverage;
  /** It was made by release 0.1.0, which did not record `held`. No requirement is credited. */
  noEvidence?: boolean;
  /** `report` read it from a file that differed from its manifest, or that had none. The mark stays for good. */
  integrity?: 'edited' | 'unchecked';
  /** Remarks on the run as a whole: a dialect, a cut-off file. */
  notes?: string[];
  /** The catalogue for this protocol and role. */
  requirements: Requirement[];
  cases: CaseResult[];
  fuzz?: FuzzSummary;
  /** `check`: how many of the capture's frames could not be read and may hold SIGTRAN. */
  unread?: { frames: number; of: number };
  /** `check`: a count by protocol. */
  messages?: Partial<Record<ProtocolName, number>>;
}

/** How one case stands against an earlier run. */
export interface Change {
  /** The run's name, protocol and role. */
  run: string;
  case: string;
  /** `unjudged`: it had a fault before, and this run has no verdict on it. */
  change: 'new' | 'fixed' | 'unchanged' | 'unjudged';
  before?: Verdict;
  after?: Verdict;
  /** The requirements that the change is about. */
  requirements: string[];
}

export interface Results {
  version: 1;
  tool: { name: 'sigspec'; version: string };
  runs: Run[];
  /** `report --compare`: the cases with a fault in either results. */
  comparison?: { against: string; changes: Change[] };
}
