// sigspec's end of one signalling connection.
import { dataStream } from '../../harness/reference/streams.js';
import { Cause } from '../../harness/reference/sua/causes.js';
import type { Mark } from '../../harness/tester/exchange.js';
import { trafficBetween } from '../../harness/tester/far-side.js';
import { matches, type Match } from '../../harness/tester/match.js';
import type { ExpectOptions } from '../../harness/tester/peer.js';
import { readyInAnyRole } from '../common/asp-steps.js';
import { inWords } from '../common/controls.js';
import {
  messageSpec,
  sua,
  toHex,
  type Arrival,
  type Context,
  type Decoded,
  type MessageType,
  type Needs,
  type Params,
  type Peer,
} from '../kit.js';
import { addressesOf, towardsSut } from './steps.js';

export const CLASS_2: Needs = { features: { class2: true } };
export const CLASS_3: Needs = { features: { class3: true } };
/** The window that sigspec offers. */
export const CREDIT = 2;

let lastReference = 0x100;

/** The Sequence Number parameter of ordinary data. */
export function numbered(sent = 0, received = 0): Params {
  return { sequenceNumber: { received, more: 0, sent } };
}

export class Connection {
  /** The SUT's reference, from its CORE or its COAK until the connection ends. */
  theirs: number | undefined;

  /** Whatever is left of it after the case is released. */
  constructor(
    private readonly context: Context,
    readonly peer: Peer,
    readonly protocolClass: 2 | 3 = 2,
    readonly ours: number = ++lastReference,
  ) {
    context.afterwards(async () => {
      if (this.theirs === undefined || peer.closure) return;
      this.send('RELRE', { sccpCause: Cause.UserRelease });
      await peer.maybe(['RELCO', 'RELRE'], { destinationReference: ours });
    });
  }

  /** Sends a message with the references and the class that its type has, on the connection's stream. */
  send(type: MessageType, params: Params = {}): Mark {
    const all: Params = {
      sourceReference: this.ours,
      destinationReference: this.theirs,
      protocolClass: { class: this.protocolClass, returnOnError: 0 },
      sequenceControl: 0,
    };
    const listed = messageSpec(sua, type).slots.map(({ param }) => [param.key, all[param.key]] as const);
    const filled = Object.fromEntries(listed.filter(([, value]) => value !== undefined));
    if (type === 'RELRE' || type === 'RELCO' || type === 'COREF') this.theirs = undefined;
    const stream = dataStream(this.peer.association.streams, this.ours);
    return this.peer.send(type, { ...filled, ...params }, { stream });
  }

  /** Sends a CORE, by default to the SUT's user or its SS7 side, and gives its parameters. */
  request(addresses: Params = addressesOf(towardsSut(this.context))): Params {
    const params = { ...addresses, ...(this.protocolClass === 3 && { ...numbered(), credit: CREDIT }) };
    this.send('CORE', params);
    return { ...params, sourceReference: this.ours };
  }

  /** Acknowledges the SUT's CORE. */
  accept({ params }: Arrival): void {
    this.theirs = params.sourceReference;
    this.send('COAK', {
      destinationAddress: params.sourceAddress,
      credit: this.protocolClass === 3 ? CREDIT : undefined,
    });
  }

  /** Sends data that no other message has, and gives it. */
  sendData(params: Params = numbered()): Uint8Array {
    const { data } = towardsSut(this.context);
    this.send('CODT', { ...params, data });
    return data;
  }

  /** Has the SUT's user do something on this connection. Gives the data that it is to send. */
  async act(operation: 'send' | 'expedite' | 'reset' | 'release'): Promise<Uint8Array> {
    const { data } = towardsSut(this.context);
    const carries = operation === 'send' || operation === 'expedite';
    await this.context.act('connection', {
      operation,
      reference: this.theirs,
      data: carries ? toHex(data) : undefined,
    });
    return data;
  }

  /** Waits for a message, and checks its references. The SUT's user is free to release the connection instead. */
  async expect(types: MessageType | MessageType[], match?: Match, options?: ExpectOptions): Promise<Arrival> {
    const { context, peer } = this;
    const wanted = [types].flat();
    const releases = ({ type, params }: Decoded): boolean =>
      type === 'RELRE' && params.destinationReference === this.ours;
    const isWanted = (message: Decoded): boolean =>
      wanted.some((type) => type === message.type) && matches(message, match);
    const within = options?.within ?? context.profile.patience.reply;
    const first = await context.exchange.until(
      () => peer.inbox.find(isWanted) ?? peer.inbox.find(releases) ?? peer.closure,
      within,
    );
    if (first === undefined) {
      const expected = wanted.map((type) => inWords(context, { type, params: {} })).join(', or ');
      context.exchange.missed(
        options?.because,
        `${expected} did not come within ${context.exchange.waitText(within)}`,
        expected,
      );
    }
    const released = peer.inbox.some(isWanted) ? undefined : peer.take('RELRE', releases);
    const observed = released ?? (await peer.expect(wanted, match, options));
    this.note(observed);
    if (!wanted.includes(observed.type)) context.inconclusive('The SUT released the connection');
    return observed;
  }

  /** Checks the references of a message of this connection, and follows what it does to it. */
  note(observed: Arrival): void {
    const { type, params } = observed;
    if (type === 'COAK') this.theirs = params.sourceReference;
    const { destinationReference, sourceReference = this.theirs } = params;
    this.context.check(
      destinationReference === this.ours && (this.theirs ?? sourceReference) === sourceReference,
      'The references are not those of the connection',
      { because: 'references-name-the-connection', observed },
    );
    if (type === 'RELRE') this.send('RELCO', { destinationReference: sourceReference });
  }
}

/** A connection from sigspec to the SUT's user, as part of the set-up; with the SUT's COAK. */
export async function connect(
  context: Context,
  protocolClass: 2 | 3 = 2,
  peer?: Peer,
): Promise<{ connection: Connection; answer: Arrival }> {
  const connection = new Connection(context, peer ?? (await context.peers.active()), protocolClass);
  const answer = await context.exchange.setup(() => {
    connection.request();
    return connection.expect(['COAK', 'COREF']);
  });
  if (answer.type === 'COREF') context.inconclusive('Setting up: the SUT refused the connection');
  if (answer.params.protocolClass?.class !== protocolClass)
    context.inconclusive(`Setting up: the SUT did not grant class ${protocolClass}`);
  return { connection, answer };
}

/** Has the SUT's user ask for a connection, and gives its CORE. */
export async function obtainConnection(context: Context, peer: Peer, protocolClass: 2 | 3): Promise<Arrival> {
  const { config, profile, server } = context;
  const { opc, dpc, ssn } =
    profile.role === 'asp'
      ? trafficBetween(config, server.index, undefined)
      : trafficBetween(config, undefined, server.index);
  const routingContext = server.keys[0];
  await readyInAnyRole(context, peer);
  await context.act('connection', { operation: 'connect', class: protocolClass, opc, dpc, ssn, routingContext });
  return peer.expect('CORE');
}
