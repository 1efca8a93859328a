// Steps that the M2UA topics share.
import { header } from '../../harness/reference/m2ua/maup.js';
import type { Key } from '../../harness/reference/state.js';
import { about, alignLink, forgetService, NOT_ALIGNED } from '../../harness/tester/links.js';
import type { Arrival, Context, MessageType, Needs, Params, Peer } from '../kit.js';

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
    if (!(await this.align())) this.context.inconclusive(NOT_ALIGNED);
    return this;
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

/** Whether one message came before another on the same stream. Across streams there is no order. */
export function overtook(first: Arrival, second: Arrival): boolean {
  return first.stream === second.stream && (first.mark.index ?? Infinity) < (second.mark.index ?? -1);
}
