// What the registration cases share: keys to try, and requests with their results.
import { createHash } from 'node:crypto';
import type { KeySettings, Profile } from '../../harness/profile/profile.js';
import { DEFAULT_SSN } from '../../harness/reference/common/traffic.js';
import { requestFor, writeKey } from '../../harness/reference/registration/keys.js';
import { resultsIn, statusName, type Response, type Result } from '../../harness/reference/registration/results.js';
import type { Key } from '../../harness/reference/state.js';
import type { Config } from '../../harness/reference/step.js';
import { isAnonymous, type AspConfig } from '../../harness/reference/topology.js';
import {
  purpose,
  RegistrationStatus,
  type Arrival,
  type Context,
  type Needs,
  type Params,
  type Peer,
  type Purpose,
} from '../kit.js';
import { credit, expectTakenOrRefused, hasHabit } from './controls.js';
import { NO_KEYS } from './steps.js';

const { Registered, PermissionDenied, NotProvisioned, InsufficientResources, UnsupportedKeyParameter } =
  RegistrationStatus;

/** Refusals that a node may give a new key before it looks at what else is wrong with it. */
export const EXCUSES = [PermissionDenied, NotProvisioned, InsufficientResources, UnsupportedKeyParameter];

const ANSWERED = { REG_RSP: 'registration-answered', DEREG_RSP: 'deregistration-answered' };

export type KeyValues = Parameters<typeof writeKey>[1];

/** One result, with the message that it came in. */
export interface Answer extends Result {
  message: Arrival;
}

const titleOf = ({ type }: Arrival): string =>
  type === 'ERR' ? 'The Error' : `The ${type === 'REG_RSP' ? 'Registration' : 'Deregistration'} Response`;

/** The first key of the profile that the SUT treats in this way. */
export function listed({ registration }: Profile, is: KeySettings['is']): KeySettings | undefined {
  return registration.keys.find((key) => key.is === is && key.interfaceId === undefined);
}

export function needsKey(is: KeySettings['is']): Needs {
  return {
    unless: (_, { profile }) => (listed(profile, is) ? undefined : `Needs one of registration.keys with is: ${is}`),
  };
}

/** An ASP besides the first of this AS. Which AS it is provisioned in does not matter to a key that it registers. */
export function otherAsp({ topology: { asps, servers }, profile }: Config, server: number): AspConfig | undefined {
  const usable = asps.filter((asp) => !asp.blocked && asp.servers.length > 0);
  const first = usable.find((asp) => asp.servers.includes(server));
  if (!first || profile.transport.listen || (servers.length > 1 && usable.some(isAnonymous))) return undefined;
  return usable.find((asp) => asp !== first);
}

export const NEEDS_OTHER_ASP: Needs = {
  unless: ({ index }, config) =>
    otherAsp(config, index)
      ? undefined
      : 'Needs two ASPs in applicationServers[].asps, each with an id or a localPort, and transport.listen: false',
};

/** Brings up that other ASP. */
export function secondAsp({ peers, config, server }: Context): Promise<Peer> {
  const asp = otherAsp(config, server.index);
  return peers.inactive({ asp, server: asp?.servers[0] });
}

/** Sends the requests of one case, and deregisters afterwards what they left. */
export class Registrar {
  private lastId = 0x100;
  private readonly held = new Map<Peer, Set<Key>>();

  constructor(
    readonly context: Context,
    private readonly caseId: string,
  ) {
    context.afterwards(() => this.clearUp());
  }

  /** A key that the profile does not mention. Each case has its own, since a SUT may keep a key that nobody has. */
  madeUp(index = 0): KeyValues {
    const { protocol, pointCode, destinations, applicationServers, registration } = this.context.profile;
    const used = [
      pointCode,
      ...[...destinations, ...applicationServers].map((each) => each.pointCode),
      ...registration.keys.flatMap((key) => [key.pointCode, key.sdt, key.sdl]),
    ];
    const slot = createHash('sha256').update(this.caseId).digest().readUInt16BE() % 500;
    // Link keys may have as few as 12 bits, and point codes 14.
    let number = (protocol === 'm2ua' ? 1000 : 12_000) + 4 * slot - 1;
    for (let left = index; left >= 0;) if (!used.includes(++number)) left--;
    return protocol === 'm2ua'
      ? { sdt: number, sdl: number }
      : { pointCode: number, ssn: protocol === 'sua' ? DEFAULT_SSN : undefined };
  }

  /** A key that the SUT is likely to accept: the profile's, for as long as they last. */
  key(index = 0): KeyValues {
    const { keys } = this.context.profile.registration;
    return (
      keys.filter(({ is, interfaceId }) => is === 'accepted' && interfaceId === undefined)[index] ?? this.madeUp(index)
    );
  }

  /** The parameter for a key, with a local identifier that has not been used yet. */
  write(key: KeyValues, more: Params = {}): Params {
    return { localKeyId: ++this.lastId, ...writeKey(this.context.profile, key), ...more };
  }

  request(peer: Peer, keys: Params[]): void {
    peer.send('REG_REQ', requestFor(this.context.protocol, keys));
  }

  /** The results for these keys, in their order, however many responses they come in. */
  async registerAll(peer: Peer, keys: Params[]): Promise<Answer[]> {
    this.request(peer, keys);
    return this.collect(
      peer,
      'REG_RSP',
      keys.map(({ localKeyId = 0 }) => localKeyId),
    );
  }

  async register(peer: Peer, key: KeyValues, more?: Params): Promise<Answer> {
    const written = this.write(key, more);
    this.request(peer, [written]);
    return this.answerIn(peer, await this.response(peer, 'REG_RSP'));
  }

  /** Waits for a response, which shows no more than that the request was answered. @param orError an Error will do */
  response(peer: Peer, type: Response, orError = false): Promise<Arrival> {
    return peer.expect(orError ? [type, 'ERR'] : type, undefined, { because: ANSWERED[type] });
  }

  /** Reads the one result of a response. */
  answerIn(peer: Peer, message: Arrival): Answer {
    const [first = { item: undefined, status: undefined, context: undefined, message }] = this.read(peer, message);
    return first;
  }

  /** Registers a key as part of the set-up, and gives its context. If it is refused, the case is skipped. */
  hold(peer: Peer, key: KeyValues = this.key(), more?: Params): Promise<Key> {
    return this.context.exchange.setup(async () => this.accepted(await this.register(peer, key, more)));
  }

  /** The context of a registration that the case cannot go on without. */
  accepted(answer: Answer): Key {
    if (answer.status === Registered && answer.context !== undefined) return answer.context;
    return this.context.skip(`The SUT refused a key with ${this.nameOf(answer)}${this.advice()}`);
  }

  async deregisterAll(peer: Peer, contexts: Key[]): Promise<Answer[]> {
    peer.send('DEREG_REQ', this.context.config.scope.write(contexts));
    return this.collect(peer, 'DEREG_RSP', contexts);
  }

  /** @param orError an Error will do, and then the result has no status */
  async deregister(peer: Peer, context: Key, orError = false): Promise<Answer> {
    peer.send('DEREG_REQ', this.context.config.scope.write([context]));
    return this.answerIn(peer, await this.response(peer, 'DEREG_RSP', orError));
  }

  /** ASP Active or ASP Inactive for one context, and its acknowledgement. */
  async move(peer: Peer, type: 'ASPAC' | 'ASPIA', context: Key, because?: string): Promise<Arrival> {
    peer.send(type, { trafficMode: undefined, ...NO_KEYS, ...this.context.config.scope.write([context]) });
    return peer.expect(`${type}_ACK`, {}, { because });
  }

  /** Registers a key and goes active for it, as part of the set-up. */
  async holdActive(peer: Peer, key?: KeyValues, more?: Params): Promise<Key> {
    const context = await this.hold(peer, key, more);
    await this.context.exchange.setup(() => this.move(peer, 'ASPAC', context));
    return context;
  }

  /** Holds a result to the statuses that the case is about. One of `excuses` shows nothing, and skips the case. */
  expectStatus(answer: Answer, wanted: readonly number[], excuses: readonly number[] = [], because?: string): void {
    const status = answer.status ?? NaN;
    if (!wanted.includes(status) && excuses.includes(status))
      this.context.skip(
        `The SUT answered ${this.nameOf(answer)}, as it may${answer.message.type === 'REG_RSP' ? this.advice() : ''}`,
      );
    this.context.check(wanted.includes(status), `${titleOf(answer.message)} says ${this.nameOf(answer)}`, {
      because,
      observed: answer.message,
      expected: wanted.map((each) => this.nameOf({ ...answer, status: each })).join(', or '),
    });
  }

  /** Waits for the refusal of the one key of a request: an Error, whose code the oracle judges, or one of these statuses. */
  async expectRefusal(peer: Peer, wanted: readonly number[], excuses: readonly number[]): Promise<Arrival> {
    const message = await expectTakenOrRefused(this.context, peer, 'REG_RSP', {});
    if (message.type === 'ERR') credit(this.context);
    else this.expectStatus(this.answerIn(peer, message), wanted, excuses);
    return message;
  }

  /** Checks the Routing Context or Interface Identifier of a result. */
  expectContext({ context, message }: Answer, wanted: Key, because: string): void {
    const { name } = this.context.config.scope;
    this.context.check(context === wanted, `${titleOf(message)} has ${name} ${context}`, {
      because,
      observed: message,
      expected: `${name} ${wanted}`,
    });
  }

  private advice(): string {
    return listed(this.context.profile, 'accepted') ? '' : ': list one that it accepts in registration.keys';
  }

  nameOf({ message, status }: Answer): string {
    return statusName(this.context.protocol, message.type === 'REG_RSP' ? 'REG_RSP' : 'DEREG_RSP', status);
  }

  private read(peer: Peer, message: Arrival): Answer[] {
    const { scope, topology } = this.context.config;
    const held = this.held.get(peer) ?? new Set();
    this.held.set(peer, held);
    const results = resultsIn(scope, message.params);
    for (const { status, context } of results) {
      // A provisioned AS is never deregistered from, since the ASP might be gone from it for good.
      if (status !== 0 || context === undefined || topology.servers.some(({ keys }) => keys.includes(context)))
        continue;
      if (message.type === 'REG_RSP') held.add(context);
      else held.delete(context);
    }
    return results.map((result) => ({ ...result, message }));
  }

  private async collect(peer: Peer, type: Response, items: Key[]): Promise<Answer[]> {
    const answers: Answer[] = [];
    const answerTo = (item: Key): Answer | undefined => answers.find((answer) => answer.item === item);
    for (let responses = 0; !items.every(answerTo); responses++) {
      if (responses > 2 * items.length) this.context.exchange.missed(ANSWERED[type], 'The responses lack a result');
      answers.push(...this.read(peer, await this.response(peer, type)));
    }
    return items.flatMap((item) => answerTo(item) ?? []);
  }

  /** An ASP Down has to do the same, but a SUT that fails at that should fail only the case about it. */
  private async clearUp(): Promise<void> {
    for (const [peer, contexts] of this.held) {
      const wasActive = peer.state === 'active';
      for (const context of peer.closure || peer.state === 'down' ? [] : [...contexts]) {
        if (wasActive) await this.move(peer, 'ASPIA', context);
        await this.deregister(peer, context, true);
      }
    }
  }

  /** Leaves the registrations of this ASP for the SUT to end. */
  forget(peer: Peer): void {
    this.held.delete(peer);
  }
}

async function answersAtAll(context: Context): Promise<boolean> {
  const registrar = new Registrar(context, 'any');
  const asp = await context.peers.inactive();
  const { status, context: given } = await registrar.register(asp, registrar.madeUp());
  if (status !== Registered || given === undefined) return true;
  asp.send('DEREG_REQ', context.config.scope.write([given]));
  await asp.maybe(['DEREG_RSP', 'ERR'], undefined, context.profile.patience.reply);
  return true;
}

/** A purpose for a SUT that claims registration, unless its own `needs.features` say otherwise. */
export function registering(
  definition: Omit<Purpose, 'run'> & { run(registrar: Registrar, context: Context): Promise<void> },
): Purpose {
  return purpose({
    ...definition,
    needs: { features: { registration: true }, ...definition.needs },
    async run(context) {
      // A SUT that answers no Registration Request has that one fault, and not one for each status.
      if (context.profile.features.registration && definition.covers[0] !== ANSWERED.REG_RSP)
        await hasHabit(context, 'answers a plain Registration Request', () => answersAtAll(context));
      return definition.run(new Registrar(context, definition.id), context);
    },
  });
}
