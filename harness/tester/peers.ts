// Preambles: associations brought to a known ASP state, and the way back.
import { MessageClass } from '../codec/index.js';
import type { AspConfig } from '../reference/topology.js';
import { Interrupted } from '../support/errors.js';
import type { AssociateOptions } from '../sut/supervisor.js';
import { ConnectError, type Association } from '../transport/association.js';
import { accept, isBrief, obtainRequest, stepName } from './answering.js';
import type { Arrival } from './end.js';
import { Inconclusive } from './endings.js';
import type { Exchange } from './exchange.js';
import { catchUp, playGateway } from './gateway.js';
import { ACTION_FOR, ask, shakeHands, type Party } from './handshake.js';
import { Peer } from './peer.js';

/** The step of getting the first association of a case. */
export const CONNECT = 'connect';
/** An ASP Down that has gone unanswered this often in a row is waited for only briefly. */
const MAX_MISSES = 3;

export interface PeerOptions {
  /** The AS, by its place in the profile; by default the one that the case was given. */
  server?: number;
  /** By default the next ASP of that AS that has no association. */
  asp?: AspConfig;
  /** The port to connect from, if not that of the ASP. */
  localPort?: number;
  /** The most streams to offer, if fewer than usual. */
  streams?: number;
}

/** The associations of one case. Whichever role the SUT has, states are those of the ASP on the association. */
export class Peers {
  readonly all: Peer[] = [];

  constructor(
    private readonly exchange: Exchange,
    private readonly server: number,
  ) {}

  /** An association on which nothing has been sent. */
  async down({ server = this.server, asp = this.freeAsp(server), ...dialling }: PeerOptions = {}): Promise<Peer> {
    const { exchange } = this;
    const { topology } = exchange.sut.machine.config;
    const towardsAsp = exchange.profile.role === 'asp';
    const step = stepName(exchange, this.all.some(({ closure }) => !closure) ? `${CONNECT} another` : CONNECT);
    return this.step(step, async (brief) => {
      const association = await this.associate(asp, { ...dialling, brief });
      const name = towardsAsp
        ? 'SGP'
        : `${exchange.profile.role === 'ipsp' ? 'IPSP' : 'ASP'} ${(asp?.index ?? topology.asps.length) + 1}`;
      const { keys = [], mode } = topology.servers[server] ?? {};
      const peer = new Peer(exchange, association, this.all.length + 1, { name, asp, keys, mode });
      if (towardsAsp) playGateway(exchange.sut.machine.config, peer);
      this.all.push(peer);
      if (exchange.sut.habits.slowToServe) await peer.signs.served();
      if (exchange.memory.probeWhileDown === 'now') await peer.signs.learn();
      return peer;
    });
  }

  async inactive(options?: PeerOptions): Promise<Peer> {
    return this.up(await this.down(options));
  }

  async active(options?: PeerOptions): Promise<Peer> {
    return this.activate(await this.inactive(options));
  }

  /** ASP Up and its acknowledgement, whoever has to send which. */
  up(peer: Peer): Promise<Peer> {
    return this.handshake(peer, 'ASPUP');
  }

  activate(peer: Peer): Promise<Peer> {
    return this.handshake(peer, 'ASPAC');
  }

  deactivate(peer: Peer): Promise<Peer> {
    return this.handshake(peer, 'ASPIA');
  }

  /** Makes sure that a plain Heartbeat is answered, before a case that sends an unusual one. */
  echo(peer: Peer): Promise<Peer> {
    const { reply, silence } = this.exchange.profile.patience;
    return this.step(`BEAT ${peer.state}`, async (brief) => {
      peer.send('BEAT');
      await peer.expect('BEAT_ACK', {}, { because: 'heartbeat-acknowledged', within: brief ? silence : reply });
      return peer;
    });
  }

  /** Takes every ASP down and closes its association. */
  async clearUp(): Promise<void> {
    const { exchange } = this;
    await exchange.setup(async () => {
      const open = this.all.filter(({ closure }) => !closure);
      // One after the other, since the order in which a SUT reads two associations is its own.
      for (const peer of exchange.profile.role === 'asp' || exchange.signal?.aborted ? [] : open) {
        if (peer.state === 'down' || peer.signs.silent) continue;
        const { failures } = exchange.memory;
        const misses = failures.get('ASPDN')?.count ?? 0;
        const { reply, silence } = exchange.profile.patience;
        const errors = peer.count('ERR');
        const waits = { reply: misses < MAX_MISSES ? reply : silence, afterError: 0 };
        const acknowledged = await ask(this.party(peer, 0), 'ASPDN', waits).catch(() => false);
        const answered = acknowledged || peer.count('ERR') > errors || peer.closure !== undefined;
        failures.set('ASPDN', { count: answered ? 0 : misses + 1, reason: 'unanswered' });
        // It may have been the end of a SUT that has answered it until now.
        if (!answered && misses === 0) await peer.signs.last().catch(() => false);
      }
      // After an abort, a SUT may meet the next association before it has seen the end of this one.
      await Promise.all(open.map((peer) => (peer.signs.silent ? peer.abort() : peer.close())));
    });
  }

  private freeAsp(server: number): AspConfig | undefined {
    const { asps } = this.exchange.sut.machine.config.topology;
    if (this.exchange.profile.role === 'asp') return asps[0];
    const free = asps.find(
      (asp) =>
        asp.servers.includes(server) &&
        !asp.blocked &&
        !this.all.some(({ identity, closure }) => identity.asp === asp && !closure),
    );
    if (!free) throw new Error('The case uses more ASPs than its `needs` ask for');
    return free;
  }

  private async associate(asp: AspConfig | undefined, options: AssociateOptions): Promise<Association> {
    const { exchange } = this;
    const { sut, supervisor } = exchange;
    const { starts } = sut;
    // While the case has done nothing, and has itself ended every association so far, any process will do.
    const sameProcess =
      exchange.lastStimulus !== undefined || this.all.some(({ closure }) => closure?.cause !== 'local');
    try {
      return await supervisor.associate(asp, { ...options, sameProcess });
    } catch (error) {
      if (exchange.signal?.aborted) throw new Interrupted();
      throw error instanceof ConnectError ? new Inconclusive(`Setting up: ${error.message}`) : error;
    } finally {
      if (this.all.length > 0 && sut.starts !== starts) {
        exchange.record({ kind: 'note', text: 'The SUT was restarted' });
        exchange.sutRestarted();
      }
    }
  }

  private party(peer: Peer, within: number): Party<Arrival> {
    const { exchange } = this;
    const { half } = peer;
    return {
      line: {
        count: (type) => peer.count(type),
        until: async (holds, ms) => (await exchange.until(() => holds() || peer.closure, ms)) !== undefined && holds(),
      },
      request: (type) => void peer.send(type),
      obtain: (type) => (half ? half.obtain(type, within) : obtainRequest(exchange, peer, type)),
      async grant(request) {
        if (!half) return accept(exchange, peer, request);
        half.follow(request);
        await catchUp(exchange, peer);
        // Its refusal of sigspec's own request is a fault for the case about that.
        peer.inbox = peer.inbox.filter(({ type }) => type !== 'ERR');
      },
    };
  }

  private handshake(peer: Peer, request: 'ASPUP' | 'ASPAC' | 'ASPIA'): Promise<Peer> {
    const { exchange } = this;
    const { reply, silence } = exchange.profile.patience;
    return this.step(stepName(exchange, `${request} ${peer.identity.asp?.index}`), async (brief) => {
      const waits = { reply: brief ? silence : reply, afterError: silence };
      const ack = `${request}_ACK` as const;
      const earlier = new Set(peer.inbox);
      if (!(await shakeHands(exchange.sut, this.party(peer, waits.reply), request, waits)))
        peer.missed(ack, {}, { because: `asp-${ACTION_FOR[request]}-acknowledged`, within: waits.reply });
      peer.inbox = peer.inbox.filter((message) => message.type !== ack || earlier.has(message));
      if (request !== 'ASPIA') await peer.half?.complete(request);
      await peer.signs.learn();
      return peer;
    });
  }

  /** Runs one step of the set-up, and forgets the reports that it caused. */
  private async step<T>(name: string, run: (brief: boolean) => Promise<T>): Promise<T> {
    const { exchange } = this;
    try {
      const result = await exchange.setup(() => run(isBrief(exchange, name)));
      exchange.memory.unreached.delete(name);
      for (const peer of this.all)
        peer.inbox = peer.inbox.filter(
          ({ type, messageClass, mark }) =>
            !mark.setup || (type !== 'NTFY' && (messageClass !== MessageClass.SSNM || type === 'DAUD')),
        );
      return result;
    } catch (error) {
      // The wait for an ASP's request is a step of its own, since cases also make it themselves.
      if (error instanceof Inconclusive && !exchange.stalled?.startsWith('its ')) exchange.stalled = name;
      throw error;
    }
  }
}
