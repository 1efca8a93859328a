// Steps that the M2UA topics share.
import { header } from '../../harness/reference/m2ua/maup.js';
import type { Key } from '../../harness/reference/state.js';
import { about, alignLink, forgetService } from '../../harness/tester/links.js';
import { inWords } from '../common/controls.js';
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
    if (!(await this.align())) await this.notAligned();
    return this;
  }

  /** Ends a case for which the link would have to be in service. */
  async notAligned(): Promise<never> {
    const { context } = this;
    if (context.profile.features.liveLink === false) context.skip('Needs features.liveLink: true');
    return context.inconclusive(await this.whyNotAligned());
  }

  /** What became of the last Establish Request, and what would help where that is plain. */
  async whyNotAligned(): Promise<string> {
    const { context, key } = this;
    const messages = messagesSoFar(context);
    const answer = messages
      .slice(messages.findLastIndex(({ type }) => type === 'ESTABLISH_REQ'))
      .find((each) => each.fromSut && (each.type === 'ERR' || (each.type === 'RELEASE_IND' && this.own(each))));
    if (answer?.type === 'ERR')
      return `The gateway answered the Establish Request for link ${key} with ${inWords(context, { ...answer, type: 'ERR' })}`;
    if (answer)
      return `The gateway reported link ${key} as out of service: set features.liveLink: false if it cannot align`;
    const heard = await context.exchange.setup(() => {
      this.send('STATE_REQ', { state: LinkState.EmergencyClear });
      return this.asp.maybe(['STATE_CFM', 'ERR'], undefined, context.profile.patience.reply);
    });
    return heard?.type === 'STATE_CFM'
      ? `No Establish Confirm came for link ${key}: raise patience.alignment if it is slow, or set features.liveLink: false if it cannot align`
      : `The gateway confirmed neither an Establish Request nor a State Request for link ${key}, though it acknowledged the ASP Active`;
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
    if (!(await this.stop())) this.context.inconclusive('Setting up: the Release Request was not answered');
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

/** The first link of the case's AS, with an active ASP. Nothing is known of its state. */
export async function activeLink(context: Context): Promise<LinkUnderTest> {
  return new LinkUnderTest(context, await context.peers.active(), context.server.keys[0] ?? 0);
}

export async function linkInService(context: Context): Promise<LinkUnderTest> {
  return (await activeLink(context)).inService();
}
