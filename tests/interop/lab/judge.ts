import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse, stringify } from 'yaml';
import { PACKAGE_ROOT } from '../../../harness/support/package.js';
import { labFile, type Lab } from './lab.js';

/** The built command line, which `npm run test:interop` makes first. */
export const SIGSPEC = [process.execPath, process.env.SIGSPEC_MAIN ?? join(PACKAGE_ROOT, 'dist/harness/cli/main.js')];

/** The three SCTP stacks. `sctp` is the kernel's inside the guest, and userland over raw IP outside it. */
export type Stack = 'udp' | 'raw' | 'kernel';

/** Runs the whole suite against the lab's gateway. The kernel's stack needs a lab with `tester: 'guest'`. */
export async function judgeGateway(lab: Lab, protocol: 'm3ua' | 'sua', stack: Stack) {
  const folder = mkdtempSync(join(lab.folder, 'run-'));
  const profile = parse(readFileSync(labFile(`osmo-stp-${protocol}.yaml`), 'utf8'));
  if (stack !== 'udp') profile.transport.kind = 'sctp';
  writeFileSync(join(folder, 'sut.yaml'), stringify(profile));
  const argv = [...SIGSPEC, 'run', 'sut.yaml', '--out', 'out'];
  const ended = await (stack === 'kernel' ? lab.execInGuest : lab.exec)(argv, { cwd: folder, timeoutMs: 1_750_000 });
  if (ended.stderr) throw new Error(ended.stderr);
  return { status: ended.status, run: JSON.parse(readFileSync(join(folder, 'out/results.json'), 'utf8')).runs[0] };
}
