// What registration does to routing: RFC 4666, sections 3.6.1, 4.3.4.3, 4.4.1 and 4.4.2.
import { inactiveAfterTraffic, sendFor } from '../common/registration-routing-keys.js';
import { NEEDS_OTHER_ASP, registering, secondAsp } from '../common/registration-steps.js';
import { expectTraffic } from '../common/traffic-steps.js';
import { RegistrationStatus, Status, TrafficMode, type Purpose } from '../kit.js';
import { checkContext } from './routing.js';

export const registeredRouting: Purpose[] = [
  registering({
    id: 'routing/by-registered-alias',
    summary: 'A registered key with two point codes gets the traffic of both.',
    covers: ['traffic-follows-routing-key'],
    symptoms: ['traffic-reaches-active-asp'],
    protocols: ['m3ua'],
    roles: ['sgp'],
    needs: { traffic: true },
    async run(registrar, context) {
      const far = await context.farSide();
      const asp = await inactiveAfterTraffic(context, far);
      const keys = [0, 1].map((index) => registrar.key(index));
      const destinations = keys.flatMap((key) => registrar.write(key).destinations ?? []);
      const routingContext = await registrar.holdActive(asp, registrar.key(), { destinations });

      for (const key of keys) {
        const sent = await sendFor(context, far, key, routingContext);
        checkContext(context, await expectTraffic(context, asp, sent), routingContext);
      }
    },
  }),
  registering({
    id: 'routing/by-changed-key',
    summary: 'Once a key has been changed, its ASP gets the traffic of the new key and not that of the old one.',
    covers: ['registration-change-answered'],
    symptoms: ['traffic-reaches-active-asp'],
    protocols: ['m3ua'],
    roles: ['sgp'],
    needs: { traffic: true },
    async run(registrar, context) {
      const far = await context.farSide();
      const asp = await inactiveAfterTraffic(context, far);
      const routingContext = await registrar.hold(asp);
      await context.exchange.setup(async () => {
        const answer = await registrar.register(asp, registrar.key(1), {
          routingContext: [Number(routingContext)],
        });
        if (answer.status !== RegistrationStatus.Registered)
          context.skip(`The SUT refused to change a key, with ${registrar.nameOf(answer)}`);
        await registrar.move(asp, 'ASPAC', routingContext);
      });

      const old = await sendFor(context, far, registrar.key(), routingContext);
      await expectTraffic(context, asp, await sendFor(context, far, registrar.key(1), routingContext));
      await asp.expectNone('DATA', old.match);
    },
  }),
  registering({
    id: 'registration/takeover-in-one-as',
    summary: 'An ASP that is displaced in one of its two ASes is told so, and the Notify does not name the other.',
    covers: ['override-notifies-displaced-asp', 'notify-tells-the-truth', 'notify-may-name-its-as'],
    protocols: ['m3ua'],
    roles: ['sgp'],
    needs: NEEDS_OTHER_ASP,
    async run(registrar, context) {
      const [first, second] = [await context.peers.inactive(), await secondAsp(context)];
      const override = { trafficMode: TrafficMode.override };
      const contested = await registrar.holdActive(first, registrar.key(), override);
      const kept = await registrar.holdActive(first, registrar.key(1), override);
      if ((await registrar.hold(second, registrar.key(), override)) !== contested)
        context.skip('The SUT gives two ASPs of one key a context each');
      await registrar.move(second, 'ASPAC', contested, 'asp-active-acknowledged');
      const observed = await first.expect('NTFY', { status: Status.AlternateAspActive });
      const named = observed.params.routingContext;
      if (!named) context.note('The Notify names no AS, so the ASP has to take it as being about both (erratum 2065)');
      else
        context.check(!named.includes(Number(kept)), 'The Notify names an AS in which the ASP is still active', {
          because: 'notify-tells-the-truth',
          observed,
        });
    },
  }),
];
