import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdtempSync, readFileSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { bootGuest, type ExecOptions, type ExecResult } from './guest.js';

export type { ExecOptions, ExecResult };

/** A file beside this one, such as `osmo-stp.cfg` or `osmo-stp-m3ua.yaml`. */
export const labFile = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

/** Both addresses exist only inside a lab. */
export const TESTER_ADDRESS = '192.0.2.1';
export const GATEWAY_ADDRESS = '192.0.2.2';

export interface LabOptions {
  /** osmo-stp's configuration file. Without one, osmo-stp is not started. */
  config?: string;
  /** A further command, started in the guest once osmo-stp listens and not waited for. */
  command?: readonly string[];
  /** Who has the tester's address: the namespace (the default), or the guest, whose kernel has SCTP. */
  tester?: 'namespace' | 'guest';
  /** The associations that the guest opens go over UDP, to port 9899. Those it accepts may always do so. */
  encapsulate?: boolean;
  /** osmo-stp is started again whenever it ends. */
  supervise?: boolean;
}

export interface Lab {
  readonly namespace: string;
  /** A scratch folder, which `stop` removes. The guest caches files: write each once, and under a new name. */
  readonly folder: string;
  /** Starts a command in the namespace. `stop` kills it and its children. */
  spawn(argv: readonly string[], options?: ExecOptions): ChildProcess;
  /** Runs a command in the namespace. */
  exec(argv: readonly string[], options?: ExecOptions): Promise<ExecResult>;
  /** Runs a command in the guest, where starting Node takes seconds. Several may run at once. */
  execInGuest(argv: readonly string[], options?: ExecOptions): Promise<ExecResult>;
  /** Types lines at osmo-stp's console, in enable mode, and gives what it printed. */
  console(...lines: string[]): Promise<string>;
  /** Kills osmo-stp and starts it afresh. */
  restartGateway(): Promise<void>;
  /** What osmo-stp has logged. */
  gatewayLog(): Promise<string>;
  /** From now on, drops this share of the SCTP packets each way between the namespace and the guest, at random. */
  lose(percent: number): void;
  /** How many packets were dropped on their way in and out since `lose`. */
  lost(): number[];
  stop(): Promise<void>;
}

// Cleans up when its input ends, which also happens when the test process is killed.
const JANITOR = `
  groups=$(cat)
  for group in $groups; do
    case $group in -*) groups=$(echo "$groups" | grep -vx -e "$group" -e "\${group#-}") ;; esac
  done
  for group in $groups; do kill -KILL -- "-$group"; done
  ip netns delete "$1"
  rm -rf "$2"`;

function requireTools(): void {
  if (process.getuid?.() !== 0) throw new Error('The lab needs root.');
  try {
    execFileSync('bash', ['-c', 'hash ip linux.uml insmod osmo-stp'], { stdio: 'pipe' });
  } catch (cause) {
    throw new Error("The lab needs Debian's user-mode-linux, kmod, iproute2 and osmo-stp.", { cause });
  }
}

function makeNetwork(namespace: string): void {
  execFileSync('ip', ['netns', 'add', namespace]);
  const input = [
    'link set lo up',
    'tuntap add tap0 mode tap',
    `addr add ${TESTER_ADDRESS}/24 dev tap0`,
    'link set tap0 up',
  ];
  execFileSync('ip', ['-n', namespace, '-batch', '-'], { input: input.join('\n') });
}

function lossRules(percent: number): string {
  const chain = (hook: string, device: string) => `
    chain ${hook} {
      type filter hook ${hook} priority 0
      ${device} tap0 meta l4proto { udp, sctp } numgen random mod 1000 < ${Math.round(percent * 10)} counter drop
    }`;
  return `flush ruleset\ntable ip loss {${chain('input', 'iifname')}${chain('output', 'oifname')}\n}\n`;
}

function guestNetwork({ tester, encapsulate }: LabOptions): string {
  return [
    'ip link set lo up',
    `ip addr add ${GATEWAY_ADDRESS}/24 dev vec0`,
    'ip link set vec0 up',
    'echo 9899 > /proc/sys/net/sctp/udp_port',
    ...(encapsulate ? ['echo 9899 > /proc/sys/net/sctp/encap_port'] : []),
    ...(tester === 'guest' ? [`ip addr add ${TESTER_ADDRESS}/32 dev lo`] : []),
  ].join(' && ');
}

/** A network namespace of its own, joined to a User-Mode Linux guest that has SCTP and runs osmo-stp. */
export async function startLab(options: LabOptions = {}): Promise<Lab> {
  requireTools();
  const folder = mkdtempSync(join(tmpdir(), 'sigspec-lab-'));
  const namespace = basename(folder);
  const janitor = spawn('bash', ['-c', JANITOR, 'janitor', namespace, folder], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  const endings: Promise<unknown>[] = [once(janitor, 'exit')];
  /** Tells the janitor of a process group; negated, that it is gone. */
  const tell = (group: number) => janitor.stdin.writable && janitor.stdin.write(`${group}\n`);
  const stop = async () => {
    janitor.stdin.end();
    await Promise.all(endings);
  };

  function spawnInNamespace(argv: readonly string[], { cwd, env, timeoutMs }: ExecOptions = {}) {
    const child = spawn('ip', ['netns', 'exec', namespace, ...argv], {
      cwd,
      env: { ...process.env, ...env },
      detached: true,
      timeout: timeoutMs,
      killSignal: 'SIGKILL',
    });
    if (child.pid) {
      tell(child.pid);
      child.on('close', () => tell(-child.pid!));
    }
    return child;
  }

  try {
    if (options.config) copyFileSync(options.config, join(folder, 'osmo-stp.cfg'));
    makeNetwork(namespace);
    const guest = bootGuest(namespace, folder);
    tell(guest.pid);
    endings.push(guest.ended);
    await guest.booted;

    const must = async (...argv: string[]) => {
      const { status, stdout, stderr } = await guest.exec(argv);
      if (status !== 0) throw new Error(`In the lab's guest, ${argv.join(' ')} ended with ${status}:\n${stderr}`);
      return stdout;
    };
    const gateway = (...argv: string[]) => must('bash', labFile('gateway.sh'), ...argv);
    const startGateway = () => gateway('start', folder, options.supervise ? 'supervise' : '');
    const nft = (...argv: string[]) =>
      execFileSync('ip', ['netns', 'exec', namespace, 'nft', ...argv], { encoding: 'utf8' });
    await must('bash', '-c', guestNetwork(options));
    if (options.config) await startGateway();
    if (options.command) guest.exec(options.command).catch(() => undefined);

    return {
      namespace,
      folder,
      spawn: spawnInNamespace,
      async exec(argv, execOptions) {
        const child = spawnInNamespace(argv, execOptions);
        child.stdin.end();
        const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
        return { status: child.exitCode ?? 128 + constants.signals[child.signalCode!], stdout, stderr };
      },
      execInGuest: guest.exec,
      console: (...lines) => gateway('console', ...lines),
      async restartGateway() {
        await gateway('stop', folder);
        await startGateway();
      },
      async gatewayLog() {
        await must('sync');
        return readFileSync(join(folder, 'osmo-stp.log'), 'utf8');
      },
      lose: (percent) => void nft(lossRules(percent)),
      lost: () => [...nft('list', 'ruleset').matchAll(/counter packets (\d+)/g)].map(([, count]) => Number(count)),
      stop,
    };
  } catch (thrown) {
    await stop();
    throw thrown;
  }
}
