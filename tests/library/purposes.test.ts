import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import {
  builtInSuite,
  extendSuite,
  inProcessSut,
  loadProfile,
  referenceProfile,
  runSuite,
  serveReference,
  UserError,
} from '../../index.js';
import { loadPurposes } from '../../suites/extend.js';
import { at, exampleProfile, fromSource, scratch } from './run.js';

const folder = scratch();
const requirement = { id: 'own', text: 'Greets.', level: 'should', section: '3.10', protocols: ['sua'] };
const valid = { id: 'own/case', summary: 'Proves.', covers: ['asp-up-acknowledged'], run: async () => undefined };

function file(name: string, text: string) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

describe('extendSuite', () => {
  test('a purpose breaks its own requirement, in the protocols of that requirement only', async () => {
    const run = async ({ peers }) => void (await (await peers.inactive()).expect('DAVA'));
    const suite = extendSuite(builtInSuite, {
      requirements: [requirement],
      purposes: [{ ...valid, covers: ['own'], run }],
    });
    const casesOf = async (protocol) =>
      (await runSuite(inProcessSut(referenceProfile(protocol, 'sgp')), suite, { only: ['own'] })).cases;
    expect(await casesOf('sua')).toMatchObject([
      { id: 'own/case', verdict: 'warn', findings: [{ requirement: 'own', rfc: 3868, section: '3.10' }] },
    ]);
    expect(await casesOf('m3ua')).toEqual([]);
    expect(builtInSuite.catalogue('sua').has('own')).toBe(false);
  });

  test.each([
    [{}, /purposes: export a list/],
    [{ purposes: [valid, valid] }, /purposes\[1\]\.id: the id "own\/case" is already taken/],
    [{ purposes: [{ ...valid, id: 'heartbeat/before-up' }] }, /already taken/],
    [{ purposes: [{ ...valid, id: 'Case' }] }, /id: give topic\/name/],
    [{ purposes: [{ ...valid, run: undefined, covers: [] }] }, /2 problems.*at least one.*async function/s],
    [{ purposes: [{ ...valid, covers: ['asp-up-acknowleged'] }] }, /did you mean "asp-up-acknowledged"/],
    [{ purposes: [{ ...valid, covers: ['own'], protocols: ['m2ua'] }], requirements: [requirement] }, /binds none/],
    [{ purposes: [], requirements: [{ ...requirement, id: 'asp-up-acknowledged' }] }, /requirements\[0\]\.id.*taken/],
    [{ purposes: [], requirements: [{ ...requirement, section: 3.1 }] }, /section as text/],
  ])('refuses bad input %#', (extension, message) => {
    expect(() => extendSuite(builtInSuite, extension)).toThrow(UserError);
    expect(() => extendSuite(builtInSuite, extension)).toThrow(message);
  });
});

describe('--purposes', () => {
  const plain = `{ id: 'own/case', summary: 'Proves.', covers: ['asp-up-acknowledged'], async run() {} }`;

  test.each([
    ['list.mjs', `export default [${plain}];`],
    ['object.mjs', `export default { purposes: [${plain}] };`],
    ['common.cjs', `module.exports = { purposes: [${plain}] };`],
  ])('takes %s', async (name, text) => {
    expect((await loadPurposes(builtInSuite, [file(name, text)])).purposes.at(-1)?.id).toBe('own/case');
  });

  test('names the file and the cause', async () => {
    const load = (path: string) => expect(loadPurposes(builtInSuite, [path])).rejects;
    await load(join(folder, 'absent.mjs')).toThrow(/absent\.mjs: no such file/);
    await load(file('throws.mjs', 'throw new Error("no licence")')).toThrow(
      /throws\.mjs could not be loaded: no licence/,
    );
    await load(file('empty.mjs', 'export const other = 1')).toThrow(/empty\.mjs: purposes: export a list/);
  });

  test('the command runs the example, and keeps the flag in the rerun command', async () => {
    const profile = await exampleProfile(folder);
    const gateway = await serveReference(loadProfile(profile));
    onTestFinished(() => gateway.stop());
    const purposes = at('examples/library/purposes.js');
    const ran = await fromSource(
      [at('harness/cli/main.ts'), 'run', profile, '--purposes', purposes, '--only', 'acme'],
      folder,
    );
    expect(ran.status, ran.stdout + ran.stderr).toBe(0);
    const [run] = JSON.parse(readFileSync(join(folder, 'sigspec-results/results.json'), 'utf8')).runs;
    expect(run.cases.map(({ verdict }) => verdict)).toEqual(['pass', 'pass']);
    expect(run.cases[0].rerun).toMatch(/--only acme\/prompt-heartbeat --purposes .*purposes\.js/);
    expect(run.requirements.map(({ id }) => id)).toContain('acme-prompt-heartbeat');
  });
});
