// The forms of an audit, and who hears of a destination: RFC 4666, sections 1.4.7, 3.4.1, 3.4.3 and 4.5.1.
import { affects } from '../../harness/reference/sgp/destinations.js';
import { dataStream } from '../../harness/reference/streams.js';
import type { SendOptions } from '../../harness/tester/peer.js';
import {
  about,
  audit,
  change,
  expectAnswer,
  expectReport,
  NEEDS_ACTION,
  unusedPointCodes,
} from '../common/destinations.js';
import { NEEDS_OTHER_ASP, otherAsp, secondAsp } from '../common/registration-steps.js';
import {
  purpose,
  TrafficMode,
  type Arrival,
  type Context,
  type MessageType,
  type Params,
  type Peer,
  type Purpose,
} from '../kit.js';

const STATES: MessageType[] = ['DUNA', 'DAVA', 'DRST'];

/** Makes sure that a plain audit is answered, and then wants the same of an unusual one. */
async function auditInForm(context: Context, params: Params, options: (asp: Peer) => SendOptions): Promise<Arrival> {
  const { peers, config, exchange, profile, skip } = context;
  const [first = 0, second = 0] = unusedPointCodes(config, 2);
  const asp = await peers.active();
  const plain = await exchange.setup(async () => {
    await audit(asp, about(first));
    return asp.maybe(STATES, (message) => affects(message.params, first), profile.patience.reply);
  });
  if (!plain) skip('The SUT gave no state in answer to a plain audit: needs an ASP that may know the state');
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
      const stream = ({ association }: Peer): SendOptions => ({ stream: dataStream(association.streams) });
      await auditInForm(context, {}, stream);
    },
  }),
  purpose({
    id: 'destinations/audit-parameters-reversed',
    summary: 'An audit with its INFO String first, and its Routing Context and Network Appearance last, is answered.',
    covers: ['any-order-accepted'],
    protocols: ['m3ua'],
    roles: ['sgp'],
    async run(context) {
      await auditInForm(context, { infoString: 'audit' }, () => ({ edit: ({ tlvs }) => void tlvs.reverse() }));
    },
  }),
  purpose({
    id: 'destinations/audit-network-appearance',
    summary: 'The answer to an audit has the configured Network Appearance, or none.',
    covers: ['network-appearance-names-network'],
    needs: {
      unless: (_, { profile }) => (profile.networkAppearance === undefined ? 'Needs networkAppearance' : undefined),
    },
    async run({ peers, config, profile, check, skip }) {
      const [pointCode = 0] = unusedPointCodes(config, 1);
      const asp = await peers.active();
      await audit(asp, about(pointCode));
      const observed = await expectAnswer({ skip }, asp, STATES, pointCode, 'audit-answered');
      const { networkAppearance = profile.networkAppearance } = observed.params;
      check(networkAppearance === profile.networkAppearance, `The Network Appearance is ${networkAppearance}`, {
        observed,
      });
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
    symptoms: ['unavailability-reported'],
    async run(context) {
      const asps = [await context.peers.active(), await context.peers.activate(await secondAsp(context))];
      const pointCode = await change(context, { state: 'unavailable' });
      for (const asp of asps) await expectReport(asp, ['DUNA'], pointCode);
    },
  }),
];
