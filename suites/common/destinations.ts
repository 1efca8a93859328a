// Destination state at an M3UA or SUA gateway: sections 3.4, 4.5.1 and 4.5.3.
import type { Decoded } from '../../harness/codec/index.js';
import type { DestinationState } from '../../harness/profile/profile.js';
import { affects } from '../../harness/reference/sgp/destinations.js';
import type { Config } from '../../harness/reference/step.js';
import {
  ErrorCode,
  purpose,
  type Arrival,
  type Context,
  type MessageType,
  type Needs,
  type Params,
  type Peer,
  type Purpose,
} from '../kit.js';

export const about = (pointCode: number): Params => ({ affectedPointCode: [{ mask: 0, pointCode }] });

/** Point codes that the profile does not mention, from the top of the ITU range down. */
export function unusedPointCodes({ profile, topology }: Config, count: number): number[] {
  const used = [
    profile.pointCode,
    ...profile.destinations.map(({ pointCode }) => pointCode),
    ...topology.servers.map(({ pointCode }) => pointCode),
  ];
  return Array.from({ length: used.length + count }, (_, index) => 16_000 - index)
    .filter((code) => !used.includes(code))
    .slice(0, count);
}

/** The point code of an AS that shares no ASP with the case's, and that other cases are least likely to have used. */
export function idleServer({ topology }: Config, server: number): number | undefined {
  const own = topology.servers[server]?.pointCode;
  const index = topology.servers.findLastIndex(({ pointCode }, other) => {
    const shared = topology.asps.some(({ servers }) => servers.includes(other) && servers.includes(server));
    return pointCode !== undefined && pointCode !== own && !shared;
  });
  return index < 0 ? undefined : index;
}

/** Waits for a report of one of these types on a point code. */
export function expectReport(peer: Peer, types: MessageType[], pointCode: number, because?: string): Promise<Arrival> {
  return peer.expect(types, ({ params }) => affects(params, pointCode), { because });
}

/** Waits for the answer to an audit. An Error in its place, which the reference judges, shows no state. */
export async function expectAnswer(
  { skip }: Pick<Context, 'skip'>,
  peer: Peer,
  types: MessageType[],
  pointCode: number,
  because?: string,
): Promise<Arrival> {
  const concerns = ({ type, params }: Decoded): boolean | undefined => type === 'ERR' || affects(params, pointCode);
  const answer = await peer.expect([...types, 'ERR'], concerns, { because });
  if (answer.type === 'ERR') skip('The SUT answered an audit with an Error: needs an ASP that may know the state');
  return answer;
}

/** Reports that were sent unasked must not pass for the answer to an audit. */
export async function audit(peer: Peer, params: Params): Promise<void> {
  await peer.alive();
  peer.inbox = [];
  peer.send('DAUD', params);
}

function listed({ profile }: Config, state: DestinationState): number | undefined {
  return profile.destinations.find((destination) => destination.state === state && destination.ssn === undefined)
    ?.pointCode;
}

export const NEEDS_ACTION: Needs = {
  actions: ['destination'],
  configured: true,
  unless: (_, config) =>
    listed(config, 'available') === undefined ? 'Needs one of destinations with state: available' : undefined,
};

/** Has the SS7 side report on a destination, which is made available again after the case. */
export async function change(
  { act, afterwards, config }: Context,
  values: Record<string, string | number>,
): Promise<number> {
  const pointCode = listed(config, 'available') ?? 0;
  afterwards(() => act('destination', { pointCode, state: 'available' }));
  await act('destination', { pointCode, ...values });
  return pointCode;
}

const ANSWERS: Record<DestinationState, MessageType[]> = {
  available: ['DAVA'],
  unavailable: ['DUNA'],
  restricted: ['DRST', 'DAVA'],
  congested: ['DAVA'],
};

export const destinations: Purpose[] = [
  purpose({
    id: 'destinations/audit-unknown',
    summary: 'An audit of a point code that the gateway has no route to is answered with DUNA.',
    covers: [
      'audit-of-unknown-answered-duna',
      'error-status-unknown-names-destination',
      'status-unknown-names-context',
    ],
    async run({ peers, config, skip }) {
      const [pointCode = 0] = unusedPointCodes(config, 1);
      const asp = await peers.active();
      await audit(asp, about(pointCode));
      const types: MessageType[] = config.topology.configured ? ['DUNA'] : ['DUNA', 'DAVA', 'DRST'];
      if ((await expectAnswer({ skip }, asp, types, pointCode)).type !== 'DUNA')
        skip('The SUT may have a default route: needs applicationServers and destinations');
    },
  }),
  purpose({
    id: 'destinations/audit-list',
    summary: 'An audit of several point codes at once is answered for each.',
    covers: ['audit-answered', 'point-code-list-accepted'],
    async run({ peers, config, exchange, profile, skip }) {
      const codes = unusedPointCodes(config, 3);
      const asp = await peers.active();
      await audit(asp, { affectedPointCode: codes.map((pointCode) => ({ mask: 0, pointCode })) });
      const answers = (code: number): boolean => asp.inbox.some(({ params }) => affects(params, code));
      await exchange.until(() => codes.every(answers) || undefined, profile.patience.reply);
      if (codes.some(answers) && !codes.every(answers))
        exchange.blame('point-code-list-accepted', 'Only some point codes of the list were answered', {
          observed: asp.inbox.at(-1)?.mark,
        });
      else await expectAnswer({ skip }, asp, ['DUNA', 'DAVA', 'DRST'], codes[0] ?? 0);
    },
  }),
  purpose({
    id: 'destinations/audit-active-as',
    summary: 'An audit of the point code of an active AS is answered with DAVA.',
    covers: ['audit-answered'],
    needs: { relay: true },
    async run({ peers, farSide, server, skip }) {
      await peers.active();
      const { peer } = await farSide();
      if (!peer) return;
      await audit(peer, about(server.pointCode ?? 0));
      await expectAnswer({ skip }, peer, ['DAVA'], server.pointCode ?? 0);
    },
  }),
  purpose({
    id: 'destinations/audit-down-as',
    summary: 'An audit of the point code of an AS that is down is answered with DUNA.',
    covers: ['audit-answered'],
    // In SUA it is the subsystem that goes out of service (RFC 3868, 1.3.1.1 and 5.1.2.3).
    protocols: ['m3ua'],
    needs: {
      relay: true,
      fresh: true,
      unless: ({ pointCode }, { profile, topology }) =>
        [profile, ...topology.servers, ...profile.destinations].filter((each) => each.pointCode === pointCode).length >
        1
          ? 'Needs one of applicationServers with a pointCode of its own'
          : undefined,
    },
    async run({ farSide, server, skip }) {
      const { peer } = await farSide();
      if (!peer) return;
      await audit(peer, about(server.pointCode ?? 0));
      await expectAnswer({ skip }, peer, ['DUNA'], server.pointCode ?? 0);
    },
  }),
  ...(Object.keys(ANSWERS) as DestinationState[]).map((state) =>
    purpose({
      id: `destinations/audit-${state}`,
      summary: `An audit of a destination that is ${state} is answered with ${ANSWERS[state].join(' or ')}${state === 'congested' ? ' and, where congestion status is kept, SCON' : ''}.`,
      covers: state === 'congested' ? ['audit-answered', 'audit-reports-congestion'] : ['audit-answered'],
      needs: {
        configured: true,
        unless: (_, config) =>
          listed(config, state) === undefined ? `Needs one of destinations with state: ${state}` : undefined,
      },
      async run({ peers, config, protocol, check, skip }) {
        const pointCode = listed(config, state) ?? 0;
        const asp = await peers.active();
        await audit(asp, about(pointCode));
        const answer = await expectAnswer({ skip }, asp, ANSWERS[state], pointCode);
        if (state !== 'congested') return;
        if (protocol === 'sua') return void (await expectReport(asp, ['SCON'], pointCode, 'audit-reports-congestion'));
        const observed = await asp.maybe('SCON');
        const late =
          observed && observed.stream === answer.stream && (observed.mark.index ?? 0) > (answer.mark.index ?? 0);
        check(!late, 'The SCON came after the DAVA that it has to precede', { observed });
      },
    }),
  ),
  purpose({
    id: 'destinations/audit-unknown-context',
    summary: 'An audit under a Routing Context that is not configured is refused, naming the value.',
    covers: ['error-invalid-key', 'error-names-invalid-key'],
    protocols: ['m3ua', 'sua'],
    roles: ['sgp'],
    needs: { keys: true },
    async run({ peers, config, unknownKey }) {
      const asp = await peers.active();
      await audit(asp, { ...about(unusedPointCodes(config, 1)[0] ?? 0), ...unknownKey.params });
      await asp.expectError(ErrorCode.InvalidRoutingContext);
    },
  }),
  purpose({
    id: 'destinations/audit-without-point-code',
    summary: 'An audit without its Affected Point Code draws Missing Parameter.',
    covers: ['error-missing-parameter'],
    protocols: ['m3ua', 'sua'],
    roles: ['sgp'],
    async run({ peers }) {
      const asp = await peers.active();
      asp.send('DAUD');
      await asp.expect('ERR');
    },
  }),
  purpose({
    id: 'destinations/down-asp-not-told',
    summary: 'An ASP that has gone down hears nothing of a destination that comes and goes.',
    covers: ['down-asp-gets-no-messages', 'destination-state-volunteered'],
    protocols: ['m3ua', 'sua'],
    roles: ['sgp'],
    needs: { relay: true },
    async run({ peers, farSide, exchange }) {
      const asp = await peers.active();
      await exchange.setup(async () => {
        asp.send('ASPDN');
        await asp.expect('ASPDN_ACK');
      });
      asp.inbox = [];
      const { peer } = await farSide();
      peer?.send('ASPIA');
      await asp.expectNone(['DUNA', 'DAVA', 'DRST', 'SCON']);
    },
  }),
  purpose({
    id: 'destinations/congestion-from-asp',
    summary: 'A gateway takes an SCON from an ASP in its stride, and the ASP stays active.',
    covers: ['message-fits-state-and-role'],
    protocols: ['m3ua', 'sua'],
    roles: ['sgp'],
    async run({ peers, server }) {
      const asp = await peers.active();
      for (const congestionLevel of [1, 0]) asp.send('SCON', { ...about(server.pointCode ?? 1), congestionLevel });
      await asp.alive();
    },
  }),
  purpose({
    id: 'destinations/unavailable-then-available',
    summary: 'An active ASP is sent DUNA when a destination is lost, and DAVA when it is back.',
    covers: ['unavailability-reported', 'availability-reported', 'ssnm-names-its-as'],
    needs: NEEDS_ACTION,
    async run(context) {
      const asp = await context.peers.active();
      const pointCode = await change(context, { state: 'unavailable' });
      await expectReport(asp, ['DUNA'], pointCode);
      asp.inbox = [];
      await context.act('destination', { pointCode, state: 'available' });
      await expectReport(asp, ['DAVA'], pointCode, 'availability-reported');
    },
  }),
  purpose({
    id: 'destinations/congested',
    summary: 'An active ASP is sent SCON when a destination is congested.',
    covers: ['congestion-reported'],
    needs: NEEDS_ACTION,
    async run(context) {
      const asp = await context.peers.active();
      await expectReport(asp, ['SCON'], await change(context, { state: 'congested', level: 2 }));
    },
  }),
  purpose({
    id: 'destinations/user-part-unavailable',
    summary: 'An active ASP is sent DUPU, with the user and the cause, when a remote user part is unavailable.',
    covers: ['user-part-unavailability-reported'],
    needs: NEEDS_ACTION,
    async run(context) {
      const asp = await context.peers.active();
      await expectReport(asp, ['DUPU'], await change(context, { state: 'user-unavailable', user: 3, cause: 1 }));
    },
  }),
  purpose({
    id: 'destinations/restricted',
    summary: 'A destination that has become restricted is still reported as reachable, by DRST or DAVA.',
    covers: ['audit-answered', 'restriction-reported'],
    needs: NEEDS_ACTION,
    async run(context) {
      const asp = await context.peers.active();
      const pointCode = await change(context, { state: 'restricted' });
      await asp.maybe('DRST');
      await audit(asp, about(pointCode));
      await expectAnswer(context, asp, ['DRST', 'DAVA'], pointCode);
    },
  }),
];
