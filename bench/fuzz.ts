import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type * as Engine from '../harness/cli/engine.js';
import { encode, m3ua } from '../harness/codec/index.js';
import { loadResults } from '../harness/results/load.js';
import type { Run } from '../harness/results/results.js';
import type * as Library from '../index.js';
import { built, CLI } from './built.js';
import type { Figure } from './figure.js';

const PRINT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
const MEMORY_SECONDS = 15;
const BARE_SECONDS = 3;
const SHORT_SECONDS = 6;

function settings(transport: object): object {
  const applicationServers = [{ routingContext: 1, trafficMode: 'override', pointCode: 2, asps: [{ id: 1 }] }];
  return { protocol: 'm3ua', role: 'sgp', transport, pointCode: 1, applicationServers };
}

/** A campaign that ends early or finds something has spent its time on other things. */
function rateOf(run: Run | undefined): number {
  if (!run?.complete || !run.fuzz || run.cases.some(({ verdict }) => verdict !== 'pass'))
    throw new Error(`The campaign against the reference did not pass: ${run?.stopReason ?? run?.cases[0]?.id}`);
  return run.fuzz.inputsPerSecond;
}

async function inMemory(): Promise<Figure> {
  const { builtInSuite, inProcessSut, resolveProfile, runCampaign } = await built<typeof Library>('index.js');
  // As `sigspec fuzz` does.
  (await built<typeof Engine>('harness/cli/engine.js')).tuneForCampaign();
  const sut = inProcessSut(resolveProfile(settings({ kind: 'sctp-udp' })));
  const run = await runCampaign(sut, builtInSuite.catalogue('m3ua'), { timeMs: MEMORY_SECONDS * 1000, seed: 1 });
  return { name: 'Judged inputs in memory, M3UA SGP', value: rateOf(run), unit: 'a second', atLeast: 20_000 };
}

async function freePort(): Promise<number> {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Heartbeats a second, each sent when the last has been answered, with nothing decoded or judged. */
async function bareRate(port: number): Promise<number> {
  const request = encode(m3ua, { type: 'BEAT', params: {} });
  const socket = connect({ port, host: '127.0.0.1', noDelay: true });
  await once(socket, 'connect');
  const end = performance.now() + BARE_SECONDS * 1000;
  let replies = 0;
  socket.on('data', () => (++replies && performance.now() < end ? socket.write(request) : socket.end()));
  socket.write(request);
  await once(socket, 'close');
  return Math.round(replies / BARE_SECONDS);
}

async function overTcp(folder: string): Promise<Figure[]> {
  const port = await freePort();
  const [profile, out] = [join(folder, 'sut.yaml'), join(folder, 'results')];
  writeFileSync(profile, JSON.stringify(settings({ kind: 'tcp', port })));
  const fuzz = (seconds: number): { rate: number; megabytes: number } => {
    const flags = ['--time', `${seconds}s`, '--seed', '1', '--out', out];
    const { stderr } = spawnSync(process.execPath, ['--import', PRINT_PEAK, CLI, 'fuzz', profile, ...flags]);
    return { rate: rateOf(loadResults(out).results.runs[0]), megabytes: Math.round(Number(stderr) / 1024) };
  };
  const sut = spawn(process.execPath, [CLI, 'serve', profile], { stdio: ['ignore', 'pipe', 'inherit'] });
  try {
    await Promise.race([once(sut.stdout, 'data'), once(sut, 'exit')]);
    const [short, long] = [fuzz(SHORT_SECONDS), fuzz(10 * SHORT_SECONDS)];
    const bare = await bareRate(port);
    return [
      { name: 'Judged inputs over loopback TCP', value: long.rate, unit: 'a second' },
      { name: 'A bare request and reply loop with the same SUT', value: bare, unit: 'a second' },
      { name: 'The campaign against that loop', value: long.rate / bare, unit: 'times', atLeast: 0.5 },
      { name: `Peak memory in ${SHORT_SECONDS} s`, value: short.megabytes, unit: 'MB', atMost: 256 },
      { name: `Peak memory in ${10 * SHORT_SECONDS} s`, value: long.megabytes, unit: 'MB', atMost: 256 },
      // The collector alone moves the peak by several per cent.
      { name: 'The longer against the shorter', value: long.megabytes / short.megabytes, unit: 'times', atMost: 1.1 },
    ];
  } finally {
    sut.kill();
  }
}

export async function measure(): Promise<Figure[]> {
  const folder = mkdtempSync(join(tmpdir(), 'sigspec-bench-'));
  try {
    return [await inMemory(), ...(await overTcp(folder))];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
