// What worked once has to work again: on a new association after each kind of loss, and after going down or inactive.
import { provisionedKeys } from '../../harness/reference/asp/own-keys.js';
import {
  accept,
  obtainRequest,
  purpose,
  type Arrival,
  type Context,
  type FarSide,
  type Peer,
  type Purpose,
} from '../kit.js';
import { makeWayDown, readyInAnyRole, REQUESTS } from './asp-steps.js';
import { comeBack, EACH_ENDING, ENDINGS, lose, needsFor } from './association-steps.js';
import { ask } from './controls.js';
import { BOTH_WAYS, expectTrafficBothWays } from './traffic-steps.js';

/** An active peer through which traffic has been seen to flow. */
function firstTime(context: Context, far: FarSide): Promise<Peer> {
  return context.exchange.setup(async () => {
    const peer = await readyInAnyRole(context, await context.peers.active());
    await expectTrafficBothWays(context, peer, far);
    return peer;
  });
}

async function secondTime(context: Context, peer: Peer, far: FarSide): Promise<void> {
  const { peers, profile, exchange } = context;
  // Whether the ASP can come up again at all is the subject of other cases.
  if (peer.state === 'down' && profile.role === 'sgp') {
    exchange.oracle.giveUp();
    await exchange.setup(() => ask(peer, 'ASPUP', {}, 'lost-association-takes-asp-down'));
  } else if (peer.state === 'down') await peers.up(peer);
  await peers.activate(peer);
  // An M2UA far side has the link established once, when it first sends.
  await expectTrafficBothWays(context, await readyInAnyRole(context, peer), far.peer ? far : await context.farSide());
}

export const secondTimes: Purpose[] = [
  ...EACH_ENDING.map((ending) =>
    purpose({
      id: `association/traffic-after-${ending}`,
      summary: `When an association that carried traffic ${ENDINGS[ending]}, the next one carries it too, each way that the profile can show.`,
      covers: BOTH_WAYS,
      needs: { ...needsFor(ending), traffic: true },
      async run(context) {
        const far = await context.farSide();
        const old = await firstTime(context, far);
        await lose(context, old, ending);
        await secondTime(context, await comeBack(context, old, ending), far);
      },
    }),
  ),
  ...(['down', 'inactive'] as const).map((goal) =>
    purpose({
      id: `asp-traffic/again-after-${goal}`,
      summary: `An ASP that has gone ${goal} and is active again carries traffic, each way that the profile can show.`,
      covers: BOTH_WAYS,
      roles: ['asp'],
      needs: { traffic: true, actions: goal === 'down' ? ['down', 'up', 'active'] : ['inactive', 'active'] },
      async run(context) {
        const { exchange } = context;
        const far = await context.farSide();
        const gateway = await firstTime(context, far);
        await exchange.setup(async () => {
          if (goal === 'down') await makeWayDown(context, gateway);
          await accept(exchange, gateway, await obtainRequest(exchange, gateway, REQUESTS[goal].type));
          await context.quiet();
        });
        if (gateway.closure) await exchange.setup(() => context.act('up'));
        await secondTime(context, gateway.closure ? await context.peers.down() : gateway, far);
      },
    }),
  ),
  purpose({
    id: 'association/asp-asks-as-before',
    summary: 'On its next association, an ASP gives no other identifier, AS or traffic mode than on the first.',
    covers: ['asp-active-describes-its-as', 'asp-gives-its-identifier'],
    async run(context) {
      const { exchange, peers, check } = context;
      const requestsOn = (gateway: Peer): Promise<Arrival[][]> =>
        exchange.setup(async () => {
          const requests = [];
          for (const type of ['ASPUP', 'ASPAC'] as const)
            requests.push(await accept(exchange, gateway, await obtainRequest(exchange, gateway, type)));
          await context.quiet();
          return requests;
        });
      const old = await peers.down();
      const [ups = [], actives = []] = await requestsOn(old);
      await lose(context, old, 'abort');
      const [[up] = [], again = []] = await requestsOn(await comeBack(context, old, 'abort'));
      const id = ups[0]?.params.aspId;
      if (id !== undefined && up?.params.aspId !== undefined)
        check(up.params.aspId === id, `The ASP Identifier was ${id} the first time`, {
          because: 'asp-gives-its-identifier',
          observed: up,
        });
      const { scope } = context.config;
      for (const observed of again) {
        const earlier = actives.filter(({ params }) =>
          scope.read(observed.params).some((key) => scope.names(params, key)),
        );
        const modes = (earlier.length > 0 ? earlier : actives).flatMap(({ params }) => params.trafficMode ?? []);
        const { trafficMode } = observed.params;
        if (modes.length > 0 && trafficMode !== undefined)
          check(modes.includes(trafficMode), 'The Traffic Mode Type is not that of the first association', {
            observed,
          });
        const keys = scope.read(observed.params);
        const known = [...actives.flatMap(({ params }) => scope.read(params)), ...provisionedKeys(context.config)];
        if (keys.length > 0 && known.length > 0)
          check(
            keys.every((key) => known.includes(key)),
            `The ASP names a ${scope.name} that it did not have the first time`,
            { observed },
          );
      }
    },
  }),
];
