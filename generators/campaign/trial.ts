// One careful play of some steps, on new associations. Every finding comes from one, in a campaign and in a replay.
import type { Catalogue } from '../../harness/oracle/catalogue.js';
import type { Finding, TraceEvent } from '../../harness/results/results.js';
import { toHex } from '../../harness/support/bytes.js';
import { sendsOf, type Input, type Step } from '../script.js';
import { Death, deathFinding } from '../../harness/sut/death.js';
import { withReport, type Diagnosis } from './diagnosis.js';
import type { Session } from './session.js';

export interface Trial {
  steps: Step[];
  death?: Diagnosis;
  violations: Finding[];
  trace: TraceEvent[];
}

/** A fault, as a reproducer names it. */
export type Symptom = Pick<Finding, 'kind'> & { requirement?: string };

/** @param thenClose also see whether the SUT outlives the end of the associations, or the next trial would be blamed */
export async function trial(session: Session, steps: Step[], patience: number, thenClose = false): Promise<Trial> {
  const { judge, waiter } = session;
  let death: Diagnosis | undefined;
  let drops: Step[] = [];
  await session.renew();
  const trace = judge.record();
  judge.findings = [];
  try {
    await session.play(steps, { patience });
    // A SUT may answer the probe and die a moment later.
    await session.linger(waiter.brief, { patience });
    if (thenClose && !session.sut.habits.spoiltByClose) {
      drops = session.peers.map((peer) => ({ do: 'drop', peer }));
      await session.hangUp({ patience });
    }
  } catch (error) {
    if (!(error instanceof Death)) throw error;
    judge.note({ kind: 'note', text: error.message });
    death = await session.watch.diagnose(error);
  } finally {
    judge.trace = undefined;
  }
  return { steps: death ? [...steps, ...drops] : steps, death, violations: judge.findings.splice(0), trace };
}

/** The trial that meeting a SUT amounts to, if it died of that. */
export function bareClose(death: Death): Trial {
  return {
    steps: [
      { do: 'reach', peer: 0, state: 'down' },
      { do: 'drop', peer: 0 },
    ],
    death: withReport(death),
    violations: [],
    trace: [{ at: 0, kind: 'note', text: 'sigspec opened an association, probed it and closed it' }],
  };
}

export function shows({ death, violations }: Trial, { kind, requirement }: Symptom): boolean {
  return kind === 'violation' ? violations.some((found) => found.requirement === requirement) : death?.kind === kind;
}

/** @param culprit by default, the last message of the steps */
export function trialFinding(
  catalogue: Catalogue,
  { steps, trace }: Pick<Trial, 'steps' | 'trace'>,
  { kind, message, log, report }: Pick<Diagnosis, 'kind' | 'message' | 'log' | 'report'>,
  culprit: Input | undefined = sendsOf(steps).at(-1),
): Finding {
  const own = culprit && toHex(culprit.bytes);
  // With a value of the SUT's filled in, only its header is as it was.
  const start = culprit?.uses || culprit?.connection ? own?.slice(0, 16) : own;
  const event = trace.findLastIndex(
    (each) =>
      each.kind === 'sent' && (start ? each.hex?.startsWith(start) && each.hex.length === own?.length : !each.setup),
  );
  const title = report ? `${message}: ${report.headline}` : message;
  const evidence = { stimulus: trace[event]?.hex ?? own ?? null, event: event < 0 ? undefined : event };
  return deathFinding(catalogue, { kind, message: title, log }, evidence);
}
