// What the traffic shows of the SS7 network: its point codes and how its messages are marked.
import type { DestinationState, Role } from '../profile/profile.js';
import { formatPointCode, type PointCodeFormat } from '../support/point-code.js';
import type { TrafficKind } from './end-record.js';
import { comment, dormant, guessed, seen, unseen, type Line } from './lines.js';
import { pointCodeOf, tallyOf, type SeenServer } from './servers.js';
import type { System } from './systems.js';
import { Tally } from './tally.js';

const [ITU_CODES, ANSI_CODES] = [2 ** 14, 2 ** 24];
const MAX_DESTINATIONS = 8;
const MAX_NETWORK_INDICATOR = 3;

export class Network {
  private readonly format: PointCodeFormat;
  /** The traffic of the SUT, and that of its peers. */
  private readonly sent: TrafficKind[];
  private readonly received: TrafficKind[];
  /** The traffic from the side that is no AS of the profile. */
  private readonly inbound: TrafficKind[];
  private readonly served: (number | undefined)[];
  /** A destination counts as available only if each association ends with it so. */
  private readonly reported: Map<number, DestinationState>;

  constructor(
    private readonly system: System,
    private readonly role: Role,
    servers: readonly SeenServer[],
  ) {
    const { links } = system;
    this.sent = links.flatMap(({ own }) => [...own.traffic.values()]);
    this.received = links.flatMap(({ peer }) => [...peer.traffic.values()]);
    this.inbound = servers.flatMap(({ inbound }) => inbound);
    this.served = servers.map(pointCodeOf);
    const reports = links.flatMap(({ own, peer }) => [...(role === 'asp' ? peer : own).destinations]);
    this.reported = new Map([...reports, ...reports.filter(([, state]) => state !== 'available')]);
    const codes = [
      ...this.served,
      ...this.origins(),
      ...(this.sent.length > 0 ? [] : this.received.map(({ dpc }) => dpc)),
    ];
    this.format = codes.some((code = 0) => code >= ITU_CODES && code < ANSI_CODES) ? 'ansi' : 'itu';
  }

  readonly pointCode = (value: number | undefined): string | undefined =>
    value !== undefined && value < (this.format === 'itu' ? ITU_CODES : ANSI_CODES)
      ? formatPointCode(value, this.format)
      : undefined;

  lines(): Line[] {
    const { format, role, system } = this;
    const own = this.pointCode(
      role === 'sgp' ? undefined : pointCodeOf({ inbound: this.received, outbound: this.sent }),
    );
    const indicator = this.usual('networkIndicator');
    const appearance = this.usual('networkAppearance');
    return [
      guessed(`pointCodeFormat: ${format}`, `${format === 'itu' ? 'no' : 'a'} point code is wider than 14 bits`),
      own ? seen(`pointCode: ${own}`, "the SUT's own, in its traffic") : unseen('pointCode: 1', "the SUT's own"),
      system.protocol === 'm3ua' &&
        (indicator !== undefined && indicator <= MAX_NETWORK_INDICATOR
          ? seen(`networkIndicator: ${indicator}`, 'in traffic')
          : unseen('networkIndicator: 0', 'that of test traffic')),
      appearance !== undefined && seen(`networkAppearance: ${appearance}`, 'in traffic'),
    ];
  }

  destinationLines(): Line[] {
    const { reported, role } = this;
    const far = [...new Set([...this.origins(), ...reported.keys()])].filter(
      (code) => role !== 'ipsp' && !this.served.includes(code) && this.pointCode(code),
    );
    if (far.length === 0) return [];
    const stateOf = (code: number): DestinationState => reported.get(code) ?? 'available';
    const listed = far.slice(0, MAX_DESTINATIONS);
    const entries = listed.map((code) => {
      const setting = `  - { pointCode: ${this.pointCode(code)}, state: ${stateOf(code)} }`;
      const own = role === 'sgp' ? "; if it is the SUT's own, move it to pointCode" : '';
      if (!reported.has(code)) return guessed(setting, `traffic came from it${own}`);
      // An outage passes, and a gateway also reports point codes that it has never heard of.
      return stateOf(code) === 'available'
        ? seen(setting, 'in a DAVA')
        : dormant(seen(setting, 'list it if it stays so'));
    });
    return [
      comment('SS7 destinations beyond the gateway. Test traffic goes to the first that is available.'),
      listed.some((code) => stateOf(code) === 'available') ? 'destinations:' : dormant('destinations:'),
      ...entries,
      far.length > MAX_DESTINATIONS && comment(`The capture shows ${far.length - MAX_DESTINATIONS} more.`, '  '),
    ];
  }

  private origins(): number[] {
    return tallyOf(this.inbound, 'opc').ranked;
  }

  /** What most of the SUT's traffic has, or else most of its peers'. Having none counts too. */
  private usual(field: 'networkIndicator' | 'networkAppearance'): number | undefined {
    const topOf = (kinds: readonly TrafficKind[]): number | undefined => {
      const tally = new Tally<number | undefined>();
      for (const kind of kinds) tally.add(kind[field], kind.count);
      return tally.top;
    };
    return topOf(this.sent) ?? topOf(this.received);
  }
}
