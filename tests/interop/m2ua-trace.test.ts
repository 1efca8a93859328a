// There is no independent M2UA peer to run against, so tshark reads every exchange of both columns.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { traceToPcapng } from '../../harness/capture/write-pcapng.js';
import { decode, tables } from '../../harness/codec/index.js';
import type { Results } from '../../harness/results/results.js';
import { inProcessSut } from '../../harness/sut/in-process.js';
import { runSuite } from '../../harness/runner/run.js';
import { fromHex } from '../../harness/support/bytes.js';
import { suite } from '../../suites/index.js';
import { profiles } from '../suites/columns.js';

const folder = mkdtempSync(join(tmpdir(), 'sigspec-m2ua-'));
afterAll(() => rmSync(folder, { recursive: true }));

test.each(profiles.filter(({ protocol }) => protocol === 'm2ua'))(
  'tshark finds nothing malformed in $role, $name, but what a case broke on purpose',
  async (profile) => {
    const run = await runSuite(inProcessSut(profile), suite);
    const file = join(folder, 'trace.pcapng');
    const results = { tool: { name: 'sigspec', version: 'test' }, runs: [run] } as Results;
    writeFileSync(file, Buffer.concat([...traceToPcapng(results)]));
    const fields = ['m2ua.message_class', 'm2ua.message_type', '_ws.malformed'].flatMap((field) => ['-e', field]);
    const rows = execFileSync('tshark', ['-r', file, '-Y', 'm2ua', '-T', 'fields', ...fields], { stdio: 'pipe' })
      .toString()
      .split('\n')
      .filter(Boolean)
      .map((line) => line.split('\t'));

    const messages = run.cases.flatMap(({ id, trace }) =>
      trace.flatMap(({ kind, hex }) => (hex ? [{ id, kind, hex, ...decode(tables.m2ua, fromHex(hex)) }] : [])),
    );
    expect(rows.map(([messageClass, type]) => `${messageClass} ${type}`)).toEqual(
      messages.map(({ bytes }) => `${bytes[2]} ${bytes[3]}`),
    );
    const malformed = messages.filter(
      ({ kind, defects }, at) => rows[at][2] && (kind === 'received' || !defects.length),
    );
    expect(malformed.map(({ id, hex }) => `${id} ${hex}`)).toEqual([]);
  },
);
