// What moves an ASP back without its asking: sections 4.3.3 and 4.3.4.1 to 4.3.4.6.
import type { AspState } from '../../harness/reference/state.js';
import { formatDuration } from '../../harness/support/text.js';
import {
  accept,
  obtainRequest,
  purpose,
  type Arrival,
  type Context,
  type MessageType,
  type Needs,
  type Peer,
  type Purpose,
} from '../kit.js';
import { anyType, forAsp, needsUp, requested, settle } from './asp-steps.js';
import { NO_KEYS } from './steps.js';

const ENDINGS = { shutdown: 'is shut down', abort: 'is aborted', restart: 'restarts' } as const;

const CAN_RESTART: Needs = {
  streams: true,
  unless: (_server, { profile }) =>
    profile.transport.listen ? 'Needs transport.listen: false, to come back from the same port' : undefined,
};

/** Sends an acknowledgement that nothing asked for. */
async function setBack(context: Context, gateway: Peer, ack: MessageType, to: AspState): Promise<void> {
  await settle(context, gateway);
  gateway.state = to;
  // Without keys, it is about every AS.
  gateway.send(ack, NO_KEYS);
}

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
    if (request?.type === last) return;
  }
  exchange.missed(
    undefined,
    `The ASP did not set about returning to its state within ${formatDuration(within)}`,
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
      await setBack(context, gateway, 'ASPUP_ACK', 'inactive');
      const refusal = await gateway.maybe('ERR', undefined, context.profile.patience.reply);
      context.check(refusal !== undefined, 'No Error came', { because: 'unasked-up-ack-refused' });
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
        await setBack(context, gateway, 'ASPDN_ACK', 'down');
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
      await setBack(context, gateway, 'ASPIA_ACK', 'inactive');
      await expectReturn(context, gateway, 'ASPAC');
    },
  }),
  purpose({
    id: 'asp-setbacks/active-ack-repeated',
    summary: 'An active ASP discards or refuses a second ASP Active Ack, and is still there.',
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

const losses = Object.entries(ENDINGS).flatMap(([ending, what]) =>
  (['down', 'inactive', 'active'] as const).map((state) =>
    purpose({
      id: `association/asp-${ending}-while-${state}`,
      summary: `When the association of an ASP that is ${state} ${what}, the ASP begins again with ASP Up.`,
      covers: ['asp-begins-with-up'],
      needs: ending === 'restart' ? CAN_RESTART : {},
      async run(context) {
        const { exchange, peers, profile, check, skip } = context;
        const old = state === 'down' ? (await requested(context, 'up')).gateway : await peers[state]();
        const { localPort, vanish } = old.association;
        if (ending === 'restart' && !vanish)
          skip(
            'This SCTP stack cannot restart an association: use transport.stack userland, or transport.kind sctp-udp',
          );
        await (ending === 'shutdown' ? old.close() : ending === 'abort' ? old.abort() : old.vanish());
        const gateway = await peers.down(ending === 'restart' ? { localPort } : {});
        if (exchange.memory.restartToConnect) skip('The ASP connects only when it is started, so it keeps no state');
        const spoke = (): true | undefined =>
          gateway.inbox.some((each) => each.type === 'ASPUP' || needsUp(each)) || undefined;
        await exchange.until(spoke, exchange.sut.actions.has('up') ? profile.patience.silence : profile.patience.reply);
        // What follows an ASP Up too soon is another fault, with a case of its own.
        if (gateway.inbox.find((each) => each.type === 'ASPUP' || needsUp(each))?.type === 'ASPUP') return;
        if (!gateway.inbox.some(needsUp)) await exchange.setup(() => obtainRequest(exchange, gateway, 'ASPUP'));
        const observed = await gateway.maybe(anyType(context), needsUp);
        check(!observed, 'The ASP went on from its state on the earlier association', { observed });
      },
    }),
  ),
);

const silence = purpose({
  id: 'heartbeat/silent-gateway-tried-again',
  summary: 'An ASP that has given up a silent gateway tries to reach it again, by a new association or by ASP Up.',
  covers: ['asp-reconnects-after-silence'],
  needs: {
    features: { heartbeat: true },
    waits: ({ timers }) => 3 * timers.beat,
    unless: (_server, { profile }) =>
      profile.transport.listen ? undefined : 'Needs an ASP that begins the association: transport.listen: true',
  },
  async run({ peers, exchange, profile, latest, check }) {
    const { timers, patience } = profile;
    const gateway = await peers.active();
    for (const type of Object.keys(gateway.reflexes) as MessageType[]) gateway.reflexes[type] = undefined;
    exchange.waited = true;
    const again = await gateway.maybe('ASPUP', undefined, latest(3 * timers.beat) + patience.reply);
    const tried = again !== undefined || (await exchange.sut.awaitCaller(patience.connect, exchange.signal));
    check(tried, 'The ASP made no attempt to reach its gateway again');
  },
});

export const aspSetbacks: Purpose[] = forAsp([...unaskedAcks, ...losses, silence]);
