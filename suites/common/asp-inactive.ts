// What an ASP that is not active leaves undone, however it came to be so: sections 4.3.1 and 4.3.4.1 to 4.3.4.4.
import { purpose, type Context, type Needs, type Peer, type Purpose } from '../kit.js';
import {
  activeInOverride,
  anyType,
  displace,
  expectNotDelivered,
  forAsp,
  needsActive,
  OVERRIDE,
  proveDelivery,
  proveUserTraffic,
  readyForTraffic,
  recallAfterwards,
  refuseActive,
  requested,
  setBack,
  settle,
} from './asp-steps.js';
import { expectWithheld, hiddenBy, prove } from './controls.js';
import { allOf, NEEDS_TRAFFIC_KEY } from './steps.js';

interface Way {
  /** Completes "An ASP that …". */
  what: string;
  needs: Needs;
  /** The requirement that it breaks by sending as if it were active. */
  because: string;
  enter(context: Context): Promise<Peer>;
}

function setBackBy(ack: 'ASPUP_ACK' | 'ASPDN_ACK' | 'ASPIA_ACK', name: string, because: string): Way {
  return {
    what: `has had an ASP ${name} Ack that it did not ask for`,
    needs: {},
    because,
    async enter(context) {
      const gateway = await readyForTraffic(context);
      await setBack(context, gateway, ack);
      return gateway;
    },
  };
}

const WAYS = {
  displaced: {
    what: 'has been displaced',
    needs: OVERRIDE,
    because: 'displaced-asp-is-inactive',
    enter: async (context) => displace(context, await activeInOverride(context)),
  },
  withdrawn: {
    what: 'has gone inactive',
    needs: { actions: ['inactive'] },
    because: 'asp-waits-for-active-ack',
    async enter(context) {
      const gateway = await readyForTraffic(context);
      recallAfterwards(context, 'inactive');
      return context.peers.deactivate(gateway);
    },
  },
  refused: {
    what: 'has had its ASP Active refused',
    needs: {},
    because: 'asp-waits-for-active-ack',
    async enter(context) {
      const { gateway, request } = await requested(context, 'active');
      // The Notify that follows the ASP Up Ack may prompt one more ASP Active.
      await settle(context, gateway);
      refuseActive(context, gateway, request);
      return gateway;
    },
  },
  'up-ack': setBackBy('ASPUP_ACK', 'Up', 'unasked-up-ack-recovers'),
  'down-ack': setBackBy('ASPDN_ACK', 'Down', 'unasked-down-ack-recovers'),
  'inactive-ack': setBackBy('ASPIA_ACK', 'Inactive', 'unasked-inactive-ack-recovers'),
} satisfies Record<string, Way>;

/** An ASP that has had time to take its new state in. What it sent before that is forgotten, its requests aside. */
async function madeInactive(context: Context, way: Way): Promise<Peer> {
  const gateway = await way.enter(context);
  await context.quiet();
  if (gateway.closure) context.skip('The ASP ended the association, as it may');
  gateway.inbox = gateway.inbox.filter((message) => !needsActive(message));
  return gateway;
}

function casesFor(names: (keyof typeof WAYS)[], make: (way: Way) => Omit<Purpose, 'id'>, behaviour: string): Purpose[] {
  return names.map((name) => purpose({ id: `asp-inactive/${name}-${behaviour}`, ...make(WAYS[name]) }));
}

export const aspInactive: Purpose[] = forAsp([
  ...casesFor(
    ['displaced', 'withdrawn', 'refused'],
    (way) => ({
      summary: `An ASP that ${way.what} passes no traffic on to its user.`,
      covers: ['inactive-asp-discards-traffic'],
      needs: allOf(way.needs, NEEDS_TRAFFIC_KEY, { actions: ['delivered'] }),
      async run(context) {
        await proveDelivery(context);
        const gateway = await madeInactive(context, way);
        // An ASP that ignores the Notify altogether has another fault.
        if (context.exchange.sut.actions.has('send') && way.because === WAYS.displaced.because)
          await context.exchange.setup(async () => {
            const { match } = await (await context.farSide()).send();
            if (await gateway.maybe(context.trafficType, match))
              hiddenBy(context, way.because, 'Setting up: the ASP went on sending traffic');
          });
        if (!(await expectNotDelivered(context, gateway)))
          context.skip('The ASP asked at once to be active again, and traffic may overtake the acknowledgement');
      },
    }),
    'delivers-nothing',
  ),
  // The other ways have this among the cases about Notify, traffic and requests.
  ...casesFor(
    ['up-ack', 'down-ack', 'inactive-ack'],
    (way) => ({
      summary: `An ASP that ${way.what} sends no traffic until it is active again.`,
      covers: [way.because],
      needs: { ...way.needs, traffic: true },
      async run(context) {
        await proveUserTraffic(context);
        const gateway = await madeInactive(context, way);
        const { match } = await (await context.farSide()).send();
        await expectWithheld(context, gateway, context.trafficType, match, {});
      },
    }),
    'sends-nothing',
  ),
  ...casesFor(
    ['displaced', 'withdrawn', 'refused', 'inactive-ack'],
    (way) => ({
      summary: `An ASP that ${way.what} sends no request for a link, though MTP3 makes one.`,
      covers: [way.because],
      protocols: ['m2ua'],
      needs: allOf(way.needs, { keys: true, actions: ['link'] }),
      async run(context) {
        const { server, act } = context;
        const request = (what: string): Promise<string> => act('link', { interfaceId: server.keys[0], request: what });
        await prove(context, 'makes link requests when it is told to', async () => {
          const active = await readyForTraffic(context);
          await request('release');
          await active.expect('RELEASE_REQ', {}, { because: 'mtp3-primitives-sent' });
        });
        const gateway = await madeInactive(context, way);
        for (const what of ['release', 'establish']) await request(what);
        await expectWithheld(context, gateway, anyType(context), needsActive, {});
      },
    }),
    'requests-no-link',
  ),
]);
