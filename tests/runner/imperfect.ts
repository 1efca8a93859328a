// The reference with the habits and the faults of real stacks, in memory. Any number of them combine.
import { ErrorCode, Status, type MessageType } from '../../harness/codec/index.js';
import type { Profile } from '../../harness/profile/profile.js';
import { redirected } from '../../harness/sut/callers.js';
import type { Sut } from '../../harness/sut/sut.js';
import { ConnectError, type Association } from '../../harness/transport/association.js';
import { isSend, plant, received, send, type Fault } from '../suites/faults/kit.js';

/** The SUT's process. `state` lasts until it is restarted. */
export interface Process {
  sut: Sut;
  state: Record<string, unknown>;
  startedAt: number;
  crash(): void;
  /** Ends it of its own will. */
  exit(status: number): void;
  hang(): void;
}

export interface Quirk extends Pick<Fault, 'input' | 'effects' | 'packet'> {
  /** Stands between the SUT and each of its associations; undefined turns it away. */
  association?(association: Association): Association | undefined;
  /** Delays or fails each attempt of a SUT that connects. */
  beforeCall?(): Promise<void>;
  action?(name: string): void;
}

export type Trait = (process: Process) => Quirk;

/**
 * @param actions those that its profile gives
 * @param supervised something else starts it again, 200 ms after it has ended
 */
export function imperfect(profile: Profile, traits: Trait[], { actions = ['start'], supervised = false } = {}): Sut {
  let [ending, hung]: [string | undefined, boolean] = [undefined, false];
  const end = (how: string) => {
    if (ending) return;
    ending = how;
    void run('stop');
    if (supervised) sut.clock.after(200, () => void sut.actions.run('start'));
  };
  const process: Process = {
    get sut() {
      return sut;
    },
    state: {},
    startedAt: 0,
    crash: () => end('was ended by SIGSEGV'),
    exit: (status) => end(`exited with status ${status}`),
    hang: () => void (hung = true),
  };
  const quirks = traits.map((trait) => trait(process));
  const sut = plant(profile, {
    input: (given, state, config) =>
      quirks.reduce((input, quirk) => (input && quirk.input ? quirk.input(input, state, config) : input), given),
    effects: (all, moment) => quirks.reduce((effects, quirk) => quirk.effects?.(effects, moment) ?? effects, all),
    deaf: () => hung || ending !== undefined,
    packet: (packet, decoded, config) =>
      hung || ending ? [] : quirks.reduce((each, quirk) => quirk.packet?.(each, decoded, config) ?? each, packet),
  });

  const through = (association: Association) =>
    quirks.reduce((each, quirk) => (each && quirk.association ? quirk.association(each) : each), association);
  const { transport } = sut;
  const [connect, listen] = [transport.connect.bind(transport), transport.listen.bind(transport)];
  if (profile.transport.listen)
    transport.connect = async (options) => {
      for (const quirk of quirks) await quirk.beforeCall?.();
      return through(await connect(options))!;
    };
  else
    transport.listen = (options, accept) =>
      listen(options, (association) => {
        const admitted = through(association);
        if (admitted) accept(admitted);
        else void association.abort();
      });

  const { run } = sut.actions;
  sut.actions.has = (name) => actions.includes(name) || (name === 'stop' && actions.includes('start'));
  sut.actions.run = async (name, values) => {
    if (name === 'start') await run('stop');
    if (name === 'start') Object.assign(process, { state: {}, startedAt: sut.clock.now() });
    if (name === 'start') [ending, hung] = [undefined, false];
    for (const quirk of quirks) quirk.action?.(name);
    return run(name, values);
  };
  if (actions.includes('start')) {
    sut.actions.hasExited = () => ending !== undefined;
    sut.actions.lastWords = () => ({ output: 'last words\n', ending, signalled: ending?.includes('SIG') });
  } else {
    const open = sut.open.bind(sut);
    sut.open = () => open().then(() => sut.actions.run('start').then(() => undefined));
  }
  return sut;
}

const deafTo = (association: Association, deaf: () => boolean, closed?: (closure) => unknown) =>
  redirected(association, (handlers) =>
    association.attach({
      packet: (packet) => void (deaf() || handlers.packet(packet)),
      closed: (closure) => (handlers.closed(closure), closed?.(closure)),
    }),
  );

const onClose = (association: Association, closed: () => void) => deafTo(association, () => false, closed);
const typeOf = (input) => (input.kind === 'received' ? input.decoded.type : undefined);
const notYet = () => new ConnectError('not yet', 'refused');

export const ignores =
  (...types: (MessageType | undefined)[]): Trait =>
  () => ({ input: (input) => (input.kind === 'received' && types.includes(input.decoded.type) ? undefined : input) });

export const withholds =
  (which: (message) => boolean): Trait =>
  () => ({ effects: (all) => all.filter((each) => !(isSend(each) && which(each.message))) });

/** Something happens to the process when such a message comes. */
export const on =
  (which: (decoded) => boolean, does: 'crash' | 'hang'): Trait =>
  (process) => ({
    input(input) {
      if (input.kind !== 'received' || !which(input.decoded)) return input;
      return void process[does]();
    },
  });

/** It answers such a message, and nothing after it on that association. */
export const wedgedBy =
  (which: (bytes: Uint8Array) => boolean): Trait =>
  () => ({
    association(association) {
      let wedged = false;
      return redirected(association, (handlers) =>
        association.attach({
          ...handlers,
          packet(packet) {
            if (!wedged) handlers.packet(packet);
            wedged ||= which(packet.bytes);
          },
        }),
      );
    },
  });

export const HABITS = {
  staysDownAfterDownAck: (process) => ({
    effects(all, moment) {
      const unasked = received(moment, 'ASPDN_ACK') && all.some((each) => isSend(each, 'ASPUP'));
      process.state.down ||= unasked;
      if (!process.state.down) return all;
      for (const { own } of moment.state.peers) Object.assign(own, { goal: 'down', pending: undefined });
      return all.filter((each) => !isSend(each, 'ASPUP'));
    },
  }),

  doublesItsDelay: (process) => ({
    association: (association) =>
      onClose(association, () => {
        const delay = Math.min(60_000, 2 * Number(process.state.delay ?? 125));
        Object.assign(process.state, { delay, callAt: process.sut.clock.now() + delay });
      }),
    async beforeCall() {
      if (process.sut.clock.now() < Number(process.state.callAt ?? 0)) throw notYet();
    },
  }),

  waitsForUpAfterDown: (process) => ({
    action: (name) => void ((name === 'up' || name === 'down') && (process.state.away = name === 'down')),
    effects: (all, moment) =>
      process.state.away && received(moment, 'ASPDN_ACK')
        ? [...all, { kind: 'close', peer: received(moment)!.peer, because: '' }]
        : all,
    async beforeCall() {
      if (process.state.away) throw notYet();
    },
  }),

  exitsWithItsAssociation: (process) => ({
    association(association) {
      const { state } = process;
      return onClose(association, () => state === process.state && !state.stopped && process.exit(1));
    },
    action: (name) => void (name === 'stop' && (process.state.stopped = true)),
  }),

  /** Nothing tells sigspec of the end of its association, as over SCTP. */
  leavesItsAssociationWhenKilled: () => ({
    association: (association) => ({
      ...redirected(association, (handlers) => association.attach(handlers)),
      abort: () => association.vanish!(),
    }),
  }),

  activeOnlyAfterNotify: () => ({
    input(input, { peers }) {
      const own = peers.find(({ id }) => id === input.peer)?.own;
      if (typeOf(input) === 'ASPUP_ACK' && own?.state === 'down') own.goal = 'inactive';
      const told = typeOf(input) === 'NTFY' && input.decoded.params.status === Status.AsInactive;
      const sound = told && input.decoded.defects.length === 0;
      return sound && own?.goal === 'inactive' && !own.pending ? { kind: 'action', name: 'active', values: {} } : input;
    },
  }),

  muteAfterQuickReconnect: (process) => ({
    association(association) {
      const { clock } = process.sut;
      const mute = clock.now() - Number(process.state.closedAt ?? -Infinity) < 20;
      return deafTo(
        association,
        () => mute,
        ({ cause }) => cause !== 'restart' && (process.state.closedAt = clock.now()),
      );
    },
  }),

  /** Its one accept loop waits 7 s for an association that ended before the ASP was active. */
  holdsItsAcceptLoop: (process) => ({
    association(association) {
      const { clock } = process.sut;
      let active = false;
      return redirected(association, ({ packet, closed }) =>
        clock.after(Number(process.state.busyUntil ?? 0) - clock.now(), () =>
          association.attach({
            packet: (each) => ((active ||= each.bytes[2] === 4), packet(each)),
            closed: (closure) => (active || (process.state.busyUntil = clock.now() + 7000), closed(closure)),
          }),
        ),
      );
    },
  }),

  acceptsAndClosesWhileStarting: (process) => ({
    association: (association) => (process.sut.clock.now() - process.startedAt < 1500 ? undefined : association),
  }),

  refusesOurRequests: () => {
    let refused: number | undefined;
    return {
      input(input) {
        refused = ['ASPUP', 'ASPAC'].includes(typeOf(input)) ? input.peer : undefined;
        return refused === undefined ? input : undefined;
      },
      effects: (all) =>
        refused === undefined ? all : [send(refused, 'ERR', { errorCode: ErrorCode.UnexpectedMessage })],
    };
  },

  refusesHeartbeats: () => ({
    effects: (all) =>
      all.map((each) =>
        isSend(each, 'BEAT_ACK') ? send(each.peer, 'ERR', { errorCode: ErrorCode.UnsupportedMessageType }) : each,
      ),
  }),

  crashesOnClose: (process) => ({
    association(association) {
      const { state } = process;
      return onClose(association, () => state === process.state && !state.stopped && process.crash());
    },
    action: (name) => void (name === 'stop' && (process.state.stopped = true)),
  }),
} satisfies Record<string, Trait>;

/** What a run blames, each once. */
export const blamed = (run): string[] =>
  [...new Set<string>(run.cases.flatMap(({ findings }) => findings.map(({ requirement }) => requirement)))].sort();

export const withVerdict = (run, ...verdicts: string[]): string[] =>
  run.cases
    .filter(({ verdict }) => verdicts.includes(verdict))
    .map(({ id, reason }) => (reason ? `${id}: ${reason}` : id));

export const caseOf = (run, id: string) => run.cases.find((each) => each.id === id);
