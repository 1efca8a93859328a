import { describe, expect, it } from 'vitest';
import { PROTOCOL_NAMES, Status, tables } from '../../harness/codec/index.js';
import { captureOfAll, conversation, type Line } from '../capture/build.js';
import { faults, findingsIn, script } from './support.js';

describe.each(PROTOCOL_NAMES)('%s', (protocol) => {
  const { asp, sgp, key, up, active, later } = script(protocol);
  const notify = (status: number, as = 1, options = {}) => sgp('NTFY', { status, ...key(as) }, options);
  const { AsActive, AsInactive, AsPending, AlternateAspActive } = Status;
  const [activate, activated] = [active[2]!, active[3]!];
  const [leave, left] = [asp('ASPIA', key(1)), sgp('ASPIA_ACK', key(1))];
  const early = [...up, notify(AsInactive), activate, notify(AsActive), activated];

  it.each<[string, Line[]]>([
    ['ASP Active Ack', early],
    ['ASP Inactive Ack', [...active, leave, notify(AsPending), left]],
    ['ASP Down Ack', [...active, asp('ASPDN'), notify(AsPending), sgp('ASPDN_ACK')]],
  ])('finds a Notify ahead of the %s', (_, lines) => {
    expect(faults([...lines, ...later()], { protocol })).toEqual(['SGP notify-follows-ack']);
  });

  it.each<[string, Line[]]>([
    [
      'in the right order',
      [...up, notify(AsInactive), activate, activated, notify(AsActive), leave, left, notify(AsPending)],
    ],
    ['of another AS', [...active, leave, notify(AsPending, 2), left]],
    ['after a takeover', [...active, notify(AlternateAspActive), leave, notify(AsPending), left]],
    ['long before the Ack', [...early.slice(0, -1), sgp('ASPAC_ACK', key(1), { at: 500 })]],
    ['on another stream than the Ack', [...active, leave, notify(AsPending), sgp('ASPIA_ACK', key(1), { stream: 1 })]],
  ])('accepts a Notify %s', (_, lines) => expect(faults([...lines, ...later()], { protocol })).toEqual([]));

  it('accepts a Notify that another ASP in the capture caused', () => {
    const other = conversation(active, { protocol, ports: [9, tables[protocol].port] });
    expect(findingsIn(captureOfAll(other, conversation([...early, ...later()], { protocol })))).toEqual([]);
  });
});
