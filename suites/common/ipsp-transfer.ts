// Traffic at an IPSP, where a gateway's cases would need a relay: sections 3.3.1 and 4.1.1 of RFC 4666.
import type { Config } from '../../harness/reference/step.js';
import { purpose, type Frame, type Params, type Purpose } from '../kit.js';
import { expectOnlyAt, varyDelivered } from './traffic-steps.js';

/** An AS that the SUT can tell from this one by its point code, and that shares no ASP with it. */
function otherServer({ topology: { servers, asps } }: Config, server: number): number | undefined {
  const codes = servers.map(({ pointCode }) => pointCode);
  const index = codes.findIndex(
    (code, other) =>
      code !== undefined &&
      code !== codes[server] &&
      asps.every((asp) => !asp.servers.includes(other) || (asp.servers.length === 1 && !asp.blocked)),
  );
  return index < 0 || codes[server] === undefined ? undefined : index;
}

function delivered(name: string, how: string, covers: string, params: Params, edit?: (frame: Frame) => void): Purpose {
  return purpose({
    id: `ipsp/data-${name}`,
    summary: `DATA ${how} reaches the IPSP's user.`,
    covers: [covers],
    protocols: ['m3ua'],
    roles: ['ipsp'],
    needs: {
      actions: ['delivered'],
      unless: ({ index }, { topology }) =>
        topology.asps.some(({ servers }) => servers.includes(index) && servers.length > 1)
          ? 'Needs an AS in applicationServers whose ASPs serve no other'
          : undefined,
    },
    run: async (context) => varyDelivered(context, await context.peers.active(), { params, edit }),
  });
}

export const ipspTransfer: Purpose[] = [
  delivered('without-routing-context', 'with no Routing Context, where there is one AS,', 'data-reaches-user', {
    routingContext: undefined,
  }),
  delivered('with-correlation-id', 'with a Correlation Id', 'data-reaches-user', { correlationId: 7 }),
  delivered(
    'parameters-reversed',
    'with its Protocol Data first',
    'any-order-accepted',
    { networkAppearance: undefined },
    ({ tlvs }) => void tlvs.reverse(),
  ),
  purpose({
    id: 'ipsp/traffic-selects-its-as',
    summary: "Traffic from the IPSP's user for one AS does not reach the active peer of another.",
    covers: ['traffic-follows-routing-key'],
    roles: ['ipsp'],
    needs: {
      traffic: true,
      unless: ({ index }, config) =>
        config.profile.transport.listen
          ? 'Needs several associations at once: transport.listen: false'
          : otherServer(config, index) === undefined
            ? 'Needs a pointCode on this AS and on another in applicationServers'
            : undefined,
    },
    async run(context) {
      const { peers, config, server } = context;
      const [peer, other] = [await peers.active(), await peers.active({ server: otherServer(config, server.index) })];
      await expectOnlyAt(context, peer, other, await (await context.farSide()).send());
    },
  }),
];
