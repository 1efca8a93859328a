import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runCampaign } from '../../generators/campaign/campaign.js';
import { replay } from '../../generators/campaign/replay.js';
import { loadReproducer } from '../../generators/campaign/reproducer.js';
import { resolveProfile } from '../../harness/profile/load.js';
import { inProcessSut } from '../../harness/sut/in-process.js';
import { catalogueOf } from '../../suites/catalogue.js';
import { planted, type PlantName } from './plants.js';

export const scratch = () => mkdtempSync(join(tmpdir(), 'sigspec-fuzz-'));

/** What a vendor would write first. */
export function smallSettings(protocol, role, more = {}) {
  const key = protocol === 'm2ua' ? { interfaceIds: [1] } : { routingContext: 1 };
  return {
    protocol,
    role,
    transport: { kind: 'sctp-udp' },
    applicationServers: [{ ...key, trafficMode: 'override', asps: [{ id: 1 }] }],
    ...more,
  };
}

export const smallProfile = (protocol, role, more?) => resolveProfile(smallSettings(protocol, role, more));

/**
 * The reference in memory, which dies as a process would. With `forGood`, nothing starts it again.
 * @param around puts more between the wire and the plants
 */
export function plantedSut(profile, names: PlantName[], forGood = false, around?) {
  let hung = false;
  let dead = false;
  let starts = 0;
  const fate = {
    crash() {
      hung = dead = true;
      void sut.actions.run('stop');
    },
    hang: () => void (hung = true),
    hung: () => hung,
  };
  const wrap = (association) => planted(around?.(association, fate) ?? association, names, fate);
  const sut = inProcessSut(profile, { wrap, streams: profile.transport.kind === 'tcp' ? 0 : undefined });
  const { run } = sut.actions;
  sut.actions.hasExited = () => dead;
  sut.actions.run = async (name, values) => {
    if (name === 'start' && starts++ > 0 && forGood) return '';
    if (name === 'start') hung = dead = false;
    return run(name, values);
  };
  return sut;
}

/** Runs a campaign with its reproducers in `folder`, and ends it once it has `enough` findings. */
export async function campaign(sut, folder: string, { enough = Infinity, ...options } = {}) {
  const stop = new AbortController();
  const run = await runCampaign(sut, catalogueOf(sut.profile.protocol), {
    timeMs: 600_000,
    seed: 1,
    force: true,
    signal: stop.signal,
    save(path, text) {
      const file = join(folder, path.replace('/', '-'));
      writeFileSync(file, text);
      return file;
    },
    progress: ({ cases }) => void (cases.length >= enough && stop.abort()),
    ...options,
  });
  const faults = run.cases.filter(({ findings }) => findings.length > 0);
  return { run, ids: faults.map(({ id }) => id).sort(), findings: faults.flatMap(({ findings }) => findings) };
}

export async function replayed(sut, file: string) {
  const run = await replay(sut, catalogueOf(sut.profile.protocol), loadReproducer(file));
  return run.cases[0]!;
}
