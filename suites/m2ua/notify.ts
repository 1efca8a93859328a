// What ASP Up causes to be notified: section 4.3.4.5.
import { askFirst, credit } from '../common/controls.js';
import { requireNotifies } from '../common/notify-steps.js';
import { aspOfSeveral, NEEDS_ASP_OF_SEVERAL } from '../common/steps.js';
import { purpose, Status, type Purpose } from '../kit.js';

export const notify: Purpose[] = [
  purpose({
    id: 'notify/as-inactive-for-each-as',
    summary: 'An ASP of several ASes that comes up is told that each is inactive, in one Notify or in several.',
    covers: ['as-state-change-notified'],
    needs: { ...NEEDS_ASP_OF_SEVERAL, fresh: true },
    async run(context) {
      const { peers, config, server } = context;
      const asp = await peers.down({ asp: aspOfSeveral(config, server.index) });
      await askFirst(context, asp, 'ASPUP');
      // The oracle sees to it that none of the ASes is left out.
      await asp.expect('NTFY', { status: Status.AsInactive });
    },
  }),
  purpose({
    id: 'notify/second-asp-changes-nothing',
    summary: 'A second ASP that comes up in an inactive AS is acknowledged, and neither is told of another state.',
    covers: ['notify-tells-the-truth', 'asp-up-acknowledged'],
    needs: { asps: 2, fresh: true },
    async run(context) {
      const { peers, quiet } = context;
      await peers.inactive();
      const second = await peers.down();
      second.send('ASPUP');
      await second.expect('ASPUP_ACK', {}, { because: 'asp-up-acknowledged' });
      // The oracle holds each Notify against the state of the AS.
      await quiet();
      await second.alive();
      requireNotifies(context);
      if (!context.exchange.derailed) credit(context);
    },
  }),
];
