// What a user gives the fuzzer: a profile, a reproducer, a corpus.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { loadCorpus } from '../../generators/campaign/corpus.js';
import { guard } from '../../generators/campaign/lab-guard.js';
import { loadReproducer, reproducerYaml } from '../../generators/campaign/reproducer.js';
import { inProcessSut } from '../../harness/sut/in-process.js';
import { fromHex } from '../../harness/support/bytes.js';
import { campaign, replayed, scratch, smallProfile } from './support.js';

const folder = scratch();
afterAll(() => rmSync(folder, { recursive: true }));

function file(content: string | Buffer) {
  const path = join(folder, 'reproducer.yaml');
  writeFileSync(path, content);
  return path;
}

const HEAD = 'version: 1\nprotocol: m3ua\nrole: sgp\nfinding: { kind: crash }\n';

describe('the guard', () => {
  const at = (transport, more?) => smallProfile('m3ua', 'sgp', { transport: { kind: 'sctp', ...transport }, ...more });

  test.each([
    { host: '192.0.2.1' },
    { host: ['127.0.0.1', '192.0.2.1'] },
    { host: 'localhost.invalid' },
    { host: '0.0.0.0' },
    { listen: true, localHost: '0.0.0.0' },
  ])('refuses %j, unless it is a lab system', (transport) => {
    expect(() => guard(at(transport))).toThrow(/not a loopback address.*lab: true/);
    expect(() => guard(at(transport, { lab: true }))).not.toThrow();
  });

  test.each(['127.0.0.1', '127.8.8.8', '::1', 'localhost'])('lets %s through', (host) => {
    expect(() => guard(at({ host }))).not.toThrow();
  });

  test('stops a campaign and a replay before the SUT, which here is in memory, is even started', async () => {
    const sut = inProcessSut(at({ host: '192.0.2.1' }));
    const open = vi.spyOn(sut, 'open');
    await expect(campaign(sut, folder)).rejects.toThrow('lab: true');
    await expect(replayed(sut, file(`${HEAD}steps: [{ reach: active }]`))).rejects.toThrow('lab: true');
    expect(open).not.toHaveBeenCalled();
  });
});

describe('a reproducer', () => {
  const steps = [
    { do: 'reach', peer: 1, state: 'active' },
    // Hex that YAML could take for a number.
    { do: 'send', peer: 0, bytes: fromHex('01000e10'), burst: true, stream: 3, ppid: 0 },
    { do: 'send', peer: 0, bytes: fromHex(`01000301 00000010 00040008 0a1b5b32 ${'00'.repeat(300)}`), burst: false },
    {
      do: 'send',
      peer: 0,
      bytes: fromHex('01000903 00000010 00060008 00000001'),
      uses: { routingContext: 'REG_RSP.routingContext' },
      burst: false,
    },
    { do: 'drop', peer: 1 },
    { do: 'wait', ms: 2250 },
  ];
  const finding = { kind: 'violation', requirement: 'padding-zero', message: 'Padding: "not" zero' };
  const text = reproducerYaml(smallProfile('m3ua', 'sgp'), finding, steps);

  test.each([
    ['as written', text],
    ['with a BOM and CRLF', `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['in UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['in capitals', text.toUpperCase().replace(finding.message.toUpperCase(), finding.message)],
  ])('loads %s', (_, content) => {
    expect(loadReproducer(file(content))).toEqual({ protocol: 'm3ua', role: 'sgp', finding, steps });
  });

  test.each([
    [`${HEAD}steps:\n  - send: 010`, /:6: steps\[0\]\.send: has half an octet/],
    [`${HEAD}steps:\n  - send: xy`, /not octets in hex/],
    [`${HEAD}steps:\n  - { reach: down, wait: 1s }`, /exactly one of/],
    [
      `${HEAD}steps:\n  - { send: '01', uses: { aspId: NTFY.status } }`,
      /uses\.aspId: .* is not a message and a parameter/,
    ],
    [`${HEAD}steps: []`, /at least one step/],
    [`${HEAD.replace('crash', 'violation')}steps: [{ drop: true }]`, /names no requirement/],
    [`${HEAD.replace('1', '2')}steps: []`, /upgrade sigspec/],
  ])('is refused with its problem: %#', (content, problem) => {
    expect(() => loadReproducer(file(content))).toThrow(problem);
  });

  test("is refused for another protocol's SUT", async () => {
    const sut = inProcessSut(smallProfile('sua', 'sgp'));
    await expect(replayed(sut, file(`${HEAD}steps: [{ reach: down }]`))).rejects.toThrow(/M3UA SGP.*SUA SGP/);
  });

  test('that cannot reach its state is inconclusive, and no pass', async () => {
    const sut = inProcessSut(smallProfile('m3ua', 'sgp'));
    const open = sut.open.bind(sut);
    sut.open = () => open().then(() => void sut.actions.run('block'));
    expect(await replayed(sut, file(`${HEAD}steps: [{ reach: active }]`))).toMatchObject({ verdict: 'inconclusive' });
  });
});

test("a corpus is its protocol's folder, and one without messages is refused", () => {
  mkdirSync(join(folder, 'corpus/sua'), { recursive: true });
  writeFileSync(join(folder, 'corpus/sua/b'), 'b');
  writeFileSync(join(folder, 'corpus/sua/a'), 'a');
  expect(loadCorpus(join(folder, 'corpus'), 'sua').map(String)).toEqual(['a', 'b']);
  expect(() => loadCorpus(join(folder, 'corpus'), 'm3ua')).toThrow('has no M3UA message');
  expect(() => loadCorpus(join(folder, 'absent'), 'sua')).toThrow('Cannot read the corpus');
});
