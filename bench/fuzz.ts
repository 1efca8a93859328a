import { spawn, spawnSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { encode, m3ua } from '../harness/codec/index.js';
import { loadResults } from '../harness/results/load.js';
import type { Run } from '../harness/results/results.js';
import { CLI } from './built.js';
import type { Figure } from './figure.js';

const PRINT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
const BARE_SECONDS = 3;
const SECONDS = 30;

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

async function freeUdpPort(): Promise<number> {
  const socket = createSocket('udp4');
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  const { port } = socket.address();
  await once(socket.close(), 'close');
  return port;
}

/** Runs `work` while `sigspec serve` is the SUT. */
async function served<T>(profile: string, transport: object, work: () => Promise<T> | T): Promise<T> {
  writeFileSync(profile, JSON.stringify(settings(transport)));
  const sut = spawn(process.execPath, [CLI, 'serve', profile], { stdio: ['ignore', 'pipe', 'inherit'] });
  try {
    await Promise.race([once(sut.stdout, 'data'), once(sut, 'exit')]);
    return await work();
  } finally {
    sut.kill();
  }
}

export async function measure(): Promise<Figure[]> {
  const folder = mkdtempSync(join(tmpdir(), 'sigspec-bench-'));
  const [profile, out] = [join(folder, 'sut.yaml'), join(folder, 'results')];
  const fuzz = (): { rate: number; megabytes: number } => {
    const flags = ['--time', `${SECONDS}s`, '--seed', '1', '--out', out];
    const { stderr } = spawnSync(process.execPath, ['--import', PRINT_PEAK, CLI, 'fuzz', profile, ...flags]);
    return { rate: rateOf(loadResults(out).results.runs[0]), megabytes: Math.round(Number(stderr) / 1024) };
  };
  try {
    const port = await freePort();
    const tcp = await served(profile, { kind: 'tcp', port }, async () => ({ ...fuzz(), bare: await bareRate(port) }));
    const sctp = await served(profile, { kind: 'sctp-udp', udpPort: await freeUdpPort() }, fuzz);
    return [
      { name: 'Judged inputs over loopback TCP', value: tcp.rate, unit: 'a second' },
      { name: 'A bare request and reply loop with the same SUT', value: tcp.bare, unit: 'a second' },
      { name: 'Judged inputs over SCTP over UDP', value: sctp.rate, unit: 'a second' },
      { name: 'SCTP over UDP against TCP', value: sctp.rate / tcp.rate, unit: 'times', atLeast: 0.5 },
      { name: `Peak memory in ${SECONDS} s`, value: Math.max(tcp.megabytes, sctp.megabytes), unit: 'MB', atMost: 512 },
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
