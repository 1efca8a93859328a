// Steps that the M2UA topics share.
import { header } from '../../harness/reference/m2ua/maup.js';
import type { Key } from '../../harness/reference/state.js';
import { about, alignLink, forgetService } from '../../harness/tester/links.js';
import { hasHabit, hiddenBy, inWords } from '../common/controls.js';
import { messagesSoFar, overtook } from '../common/steps.js';
import { LinkState, type Arrival, type Context, type MessageType, type Needs, type Params, type Peer } from '../kit.js';

/** The profile names a link. */
export const A_LINK: Needs = { keys: true };

/** The profile names a link, and does not deny that it can be aligned. */
export const A_LIVE_LINK: Needs = {
  keys: true,
  unless: (_server, { profile }) =>
    profile.role === 'sgp' && profile.features.liveLink === false ? 'Needs features.liveLink: true' : undefined,
};

export const TWO_LINKS: Needs = {
  keys: true,
  unless: ({ keys }) => (keys.length > 1 ? undefined : 'Needs two applicationServers[].interfaceIds in one AS'),
};

/** One link, and the active association over which sigspec works it. */
export class LinkUnderTest {
  /** The M2UA header of its messages. */
  readonly header: Params;
  /** Recognises the messages about this link. */
  readonly own: ReturnType<typeof about>;

  constructor(
    private readonly context: Context,
    readonly asp: Peer,
    readonly key: Key,
  ) {
    this.header = header(key);
    this.own = about(key);
  }

  send(type: MessageType, params: Params = {}): void {
    this.asp.send(type, { ...this.header, ...params });
  }

  /** Asks for the link to be in service. Gives whether it is. */
  align(): Promise<boolean> {
    return alignLink(this.context.exchange, this.asp, this.key);
  }

  /** Brings the link into service, without which the case can learn nothing. */
  async inService(): Promise<this> {
    if (!(await this.align())) this.notAligned();
    return this;
  }

  /** Ends a case for which the link would have to be in service, saying what became of the last Establish Request. */
  notAligned(): never {
    const { context, key } = this;
    if (context.profile.features.liveLink === false) context.skip('Needs features.liveLink: true');
    const messages = messagesSoFar(context);
    const answer = messages
      .slice(messages.findLastIndex(({ type }) => type === 'ESTABLISH_REQ'))
      .find((each) => each.fromSut && (each.type === 'ERR' || (each.type === 'RELEASE_IND' && this.own(each))));
    if (answer?.type === 'RELEASE_IND')
      context.inconclusive(
        `The gateway reported link ${key} as out of service: set features.liveLink: false if it cannot align`,
      );
    const what = answer ? inWords(context, { ...answer, type: 'ERR' }) : 'no answer within patience.alignment';
    return hiddenBy(context, 'establish-confirmed', `The Establish Request for link ${key} got ${what}`);
  }

  /** Whether the gateway serves this link at all: it confirms one of two harmless State Requests. */
  isServed(): Promise<boolean> {
    const { exchange, profile } = this.context;
    return exchange.setup(async () => {
      const states = [LinkState.EmergencySet, LinkState.EmergencyClear];
      for (const state of states) this.send('STATE_REQ', { state });
      const served = await this.asp.maybe('STATE_CFM', this.own, profile.patience.reply);
      if (served) await this.asp.maybe('STATE_CFM', this.own);
      return served !== undefined;
    });
  }

  /** Whether a Release Request draws any answer. A gateway may confirm State Requests for a link that it does not work. */
  answersRelease(): Promise<boolean> {
    const { exchange, profile } = this.context;
    return exchange.setup(async () => {
      forgetService(this.asp);
      this.send('RELEASE_REQ');
      const answer = await this.asp.maybe(['RELEASE_CFM', 'RELEASE_IND', 'ERR'], undefined, profile.patience.reply);
      return answer !== undefined;
    });
  }

  /** Has the link aligned again after the case. */
  realignAfterwards(): void {
    this.context.afterwards(() => this.align());
  }

  /** Takes the link out of service, as part of the set-up. Gives whether the gateway said that it is. */
  async stop(): Promise<boolean> {
    const { exchange, profile } = this.context;
    return exchange.setup(async () => {
      forgetService(this.asp);
      this.send('RELEASE_REQ');
      const answer = await this.asp.maybe(['RELEASE_CFM', 'RELEASE_IND'], this.own, profile.patience.reply);
      // An Establish Confirm that was on its way says nothing of the link as it is now.
      if (answer)
        this.asp.inbox = this.asp.inbox.filter((each) => each.type !== 'ESTABLISH_CFM' || !overtook(each, answer));
      return answer !== undefined;
    });
  }

  /** Takes the link out of service until the case is over. */
  async outOfService(): Promise<this> {
    this.realignAfterwards();
    if (!(await this.stop()))
      hiddenBy(this.context, 'release-confirmed', 'Setting up: the Release Request was not answered');
    return this;
  }

  /** Makes State Requests that only prepare the case or clear up after it. */
  prepare(...states: number[]): Promise<void> {
    return this.context.exchange.setup(async () => {
      for (const state of states) {
        this.send('STATE_REQ', { state });
        await this.asp.maybe(['STATE_CFM', 'ERR'], undefined, this.context.profile.patience.reply);
      }
    });
  }

  /** Makes something happen on the link, by the profile's `link` action. */
  async happen(event: string, values: Record<string, number> = {}): Promise<void> {
    await this.context.act('link', { interfaceId: this.key, event, ...values });
  }

  /** Waits for a message about this link that has these values. */
  expect(type: MessageType, values: Params = {}, because?: string): Promise<Arrival> {
    return this.asp.expect(type, { ...this.header, ...values }, { because });
  }
}

/** One link of the case's AS, with an ASP whose ASP Active has named that link alone. */
export async function activeByName(context: Context, key: Key): Promise<LinkUnderTest> {
  const asp = await context.peers.inactive();
  asp.identity.keys = [key];
  return new LinkUnderTest(context, await context.peers.activate(asp), key);
}

/** A gateway that acknowledges a list of links and then serves none has that one fault. Its links are tested by name. */
async function takesOnlyOneName(context: Context): Promise<boolean> {
  const { profile, server, peers } = context;
  if (profile.role !== 'sgp' || server.keys.length < 2) return false;
  const [first = 0] = server.keys;
  const byList = async (): Promise<LinkUnderTest> => new LinkUnderTest(context, await peers.active(), first);
  const byName = (): Promise<LinkUnderTest> => activeByName(context, first);
  for (const [does, probe] of [
    ['confirms a State Request', (link: LinkUnderTest) => link.isServed()],
    ['answers a Release Request', (link: LinkUnderTest) => link.answersRelease()],
  ] as const) {
    if (await hasHabit(context, `${does} for a link that a list has named`, () => byList().then(probe))) continue;
    if (await hasHabit(context, `${does} for a link that is named alone`, () => byName().then(probe))) return true;
  }
  return false;
}

/** A link of the case's AS, by default the first, with an active ASP. Nothing is known of its state. */
export async function activeLink(context: Context, key: Key = context.server.keys[0] ?? 0): Promise<LinkUnderTest> {
  if (await takesOnlyOneName(context)) return activeByName(context, key);
  return new LinkUnderTest(context, await context.peers.active(), key);
}

export async function linkInService(context: Context): Promise<LinkUnderTest> {
  return (await activeLink(context)).inService();
}
