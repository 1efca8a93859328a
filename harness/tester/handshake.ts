// The ways to bring an ASP one state on, whichever end it is at. Cases and campaigns share them.
import { Status, type Message, type Params } from '../codec/index.js';
import type { Line } from '../sut/line.js';
import type { Sut } from '../sut/sut.js';

export type Request = 'ASPUP' | 'ASPDN' | 'ASPAC' | 'ASPIA';

export const STATE_AFTER = { ASPUP: 'inactive', ASPDN: 'down', ASPAC: 'active', ASPIA: 'inactive' } as const;
export const ACTION_FOR = { ASPUP: 'up', ASPDN: 'down', ASPAC: 'active', ASPIA: 'inactive' } as const;
/** The state of an AS with one ASP, which the Notify after each acknowledgement reports. An ASP that is down gets none. */
export const NOTIFY_AFTER = { ASPUP: Status.AsInactive, ASPAC: Status.AsActive, ASPIA: Status.AsPending } as const;

/** The parameters with which a request is acknowledged. */
export function ackParams({ params }: Pick<Message, 'params'>): Params {
  const { trafficMode, routingContext, interfaceId, interfaceRange, interfaceText } = params;
  return { trafficMode, routingContext, interfaceId, interfaceRange, interfaceText };
}

/** sigspec's end of a handshake. `R` is how it holds a request of the SUT. */
export interface Party<R> {
  line: Pick<Line, 'count' | 'until'>;
  /** Sends sigspec's own request. */
  request(type: Request): void;
  /** Waits for the SUT's request, prompting it where the profile can. */
  obtain(type: Request): Promise<R | undefined>;
  /** Acknowledges it, with the Notify that is due. */
  grant(request: R): Promise<unknown>;
}

export interface Waits {
  reply: number;
  /** For how long an acknowledgement may still follow an Error. */
  afterError: number;
}

/** Sends a request, and gives whether it was acknowledged. */
export async function ask<R>({ line, request }: Party<R>, type: Request, waits: Waits): Promise<boolean> {
  const [acks, errors] = [line.count(`${type}_ACK`), line.count('ERR')];
  const acknowledged = (): boolean => line.count(`${type}_ACK`) > acks;
  request(type);
  const answered = await line.until(() => acknowledged() || line.count('ERR') > errors, waits.reply);
  return answered && (acknowledged() || (waits.afterError > 0 && line.until(acknowledged, waits.afterError)));
}

/** Takes any legal way to the state that a request leads to. Gives whether one got there. */
export async function shakeHands<R>(sut: Sut, party: Party<R>, type: Request, waits: Waits): Promise<boolean> {
  const { role, features } = sut.profile;
  const byOurs = (): Promise<boolean> => ask(party, type, waits);
  const byIts = async (): Promise<boolean> => {
    const request = await party.obtain(type);
    if (request === undefined) return false;
    await party.grant(request);
    // In the double exchange that is only its own half, which it may want first.
    return role === 'ipsp' && features.doubleExchange ? byOurs() : true;
  };
  if (role !== 'ipsp') return role === 'asp' ? byIts() : byOurs();

  // Either IPSP may start, and some insist on doing so.
  const { leads } = sut.habits;
  const leadsNow = leads.has(type);
  if (await (leadsNow ? byIts() : byOurs())) return true;
  if (!(await (leadsNow ? byOurs() : byIts()))) return false;
  if (leadsNow) leads.delete(type);
  else leads.add(type);
  return true;
}
