// No view of a legal conversation draws a finding.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ErrorCode, PROTOCOL_NAMES, Status, type ProtocolName } from '../../harness/codec/index.js';
import type { CaseResult } from '../../harness/results/results.js';
import { inProcessSut } from '../../harness/sut/in-process.js';
import { runSuite } from '../../harness/runner/run.js';
import { writtenSuite as suite } from '../../suites/index.js';
import type { Line } from '../capture/build.js';
import { sample } from '../sample.js';
import { profiles } from '../suites/columns.js';
import { ASP, faults, script, SGP, views } from './support.js';

function randomFrom(seed: number) {
  const values = fc.sample(fc.noBias(fc.nat(999)), { seed, numRuns: 4001 });
  let next = 0;
  return () => values[next++ % values.length]! / 1000;
}

function conversations(protocol: ProtocolName): Record<string, Line[]> {
  const { asp, sgp, key, data, beat, up, active, register, result, deregistered } = script(protocol);
  const notify = (status: number, options = {}) => sgp('NTFY', { status, ...key(1) }, options);
  const invalidKey = protocol === 'm2ua' ? ErrorCode.InvalidInterfaceIdentifier : ErrorCode.InvalidRoutingContext;
  const down = [asp('ASPDN'), sgp('ASPDN_ACK')];
  const inactive = [asp('ASPIA', key(1)), sgp('ASPIA_ACK', key(1))];
  const traffic = [data(ASP), data(SGP), data(ASP), data(ASP), data(SGP)];
  const unexpected = sgp('ERR', { errorCode: ErrorCode.UnexpectedMessage, ...key(1) });
  const all: Record<string, Line[]> = {
    'a whole life': [...up, notify(Status.AsInactive), ...active.slice(2), notify(Status.AsActive), ...traffic].concat([
      ...inactive,
      notify(Status.AsPending),
      ...down,
      ...active,
      ...traffic,
    ]),
    'pipelined heartbeats': [...up, asp('BEAT', beat(1)), asp('BEAT', beat(2)), sgp('BEAT', beat(3))].concat([
      sgp('BEAT_ACK', beat(1)),
      asp('BEAT', beat(4)),
      asp('BEAT_ACK', beat(3)),
      sgp('BEAT_ACK', beat(2)),
      sgp('BEAT_ACK', beat(4)),
    ]),
    'heartbeats answered across streams': [...up, asp('BEAT', beat(1)), asp('BEAT', beat(2), { stream: 2 })].concat([
      sgp('BEAT_ACK', beat(2), { stream: 2 }),
      sgp('BEAT_ACK', beat(1)),
    ]),
    'pipelined requests': [...up, asp('ASPAC'), asp('ASPAC', { trafficMode: 2, ...key(2) })].concat([
      sgp('ASPAC_ACK'),
      sgp('ASPAC_ACK', { trafficMode: 2, ...key(2) }),
    ]),
    'traffic that overtakes the ASP Active Ack': [...up, asp('ASPAC', key(1)), data(SGP), sgp('ASPAC_ACK', key(1))],
    'traffic that crosses an ASP Inactive': [...active, inactive[0]!, data(SGP), inactive[1]!, data(SGP)],
    'traffic that crosses a restart': [
      ...active,
      down[0]!,
      up[0]!,
      data(SGP),
      notify(Status.AsActive),
      down[1]!,
      up[1]!,
    ],
    'traffic overtaken by its own ASP Inactive': [...active, data(ASP), ...inactive, unexpected],
    'a request overtaken on another stream': [...up, asp('ASPAC', key(1), { stream: 1 }), ...down, ...up],
    'a heartbeat overtaken by an ASP Down': [...up, asp('BEAT', beat(1), { stream: 1 }), ...down, ...up],
    'an unasked ASP Down Ack that crosses a request': [...up, asp('ASPAC', key(1)), sgp('ASPDN_ACK'), ...active],
    'an unasked ASP Inactive Ack that crosses a request': [...active, asp('ASPAC', key(1)), inactive[1]!].concat([
      sgp('ASPAC_ACK', key(1)),
      data(SGP, { at: 30_000 }),
      data(ASP),
    ]),
    'a takeover and a return': [
      ...active,
      notify(Status.AlternateAspActive),
      data(ASP),
      ...active.slice(2),
      ...traffic,
    ],
    'a takeover that crosses an ASP Up': [...active, up[0]!, notify(Status.AlternateAspActive), up[1]!],
    'a Notify that another ASP caused': [
      ...up,
      asp('ASPAC', key(1)),
      notify(Status.AsActive),
      sgp('ASPAC_ACK', key(1)),
    ],
    'one AS of two goes inactive': [
      ...up,
      asp('ASPAC', key(1, 2)),
      sgp('ASPAC_ACK', key(1)),
      sgp('ASPAC_ACK', key(2)),
    ].concat([...inactive, data(SGP, { at: 30_000 }, 2), data(ASP, {}, 2)]),
    refusals: [
      asp('ASPUP'),
      sgp('ERR', { errorCode: ErrorCode.AspIdentifierRequired }),
      asp('ASPUP', { aspId: 1 }),
    ].concat([
      up[1]!,
      asp('ASPAC', key(9)),
      sgp('ERR', { errorCode: invalidKey, ...key(9) }),
      asp('ASPAC'),
      sgp('ERR', { errorCode: ErrorCode.RefusedManagementBlocking }),
      asp('ASPUP', { aspId: 1 }),
      up[1]!,
    ]),
    'a refused ASP Inactive': [
      ...active,
      asp('ASPIA'),
      sgp('ERR', { errorCode: ErrorCode.RefusedManagementBlocking }),
    ].concat([data(SGP, { at: 30_000 }), data(ASP)]),
    'registration and deregistration': [
      ...up,
      register,
      result(0, 1),
      ...active.slice(2),
      ...traffic,
      ...inactive,
    ].concat([asp('DEREG_REQ', key(1)), deregistered(1)]),
    'registration at a gateway that has none': [
      ...up,
      register,
      sgp('ERR', { errorCode: ErrorCode.UnsupportedMessageClass, diagnostic: register[1] as Buffer }),
    ],
    'an unasked ASP Down Ack that crosses an ASP Up': [...up, up[0]!, down[1]!, up[1]!, ...active.slice(2)],
    'a slow gateway': [up[0]!, asp('ASPUP', {}, { at: 2000 }), asp('ASPUP', {}, { at: 4000 }), up[1]!, up[1]!, up[1]!],
    'Errors about steady traffic that cross an Error': [
      ...active,
      ...traffic,
      ...traffic,
      ...traffic,
      ...traffic,
    ].concat([
      asp('ERR', { errorCode: invalidKey, ...key(1) }),
      ...Array.from({ length: 12 }, () => sgp('ERR', { errorCode: invalidKey, ...key(1) })),
    ]),
  };
  if (protocol === 'm2ua') {
    const tagged = (correlationId: number) =>
      asp('DATA', { ...key(1), data: Uint8Array.of(1, 2, 3, 4), correlationId });
    const acked = (correlationId: number) => sgp('DATA_ACK', { ...key(1), correlationId });
    const confirm = (state: number) => sgp('STATE_CFM', { ...key(1), state });
    const start = [...active, ...traffic, tagged(0), tagged(1)];
    return {
      ...all,
      'pipelined Data Acknowledges': [
        ...start,
        ...[2, 3, 4, 5, 6, 7, 8, 9].flatMap((id) => [tagged(id), acked(id - 2)]),
        acked(9),
        acked(8),
      ],
      "a copy of another ASP's State Confirm": [
        ...active,
        asp('STATE_REQ', { ...key(1), state: 2 }),
        confirm(2),
        confirm(3),
      ],
    };
  }
  const back = [sgp('ASPUP'), asp('ASPUP_ACK'), sgp('ASPAC', key(1)), asp('ASPAC_ACK', key(1))];
  return {
    ...all,
    'Invalid Routing Context for none': [...up, asp('ASPAC'), sgp('ERR', { errorCode: invalidKey })],
    'a double exchange': [...active, ...back, ...traffic, ...inactive, data(ASP, { at: 30_000 }), data(ASP)],
    'a single exchange that the other end winds up': [...active, ...traffic, sgp('ASPIA', key(1))].concat([
      asp('ASPIA_ACK', key(1)),
      sgp('ASPDN'),
      asp('ASPDN_ACK'),
    ]),
  };
}

describe.each(PROTOCOL_NAMES)('%s, scripted', (protocol) => {
  const random = randomFrom(6);
  it.each(Object.entries(conversations(protocol)))('%s', (_, lines) => {
    for (const [view, seen, options] of views([...lines, ...script(protocol).later()], random, 30))
      expect(faults(seen, { ...options, protocol }), view).toEqual([]);
  });
});

/** Each association of a case, with the SUT as end 1. */
function associationsOf({ trace }: CaseResult): Line[][] {
  const all: Line[][] = [];
  const open = new Map<string | undefined, Line[]>();
  for (const { kind, peer, hex, stream, ppid, at } of trace) {
    if (kind === 'opened') open.set(peer, all[all.push([]) - 1]!);
    else if (hex && (kind === 'sent' || kind === 'received'))
      open.get(peer)?.push([kind === 'sent' ? ASP : SGP, hex, { stream, ppid, at }]);
  }
  return all.filter((lines) => lines.length > 0);
}

describe("the reference's own cases", () => {
  it.each(sample(profiles, 4).map((profile) => [profile.name, profile] as const))('%s', async (_, profile) => {
    const { protocol } = profile;
    const run = await runSuite(inProcessSut(profile), suite, { check: false });
    const random = randomFrom(7);
    const distinct = new Map(
      run.cases.flatMap((result) =>
        associationsOf(result).map(
          (lines) => [lines.map(([from, hex]) => `${from}${hex}`).join(), { result, lines }] as const,
        ),
      ),
    );
    expect(distinct.size).toBeGreaterThan(0);
    const wrong: string[] = [];
    for (const { result, lines } of sample([...distinct.values()], 40)) {
      // sigspec breaks rules on purpose, but a view that shows less may never find more than the whole does.
      const deliberate = faults(lines, { protocol });
      if (deliberate.some((fault) => fault.startsWith('SGP'))) wrong.push(`${result.id}: ${deliberate}`);
      for (const [view, seen, options] of views(lines.slice(0, 30), random, 4)) {
        if (random() > 0.2) continue;
        const found = faults(seen, { ...options, protocol });
        const unjust = found.filter((fault) => fault.startsWith('SGP') || deliberate.length === 0);
        if (unjust.length > 0) wrong.push(`${result.id}, ${view}: ${unjust}`);
      }
    }
    expect(wrong).toEqual([]);
  });
});
