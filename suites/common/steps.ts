// Steps that several topics share.
import type { AspState } from '../../harness/reference/state.js';
import type { Config } from '../../harness/reference/step.js';
import { dataStream } from '../../harness/reference/streams.js';
import { isAnonymous, type AspConfig } from '../../harness/reference/topology.js';
import { fromHex } from '../../harness/support/bytes.js';
import {
  decode,
  type Arrival,
  type Context,
  type Decoded,
  type Frame,
  type Needs,
  type Params,
  type Peer,
} from '../kit.js';

export const UP_STATES = ['inactive', 'active'] as const satisfies AspState[];

/**
 * A value that is shorter than its type makes a careless parser read past it or give up on the spot. That would
 * cost every later verdict, so such a case runs only where the SUT can be started again. The fuzzer always sends them.
 */
export const MAY_CRASH: Needs = { actions: ['start'] };

/** Traffic has to name a key in M2UA and SUA, and one that sigspec makes up would be a fault of its own. */
export const NEEDS_TRAFFIC_KEY: Needs = {
  unless: ({ keys }, { profile: { protocol } }) =>
    keys.length > 0 || protocol === 'm3ua'
      ? undefined
      : `Needs applicationServers[].${protocol === 'm2ua' ? 'interfaceIds' : 'routingContext'}`,
};

/** Damage that gives a message another class or type. */
export function retype(messageClass: number, messageType: number): { edit(frame: Frame): void } {
  return { edit: (frame) => void Object.assign(frame, { messageClass, messageType }) };
}

export const NO_KEYS: Params = { routingContext: undefined, interfaceId: undefined, interfaceText: undefined };

export const VERSION_2 = { edit: (frame: Frame): void => void (frame.version = 2) };

/** An ASP that the profile lists in this AS and in another. */
export function aspOfSeveral({ topology }: Config, server: number): AspConfig | undefined {
  const usable = ({ servers, blocked }: AspConfig): boolean =>
    !blocked && servers.every((each) => topology.servers[each]?.keys.length && topology.servers[each].minActive === 1);
  return topology.asps.find((asp) => asp.servers.length > 1 && asp.servers.includes(server) && usable(asp));
}

export const NEEDS_ASP_OF_SEVERAL: Needs = {
  keys: true,
  unless: ({ index }, config) =>
    aspOfSeveral(config, index) ? undefined : 'Needs an ASP that is listed in the asps of two applicationServers',
};

/** A gateway that cannot tell which ASP has come up may keep it in a pool, and tell it nothing. */
export const NEEDS_KNOWN_ASP: Needs = {
  unless: ({ index }, { topology }) =>
    topology.asps.some((asp) => asp.servers.includes(index) && isAnonymous(asp))
      ? 'Needs an id or a localPort in applicationServers[].asps'
      : undefined,
};

/** All of several needs, whose reasons are tried in turn. */
export function allOf(...needs: Needs[]): Needs {
  const unless: Needs['unless'] = (server, config) =>
    needs.map((each) => each.unless?.(server, config)).find((reason) => reason !== undefined);
  const actions = needs.flatMap((each) => each.actions ?? []);
  return { ...needs.reduce((all, each) => ({ ...all, ...each }), {}), actions, unless };
}

/** Whether one message came before another on the same stream. Across streams there is no order. */
export function overtook(first: Arrival, second: Arrival): boolean {
  return first.stream === second.stream && (first.mark.index ?? Infinity) < (second.mark.index ?? -1);
}

/** Checks that the messages of one flow, given in the order in which they were sent, kept to one stream and to that order. */
export function checkSequence({ check, profile }: Context, arrivals: readonly Arrival[], because?: string): void {
  arrivals.slice(1).forEach((observed, index) => {
    const previous = arrivals[index] ?? observed;
    const spread = observed.stream !== previous.stream;
    const text = `Traffic of one flow was ${spread ? 'spread over several streams' : 'reordered'}`;
    const kept = !spread && !overtook(observed, previous);
    // Over TCP a flow can be seen out of order, but not to keep to its stream.
    if (!kept || profile.transport.kind !== 'tcp') check(kept, text, { because, observed });
  });
}

/** A stream other than 0, if the association has one. */
export function otherStream({ skip }: Context, peer: Peer): number {
  return dataStream(peer.association.streams) || skip('Needs a SUT that accepts more than one inbound stream');
}

/** Every message of the case so far, its set-up included, and whether the SUT sent it. */
export function messagesSoFar({ exchange, config }: Context): (Decoded & { fromSut: boolean })[] {
  return exchange.trace.flatMap(({ kind, hex }) =>
    hex === undefined ? [] : { ...decode(config.table, fromHex(hex)), fromSut: kind === 'received' },
  );
}

/** Where the profile says that the AS has no Routing Context, checks that a message names none but a registered one. */
export function checkNoContext(context: Context, observed: Arrival, because: string): void {
  const { profile, server, config, check } = context;

  if (!profile.applicationServers[server.index]?.noRoutingContext) return;
  if (messagesSoFar(context).some(({ type }) => type === 'REG_REQ')) return;
  const named =
    observed.params.routingContext?.filter((key) => !config.topology.servers.some(({ keys }) => keys.includes(key))) ??
    [];
  check(named.length === 0, `The message names Routing Context ${named.join(', ')}, though routingContext is none`, {
    because,
    observed,
  });
}

/** One stream for management and one for traffic: the fewest with which a peer can keep every rule. */
export const FEWEST_STREAMS = { streams: 2 };

/** The ASPs of this AS give identifiers. */
export const NEEDS_ASP_IDS: Needs = {
  unless: ({ index }, { topology }) =>
    topology.asps.every(({ id, servers }) => id !== undefined || !servers.includes(index))
      ? undefined
      : 'Needs applicationServers[].asps[].id',
};
