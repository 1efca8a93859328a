// A SUT that knows its ASPs by their ports turns any other away without a message.
import type { AspConfig } from '../reference/topology.js';
import { knock, type Absence } from '../sut/knock.js';
import { BareLine } from '../sut/line.js';
import { ConnectError } from '../transport/association.js';
import type { Examination } from './examination.js';
import { aspPath } from './keys.js';

/** How many other ports are tried to see whether the SUT serves any. */
const MOST_CONTROLS = 3;

async function absenceFor({ supervisor, profile }: Examination, asp: AspConfig): Promise<Absence | undefined> {
  // Leaves out that the association only came too soon after the last.
  await supervisor.waiter.sleep(profile.patience.silence);
  const line = await knock(supervisor, asp, profile.patience.reply);
  if (!(line instanceof BareLine)) return line;
  await line.close();
  return undefined;
}

/** Whether the SUT turns this ASP away, time and again, and serves the same messages from another port. It notes that. */
export async function isUnknownPort(examination: Examination, asp: AspConfig): Promise<boolean> {
  const { chart, config, profile, supervisor, active } = examination;
  if (profile.transport.listen || profile.role === 'asp') return false;
  const others = new Set([...active.map((each) => each.asp), ...config.topology.asps]);
  const controls = [...others].filter(({ localPort, blocked }) => localPort !== asp.localPort && !blocked);
  if (controls.length === 0 || !(await absenceFor(examination, asp))) return false;
  for (const control of controls.slice(0, MOST_CONTROLS)) {
    if (supervisor.vitals.ended) return false;
    if (await absenceFor(examination, control)) continue;
    const absence = await absenceFor(examination, asp);
    if (!absence || (await absenceFor(examination, control))) return false;
    // To keep a locked-out ASP from connecting is one way to refuse it.
    if (asp.blocked) return true;
    const did = { 'hangs up': 'closes', mute: 'answers nothing on' }[absence.is as string] ?? 'refuses';
    const served = control.localPort === undefined ? 'another port' : `port ${control.localPort}`;
    chart.refuse(
      [...aspPath(profile, asp), 'localPort'],
      `is ${asp.localPort ?? 'left out'}, and the SUT ${did} each association from there, while it serves ${served}`,
    );
    return true;
  }
  return false;
}

/** Names the keys that may be why the SUT could not be reached at all. */
export async function checkAbsence(examination: Examination, reason: string): Promise<void> {
  const { chart, config, profile, supervisor } = examination;
  if (supervisor.vitals.startProblem) return chart.differ(['actions', 'start'], reason);
  const first = config.topology.asps.find(({ blocked }) => !blocked);
  if (first && (await isUnknownPort(examination, first))) return;
  const { listen, port } = profile.transport;
  const reached = listen && (await supervisor.sut.dial(first));
  if (reached && !(reached instanceof ConnectError)) {
    // On one machine it may be sigspec's own port that has answered.
    const own = await supervisor.sut.awaitCaller(profile.patience.silence);
    await reached.close();
    if (!own)
      return chart.refuse(
        ['transport', 'listen'],
        `is true, and the SUT does not connect: it listens on port ${port} itself`,
      );
  }
  chart.differ(
    ['transport', 'port'],
    `is ${port}. ${reason}. The mistake may also be in transport.host, transport.kind or transport.listen`,
  );
  if (!first || listen || profile.role === 'asp') return;
  if ((await absenceFor(examination, first))?.is === 'hangs up')
    chart.differ(
      [...aspPath(profile, first), 'localPort'],
      `is ${first.localPort ?? 'left out'}. A SUT that knows its ASPs by their ports closes an association from any other`,
    );
}
