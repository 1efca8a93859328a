import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { at, exampleProfile, fromSource, scratch } from './run.js';

const folder = scratch();

test.each([
  ['codec.js', /^0100040100000018000b0008000000010006000800000007\nASP Active .*7.*\nparameter-length at octet 10\n/],
  ['reference.js', /^ASPUP_ACK: asp-up-acknowledged\n.*RFC 4666, 4\.3\.4\.1: The ASP Up Ack.* did not come/s],
  ['generators.js', /^200 valid messages were accepted\n/],
])('%s', async (name, output) => {
  expect(await fromSource([at(`examples/library/${name}`)], folder)).toEqual({
    status: 0,
    stdout: expect.stringMatching(output),
    stderr: '',
  });
});

test('run.js', async () => {
  const ran = await fromSource([at('examples/library/run.js'), await exampleProfile(folder)], folder);
  expect(ran).toMatchObject({ status: 0, stderr: '' });
  const [{ cases }] = JSON.parse(readFileSync(join(folder, 'sigspec-results/results.json'), 'utf8')).runs;
  expect(cases.map(({ id, verdict }) => `${id} ${verdict}`)).toEqual(
    expect.arrayContaining(['heartbeat/echo-8-octets pass', 'acme/prompt-heartbeat pass', 'acme/flapping-asp pass']),
  );
});
