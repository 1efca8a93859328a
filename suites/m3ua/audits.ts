// The forms of an audit, and who hears of a destination: RFC 4666, sections 1.4.7, 3.4.1, 3.4.3 and 4.5.1.
import { affects } from '../../harness/reference/sgp/destinations.js';
import type { SendOptions } from '../../harness/tester/peer.js';
import { hiddenBy, REVERSED } from '../common/controls.js';
import {
  about,
  change,
  expectAnswer,
  NEEDS_ACTION,
  proveAudit,
  STATES,
  unusedPointCodes,
} from '../common/destinations.js';
import { NEEDS_OTHER_ASP, otherAsp, secondAsp } from '../common/registration-steps.js';
import { otherStream } from '../common/steps.js';
import { purpose, TrafficMode, type Arrival, type Context, type Params, type Peer, type Purpose } from '../kit.js';
import { checkNetworkAppearance } from './routing.js';

/** Makes sure that a plain audit is answered, and then wants the same of an unusual one. */
async function auditInForm(context: Context, params: Params, options: (asp: Peer) => SendOptions): Promise<Arrival> {
  const { peers, config } = context;
  const [first = 0, second = 0] = unusedPointCodes(config, 2);
  const asp = await peers.active();
  await proveAudit(context, asp, first);
  asp.send('DAUD', { ...about(second), ...params }, options(asp));
  return expectAnswer(context, asp, STATES, second);
}

export const audits: Purpose[] = [
  purpose({
    id: 'destinations/audit-on-data-stream',
    summary: 'An audit on a stream other than 0 is answered like any other.',
    covers: ['ssnm-accepted-on-any-stream'],
    symptoms: ['audit-answered', 'audit-of-unknown-answered-duna'],
    needs: { streams: true },
    async run(context) {
      const stream = (asp: Peer): SendOptions => ({ stream: otherStream(context, asp) });
      await auditInForm(context, {}, stream);
    },
  }),
  purpose({
    id: 'destinations/audit-parameters-reversed',
    summary: 'An audit with its INFO String first, and its Routing Context and Network Appearance last, is answered.',
    covers: ['any-order-accepted'],
    symptoms: ['audit-answered', 'audit-of-unknown-answered-duna'],
    roles: ['sgp'],
    async run(context) {
      await auditInForm(context, { infoString: 'audit' }, () => REVERSED);
    },
  }),
  purpose({
    id: 'destinations/audit-network-appearance',
    summary: 'The answer to an audit has the configured Network Appearance, or none.',
    covers: ['network-appearance-names-network'],
    needs: {
      unless: (_, { profile }) => (profile.networkAppearance === undefined ? 'Needs networkAppearance' : undefined),
    },
    async run(context) {
      const [pointCode = 0] = unusedPointCodes(context.config, 1);
      checkNetworkAppearance(context, await proveAudit(context, await context.peers.active(), pointCode));
    },
  }),
  purpose({
    id: 'destinations/every-asp-told',
    summary: 'Each of two active ASPs is sent DUNA when a destination is lost.',
    covers: ['every-concerned-asp-told'],
    needs: {
      ...NEEDS_ACTION,
      unless: (server, config) =>
        NEEDS_ACTION.unless?.(server, config) ??
        NEEDS_OTHER_ASP.unless?.(server, config) ??
        (server.mode === TrafficMode.override && otherAsp(config, server.index)?.servers[0] === server.index
          ? 'Needs two ASPs that can be active at once'
          : undefined),
    },

    async run(context) {
      const { exchange, profile } = context;
      const asps = [await context.peers.active(), await context.peers.activate(await secondAsp(context))];
      const pointCode = await change(context, { state: 'unavailable' });
      const told = (asp: Peer): boolean =>
        asp.inbox.some(({ type, params }) => type === 'DUNA' && affects(params, pointCode));
      await exchange.until(() => asps.every(told) || undefined, profile.patience.reply);
      if (!asps.some(told)) hiddenBy(context, 'unavailability-reported', 'No ASP was sent DUNA at all');
      // The oracle would name the rule that any ASP is told.
      exchange.oracle.giveUp();
      context.check(asps.every(told), 'Only one of two active ASPs was sent DUNA');
    },
  }),
];
