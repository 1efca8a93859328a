// An ASP's audits, and its routes through several gateways: sections 4.5.2.2 and 4.5.3.
import { affects } from '../../harness/reference/sgp/destinations.js';
import { purpose, type Context, type Decoded, type Needs, type Peer, type Purpose } from '../kit.js';
import {
  A_DESTINATION,
  expectPauseAfterLoss,
  forgetDeliveries,
  isPaused,
  withDestination,
} from './asp-destinations.js';
import { about, destinationOf, expectUserTraffic, forAsp, settle } from './asp-steps.js';
import { credit, expectWithheld } from './controls.js';
import { allOf } from './steps.js';
import { checkExpiry, needsTimer, pastTimer } from './timer-steps.js';
import { expectTrafficAtOneOf } from './traffic-steps.js';

const audits = (periods: number): Needs => ({
  features: { audit: true },
  ...needsTimer('audit', periods),
});
const TWO_GATEWAYS: Needs = { ...A_DESTINATION, features: { severalGateways: true } };

const auditOf = (dpc: number) => (message: Decoded) => affects(message.params, dpc);

/** Waits for the first audit of a destination. An ASP need not audit one that it has no use for. */
async function firstAudit(context: Context, gateway: Peer, dpc: number): ReturnType<Peer['expect']> {
  const { profile, latest } = context;
  const within = latest(profile.timers.audit) + profile.patience.reply;
  if (destinationOf(context) !== undefined) return gateway.expect('DAUD', auditOf(dpc), { within });
  const audit = await gateway.maybe('DAUD', auditOf(dpc), within);
  return audit ?? context.skip('Needs an available point code in destinations, as the ASP audits no other');
}

/** Two gateways, towards both of which the ASP is active and has its destination available. */
async function twoGateways(context: Context): Promise<{ first: Peer; second: Peer; dpc: number }> {
  const { peers } = context;
  const [first, second] = [await peers.inactive(), await peers.inactive()];
  for (const gateway of [first, second]) await peers.activate(gateway);
  await withDestination(context, first);
  return { first, second, dpc: (await withDestination(context, second)).dpc };
}

/** Sees a silence through in which the user does not hear that its destination is lost. */
async function expectNoPause(context: Context, dpc: number, within: number): Promise<void> {
  await context.wait(within);
  const text = 'The user was told that the destination is unavailable, though one route is left';
  if (await isPaused(context, dpc)) context.check(false, text);
}

export const aspRoutes: Purpose[] = forAsp([
  purpose({
    id: 'asp-audit/period',
    summary:
      'After DUNA, an ASP that audits sends DAUD each time that the audit timer runs out, no sooner and no later.',
    covers: ['audit-repeats'],
    needs: audits(3),
    async run(context) {
      const { profile, latest, exchange } = context;
      const { audit } = profile.timers;
      const { gateway, dpc } = await withDestination(context);
      gateway.inbox = [];
      gateway.send('DUNA', about(dpc));
      exchange.waited = true;
      const next = (): ReturnType<Peer['expect']> =>
        gateway.expect('DAUD', auditOf(dpc), { within: latest(audit) + profile.patience.reply });
      // The first may come at once, and the second by a timer that was running already.
      await firstAudit(context, gateway, dpc);
      const second = await next();
      checkExpiry(context, 'audit', second, await next());
    },
  }),
  purpose({
    id: 'asp-audit/ends-with-dava',
    summary: 'An audit that is answered with DAVA is the last for that destination.',
    covers: ['audit-ends-with-dava'],
    needs: audits(2),
    async run(context) {
      const { gateway, dpc } = await withDestination(context);
      await context.exchange.setup(async () => {
        gateway.inbox = [];
        gateway.send('DUNA', about(dpc));
        await firstAudit(context, gateway, dpc);
      });
      gateway.send('DAVA', about(dpc));
      await settle(context, gateway);
      await gateway.expectNone('DAUD', auditOf(dpc), { within: context.latest(context.profile.timers.audit) });
    },
  }),
  purpose({
    id: 'asp-audit/none-without-congestion',
    summary: 'SCON with a congestion level of 0 starts no audit.',
    covers: ['no-audit-without-congestion'],
    needs: audits(3),
    async run(context) {
      const within = context.latest(context.profile.timers.audit);
      const { gateway, dpc } = await withDestination(context);
      await settle(context, gateway);
      if (await gateway.maybe('DAUD', auditOf(dpc), within))
        context.skip('The ASP audits this destination in any case');
      gateway.send('SCON', { ...about(dpc), congestionLevel: 0 });
      const control = (): Promise<unknown> => {
        gateway.send('DUNA', about(dpc));
        return firstAudit(context, gateway, dpc);
      };
      await expectWithheld(context, gateway, 'DAUD', auditOf(dpc), { within, control });
    },
  }),
  purpose({
    id: 'asp-gateways/audit-goes-to-reporter',
    summary: 'An ASP with two gateways audits a destination at the one that reported it.',
    covers: ['audit-repeats'],
    needs: allOf(TWO_GATEWAYS, audits(1), { features: { audit: true, severalGateways: true } }),
    async run(context) {
      const { second, dpc } = await twoGateways(context);
      second.inbox = [];
      second.send('DUNA', about(dpc));
      await firstAudit(context, second, dpc);
    },
  }),
  purpose({
    id: 'asp-gateways/traffic-takes-the-route-left',
    summary: 'Traffic goes through whichever of two gateways has not reported its destination unavailable.',
    covers: ['available-destination-gets-traffic', 'unavailable-destination-gets-no-traffic'],
    needs: { ...TWO_GATEWAYS, traffic: true },
    async run(context) {
      const { exchange, profile, trafficType, check } = context;
      const { first, second, dpc } = await twoGateways(context);
      const user = await context.farSide();
      await exchange.setup(async () => expectTrafficAtOneOf(context, [first, second], await user.send()));
      for (const [open, barred] of [
        [second, first],
        [first, second],
      ] as const) {
        open.send('DAVA', about(dpc));
        await settle(context, open);
        barred.send('DUNA', about(dpc));
        await settle(context, barred);
        for (const sls of [0, 1]) {
          const { match } = await user.send({ sls });
          const came = ({ inbox }: Peer): boolean => inbox.some(match);
          await exchange.until(() => came(open) || came(barred) || undefined, profile.patience.reply);
          const observed = barred.take(trafficType, match);
          if (observed ?? came(open))
            check(!observed, 'Traffic went through the gateway that has no route', {
              because: 'unavailable-destination-gets-no-traffic',
              observed,
            });
          if (!observed) check(came(open), 'The traffic went through neither gateway');
        }
      }
    },
  }),
  purpose({
    id: 'asp-gateways/traffic-survives-loss',
    summary: 'When the association with one gateway is lost, traffic goes through the other.',
    covers: ['user-traffic-sent'],
    needs: { ...TWO_GATEWAYS, traffic: true },
    async run(context) {
      const { first, second } = await twoGateways(context);
      await first.abort();
      await context.quiet();
      await expectUserTraffic(context, second);
    },
  }),
  purpose({
    id: 'asp-gateways/user-hears-of-last-loss',
    summary: 'The user is told that its destination is unavailable only when both associations are lost.',
    covers: ['user-told-of-overall-state', 'lost-gateway-pauses-user'],
    needs: { ...TWO_GATEWAYS, actions: ['delivered'] },
    async run(context) {
      const { first, second, dpc } = await twoGateways(context);
      await first.abort();
      await expectNoPause(context, dpc, pastTimer(context, 'recovery'));
      await second.abort();
      await expectPauseAfterLoss(context, dpc, 'lost-gateway-pauses-user');
      if (await isPaused(context, dpc)) credit(context);
    },
  }),
  purpose({
    id: 'asp-gateways/user-hears-of-last-route',
    summary: 'The user is told of DUNA only when both gateways have sent it, and of DAVA as soon as one has.',
    covers: ['user-told-of-overall-state'],
    needs: { ...TWO_GATEWAYS, actions: ['delivered'] },
    async run(context) {
      const { first, second, dpc } = await twoGateways(context);
      first.send('DUNA', about(dpc));
      await expectNoPause(context, dpc, context.profile.patience.silence);
      second.send('DUNA', about(dpc));
      await context.expectDelivery('pause', { dpc }, 'ssnm-reaches-user');
      await forgetDeliveries(context);
      first.send('DAVA', about(dpc));
      await context.expectDelivery('resume', { dpc });
    },
  }),
]);
