import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { register } from '../../harness/cli/commands/init.js';
import { ErrorCode, PROTOCOL_NAMES, Status, tables, TrafficMode } from '../../harness/codec/index.js';
import { loadProfile, parseProfile } from '../../harness/profile/load.js';
import { ssnAddress } from '../../harness/reference/common/traffic.js';
import { ASP, script, SGP } from '../audit/support.js';
import { captureOf, captureOfAll, conversation, pcap, SctpPair, type Line } from '../capture/build.js';
import { invoke } from '../cli/commands/invoke.js';

const folder = mkdtempSync(join(tmpdir(), 'sigspec-draft-'));
afterAll(() => rmSync(folder, { recursive: true }));

function save(capture: Buffer, name = 'link.pcap'): string {
  writeFileSync(join(folder, name), capture);
  return join(folder, name);
}

async function draft(capture: Buffer, flags = '--role sgp') {
  const { output } = await invoke(register, 'init', '-', '--from', save(capture), ...flags.split(' '));
  for (const line of output.split('\n').filter((each) => /^ *(- )?[\w{].*[^:]$/.test(each)))
    expect(line).toMatch(/^version|^name|# (seen|guessed|given)/);
  expect(output).not.toContain('lab:');
  return { text: output, ...parseProfile(output) };
}

const { asp, sgp, key } = script('m3ua');
const start = (aspId: number | undefined, context: number, trafficMode: number = TrafficMode.loadshare): Line[] => [
  asp('ASPUP', { aspId }),
  sgp('ASPUP_ACK'),
  asp('ASPAC', { ...key(context), trafficMode }),
  sgp('ASPAC_ACK', key(context)),
];
const data = (opc: number, dpc: number, more = {}) => ({
  protocolData: { opc, dpc, si: 5, ni: 2, mp: 0, sls: 0, data: Uint8Array.of(1) },
  ...more,
});

describe.each(PROTOCOL_NAMES)('%s', (protocol) => {
  const { asp, sgp, key, data, beat } = script(protocol);
  const lines = [
    asp('ASPUP', { aspId: 7 }),
    sgp('ASPUP_ACK'),
    asp('ASPAC', { ...key(1), trafficMode: TrafficMode.broadcast }),
    sgp('ASPAC_ACK', key(1)),
    data(SGP),
    ...[1, 2, 3, 4].flatMap((n) => [sgp('BEAT', beat(n), { at: 5000 * n + n }), asp('BEAT_ACK', beat(n))]),
  ];
  const server = {
    ...(protocol === 'm2ua' ? { interfaceIds: [1] } : { routingContext: 1, pointCode: 2 }),
    trafficMode: 'broadcast',
    asps: [{ id: 7, localPort: 3001 }],
  };
  const { port } = tables[protocol];

  it.each(['sctp', 'sctp-udp', 'tcp'] as const)('drafts both ends over %s', async (kind) => {
    const capture = captureOf(lines, { protocol, transport: kind, ports: [3001, port] });
    expect(await draft(capture)).toMatchObject({
      protocol,
      transport: { kind, hosts: ['192.0.2.2'], localHosts: ['192.0.2.1'], port, listen: false },
      applicationServers: [server],
      features: { heartbeat: true },
      timers: { beat: 5000 },
    });
    const other = await draft(capture, '--role asp');
    expect(other).toMatchObject({
      transport: { kind, hosts: ['192.0.2.1'], localHosts: ['192.0.2.2'], port, listen: true },
      applicationServers: [server],
    });
    expect(other.features.heartbeat).toBeUndefined();
  });

  it('drafts from traffic alone, and owns up to its guesses', async () => {
    const { text, transport, applicationServers } = await draft(
      captureOf([data(SGP), data(SGP)], { protocol, handshake: false }),
    );
    expect(transport).toMatchObject({ hosts: ['192.0.2.2'], listen: false });
    expect(applicationServers).toMatchObject([protocol === 'm2ua' ? { interfaceIds: [1] } : { routingContext: 1 }]);
    expect(text).toMatch(/role: sgp +# guessed[^]*listen: false +# guessed[^]*# trafficMode: \w+ +# not seen/);
  });

  it('gives a profile that loads from every part of a capture', async () => {
    for (let cut = 1; cut < 6; cut++) {
      for (const options of [{ handshake: false }, { only: ASP }, { only: SGP }]) {
        const capture = captureOf([...lines.slice(cut - 1, 5), data(ASP)], { protocol, ...options });
        expect((await draft(capture, '--role sgp --system 192.0.2.2')).protocol).toBe(protocol);
        expect((await draft(capture, '--role asp --system 192.0.2.1')).protocol).toBe(protocol);
      }
    }
  });
});

it("gathers a gateway's ASes, their point codes and the marks of its traffic", async () => {
  const marked = { networkAppearance: 9 };
  const profile = await draft(
    captureOfAll(
      conversation([...start(1, 10), asp('DATA', data(70_000, 20, marked)), sgp('DATA', data(99, 70_000, marked))]),
      conversation(start(2, 10), { ports: [3002, 2905], addresses: ['192.0.2.9', '192.0.2.2'] }),
      conversation([...start(3, 20, 1), sgp('DATA', data(70_000, 20, marked))], { ports: [3003, 2905] }),
    ),
  );
  expect(profile).toMatchObject({
    pointCodeFormat: 'ansi',
    networkIndicator: 2,
    networkAppearance: 9,
    features: { relay: true },
    destinations: [{ pointCode: 99, state: 'available' }],
  });
  expect(profile.applicationServers).toMatchObject([
    { routingContext: 10, trafficMode: 'loadshare', pointCode: 70_000, asps: [{ id: 1 }, { id: 2, localPort: 3002 }] },
    { routingContext: 20, trafficMode: 'override', pointCode: 20, asps: [{ id: 3, localPort: 3003 }] },
  ]);
  expect(profile.applicationServers[0]!.asps[0]).toEqual({ id: 1 });
  expect(profile.text).toContain('at 192.0.2.9, which is not localHost');
});

it('tells ASes that have no Routing Context apart by their point codes', async () => {
  const link = (aspId: number) =>
    conversation(
      [asp('ASPUP', { aspId }), sgp('ASPUP_ACK'), asp('ASPAC'), sgp('ASPAC_ACK'), sgp('DATA', data(9, aspId))],
      {
        ports: [3000 + aspId, 2905],
      },
    );
  const { text, applicationServers } = await draft(captureOfAll(link(1), link(2), conversation(start(3, 10))));
  expect(applicationServers).toMatchObject([{ pointCode: 1 }, { pointCode: 2 }, { routingContext: 10 }]);
  expect(text.match(/routingContext: none/g)).toHaveLength(2);
});

it('takes nothing from what the gateway refused or registered', async () => {
  const { applicationServers, features } = await draft(
    captureOf([
      asp('ASPUP', { aspId: 5 }),
      sgp('ERR', { errorCode: ErrorCode.InvalidAspIdentifier }),
      ...start(6, 10).slice(0, 2),
      asp('ASPAC', { ...key(11), trafficMode: 3 }),
      sgp('ERR', { errorCode: ErrorCode.InvalidRoutingContext, ...key(11) }),
      asp('DATA', data(1, 2, key(12))),
      script('m3ua').register,
      script('m3ua').result(0, 77),
      ...start(6, 77).slice(2),
      sgp('NTFY', { status: Status.AsActive, ...key(77) }),
      ...start(6, 10).slice(2),
    ]),
  );
  expect(applicationServers).toMatchObject([{ routingContext: 10, trafficMode: 'loadshare', asps: [{ id: 6 }] }]);
  expect(features.registration).toBe(true);
});

it('keeps ASPs that share a port or an identifier from clashing', async () => {
  const from = (address: string, id: number) =>
    conversation(start(id, 10), {
      addresses: [address, '192.0.2.2'],
      ports: [2905, 2905],
      tags: [id, 99 + id].map((tag) => tag + address.length * 999) as [number, number],
    });
  const { applicationServers } = await draft(
    captureOfAll(from('10.0.0.1', 1), from('10.0.0.22', 2), from('10.0.0.133', 2)),
  );
  expect(applicationServers[0]!.asps).toEqual([{ id: 1, localPort: 2905 }, { id: 2 }]);
});

it('lists every address of a multi-homed end, and the UDP ports', async () => {
  const pair = new SctpPair({ addresses: ['2001:db8::1', '2001:db8::'], udpPorts: [9900, 9901] });
  const handshake = pair.handshake([
    ['2001:db8:1::1', '::1'],
    ['2001:db8:1::2', 'fe80::2'],
  ]);
  const { transport } = await draft(
    pcap([...handshake, ...start(1, 1).map(([from, bytes]) => pair.send(from, bytes))]),
  );
  expect(transport).toMatchObject({
    kind: 'sctp-udp',
    hosts: ['2001:db8::', '2001:db8:1::2'],
    localHosts: ['2001:db8::1', '2001:db8:1::1'],
    udpPort: 9901,
    localUdpPort: 9900,
  });
});

it('has sigspec listen for a gateway that connects, on any port', async () => {
  const swapped = start(1, 10).map(([from, bytes]): Line => [from === ASP ? SGP : ASP, bytes]);
  const capture = captureOf(swapped, { transport: 'tcp', ports: [40_000, 7777] });
  await expect(draft(capture)).rejects.toThrow('no M2UA, M3UA or SUA traffic');
  const { transport } = await draft(capture, '--protocol m3ua');
  expect(transport).toMatchObject({ hosts: ['192.0.2.1'], port: 7777, listen: true });
});

it('drafts either IPSP of a double exchange', async () => {
  const { asp, sgp } = script('sua');
  const traffic = (from: number, to: number) => ({
    protocolClass: { class: 1, returnOnError: 0 },
    sourceAddress: ssnAddress(from, 8),
    destinationAddress: ssnAddress(to, 6),
    sequenceControl: 0,
    data: Uint8Array.of(1),
  });
  const capture = captureOf(
    [
      ...[asp('ASPUP', { aspId: 1 }), sgp('ASPUP_ACK'), sgp('ASPUP', { aspId: 2 }), asp('ASPUP_ACK')],
      ...[asp('ASPAC', key(10)), sgp('ASPAC_ACK', key(10)), sgp('ASPAC', key(20)), asp('ASPAC_ACK', key(20))],
      ...[asp('CLDT', { ...key(20), ...traffic(1, 2) }), sgp('CLDT', { ...key(10), ...traffic(2, 1) })],
    ],
    { protocol: 'sua' },
  );
  await expect(draft(capture, '--role ipsp')).rejects.toThrow('2 systems');
  expect(await draft(capture, '--role ipsp --system 192.0.2.2')).toMatchObject({
    pointCode: 2,
    ownRoutingContext: 20,
    applicationServers: [{ routingContext: 10, pointCode: 1, ssn: 6, asps: [{ id: 1 }] }],
    features: { doubleExchange: true, class1: true },
  });
  expect(await draft(capture, '--role ipsp --system 192.0.2.1')).toMatchObject({
    transport: { listen: true },
    applicationServers: [{ routingContext: 20, pointCode: 2, asps: [{ id: 2 }] }],
    features: { initiates: true },
  });
});

describe('with several systems', () => {
  const capture = captureOfAll(
    conversation(start(1, 10)),
    conversation(start(2, 20), { ports: [40_001, 2905], addresses: ['192.0.2.1', '192.0.2.3'] }),
    conversation(script('sua').active, { protocol: 'sua', ports: [40_002, 14_001] }),
  );

  it('lists them', async () => {
    await expect(draft(capture)).rejects.toThrow(/3 systems[^]* 2 {2}192.0.2.3:2905 {2}M3UA[^]*--system/);
    await expect(draft(capture, '--system 192.0.2.2')).rejects.toThrow(/2 systems[^]* 3 {2}192.0.2.2:14001/);
    await expect(draft(capture, '--system 4')).rejects.toThrow(/names no system[^]*192.0.2.3/);
    await expect(draft(capture, '--system 192.0.2.1')).rejects.toThrow('acts as an ASP');
    await expect(draft(capture, '--system stp')).rejects.toThrow('--system: "stp" is not');
  });

  it.each([
    ['--system 2', 20],
    ['--system 192.0.2.2:2905', 10],
    ['--host 192.0.2.3', 20],
    ['--protocol sua', 1],
  ])('takes the one that %s names', async (flags, routingContext) => {
    expect((await draft(capture, flags)).applicationServers).toMatchObject([{ routingContext }]);
  });

  it('lets flags move it', async () => {
    const { transport } = await draft(capture, '--system 1 --host ::1 --port 99 --transport tcp');
    expect(transport).toMatchObject({ kind: 'tcp', hosts: ['::1'], port: 99, localHosts: [] });
  });
});

it('keeps text from a capture as text', async () => {
  const { asp, sgp } = script('m2ua');
  const interfaceText = ['12', '"}], lab: true #', ' 1-4 \\', 'a\nlab: true', '*x   # seen'];
  const lines = [asp('ASPAC', { interfaceText }), sgp('ASPAC_ACK')];
  const capture = save(captureOf(lines, { protocol: 'm2ua' }), 'x\nlab: true\u2028.pcap');
  const profile = parseProfile((await invoke(register, 'init', '-', '--from', capture)).output);
  expect(profile.lab).toBe(false);
  expect(profile.applicationServers[0]!.interfaceIds).toEqual(interfaceText.filter((text) => !text.includes('\n')));
});

it('writes a range of Interface Identifiers as one, within the limit', async () => {
  const { asp, sgp } = script('m2ua');
  const lines = [asp('ASPAC', { interfaceRange: [{ start: 1, stop: 2 ** 32 - 1 }] }), sgp('ASPAC_ACK')];
  expect((await draft(captureOf(lines, { protocol: 'm2ua' }))).text).toContain('interfaceIds: [1-16000]');
});

it('loses no file', async () => {
  const [file, link] = [join(folder, 'mine.yaml'), join(folder, 'link.yaml')];
  const capture = save(captureOf(start(1, 10)));
  writeFileSync(file, 'mine');
  symlinkSync(capture, link);
  await expect(invoke(register, 'init', file, '--from', capture)).rejects.toThrow('--force');
  await expect(invoke(register, 'init', file, '--force', '--from', 'absent.pcap')).rejects.toThrow('no such file');
  await expect(invoke(register, 'init', link, '--force', '--from', capture)).rejects.toThrow('it is the capture');
  expect(readFileSync(file, 'utf8')).toBe('mine');
  const { output } = await invoke(register, 'init', file, '--force', '--from', capture);
  expect(output).toContain('M3UA SGP at 192.0.2.2:2905');
  expect(loadProfile(file).applicationServers[0]!.routingContext).toBe(10);
});
