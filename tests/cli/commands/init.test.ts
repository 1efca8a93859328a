import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { register } from '../../../harness/cli/commands/init.js';
import { loadProfile, parseProfile } from '../../../harness/profile/load.js';
import { invoke } from './invoke.js';

const folder = mkdtempSync(join(tmpdir(), 'sigspec-init-'));
afterAll(() => rmSync(folder, { recursive: true }));

const pairs = ['m2ua', 'm3ua', 'sua']
  .flatMap((protocol) => ['sgp', 'asp', 'ipsp'].map((role) => ({ protocol, role })))
  .filter(({ protocol, role }) => protocol !== 'm2ua' || role !== 'ipsp');

test.each(pairs)('the profile for $protocol $role loads, with its commented keys too', async ({ protocol, role }) => {
  const file = join(folder, protocol, `${role}.yaml`);
  const { output, status } = await invoke(register, 'init', file, '--protocol', protocol.toUpperCase(), '--role', role);
  expect(status).toBe(0);
  expect(output).toContain(`sigspec run ${file}`);
  expect(loadProfile(file)).toMatchObject({
    protocol,
    role,
    lab: false,
    transport: { kind: 'tcp', hosts: ['127.0.0.1'] },
  });
  const uncommented = readFileSync(file, 'utf8').replace(/^( *)# ( *[a-z]\w+:)/gm, '$1$2');
  expect(parseProfile(uncommented)).toMatchObject({ lab: true, actions: { stop: './sut.sh stop' } });
});

test('transport flags reach the profile', async () => {
  const flags = '--transport SCTP-UDP --host [2001:db8::] --port 0x1000 --local-host ::1'.split(' ');
  const { output } = await invoke(register, 'init', '-', ...flags);
  const transport = { kind: 'sctp-udp', hosts: ['2001:db8::'], port: 4096, localHosts: ['::1'] };
  expect(parseProfile(output).transport).toMatchObject(transport);
});

test('a file is replaced only with --force', async () => {
  const file = join(folder, 'mine.yaml');
  writeFileSync(file, 'mine');
  await expect(invoke(register, 'init', file)).rejects.toThrow('--force');
  expect(readFileSync(file, 'utf8')).toBe('mine');
  await invoke(register, 'init', file, '--force');
  expect(loadProfile(file).protocol).toBe('m3ua');
  await expect(invoke(register, 'init', folder, '--force')).rejects.toThrow('it is a directory');
});

test.each([
  [['--protocol', 'm2ua', '--role', 'ipsp'], 'M2UA has no ipsp'],
  [['--protocol', 'm2pa'], '--protocol: "m2pa" is not m2ua, m3ua or sua'],
  [['--port', '70000'], 'outside the range'],
  [['--host', 'a\nlab: true'], 'not an IP address'],
])('%j writes nothing', async (flags, message) => {
  const file = join(folder, 'refused.yaml');
  await expect(invoke(register, 'init', file, ...flags)).rejects.toThrow(message);
  expect(existsSync(file)).toBe(false);
});
