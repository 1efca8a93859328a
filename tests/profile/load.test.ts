import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { loadProfile, parseProfile, resolveProfile } from '../../harness/profile/load.js';

const head = (protocol = 'm3ua', role = 'sgp') => `protocol: ${protocol}\nrole: ${role}\ntransport: { kind: tcp }\n`;
const load = (rest: string, protocol?: string) => parseProfile(head(protocol) + rest, 'p.yaml');

test('three keys are enough', () => {
  const folder = mkdtempSync(join(tmpdir(), 'sigspec-profile-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'hlr.yaml');
  writeFileSync(file, head('SUA', 'ASP'));
  expect(loadProfile(file)).toMatchObject({
    name: 'hlr',
    protocol: 'sua',
    role: 'asp',
    transport: {
      kind: 'tcp',
      stack: 'auto',
      hosts: ['127.0.0.1'],
      localHosts: [],
      port: 14001,
      listen: true,
      udpPort: 9899,
    },
    lab: false,
    pointCodeFormat: 'itu',
    networkIndicator: 0,
    applicationServers: [{ interfaceIds: [], minActive: 1, asps: [{}] }],
    destinations: [],
    timers: { recovery: 2000, ack: 2000, beat: 30_000, audit: 2000, ias: 420_000, iar: 900_000 },
    patience: { reply: 2000, silence: 300, connect: 10_000, action: 30_000, tolerance: 250, longest: 30_000 },
    source: { file, sha256: createHash('sha256').update(head('SUA', 'ASP')).digest('hex') },
  });
});

test('a profile in code is read like a file', () => {
  const plain = {
    protocol: 'm3ua',
    role: 'ipsp',
    transport: { host: ['::1', 'localhost'], localHost: '::1', port: undefined },
    applicationServers: [{ routingContext: 0, trafficMode: 'Load-share', originatingPointCodes: ['0.1.2', 7] }],
    destinations: [{ pointCode: '1-0-0' }],
    timers: { ta: '5 s' },
    actions: { start: ['./sut', 'a b', "it's", 3], alive: 'true' },
  };
  const profile = resolveProfile(plain);
  expect(profile).toEqual(parseProfile(JSON.stringify(plain)));
  expect(profile).toMatchObject({
    transport: { kind: 'sctp', hosts: ['::1', 'localhost'], localHosts: ['::1'], port: 2905, listen: false },
    applicationServers: [{ routingContext: 0, trafficMode: 'loadshare', originatingPointCodes: [10, 7] }],
    destinations: [{ pointCode: 2048, state: 'available' }],
    timers: { audit: 5000 },
    actions: { start: `./sut 'a b' 'it'\\''s' 3`, alive: 'true' },
  });
  expect(() => resolveProfile({ ...plain, timers: { ack: 2 } })).toThrow('profile: timers.ack: "2" is ambiguous');
});

test('Interface Identifiers are integers, ranges and text', () => {
  const profile = load('applicationServers: [{ interfaceIds: [1-3, "0x10", span-1, { text: 7 }] }]', 'm2ua');
  expect(profile.applicationServers[0]!.interfaceIds).toEqual([1, 2, 3, 16, 'span-1', '7']);
});

test.each([
  ['pointCode: 1.2.3', 'itu', 2067],
  ['pointCode: 1.2.3\npointCodeFormat: ANSI', 'ansi', 0x010203],
  [
    'pointCode: 245-16-1\ndestinations: [{ pointCode: 1.1.9 }, { pointCode: 5 }, { pointCode: 0.0.1 }]',
    'ansi',
    0xf51001,
  ],
  ['pointCode: 0x10000', 'ansi', 65536],
])('%j is %s', (text, pointCodeFormat, pointCode) => expect(load(text)).toMatchObject({ pointCodeFormat, pointCode }));

test('ASPs may be shared between ASes, and so may their ids', () => {
  const { applicationServers } = load(`applicationServers:
    - asps: [{ id: 1, localPort: 3001 }, { id: 2, localPort: 3002 }]
    - asps: [{ id: 1, localPort: 3003 }, { id: 2 }]
    - asps: [{ localPort: 3001 }]`);
  expect(applicationServers.map(({ asps }) => asps.map(({ id, localPort }) => `${id}@${localPort}`))).toEqual([
    ['1@3001', '2@3002'],
    ['1@3003', '2@3002'],
    ['1@3001'],
  ]);
});

test.each([
  ['m3ua', 'pointCode: 1.2.3\ndestinations: [{ pointCode: 245-16-1 }]', /p.yaml:4: .*ambiguous.*set pointCodeFormat/],
  ['m3ua', 'pointCodeFormat: itu\npointCode: 245-16-1', /p.yaml:5: .*does not fit/],
  ['m3ua', 'applicationServers: [{ interfaceIds: [1] }]', /only M2UA/],
  ['m2ua', 'applicationServers: [{ routingContext: 1 }]', /use interfaceIds/],
  ['m2ua', 'applicationServers: [{ interfaceIds: 1-4 }, { interfaceIds: 4 }]', /Identifier 4 is also at/],
  ['m2ua', 'applicationServers: [{ interfaceIds: 0-4294967295 }]', /limit of 16000/],
  ['m2ua', 'applicationServers: [{ interfaceIds: 4-1 }]', /backwards/],
  ['m2ua', 'applicationServers:\n- interfaceIds: 1, 2', /ambiguous/],
  ['m3ua', 'applicationServers: [{ asps: [{}] }]', /needs an id/],
  [
    'm3ua',
    'applicationServers: [{ asps: [{ id: 1, localPort: 1 }, { id: 1, localPort: 2 }] }]',
    /Identifier 1 is also/,
  ],
  ['m3ua', 'applicationServers: [{ asps: { id: 1, localPort: 1 } }, { asps: { id: 2, localPort: 1 } }]', /has id 1/],
  ['m3ua', 'applicationServers: [{ minActive: 2, asps: [{ id: 1 }] }]', /lists only 1/],
  ['sua', 'timers: { ta: 1s, audit: 2s }', /keep one/],
  ['sua', 'version: 2\nnewKey: 1', /^p.yaml:4: version: this file is version 2.*upgrade sigspec$/],
])('%s refuses %j', (protocol, text, message) => expect(() => load(text, protocol)).toThrow(message));

test('all problems come at once, each with its line', () => {
  const text = `protocol: m2ua
role: ipsp
Transport:
  prot: 2904
  host: 127.0.0.1:2904
applicationServers:
  - interfaceIds: [1]
  - trafficMode: roundrobin
    interface_ids: [1]
timers:
  ta: 2
`;
  expect(() => parseProfile(text, 'p.yaml')).toThrow(
    [
      'p.yaml has 6 problems:',
      'p.yaml:2: role: M2UA has no ipsp: use sgp or asp',
      'p.yaml:4: Transport.prot: unknown key; did you mean "port"?',
      'p.yaml:5: Transport.host: "127.0.0.1:2904" has a port, which goes under "port"',
      'p.yaml:8: applicationServers[1].trafficMode: "roundrobin" is not override, loadshare or broadcast',
      'p.yaml:9: applicationServers[1].interface_ids[0]: Interface Identifier 1 is also at applicationServers[0].interfaceIds[0]',
      'p.yaml:11: timers.ta: "2" is ambiguous without a unit: write 2s or 2ms',
    ].join('\n  '),
  );
});
