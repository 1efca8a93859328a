// The inactivity test, T(ias) and T(iar): RFC 3868, sections 3.3.11 and 8.
import { inWords } from '../common/controls.js';
import { allOf } from '../common/steps.js';
import { checkExpiry, needsTimer } from '../common/timer-steps.js';
import { MessageClass, purpose, type Needs, type Purpose } from '../kit.js';
import { CLASS_2, CLASS_3, connect, CREDIT, numbered } from './connection.js';
import { acknowledged, fillWindow, windowOf } from './flow-control.js';

/** The share of T(iar) after which a case shows that it is still there. */
const PART = 0.6;

const NEEDS_IAS: Needs = allOf(needsTimer('ias'), {
  unless: (_, { profile: { timers } }) => (timers.ias < timers.iar ? undefined : 'Needs timers.ias under timers.iar'),
});

export const inactivity: Purpose[] = [
  ...([2, 3] as const).map((protocolClass) =>
    purpose({
      id: `inactivity/test-sent-in-class-${protocolClass}`,
      summary: `After T(ias), no sooner and no later, an idle connection of class ${protocolClass} gets a COIT that describes it.`,
      covers: ['inactivity-test-sent', 'inactivity-test-tells-state'],
      needs: { ...(protocolClass === 2 ? CLASS_2 : CLASS_3), ...NEEDS_IAS },
      async run(context) {
        const { timers, patience } = context.profile;
        const { connection, answer } = await connect(context, protocolClass);
        context.exchange.waited = true;
        const observed = await connection.expect('COIT', undefined, {
          within: context.latest(timers.ias) + patience.reply,
        });
        const spoke = connection.peer.inbox.findLast(({ messageClass }) => messageClass === MessageClass.CO);
        checkExpiry(context, 'ias', spoke ?? answer, observed);
        const { params } = observed;
        context.check(
          params.protocolClass?.class === protocolClass &&
            (protocolClass === 2 || params.sequenceNumber?.received === 0),
          'The COIT has another class than its connection, or acknowledges data that was never sent',
          { because: 'inactivity-test-tells-state', observed },
        );
      },
    }),
  ),
  purpose({
    id: 'inactivity/test-reflects-acknowledgement',
    summary: 'In class 3, a COIT has the P(R) of the last acknowledgement that the SUT sent.',
    covers: ['inactivity-test-tells-state'],
    needs: { ...CLASS_3, ...NEEDS_IAS },
    async run(context) {
      const { timers, patience } = context.profile;
      const { connection, answer } = await connect(context, 3);
      windowOf(context, answer);
      const first = await context.exchange.setup(() => fillWindow(connection, answer));
      context.exchange.waited = true;
      const within = context.latest(timers.ias) + patience.reply;
      const observed = await connection.expect('COIT', undefined, { because: 'inactivity-test-sent', within });
      const last = connection.peer.inbox.findLast((message) => acknowledged(message) > 0) ?? first;
      context.check(
        acknowledged(observed) === acknowledged(last),
        `The COIT does not have P(R) ${acknowledged(last)}`,
        { observed },
      );
    },
  }),
  ...([false, true] as const).map((tested) =>
    purpose({
      id: tested ? 'inactivity/test-keeps-connection' : 'inactivity/silent-connection-released',
      summary: `A connection is given up T(iar) after ${tested ? 'the last COIT' : 'its CORE, if nothing follows'}, no sooner and no later.`,
      covers: ['silent-connection-released'],
      needs: { ...CLASS_2, ...needsTimer('iar', tested ? 1 + PART : 1) },
      async run(context) {
        const { timers, patience } = context.profile;
        const { connection, answer } = await connect(context);
        const ends = ['RELRE', 'COERR'] as const;
        const early = tested ? await connection.peer.maybe(ends, undefined, timers.iar * PART) : undefined;
        const since = tested && !early ? connection.send('COIT', { ...numbered(), credit: CREDIT }) : answer;
        context.exchange.waited = true;
        const within = context.latest(timers.iar) + patience.reply;
        checkExpiry(context, 'iar', since, early ?? (await connection.expect([...ends], undefined, { within })));
      },
    }),
  ),
  purpose({
    id: 'inactivity/numbers-ignored-in-class-2',
    summary: 'A COIT of class 2 with sequence numbers and a credit that mean nothing leaves the connection open.',
    covers: ['inactivity-test-ignored-fields'],
    needs: CLASS_2,
    async run(context) {
      const { connection } = await connect(context);
      const ends = ['RELRE', 'RESRE', 'COERR'] as const;
      await context.exchange.setup(async () => {
        connection.send('COIT', { ...numbered(), credit: 0 });
        const ending = await connection.peer.maybe(ends);
        if (ending) context.inconclusive(`Setting up: a plain COIT drew ${inWords(context, ending)}`);
      });
      connection.send('COIT', { ...numbered(99, 77), credit: 55 });
      await connection.peer.expectNone(ends);
    },
  }),
];
