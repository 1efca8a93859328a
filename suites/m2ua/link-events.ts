// What a gateway reports of a link, by itself and when audited: sections 3.3.1.4, 3.3.1.7, 3.3.1.8 and 5.3.8.
import { EVENT_NAMES } from '../../harness/reference/m2ua/maup.js';
import { credit } from '../common/controls.js';
import { overtook } from '../common/steps.js';
import { LinkState, purpose, type Context, type Needs, type Params, type Purpose } from '../kit.js';
import { A_LINK, A_LIVE_LINK, activeLink, linkInService, type LinkUnderTest } from './steps.js';

const BY_ACTION: Needs = { ...A_LIVE_LINK, actions: ['link'] };
const AUDIT = ['audit-reports-link-state', 'state-request-confirmed', 'state-confirm-reflects-state'] as const;
const OUTAGES = [
  ['rpo', 'remote'],
  ['lpo', 'local'],
] as const;

type Report = readonly [types: Parameters<LinkUnderTest['asp']['take']>[0], values?: Params];

/** Audits a link, and wants these reports before the State Confirm. */
async function audit({ check }: Context, link: LinkUnderTest, ...reports: Report[]): Promise<void> {
  const { asp } = link;
  // What was reported before the audit is no answer to it.
  await asp.alive();
  asp.inbox = [];
  link.send('STATE_REQ', { state: LinkState.Audit });
  const confirm = await asp.expect('STATE_CFM', {}, { because: 'state-request-confirmed' });
  for (const [types, values] of reports) {
    const observed = await asp.expect(types, { ...link.header, ...values });
    check(!overtook(confirm, observed), 'The state of the link was reported after the State Confirm', { observed });
  }
}

/** Congests a link until the case is over. */
async function congest(context: Context, link: LinkUnderTest, level: number): Promise<void> {
  context.afterwards(() => link.happen('congestion', { level: 0, discard: 0 }));
  await link.happen('congestion', { level, discard: 0 });
  const { features, patience } = context.profile;
  if (features.congestionLevels) return void (await link.expect('CONGESTION_IND', { congestionStatus: level }));
  if (!(await link.asp.maybe('CONGESTION_IND', link.own, patience.reply)))
    context.skip('Needs features.congestionLevels: true, since only such a gateway has to report congestion');
}

export const linkEvents: Purpose[] = [
  purpose({
    id: 'link-audit/any-state',
    summary: 'An audit is answered with whether the link is in service, and then confirmed.',
    covers: AUDIT,
    needs: A_LINK,
    run: async (context) => audit(context, await activeLink(context), [['ESTABLISH_CFM', 'RELEASE_IND']]),
  }),
  purpose({
    id: 'link-audit/in-service',
    summary: 'An audit of a link that is in service draws an Establish Confirm, and then the State Confirm.',
    covers: AUDIT,
    needs: A_LIVE_LINK,
    run: async (context) => audit(context, await linkInService(context), ['ESTABLISH_CFM']),
  }),
  purpose({
    id: 'link-audit/out-of-service',
    summary: 'An audit of a link that has been released draws a Release Indication, and then the State Confirm.',
    covers: AUDIT,
    needs: A_LINK,
    async run(context) {
      const link = await (await activeLink(context)).outOfService();
      // Section 3.3.1.3 lets a gateway have a link in service unasked.
      if (await link.asp.maybe('ESTABLISH_CFM', link.own))
        context.skip('Needs a link that stays out of service: the gateway aligned it again by itself');
      await audit(context, link, ['RELEASE_IND']);
    },
  }),
  purpose({
    id: 'link-audit/congested',
    summary: 'An audit of a congested link also draws a Congestion Indication.',
    covers: AUDIT,
    needs: BY_ACTION,
    async run(context) {
      const link = await linkInService(context);
      await context.exchange.setup(() => congest(context, link, 3));
      await audit(context, link, ['ESTABLISH_CFM'], ['CONGESTION_IND', { congestionStatus: 3 }]);
    },
  }),
  ...OUTAGES.map(([side, name]) =>
    purpose({
      id: `link-audit/${name}-outage`,
      summary: `An audit of a link with a ${name} processor outage also draws a State Indication.`,
      covers: AUDIT,
      needs: BY_ACTION,
      async run(context) {
        const link = await linkInService(context);
        const outage = { event: EVENT_NAMES[`${side}-enter`] };
        context.afterwards(async () => {
          await link.happen(`${side}-exit`);
          await link.prepare(LinkState.Continue);
        });
        await context.exchange.setup(async () => {
          await link.happen(`${side}-enter`);
          await link.expect('STATE_IND', outage);
        });
        await audit(context, link, ['ESTABLISH_CFM'], ['STATE_IND', outage]);
      },
    }),
  ),
  purpose({
    id: 'link-events/failure',
    summary: 'A link that fails is reported with a Release Indication.',
    covers: ['link-failure-indicated'],
    needs: BY_ACTION,
    async run(context) {
      const link = await linkInService(context);
      link.realignAfterwards();
      await link.happen('fail');
      await link.expect('RELEASE_IND');
    },
  }),
  ...OUTAGES.map(([side, name]) =>
    purpose({
      id: `link-events/${name}-outage`,
      summary: `The beginning and the end of a ${name} processor outage each draw a State Indication.`,
      covers: ['outage-indicated'],
      needs: BY_ACTION,
      async run(context) {
        const link = await linkInService(context);
        let ended = false;
        context.afterwards(async () => {
          if (!ended) await link.happen(`${side}-exit`);
          await link.prepare(LinkState.Continue);
        });
        await link.happen(`${side}-enter`);
        await link.expect('STATE_IND', { event: EVENT_NAMES[`${side}-enter`] });
        await link.happen(`${side}-exit`);
        ended = true;
        await link.expect('STATE_IND', { event: EVENT_NAMES[`${side}-exit`] });
      },
    }),
  ),
  purpose({
    id: 'link-events/congestion',
    summary: 'The onset and the end of congestion are each reported, and congestion that stays as it is only once.',
    covers: [
      'congestion-change-indicated',
      'congestion-only-on-change',
      'congestion-single-level',
      'congestion-on-own-stream',
    ],
    needs: BY_ACTION,
    async run(context) {
      const link = await linkInService(context);
      await congest(context, link, 3);
      await link.happen('congestion', { level: 3, discard: 0 });
      // The oracle names a report that says nothing new.
      await context.quiet();
      if (!context.exchange.derailed) credit(context, 'congestion-only-on-change');
      link.asp.inbox = [];
      await link.happen('congestion', { level: 0, discard: 0 });
      await link.expect('CONGESTION_IND', { congestionStatus: 0 });
    },
  }),
  purpose({
    id: 'link-events/congestion-levels',
    summary: 'Each change of the congestion level, up and down, and one of the discard level alone, is reported.',
    covers: ['congestion-change-indicated'],
    needs: { ...BY_ACTION, features: { congestionLevels: true } },
    async run(context) {
      const link = await linkInService(context);
      await congest(context, link, 1);
      for (const [level, discard] of [
        [2, 0],
        [2, 1],
        [1, 0],
      ] as const) {
        link.asp.inbox = [];
        await link.happen('congestion', { level, discard });
        const observed = await link.expect('CONGESTION_IND', { congestionStatus: level });
        // The Discard Status is optional, and without it there is nothing to hold against the action.
        const { discardStatus = discard } = observed.params;
        context.check(discardStatus === discard, `The Discard Status is not ${discard}`, { observed });
      }
    },
  }),
];
