// Where RFC 3868 leaves a gateway a choice that RFC 4666 does not: section 3.9.12.
import { affects } from '../../harness/reference/sgp/destinations.js';
import { unusedPointCodes } from '../common/destinations.js';
import { aspOfSeveral, NEEDS_ASP_IDS, NEEDS_ASP_OF_SEVERAL } from '../common/steps.js';
import { purpose, type Purpose } from '../kit.js';

export const management: Purpose[] = [
  purpose({
    id: 'aspsm/up-duplicate-identifier-answered',
    summary: 'An ASP Up with the identifier of another ASP of the AS, which is up, is acknowledged or refused.',
    covers: ['asp-up-acknowledged', 'asp-up-duplicate-identifier-refused'],
    protocols: ['sua'],
    needs: { asps: 2, ...NEEDS_ASP_IDS },
    async run({ peers }) {
      const first = await peers.inactive();
      const second = await peers.down();
      second.send('ASPUP', { aspId: first.identity.asp?.id });
      await second.expect(['ASPUP_ACK', 'ERR']);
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
