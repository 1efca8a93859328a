// Brings the ASP of an association to a state, whichever end it is at.
import { encode, type Params } from '../../harness/codec/index.js';
import type { AspState } from '../../harness/reference/state.js';
import { AFTER_ACK } from '../../harness/sut/line.js';
import {
  ackParams,
  ACTION_FOR,
  ask,
  NOTIFY_AFTER,
  shakeHands,
  type Party,
  type Request,
} from '../../harness/tester/handshake.js';
import type { Sut } from '../../harness/sut/sut.js';
import { sendStep, stateAfter, STATES, type Input } from '../script.js';
import type { InputSet } from '../input-set.js';
import type { History } from './history.js';
import type { Link } from './link.js';
import type { Waiter } from '../../harness/sut/waiter.js';

/** After this many failures in a row, a state is given up for a while. */
const MAX_FAILURES = 3;
const RETRY_AFTER_MS = 10_000;

export class Handshakes {
  private ceiling: { state: AspState; until: number } | undefined;
  private failures = 0;
  /** How often in a row an ASP has not come back after an unasked ASP Down Ack. */
  private stayedDown = 0;
  /** How many ASP Downs a gateway has left unacknowledged, if it has never taken one. */
  private ignoredDowns = 0;
  /** How long an ASP has lately taken to make its next request. */
  private usualDelay = 0;
  /** How many more times requests that were sent together may fall short of their goal. */
  private hurries = MAX_FAILURES;

  constructor(
    private readonly sut: Sut,
    private readonly inputSet: InputSet,
    private readonly waiter: Waiter,
    private readonly history: History,
  ) {}

  /** The state nearest to this one that the SUT has let the ASP reach. */
  attainable(state: AspState): AspState {
    if (this.ceiling && this.waiter.clock.now() > this.ceiling.until) this.ceiling = undefined;
    const highest = this.ceiling?.state ?? 'active';
    return STATES.indexOf(state) > STATES.indexOf(highest) ? highest : state;
  }

  /** `climb` got no further, though the SUT lives. */
  failed({ state, closure }: Link): void {
    if (!closure && ++this.failures >= MAX_FAILURES)
      this.ceiling = { state, until: this.waiter.clock.now() + RETRY_AFTER_MS };
  }

  /** Goes up from the present state. Gives false if the SUT fell silent; a refusal only leaves the state lower. */
  async climb(link: Link, peer: number, goal: AspState, patience: number): Promise<boolean> {
    for (const [from, request] of [
      ['down', 'ASPUP'],
      ['inactive', 'ASPAC'],
    ] as const) {
      if (link.state !== from || goal === from) continue;
      const errors = link.count('ERR');
      const done = await shakeHands(this.sut, this.party(link, peer), request, { reply: patience, afterError: 0 });
      if (!done && link.count('ERR') === errors) return false;
    }
    if (goal === 'active' && link.state === goal) this.failures = 0;
    return true;
  }

  /** The SUT is an ASP that did not come back when it was last put down. */
  get staysDown(): boolean {
    return this.stayedDown > 0;
  }

  /** Sends an ASP that asks for nothing the acknowledgements that lead to `goal`. Gives false for any other SUT. */
  impose(link: Link, goal: AspState): boolean {
    if (this.sut.profile.role !== 'asp' || !(this.staysDown || link.dormant)) return false;
    if (goal !== 'down') this.acknowledge(link, 'ASPUP', {});
    if (goal === 'active') this.acknowledge(link, 'ASPAC', {});
    Object.assign(link, { state: goal, doubtful: false });
    return true;
  }

  /** Whether the SUT is one that `hurry` suits, so far as is known. */
  canHurry(link: Link): boolean {
    const { role, features } = this.sut.profile;
    return (
      this.hurries > 0 &&
      this.sut.habits.leads.size === 0 &&
      !link.closure &&
      !link.doubtful &&
      role !== 'asp' &&
      !features.doubleExchange
    );
  }

  /** Sends the requests that lead to `goal` together. Gives the way to tell, once, whether that did it. */
  hurry(link: Link, peer: number, goal: AspState): () => boolean {
    const answers = (): number => link.count('ASPDN_ACK') + link.count('ASPUP_ACK') + link.count('ASPAC_ACK');
    const before = answers();
    let sent = 0;
    for (let { state } = link; state !== goal; sent++) {
      const type = STATES.indexOf(state) > STATES.indexOf(goal) ? 'ASPDN' : state === 'down' ? 'ASPUP' : 'ASPAC';
      this.send(link, peer, this.inputSet.usual(type, peer), state, sent > 0);
      state = stateAfter('sgp', state, type);
    }
    return () => {
      const arrived = answers() >= before + sent && link.state === goal;
      if (sent > 1) this.hurries = arrived ? MAX_FAILURES : this.hurries - 1;
      return arrived;
    };
  }

  /**
   * Takes the ASP down, and up again to `goal`. Gives false if only a new association will do that.
   * @param down called when the ASP is down
   */
  async startOver(link: Link, peer: number, goal: AspState, down: () => void): Promise<boolean> {
    const { waiter } = this;
    if (this.sut.profile.role !== 'asp') {
      const waits = { reply: waiter.quick, afterError: waiter.quick };
      if (this.ignoredDowns >= MAX_FAILURES) return false;
      const taken = await ask(this.party(link, peer), 'ASPDN', waits);
      // One acknowledgement shows for good that asking is worth the wait.
      this.ignoredDowns = taken ? -Infinity : this.ignoredDowns + 1;
      if (!taken || link.state !== 'down') return false;
      down();
      return true;
    }
    if (this.stayedDown >= MAX_FAILURES * 4) return false;
    // An ASP returns to the state that it was put out of, so it has to be active first.
    const soon = waiter.brief + 2 * this.usualDelay;
    if (link.state === 'down') this.acknowledge(link, 'ASPUP', {});
    if (link.state !== 'active' && (await link.until(() => 'ASPAC' in link.requests, soon)))
      this.acknowledge(link, 'ASPAC', link.requests.ASPAC ?? {});
    link.requests = {};
    this.acknowledge(link, 'ASPDN', {});
    down();
    const back = await link.until(() => 'ASPUP' in link.requests, soon);
    this.stayedDown = back ? 0 : this.stayedDown + 1;
    if (!back || goal === 'down') return back;
    const again = (type: Request): Promise<boolean> =>
      shakeHands(this.sut, this.party(link, peer, soon), type, { reply: soon, afterError: 0 });
    await again('ASPUP');
    return goal === 'inactive' || again('ASPAC');
  }

  private send(link: Link, peer: number, input: Input, state = link.state, inBurst = false): void {
    this.history.sent(sendStep(peer, input, true, state), inBurst);
    link.send(input);
  }

  private acknowledge(link: Link, request: Request, params: Params): void {
    const type = `${request}_ACK` as const;
    this.send(link, 0, { bytes: encode(this.inputSet.config.table, { type, params: ackParams({ params }) }) });
    if (!this.sut.profile.features.doubleExchange) link.state = AFTER_ACK[type] ?? link.state;
    if (request === 'ASPDN') return;
    const notify = { ...ackParams({ params }), trafficMode: undefined, status: NOTIFY_AFTER[request] };
    this.send(link, 0, { bytes: encode(this.inputSet.config.table, { type: 'NTFY', params: notify }) });
  }

  /** @param within how long the SUT's request may take, if not as long as usual */
  private party(link: Link, peer: number, within?: number): Party<{ type: Request; params: Params }> {
    return {
      line: link,
      request: (type) => this.send(link, peer, this.inputSet.usual(type, peer)),
      obtain: async (type) => {
        const params = await this.obtain(link, type, within);
        return params && { type, params };
      },
      grant: async ({ type, params }) => {
        link.requests = {};
        this.acknowledge(link, type, params);
      },
    };
  }

  /** Waits for the SUT's request, prompting it where the profile can. */
  private async obtain(link: Link, type: Request, within?: number): Promise<Params | undefined> {
    const { sut, waiter } = this;
    const asked = (): boolean => type in link.requests;
    const action = ACTION_FOR[type];
    const prompt = sut.actions.has(action);
    const began = waiter.clock.now();
    const { reply } = sut.profile.patience;
    const expected = sut.profile.role === 'asp' || sut.habits.leads.has(type);
    const unprompted = prompt ? 4 * waiter.brief : this.failures > 0 || !expected ? waiter.quick : reply;
    if (await link.until(asked, within ?? unprompted)) {
      if (within === undefined) this.usualDelay = (this.usualDelay + waiter.clock.now() - began) / 2;
    } else if (prompt && !link.closure) {
      await waiter.race(sut.actions.run(action).catch(() => undefined));
      await link.until(asked, within ?? reply);
    }
    return link.requests[type];
  }
}
