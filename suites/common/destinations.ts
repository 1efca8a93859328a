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
import { ask, credit, expectNotRefusedAsSuch, inWords } from './controls.js';
import { allOf, NO_KEYS, overtook } from './steps.js';

/** The lower of the two Network Indicators of national networks. */
const NATIONAL = 2;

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

const WITHHOLDS: (number | undefined)[] = [ErrorCode.DestinationStatusUnknown, ErrorCode.SubsystemStatusUnknown];
export const STATES: MessageType[] = ['DUNA', 'DAVA', 'DRST'];

/** Waits for the answer to an audit: a report of one of these types, or an Error, which the oracle judges. */
export function expectStateOrError(
  peer: Peer,
  types: MessageType[],
  pointCode: number,
  because?: string,
): Promise<Arrival> {
  const concerns = ({ type, params }: Decoded): boolean | undefined => type === 'ERR' || affects(params, pointCode);
  return peer.expect([...types, 'ERR'], concerns, { because });
}

/** Waits for the answer to an audit. An Error in its place shows no state. */
export async function expectAnswer(
  context: Context,
  peer: Peer,
  types: MessageType[],
  pointCode: number,
  because?: string,
): Promise<Arrival> {
  const answer = await expectStateOrError(peer, types, pointCode, because);
  if (answer.type === 'ERR')
    context.skip(`The SUT answered the audit with ${inWords(context, answer)}, which shows no state`);
  return answer;
}

/** Checks an Error that withholds the status of a destination or a subsystem, and skips the case on any other. */
export function checkWithheld(context: Context, asp: Peer, observed: Arrival, pointCode: number, ssn?: number): void {
  const { params } = observed;
  const check = (holds: boolean | undefined, lack: string, because: string): void =>
    context.check(holds, `The Error that withholds a status does not name ${lack}`, { because, observed });
  if (!WITHHOLDS.includes(params.errorCode))
    context.skip(`The SUT refused the audit with ${inWords(context, observed)}`);
  check(affects(params, pointCode), 'the point code', 'error-status-unknown-names-destination');
  const hasKeys = asp.identity.keys.length > 0;
  if (context.protocol === 'm3ua') {
    const named = (params.routingContext ?? params.networkAppearance) !== undefined;
    if (hasKeys || context.profile.networkAppearance !== undefined)
      check(named, 'the Routing Context or the Network Appearance', 'status-unknown-names-context');
    return;
  }
  if (hasKeys) check(params.routingContext !== undefined, 'the Routing Context', 'status-unknown-names-subject');
  if (params.errorCode === ErrorCode.SubsystemStatusUnknown)
    check(params.ssn === ssn, 'the subsystem', 'status-unknown-names-subject');
}

/** Audits a point code, or a subsystem at it, to which the gateway has no route. */
export async function auditUnknown(context: Context, ssn?: number): Promise<void> {
  const { peers, config } = context;
  const [pointCode = 0] = unusedPointCodes(config, 1);
  const asp = await peers.active();
  await audit(asp, { ...about(pointCode), ssn });
  const answer = await expectStateOrError(
    asp,
    config.topology.configured ? ['DUNA'] : STATES,
    pointCode,
    'audit-answered',
  );
  if (answer.type === 'ERR') return checkWithheld(context, asp, answer, pointCode, ssn);
  if (answer.type !== 'DUNA')
    context.skip(
      `The SUT answered ${inWords(context, answer)}: needs applicationServers and destinations, to rule out a default route`,
    );
  credit(context);
}

/** Shows, as set-up, that a plain audit of a point code is answered with a state. Gives that answer. */
export function proveAudit(context: Context, asp: Peer, pointCode: number): Promise<Arrival> {
  return context.exchange.setup(async () => {
    await audit(asp, about(pointCode));
    return expectAnswer(context, asp, STATES, pointCode, 'audit-answered');
  });
}

/** An active ASP whose plain audit has been answered with a state. */
export async function auditing(context: Context): Promise<Peer> {
  const asp = await context.peers.active();
  await proveAudit(context, asp, unusedPointCodes(context.config, 1)[0] ?? 0);
  return asp;
}

/** Reports the onset and the end of a peer's own congestion, in each form that the protocol has. */
export async function reportCongestion(context: Context): Promise<void> {
  const { peers, server, profile, protocol } = context;
  const peer = await peers.active();
  const own = about(server.pointCode ?? profile.pointCode ?? 1);
  const withoutLevel = protocol === 'm3ua' ? [{}] : [];
  for (const params of [...withoutLevel, { congestionLevel: 1 }, { congestionLevel: 0 }])
    peer.send('SCON', { ...own, ...params });
  await expectNotRefusedAsSuch(context, peer);
}

/** Reports that were sent unasked must not pass for the answer to an audit. */
export async function audit(peer: Peer, params: Params): Promise<void> {
  await peer.alive();
  peer.inbox = [];
  peer.send('DAUD', params);
}

export function listed({ profile }: Config, state: DestinationState): number | undefined {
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

/** Has the AS that stands in for the SS7 side audit the point code of the case's AS. */
async function auditOwnServer(context: Context, due: MessageType): Promise<void> {
  const { pointCode = 0 } = context.server;
  const peer = (await context.farSide()).peer ?? context.skip('Needs features.relay: true');
  await audit(peer, about(pointCode));
  await expectAnswer(context, peer, [due], pointCode);
}

/** RFC 4666 puts the SCON that answers an audit ahead of the DAVA. */
function checkSconFirst({ check }: Context, observed: Arrival, answer: Arrival): void {
  const text = 'The SCON came after the DAVA that it has to precede';
  check(!overtook(answer, observed), text, { because: 'audit-reports-congestion', observed });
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
    summary:
      'An audit of a point code that the gateway has no route to is answered with DUNA, or with an Error that names it.',
    covers: [
      'audit-of-unknown-answered-duna',
      'error-status-unknown-names-destination',
      'status-unknown-names-context',
      'status-unknown-names-subject',
    ],
    run: (context) => auditUnknown(context),
  }),
  purpose({
    id: 'destinations/audit-list',
    summary: 'An audit of several point codes at once is answered for each.',
    covers: ['point-code-list-accepted'],
    symptoms: ['audit-answered', 'audit-of-unknown-answered-duna'],
    roles: ['sgp'],
    async run(context) {
      const [alone = 0, ...codes] = unusedPointCodes(context.config, 4);
      const asp = await context.peers.active();
      await proveAudit(context, asp, alone);
      await audit(asp, { affectedPointCode: codes.map((pointCode) => ({ mask: 0, pointCode })) });
      for (let open = codes; open[0] !== undefined;) {
        const { params } = await expectAnswer(context, asp, STATES, open[0]);
        open = open.filter((each) => !affects(params, each));
      }
    },
  }),
  purpose({
    id: 'destinations/audit-optional-parameters',
    summary: 'An audit is answered with an INFO String, and without a Routing Context where the ASP has one AS.',
    covers: ['audit-answered'],
    symptoms: ['audit-of-unknown-answered-duna'],
    async run(context) {
      const [plain = 0, ...codes] = unusedPointCodes(context.config, 3);
      const asp = await context.peers.active();
      await proveAudit(context, asp, plain);
      const forms = [{ infoString: 'sigspec' }, ...(asp.identity.asp?.servers.length === 1 ? [NO_KEYS] : [])];
      for (const [index, params] of forms.entries()) {
        await audit(asp, { ...about(codes[index] ?? 0), ...params });
        await expectAnswer(context, asp, STATES, codes[index] ?? 0);
      }
    },
  }),
  purpose({
    id: 'routing/audit-range',
    summary: 'An audit of a masked range reports a reachable destination in it as available.',
    covers: ['audit-answered'],
    needs: {
      configured: true,
      unless: ({ pointCode }, config) =>
        listed(config, 'available') !== undefined || (config.profile.features.relay && pointCode !== undefined)
          ? undefined
          : 'Needs one of destinations with state: available, or features.relay and an AS with a pointCode',
    },
    async run(context) {
      const pointCode = listed(context.config, 'available') ?? context.server.pointCode ?? 0;
      const asp = await context.peers.active();
      const alone = await proveAudit(context, asp, pointCode);
      if (alone.type !== 'DAVA')
        context.skip(`The SUT answered ${inWords(context, alone)} for point code ${pointCode} alone`);
      await audit(asp, { affectedPointCode: [{ mask: 3, pointCode: pointCode & ~7 }] });
      await expectAnswer(context, asp, ['DAVA'], pointCode);
    },
  }),
  purpose({
    id: 'destinations/audit-active-as',
    summary: 'An audit of the point code of an active AS is answered with DAVA.',
    covers: ['audit-answered'],
    needs: { relay: true },
    async run(context) {
      await context.peers.active();
      await auditOwnServer(context, 'DAVA');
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
    run: (context) => auditOwnServer(context, 'DUNA'),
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
      async run(context) {
        const { peers, config, protocol } = context;
        const pointCode = listed(config, state) ?? 0;
        const asp = await peers.active();
        await audit(asp, about(pointCode));
        const answer = await expectAnswer(context, asp, ANSWERS[state], pointCode);
        if (state !== 'congested') return;
        if (protocol === 'sua') return void (await expectReport(asp, ['SCON'], pointCode, 'audit-reports-congestion'));
        const congestion = await asp.maybe('SCON', ({ params }) => affects(params, pointCode));
        if (congestion) checkSconFirst(context, congestion, answer);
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
    async run(context) {
      const { config, unknownKey } = context;
      const asp = await auditing(context);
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
    async run(context) {
      const asp = await auditing(context);
      asp.send('DAUD');
      await asp.expect('ERR');
    },
  }),
  purpose({
    id: 'destinations/down-asp-not-told',
    summary: 'An ASP that has gone down hears nothing of a destination whose loss it was told of while it was active.',
    covers: ['down-asp-gets-no-messages', 'destination-state-volunteered'],
    protocols: ['m3ua', 'sua'],
    roles: ['sgp'],
    needs: { relay: true, waits: ({ timers }) => timers.recovery },
    async run(context) {
      const { peers, exchange, profile, latest } = context;
      const asp = await peers.active();
      const other = (await context.farSide()).peer ?? context.skip('Needs features.relay: true');
      await exchange.setup(async () => {
        const before = asp.reports.length;
        await peers.deactivate(other);
        // The report may come ahead of that acknowledgement, and then it has left the inbox with the set-up.
        const told = (): Arrival | undefined => asp.reports.slice(before).find(({ type }) => type === 'DUNA');
        if (!(await exchange.until(told, latest(profile.timers.recovery) + profile.patience.silence)))
          context.skip('The SUT told an active ASP nothing of another AS that was lost, as it may');
        await ask(asp, 'ASPDN');
      });
      asp.inbox = [];
      other.send('ASPAC');
      await asp.expectNone(['DUNA', 'DAVA', 'DRST', 'SCON']);
    },
  }),
  purpose({
    id: 'destinations/congestion-from-asp',
    summary: 'A gateway that is told of congestion at an ASP does not refuse SCON as such.',
    covers: ['congestion-report-accepted'],
    roles: ['sgp'],
    run: reportCongestion,
  }),
  purpose({
    id: 'destinations/unavailable-then-available',
    summary: 'An active ASP is sent DUNA when a destination is lost, and DAVA when it is back.',
    covers: ['unavailability-reported', 'availability-reported'],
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
    id: 'destinations/audit-after-congestion',
    summary:
      'In a national network, a gateway that has reported a level of congestion answers an audit with SCON, and then DAVA.',
    covers: ['audit-reports-congestion'],
    protocols: ['m3ua'],
    needs: allOf(NEEDS_ACTION, {
      unless: (_, { profile }) =>
        profile.networkIndicator >= NATIONAL ? undefined : 'Needs a national network: networkIndicator 2 or 3',
    }),
    async run(context) {
      const asp = await context.peers.active();
      const pointCode = await context.exchange.setup(async () => {
        const congested = await change(context, { state: 'congested', level: 2 });
        const { params } = await expectReport(asp, ['SCON'], congested);
        return params.congestionLevel
          ? congested
          : context.skip('The SUT reported no level, so it need keep no congestion status');
      });
      await audit(asp, about(pointCode));
      const answer = await expectAnswer(context, asp, ['DAVA', 'DRST'], pointCode, 'audit-answered');
      checkSconFirst(context, await expectReport(asp, ['SCON'], pointCode), answer);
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
