// What moves an ASP back without its asking: sections 4.3.3 and 4.3.4.1 to 4.3.4.6.
import { catchUp } from '../../harness/tester/gateway.js';
import { formatDuration } from '../../harness/support/text.js';
import {
  accept,
  obtainRequest,
  purpose,
  type Arrival,
  type Context,
  type MessageType,
  type Peer,
  type Purpose,
} from '../kit.js';
import { anyType, forAsp, needsUp, requested, setBack } from './asp-steps.js';
import { comeBack, EACH_ENDING, ENDINGS, lose, needsFor } from './association-steps.js';
import { credit } from './controls.js';
import { allOf } from './steps.js';
import { needsTimer } from './timer-steps.js';

/** Sees the ASP through these requests. It may skip back, to ASP Up or to a new association, on the way. */
async function expectReturn(context: Context, from: Peer, last: 'ASPUP' | 'ASPAC'): Promise<void> {
  const { exchange, profile, peers, latest } = context;
  const within = latest(profile.timers.ack) + profile.patience.reply;
  let gateway = from;
  for (let steps = 0; steps < 5; steps++) {
    const types = ['ASPUP', 'ASPDN', 'ASPIA', ...(gateway.state === 'down' ? [] : (['ASPAC'] as const))] as const;
    const request: Arrival | undefined =
      (await exchange.until(
        () => gateway.take(types) ?? (gateway.closure || exchange.derailed ? null : undefined),
        within,
      )) ?? undefined;
    if (request) await accept(exchange, gateway, request);
    else if (gateway.closure && !exchange.derailed) gateway = await peers.down();
    else break;
    if (request?.type === last) return credit(context);
  }
  exchange.missed(
    undefined,
    `The ASP did not set about returning to its state within ${formatDuration(within)} (timers.ack and patience.reply)`,
    exchange.table.byType.get(last)?.name,
  );
}

const unaskedAcks = [
  purpose({
    id: 'asp-setbacks/up-ack-while-active',
    summary: 'An active ASP answers an ASP Up Ack with an Error, and asks to be active again.',
    covers: ['unasked-up-ack-recovers', 'unasked-up-ack-refused'],
    async run(context) {
      const gateway = await context.peers.active();
      await setBack(context, gateway, 'ASPUP_ACK');
      const refusal = await gateway.maybe('ERR', undefined, context.profile.patience.reply);
      context.check(refusal !== undefined, 'No Error came for an ASP Up Ack that the active ASP had not asked for', {
        because: 'unasked-up-ack-refused',
      });
      await expectReturn(context, gateway, 'ASPAC');
    },
  }),
  ...(['inactive', 'active'] as const).map((state) =>
    purpose({
      id: `asp-setbacks/down-ack-while-${state}`,
      summary: `An ASP that is ${state} and gets an ASP Down Ack comes up${state === 'active' ? ' and goes active' : ''} again.`,
      covers: ['unasked-down-ack-recovers'],
      async run(context) {
        const gateway = await context.peers[state]();
        await setBack(context, gateway, 'ASPDN_ACK');
        await expectReturn(context, gateway, state === 'active' ? 'ASPAC' : 'ASPUP');
      },
    }),
  ),
  purpose({
    id: 'asp-setbacks/inactive-ack-while-active',
    summary: 'An active ASP that gets an ASP Inactive Ack asks to be active again.',
    covers: ['unasked-inactive-ack-recovers'],
    async run(context) {
      const gateway = await context.peers.active();
      await setBack(context, gateway, 'ASPIA_ACK');
      await expectReturn(context, gateway, 'ASPAC');
    },
  }),
  purpose({
    id: 'asp-setbacks/active-ack-repeated',
    summary: 'A second ASP Active Ack draws at most an Error from an active ASP, which goes on answering.',
    covers: ['message-fits-state-and-role', 'error-unexpected-message', 'error-unexpected-names-context'],
    async run({ peers }) {
      const gateway = await peers.active();
      gateway.send('ASPAC_ACK');
      await gateway.maybe('ERR');
      await gateway.alive();
    },
  }),
  ...(['ASPUP', 'ASPAC'] as const).map((type) =>
    purpose({
      id: `asp-setbacks/gets-${type.toLowerCase()}`,
      summary: `${type}, which only an ASP sends, is discarded or refused by an ASP, and not acknowledged.`,
      covers: [
        'message-fits-state-and-role',
        'error-unexpected-message',
        'error-unexpected-names-context',
        'error-protocol-error',
      ],
      async run({ peers }) {
        const gateway = await peers.active();
        gateway.send(type);
        await gateway.expectNone(`${type}_ACK`);
      },
    }),
  ),
];

const losses = EACH_ENDING.flatMap((ending) =>
  (['down', 'inactive', 'active'] as const).map((state) =>
    purpose({
      id: `association/asp-${ending}-while-${state}`,
      summary: `When the association of an ASP that is ${state} ${ENDINGS[ending]}, the ASP begins again with ASP Up.`,
      covers: ['asp-begins-with-up'],
      symptoms: ['asp-waits-for-up-ack'],
      needs: needsFor(ending),
      async run(context) {
        const { exchange, peers, profile, check } = context;
        const old = state === 'down' ? (await requested(context, 'up')).gateway : await peers[state]();
        // Whether its ASP Active is out when the association ends must not be left to chance.
        if (state === 'inactive') await catchUp(exchange, old);
        await lose(context, old, ending);
        const gateway = await comeBack(context, old, ending);
        const first = (): Arrival | undefined => gateway.inbox.find((each) => each.type === 'ASPUP' || needsUp(each));
        const { reply, silence } = profile.patience;
        // A request from the earlier association comes again only when T(ack) runs out.
        const within = exchange.sut.actions.has('up') ? silence : reply + context.latest(profile.timers.ack);
        // What follows an ASP Up too soon is another fault, with a case of its own.
        if ((await exchange.until(first, within))?.type === 'ASPUP') return credit(context);
        if (!gateway.inbox.some(needsUp)) await exchange.setup(() => obtainRequest(exchange, gateway, 'ASPUP'));
        const observed = await gateway.maybe(anyType(context), needsUp);
        if (exchange.derailed) return;
        check(!observed, 'The ASP went on from its state on the earlier association', { observed });
      },
    }),
  ),
);

const silence = purpose({
  id: 'heartbeat/silent-gateway-tried-again',
  summary: 'An ASP that has given up a silent gateway tries to reach it again, by a new association or by ASP Up.',
  covers: ['asp-reconnects-after-silence'],
  needs: allOf(needsTimer('beat', 3), {
    features: { heartbeat: true },
    unless: (_server, { profile }) =>
      profile.transport.listen ? undefined : 'Needs an ASP that begins the association: transport.listen: true',
  }),
  async run({ peers, exchange, profile, latest, check }) {
    const { timers, patience } = profile;
    const gateway = await peers.active();
    for (const type of Object.keys(gateway.reflexes) as MessageType[]) gateway.reflexes[type] = undefined;
    exchange.waited = true;
    const again = await gateway.maybe('ASPUP', undefined, latest(3 * timers.beat) + patience.reply);
    const tried = again !== undefined || (await exchange.sut.awaitCaller(patience.connect, exchange.signal));
    check(
      tried,
      `The ASP made no attempt to reach its gateway again within patience.connect, ${formatDuration(patience.connect)}`,
    );
  },
});

export const aspSetbacks: Purpose[] = forAsp([...unaskedAcks, ...losses, silence]);
