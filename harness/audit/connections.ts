// SUA's connections on one association: RFC 3868, section 3.3. Traffic passes the oracle by, so they are followed here.
import type { CaptureMessage, Side } from '../capture/capture.js';
import { TrafficMode, type Decoded, type MessageType } from '../codec/index.js';
import type { Court } from './court.js';
import { CONNECTION_PATIENCE_MS, MAX_CONNECTIONS, PATIENCE_MS } from './limits.js';
import { otherSide, type Sighting } from './sighting.js';

interface Connection {
  phase: 'requested' | 'open' | 'ended';
  class: number | undefined;
  /** Its Connection Request had a Source Address. */
  hasSource: boolean;
  /** By side: the reference that it allocated, the stream of its data, and its next Send Sequence Number. */
  references: [number | undefined, number | undefined];
  streams: [number | undefined, number | undefined];
  next: [number, number];
}

const REFERENCES = 'references-name-the-connection';
const SEQUENCE_NUMBERS = 128;
const ANSWERS: Partial<Record<MessageType, [requirement: string, name: string]>> = {
  CORE: ['connection-request-answered', 'Connection Acknowledge or Connection Refused'],
  RELRE: ['release-completed', 'Release Complete'],
  RESRE: ['reset-confirmed', 'Reset Confirm'],
};

/** Whether a message is a request about a connection, or the answer to one. */
export function controlsConnection({ type }: Decoded): boolean {
  return (
    type === 'CORE' ||
    type === 'COAK' ||
    type === 'COREF' ||
    type === 'RELRE' ||
    type === 'RELCO' ||
    type === 'RESRE' ||
    type === 'RESCO'
  );
}

/** Follows the connections whose start is in the capture. Of any other, nothing is demanded. */
export class Connections {
  /** By reference and by the side that allocated it. Those that have ended stay, since messages cross a release. */
  private readonly table = new Map<number, Connection>();
  /** The requests that have had no answer, oldest first. */
  private readonly unanswered = new Map<Connection, Sighting>();
  private sharesLoad: boolean = false;

  /**
   * @param complete every Connection Request of the association is still to come
   * @param hasRival whether another association in the capture carries connections of the same AS
   */
  constructor(
    private readonly court: Court,
    private complete: boolean,
    private readonly hasRival: () => boolean,
  ) {}

  forget(): void {
    this.table.clear();
    this.unanswered.clear();
    this.complete = false;
  }

  /** Takes a message that is no sound traffic. */
  interrupt({ type, params, defects }: Decoded): void {
    if (defects.length > 0 && type !== 'BEAT') return this.forget();
    if (type === 'ASPAC' || type === 'ASPAC_ACK')
      this.sharesLoad ||= (params.trafficMode ?? TrafficMode.override) !== TrafficMode.override;
    // The RFC does not say whether a connection outlasts its ASP's activity, and an Error may refuse anything.
    if (type === 'ERR' || type === 'NTFY' || type === 'DUNA' || type?.startsWith('ASP')) this.unanswered.clear();
  }

  /** Takes a sound connection-oriented message. `sighting` makes a lasting copy of it. */
  follow(from: Side, decoded: Decoded, message: CaptureMessage, sighting: () => Sighting): void {
    const { type, params } = decoded;
    const to = otherSide(from);
    const connection = this.find(to, params.destinationReference);
    if (type === 'CORE') return this.request(sighting());
    if (type === 'COAK' || type === 'COREF') return this.answer(connection, sighting());
    if (type === 'RELCO' || type === 'RESCO') return this.confirm(connection, sighting());
    if (!connection) {
      if (this.complete && this.isAlone && this.find(from, params.destinationReference)?.phase === 'open')
        this.court.charge(
          from,
          REFERENCES,
          "The Destination Reference Number is the sender's own",
          undefined,
          sighting(),
        );
      return;
    }
    const fits = (params.sourceReference ?? connection.references[from]) === connection.references[from];
    if (type === 'COERR' || !fits || (type === 'RELRE' && connection.phase !== 'open')) return this.end(connection);
    if (connection.phase !== 'open') return;
    if (type === 'RELRE' || type === 'RESRE') return this.ask(connection, sighting());
    const hold = (requirement: string, fault: string | false): void =>
      fault
        ? this.court.charge(from, requirement, fault, undefined, sighting())
        : this.court.credit(requirement, sighting);
    if (type === 'CODA')
      hold('acknowledgement-only-in-class-3', connection.class === 2 && 'A CODA was sent on a connection of class 2');
    else if (type === 'COIT')
      hold(
        'inactivity-test-tells-state',
        params.protocolClass?.class !== connection.class && 'The Protocol Class is not that of the connection',
      );
    else this.data(connection, from, decoded, message.stream, hold);
  }

  /**
   * Reports the requests that are overdue.
   * @param seenAt both ends have sent a packet at this time or later
   * @param mayRelay whether an end may be waiting for the far end of a connection
   */
  settle(seenAt: number, mayRelay: (side: Side) => boolean): void {
    for (const [connection, request] of this.unanswered) {
      const { from, decoded, timeMs } = request;
      if (seenAt <= timeMs + PATIENCE_MS) return;
      const to = otherSide(from);
      if (decoded.type === 'CORE' && mayRelay(to) && seenAt <= timeMs + CONNECTION_PATIENCE_MS) continue;
      this.unanswered.delete(connection);
      const due = decoded.type && ANSWERS[decoded.type];
      if (due && this.isAlone)
        this.court.charge(to, due[0], `The ${due[1]} that was due did not come`, request, undefined);
    }
  }

  private request(request: Sighting): void {
    const { sourceReference, sourceAddress, protocolClass } = request.decoded.params;
    const connection: Connection = {
      phase: 'requested',
      class: protocolClass?.class,
      hasSource: sourceAddress !== undefined,
      references: [undefined, undefined],
      streams: [undefined, undefined],
      next: [0, 0],
    };
    this.enter(connection, request.from, sourceReference);
    this.unanswered.set(connection, request);
  }

  private answer(connection: Connection | undefined, answer: Sighting): void {
    const { from, decoded } = answer;
    if (!connection) {
      const asked = [...this.unanswered].find(([, each]) => each.from !== from && each.decoded.type === 'CORE');
      if (!asked || !this.complete || !this.isAlone) return;
      const text = 'The Destination Reference Number is not the Source Reference Number of any request';
      this.court.charge(from, REFERENCES, text, asked[1], answer);
      return this.forget();
    }
    if (connection.phase !== 'requested') return this.end(connection);
    const request = this.unanswered.get(connection);
    this.end(connection);
    for (const requirement of ['connection-request-answered', REFERENCES]) this.court.credit(requirement, () => answer);
    const addressed = 'connection-answer-has-address';
    if (connection.hasSource && decoded.params.destinationAddress) this.court.credit(addressed, () => answer);
    else if (connection.hasSource) {
      const text = 'The answer has no Destination Address, though the request had a Source Address';
      this.court.charge(from, addressed, text, request, answer);
    }
    if (decoded.type === 'COREF') return;
    connection.phase = 'open';
    connection.class = decoded.params.protocolClass?.class;
    this.enter(connection, from, decoded.params.sourceReference);
  }

  private ask(connection: Connection, request: Sighting): void {
    const isRelease = request.decoded.type === 'RELRE';
    const crossed = this.unanswered.get(connection)?.from === otherSide(request.from);
    connection.next[request.from] = 0;
    if (isRelease) connection.phase = 'ended';
    this.unanswered.delete(connection);
    // Requests that cross stand for each other's answers. Class 2 has no reset.
    if (!crossed && (isRelease || connection.class === 3)) this.unanswered.set(connection, request);
  }

  private confirm(named: Connection | undefined, answer: Sighting): void {
    const { from, decoded } = answer;
    const { sourceReference, destinationReference } = decoded.params;
    const asked = decoded.type === 'RELCO' ? 'RELRE' : 'RESRE';
    const to = otherSide(from);
    const fits = named !== undefined && named.references[from] === sourceReference;
    const meant = fits
      ? [named]
      : [
          named,
          this.find(from, sourceReference),
          this.find(to, sourceReference),
          this.find(from, destinationReference),
        ];
    if (fits) named.next[from] = 0;
    for (const connection of meant) {
      const request = connection && this.unanswered.get(connection);
      if (!connection || request?.from !== to || request.decoded.type !== asked) continue;
      this.unanswered.delete(connection);
      if (fits) for (const id of [ANSWERS[asked]?.[0] ?? REFERENCES, REFERENCES]) this.court.credit(id, () => answer);
      else {
        this.end(connection);
        const text = 'The references of the answer are not those of the request, turned round';
        this.court.charge(from, REFERENCES, text, request, answer);
      }
      return;
    }
    if (named && decoded.type === 'RELCO') this.end(named);
  }

  private data(
    connection: Connection,
    from: Side,
    decoded: Decoded,
    stream: number | undefined,
    hold: (requirement: string, fault: string | false) => void,
  ): void {
    const { sequenceNumber } = decoded.params;
    if (connection.class === 2) {
      const text = 'A CODT has no Sequence Number, though class 2 has no expedited data';
      hold('sequence-number-marks-ordinary-data', !sequenceNumber && text);
    }
    if (!sequenceNumber) return;
    const [earlier, due] = [connection.streams[from], connection.next[from]];
    connection.streams[from] = stream;
    connection.next[from] = (sequenceNumber.sent + 1) % SEQUENCE_NUMBERS;
    if (earlier !== undefined)
      hold(
        'connection-keeps-its-stream',
        stream !== earlier && `A connection's data moved from stream ${earlier} to stream ${stream}`,
      );
    if (connection.class === 3 && this.isAlone)
      hold(
        'data-numbered-in-sequence',
        sequenceNumber.sent !== due && `The Send Sequence Number is ${sequenceNumber.sent}, and ${due} was due`,
      );
  }

  /** Where ASPs share an AS, a connection's messages may take another association. */
  private get isAlone(): boolean {
    return !this.sharesLoad && !this.hasRival();
  }

  private end(connection: Connection): void {
    connection.phase = 'ended';
    this.unanswered.delete(connection);
  }

  private find(side: Side, reference: number | undefined): Connection | undefined {
    return reference === undefined ? undefined : this.table.get(2 * reference + side);
  }

  private enter(connection: Connection, side: Side, reference: number = 0): void {
    const key = 2 * reference + side;
    const earlier = this.table.get(key);
    if (earlier) this.end(earlier);
    connection.references[side] = reference;
    this.table.delete(key);
    this.table.set(key, connection);
    if (this.table.size <= 2 * MAX_CONNECTIONS) return;
    // A quarter at a time, since a Map is slow to give up its oldest entries one by one.
    for (const [oldKey, old] of [...this.table].slice(0, MAX_CONNECTIONS / 2)) {
      this.complete &&= old.phase === 'ended';
      this.end(old);
      this.table.delete(oldKey);
    }
  }
}
