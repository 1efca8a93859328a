// A requirement is met in a capture only where a message could have broken it.
import { expect, it } from 'vitest';
import { captureOf, type ConversationOptions, type Line } from '../capture/build.js';
import { ASP, casesIn, script, SGP } from './support.js';

const { asp, sgp, key, data, beat, up, active } = script('m3ua');
const heldIn = (lines: Line[], options?: ConversationOptions) =>
  casesIn(captureOf(lines, options)).flatMap(({ held }) => Object.keys(held ?? {}));

it('credits nothing that the capture did not exercise', () => {
  const held = heldIn(up);
  expect(held).toEqual(expect.arrayContaining(['version-is-1', 'asp-up-acknowledged', 'management-on-stream-0']));
  for (const id of ['padding-zero', 'traffic-not-on-stream-0', 'asp-down-acknowledged', 'heartbeat-data-echoed'])
    expect(held).not.toContain(id);
});

it('credits no rule on streams over TCP, and no reply where only one end shows', () => {
  expect(heldIn([...active, data(SGP)], { transport: 'tcp' }).filter((id) => /stream|ppid|sequence/.test(id))).toEqual(
    [],
  );
  expect(heldIn(active, { only: SGP }).filter((id) => /acknowledged/.test(id))).toEqual([]);
});

it('credits what shows only in traffic that passes the oracle by', () => {
  const protocolData = { opc: 1, dpc: 2, si: 5, ni: 0, mp: 0, sls: 0, data: Uint8Array.of(1) };
  const steady = [...active, ...Array.from({ length: 40 }, () => data(ASP))];
  expect(heldIn(steady)).not.toContain('padding-zero');
  expect(heldIn([...steady, asp('DATA', { ...key(1), protocolData })])).toContain('padding-zero');
});

it('finds an M2UA PDU that is too long among steady traffic', () => {
  const { active, asp, data, key } = script('m2ua');
  const long = asp('DATA', { ...key(1), data: new Uint8Array(5000) });
  const cases = casesIn(
    captureOf([...active, ...Array.from({ length: 40 }, () => data(ASP)), long], { protocol: 'm2ua' }),
  );
  expect(cases.flatMap(({ findings }) => findings)).toMatchObject([{ requirement: 'pdu-within-mtp3-limit' }]);
});

it('links a requirement to the frame that met it, and to none once it is broken', () => {
  const echo = [asp('BEAT', beat(1)), sgp('BEAT_ACK', beat(1))];
  const { held, trace } = casesIn(captureOf([...up, ...echo])).find(({ id }) => id === 'heartbeat/echo')!;
  expect(held!['heartbeat-data-echoed']!.map((index) => trace[index])).toMatchObject([{ kind: 'received', frame: 8 }]);
  expect(heldIn([...up, ...echo, echo[0]!, sgp('BEAT_ACK', beat(2))])).not.toContain('heartbeat-data-echoed');
});
