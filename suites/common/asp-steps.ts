// Steps that the cases for an ASP share. In them, sigspec is the gateway.
import { ownServers } from '../../harness/reference/asp/own-keys.js';
import type { Request } from '../../harness/tester/answering.js';
import { catchUp } from '../../harness/tester/gateway.js';
import {
  accept,
  answerRequests,
  MessageClass,
  obtainRequest,
  type Arrival,
  type Context,
  type Decoded,
  type MessageType,
  type Needs,
  type Params,
  type Peer,
  type Purpose,
} from '../kit.js';

export const REQUESTS = {
  up: { type: 'ASPUP', name: 'ASP Up', from: 'down', needs: {} },
  active: { type: 'ASPAC', name: 'ASP Active', from: 'inactive', needs: {} },
  inactive: { type: 'ASPIA', name: 'ASP Inactive', from: 'active', needs: { actions: ['inactive'] } },
  down: { type: 'ASPDN', name: 'ASP Down', from: 'inactive', needs: { actions: ['down'] } },
} as const satisfies Record<string, { type: Request; name: string; from: string; needs: Needs }>;

export type Goal = keyof typeof REQUESTS;
export const GOALS = Object.keys(REQUESTS) as Goal[];

export const TWO_SERVERS: Needs = {
  keys: true,
  unless: (_server, config) =>
    ownServers(config).filter(({ keys }) => keys.length > 0).length > 1
      ? undefined
      : 'Needs an ASP that is listed in the asps of two applicationServers',
};

export function forAsp(purposes: Purpose[]): Purpose[] {
  return purposes.map((each) => ({ ...each, roles: ['asp'] }));
}

/** An ASP that is told to withdraw stays so. If no action can call it back, only a restart does. */
export function recallAfterwards({ exchange: { sut }, afterwards }: Context, goal: Goal): void {
  const back = ({ up: undefined, active: undefined, inactive: 'active', down: 'up' } as const)[goal];
  if (back && !sut.actions.has(back)) afterwards(() => sut.restart());
}

/** An association on which the ASP has just made a request, which is not answered yet. */
export function requested(context: Context, goal: Goal): Promise<{ gateway: Peer; request: Arrival }> {
  const { exchange, peers } = context;
  const { type, from } = REQUESTS[goal];
  return exchange.setup(async () => {
    const gateway = await peers[from]();
    if (goal === 'down') await makeWayDown(context, gateway);
    recallAfterwards(context, goal);
    return { gateway, request: await obtainRequest(exchange, gateway, type) };
  });
}

/** An ASP may first see its last request through, or go inactive, on its way down. */
export async function makeWayDown({ exchange }: Context, gateway: Peer): Promise<void> {
  const eager = gateway.state === 'inactive' && (await gateway.maybe('ASPAC'));
  if (eager) await accept(exchange, gateway, eager);
  answerRequests(gateway, ['ASPIA']);
}

/** Whether a message is one that only an active ASP sends. */
export function needsActive({ messageClass }: Decoded): boolean {
  const { TRANSFER, SSNM, MAUP, CL, CO } = MessageClass;
  return ([TRANSFER, SSNM, MAUP, CL, CO] as number[]).includes(messageClass);
}

/** Whether a message is one that only an ASP that is up sends. */
export function needsUp({ messageClass }: Decoded): boolean {
  return messageClass !== MessageClass.MGMT && messageClass !== MessageClass.ASPSM;
}

/** Every message type of the protocol, for waiting on a message by a test of it. */
export function anyType({ exchange }: Context): MessageType[] {
  return [...exchange.table.byType.keys()];
}

/** Waits until the ASP has dealt with what it was sent, and forgets what it has said so far. */
export async function settle({ exchange }: Context, gateway: Peer): Promise<void> {
  await catchUp(exchange, gateway);
  gateway.inbox = [];
}

/** Gives the ASP time for an Error. The oracle judges it, since an ASP that has yet to register may refuse a Notify. */
export async function expectNoObjection(gateway: Peer): Promise<void> {
  await gateway.maybe('ERR');
  await gateway.alive();
}

/** The destination that the profile gives as available, if it gives one. */
export function destinationOf({ profile }: Pick<Context, 'profile'>): number | undefined {
  return profile.destinations.find(({ state, ssn }) => state === 'available' && ssn === undefined)?.pointCode;
}

export function about(pointCode: number, mask = 0): Params {
  return { affectedPointCode: [{ mask, pointCode }] };
}

/** An active ASP that has no ground to hold traffic back: its destination is available, or its link in service. */
export function readyForTraffic(context: Context, given?: Peer): Promise<Peer> {
  const { exchange, peers, protocol, server } = context;
  return exchange.setup(async () => {
    const gateway = given ?? (await peers.active());
    const destination = destinationOf(context);
    if (destination !== undefined) {
      gateway.send('DAVA', about(destination));
      await catchUp(exchange, gateway);
    } else if (protocol === 'm2ua') {
      if (!(await gateway.maybe('ESTABLISH_REQ')) && exchange.sut.actions.has('link'))
        await context.act('link', { interfaceId: server.keys[0], request: 'establish' });
      await context.quiet();
    }
    return gateway;
  });
}

/** Has the ASP's user send traffic, and waits for it. */
export async function expectUserTraffic(context: Context, gateway: Peer, because?: string): Promise<Arrival> {
  const sent = await (await context.farSide()).send();
  return gateway.expect(context.trafficType, sent.match, { because });
}

/** Has the ASP's user send traffic, and sees a silence through without it. */
export async function expectNoUserTraffic(context: Context, gateway: Peer, because?: string): Promise<void> {
  const sent = await (await context.farSide()).send();
  await gateway.expectNone(context.trafficType, sent.match, { because });
}
