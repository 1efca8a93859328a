// One careful play of some steps, on new associations. Every finding comes from one, in a campaign and in a replay.
import type { Catalogue } from '../../harness/oracle/catalogue.js';
import type { Finding, TraceEvent } from '../../harness/results/results.js';
import { toHex } from '../../harness/support/bytes.js';
import { sendsOf, type Step } from '../script.js';
import { Death, deathFinding } from '../../harness/sut/death.js';
import type { Session } from './session.js';

export interface Trial {
  steps: Step[];
  death?: Death;
  violations: Finding[];
  trace: TraceEvent[];
}

/** A fault, as a reproducer names it. */
export type Symptom = Pick<Finding, 'kind'> & { requirement?: string };

/** @param thenClose also see whether the SUT outlives the end of the associations, or the next trial would be blamed */
export async function trial(session: Session, steps: Step[], patience: number, thenClose = false): Promise<Trial> {
  const { judge, waiter } = session;
  let death: Death | undefined;
  let drops: Step[] = [];
  await session.renew();
  const trace = judge.record();
  judge.findings = [];
  try {
    await session.play(steps, { patience });
    // A SUT may answer the probe and die a moment later.
    await session.linger(waiter.brief, { patience });
    if (thenClose) {
      drops = session.peers.map((peer) => ({ do: 'drop', peer }));
      await session.hangUp({ patience });
    }
  } catch (error) {
    if (!(error instanceof Death)) throw error;
    judge.note({ kind: 'note', text: error.message });
    death = await session.supervisor.autopsy(error);
  } finally {
    judge.trace = undefined;
  }
  return { steps: death ? [...steps, ...drops] : steps, death, violations: judge.findings.splice(0), trace };
}

export function shows({ death, violations }: Trial, { kind, requirement }: Symptom): boolean {
  return kind === 'violation' ? violations.some((found) => found.requirement === requirement) : death?.kind === kind;
}

/** @param stimulus by default, the last message of the steps */
export function trialFinding(
  catalogue: Catalogue,
  { steps, trace }: Pick<Trial, 'steps' | 'trace'>,
  death: Pick<Death, 'kind' | 'message' | 'log'>,
  stimulus = sendsOf(steps).at(-1)?.bytes,
): Finding {
  const hex = stimulus
    ? toHex(stimulus)
    : (trace.findLast(({ kind, setup }) => kind === 'sent' && !setup)?.hex ?? null);
  const event = trace.findLastIndex((each) => each.kind === 'sent' && each.hex === hex);
  return deathFinding(catalogue, death, { stimulus: hex, event: event < 0 ? undefined : event });
}
