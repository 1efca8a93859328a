// Where RFC 3868 leaves a gateway a choice that RFC 4666 does not, or takes one away: sections 3.9.12 and 4.3.4.1.
import { affects } from '../../harness/reference/sgp/destinations.js';
import { ask, expectTakenOrRefused, proveRequest } from '../common/controls.js';
import { unusedPointCodes } from '../common/destinations.js';
import { aspOfSeveral, NEEDS_ASP_IDS, NEEDS_ASP_OF_SEVERAL } from '../common/steps.js';
import { provenOutlet } from '../common/traffic-steps.js';
import { purpose, type Purpose } from '../kit.js';

export const management: Purpose[] = [
  purpose({
    id: 'aspsm/up-duplicate-identifier-answered',
    summary: 'An ASP Up with the identifier of another ASP of the AS, which is up, is acknowledged or refused.',
    covers: ['asp-up-acknowledged', 'asp-up-duplicate-identifier-refused'],
    protocols: ['sua'],
    needs: { asps: 2, ...NEEDS_ASP_IDS },
    async run(context) {
      const { peers } = context;
      const first = await peers.inactive();
      await proveRequest(context, 'ASPUP');
      const second = await peers.down();
      second.send('ASPUP', { aspId: first.identity.asp?.id });
      await expectTakenOrRefused(context, second, 'ASPUP_ACK', {
        whenTaken: 'asp-up-acknowledged',
        whenRefused: 'asp-up-duplicate-identifier-refused',
        whenSilent: 'asp-up-acknowledged',
      });
    },
  }),
  purpose({
    id: 'aspsm/traffic-before-up-discarded',
    summary: 'A CLDT before ASP Up is not passed on, even behind an ASP Active.',
    covers: ['discarded-before-up'],
    needs: { configured: true },
    async run(context) {
      const { peers, exchange } = context;
      const earlier = await peers.active();
      const outlet = await provenOutlet(context, earlier);
      await exchange.setup(async () => {
        await ask(earlier, 'ASPDN');
        await earlier.close();
      });
      const asp = await peers.down();
      asp.send('ASPAC');
      await asp.maybe(['ASPAC_ACK', 'ERR']);
      const sent = outlet.send(asp);
      await context.quiet();
      await asp.alive();
      await outlet.checkKeptBack(sent, 'A CLDT from an ASP that had sent no ASP Up was passed on');
    },
  }),
  purpose({
    id: 'destinations/audit-without-context',
    summary: 'An audit without a Routing Context, from an ASP that serves several ASes, is answered or refused.',
    covers: ['audit-answered', 'error-missing-context'],
    protocols: ['sua'],
    needs: NEEDS_ASP_OF_SEVERAL,
    async run({ peers, config, server }) {
      const asp = await peers.active({ asp: aspOfSeveral(config, server.index) });
      const [pointCode = 0] = unusedPointCodes(config, 1);
      asp.send('DAUD', { routingContext: undefined, affectedPointCode: [{ mask: 0, pointCode }] });
      await asp.expect(['DUNA', 'ERR'], ({ type, params }) => type === 'ERR' || affects(params, pointCode));
    },
  }),
];
