// Preambles: associations brought to a known ASP state, and the way back.
import { MessageClass, type MessageType } from '../codec/index.js';
import type { AspConfig } from '../reference/topology.js';
import { ConnectError, type Association } from '../transport/association.js';
import { awaitRequest } from './answering.js';
import { Inconclusive, Interrupted } from './endings.js';
import type { Exchange } from './exchange.js';
import { playGateway } from './gateway.js';
import { Peer } from './peer.js';

/** A set-up step that has failed this often in a row is not waited for again. */
const MAX_FAILURES = 3;

export interface PeerOptions {
  /** The AS, by its place in the profile; by default the one that the case was given. */
  server?: number;
  /** By default the next ASP of that AS that has no association. */
  asp?: AspConfig;
  /** The port to connect from, if not that of the ASP. */
  localPort?: number;
}

/** The associations of one case. Whichever role the SUT has, states are those of the ASP on the association. */
export class Peers {
  readonly all: Peer[] = [];

  constructor(
    private readonly exchange: Exchange,
    private readonly server: number,
  ) {}

  /** An association on which nothing has been sent. */
  async down({ server = this.server, asp = this.freeAsp(server), localPort }: PeerOptions = {}): Promise<Peer> {
    const { exchange } = this;
    const { topology } = exchange.sut.machine.config;
    const towardsAsp = exchange.profile.role === 'asp';
    return this.step(`connect ${asp?.index}`, async () => {
      const association = await this.associate(asp, localPort);
      const name = towardsAsp
        ? 'SGP'
        : `${exchange.profile.role === 'ipsp' ? 'IPSP' : 'ASP'} ${(asp?.index ?? topology.asps.length) + 1}`;
      const { keys = [], mode } = topology.servers[server] ?? {};
      const peer = new Peer(exchange, association, this.all.length + 1, { name, asp, keys, mode });
      if (towardsAsp) playGateway(exchange, peer);
      this.all.push(peer);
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
    return this.step('BEAT', async () => {
      peer.send('BEAT');
      await peer.expect('BEAT_ACK');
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
        if (peer.state === 'down' && !exchange.suspect) continue;
        const { failures } = exchange.memory;
        const misses = failures.get('ASPDN')?.count ?? 0;
        peer.inbox = [];
        peer.send('ASPDN');
        const { reply, silence } = exchange.profile.patience;
        const acknowledged = await exchange
          .until(() => peer.take('ASPDN_ACK') ?? peer.closure, misses < MAX_FAILURES ? reply : silence)
          .catch(() => undefined);
        failures.set('ASPDN', { count: acknowledged ? 0 : misses + 1, reason: 'unanswered' });
        exchange.suspect ||= !acknowledged;
      }
      // After an abort, a SUT may meet the next association before it has seen the end of this one.
      await Promise.all(open.map((peer) => peer.close()));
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

  private async associate(asp: AspConfig | undefined, localPort?: number): Promise<Association> {
    try {
      return await associate(this.exchange, asp, localPort);
    } catch (error) {
      if (this.exchange.signal?.aborted) throw new Interrupted();
      if (!(error instanceof ConnectError)) throw error;
      this.exchange.suspect = true;
      throw new Inconclusive(`Setting up: ${error.message}`);
    }
  }

  private handshake(peer: Peer, request: 'ASPUP' | 'ASPAC' | 'ASPIA'): Promise<Peer> {
    const { exchange } = this;
    return this.step(`${request} ${peer.identity.asp?.index}`, async () => {
      if (exchange.profile.role === 'asp') await awaitRequest(exchange, peer, request);
      else {
        peer.send(request);
        await peer.expect(`${request}_ACK` satisfies MessageType);
        if (request !== 'ASPIA') await peer.half?.complete(request);
      }
      return peer;
    });
  }

  /** Runs one step of the set-up, unless it has kept failing, and forgets the reports that it caused. */
  private async step<T>(name: string, run: () => Promise<T>): Promise<T> {
    const { failures } = this.exchange.memory;
    const failure = failures.get(name);
    if (failure && failure.count >= MAX_FAILURES) throw new Inconclusive(failure.reason);
    const began = this.exchange.clock.now();
    try {
      const result = await this.exchange.setup(run);
      failures.delete(name);
      for (const peer of this.all)
        peer.inbox = peer.inbox.filter(
          ({ type, messageClass, mark }) =>
            !mark.setup || (type !== 'NTFY' && (messageClass !== MessageClass.SSNM || type === 'DAUD')),
        );
      return result;
    } catch (error) {
      // A step that fails at once costs nothing to try again.
      const slow = this.exchange.clock.now() - began >= this.exchange.profile.patience.reply;
      if (error instanceof Inconclusive && slow)
        failures.set(name, { count: (failure?.count ?? 0) + 1, reason: error.message });
      throw error;
    }
  }
}

/** A new association, restarting a SUT that does not connect again by itself. Rejects with `ConnectError`. */
export async function associate(
  { sut, memory, signal }: Pick<Exchange, 'sut' | 'memory' | 'signal'>,
  asp: AspConfig | undefined,
  localPort?: number,
): Promise<Association> {
  const { transport, patience } = sut.profile;
  if (!transport.listen) return sut.associate(asp, 0, signal, localPort);
  if (!sut.actions.has('start')) return sut.associate(asp, patience.connect, signal);
  try {
    return await sut.associate(asp, memory.restartToConnect ? 0 : patience.reply, signal);
  } catch (error) {
    if (!(error instanceof ConnectError) || signal?.aborted) throw error;
    memory.restartToConnect = true;
    await sut.restart();
    return sut.associate(asp, patience.connect, signal);
  }
}
