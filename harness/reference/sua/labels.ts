// TID and DRN Labels at a gateway: RFC 3868, sections 3.10.15, 3.10.16, 4.7.2.1 and 4.7.3.
import { ErrorCode, TrafficMode, type Label, type Params } from '../../codec/index.js';
import { refuse } from '../common/errors.js';
import type { Received } from '../procedure.js';
import { activeIn, serversOf } from '../sgp/application-server.js';
import { slice, type PeerId, type PeerState, type ServerState } from '../state.js';
import type { Procedure, Step } from '../step.js';
import { destinationTid } from './tcap.js';

const LAST_BIT = { tidLabel: 31, drnLabel: 23 } as const;
const KINDS = ['tidLabel', 'drnLabel'] as const;
const MAX_WIDTH = 16;

type Labels = Pick<Params, (typeof KINDS)[number]>;

/** What each ASP gave when it last went active in an AS. */
const given = slice('sua-labels', (): (Labels & { peer: PeerId; server: number })[] => []);

function inUse(step: Step, server: ServerState): (Labels & { peer: PeerId })[] {
  return given(step.state).filter(
    (entry) => entry.server === server.id && step.peer(entry.peer)?.active.includes(server.id),
  );
}

function isPlausible({ start, end, value }: Label, lastBit: number, others: Label[]): boolean {
  return (
    start <= lastBit &&
    end <= start &&
    start - end < MAX_WIDTH &&
    others.every((other) => other.start === start && other.end === end && other.value !== value)
  );
}

/** The ASP whose label is in a TCAP message's destination TID, as options for `distribute`. */
export function byTidLabel(
  step: Step,
  server: ServerState,
  data: Uint8Array | undefined,
): { only?: PeerId; because?: string } {
  const applies = step.profile.features.labels && server.mode === TrafficMode.loadshare;
  const tid = applies && data ? destinationTid(data) : undefined;
  if (tid === undefined) return {};
  const labels = inUse(step, server).filter(({ tidLabel }) => tidLabel);
  const owner = labels.find(
    ({ tidLabel: label }) => label && (tid >>> label.end) % 2 ** (label.start - label.end + 1) === label.value,
  );
  if (owner && labels.length === activeIn(step, server).length)
    return { only: owner.peer, because: 'tid-label-selects-asp' };
  // With its ASP gone, a gateway may drop the message, return it or pick another.
  if (labels.length > 0) step.unspecified();
  return {};
}

function aspActive(step: Step, peer: PeerState, message: Received): void {
  const { params } = message;
  const { procedures } = step.config;
  const later = procedures.slice(procedures.indexOf(labels) + 1);
  const activate = later.find(({ receives }) => receives?.ASPAC)?.receives?.ASPAC;
  const servers = serversOf(step, peer).filter(
    ({ config }) => !params.routingContext || config.keys.some((key) => step.scope.names(params, key)),
  );
  const others = servers.flatMap((server) => inUse(step, server)).filter((entry) => entry.peer !== peer.id);
  const implausible = KINDS.some((kind) => {
    const label = params[kind];
    const beside = others.flatMap((entry) => entry[kind] ?? []);
    return label && !isPlausible(label, LAST_BIT[kind], beside);
  });

  if (peer.up && (params.tidLabel || params.drnLabel || others.length > 0)) {
    const claimed = step.profile.features.labels === true;
    const checks =
      claimed &&
      servers.length === 1 &&
      servers[0]?.mode === TrafficMode.loadshare &&
      (params.routingContext?.length ?? 1) === 1 &&
      (params.trafficMode ?? TrafficMode.loadshare) === TrafficMode.loadshare &&
      peer.active.length === 0;
    // A gateway may have no use for labels, or remember those of ASPs that have left.
    const refuses = (implausible && checks) || step.suppose(implausible && claimed, !(implausible && claimed));
    if (refuses) {
      return refuse(step, peer, message, {
        codes: [ErrorCode.InvalidLoadsharingLabel],
        // One that is out of range is an invalid value as well.
        anyCode: !checks || !implausible,
        because: implausible && checks ? 'implausible-label-refused' : 'asp-active-acknowledged',
        params: { routingContext: params.routingContext },
        or: KINDS.some((kind) => Math.max(params[kind]?.start ?? 0, params[kind]?.end ?? 0) > LAST_BIT[kind])
          ? [{ type: 'ERR', params: { errorCode: ErrorCode.InvalidParameterValue } }]
          : [],
      });
    }
  }

  activate?.(step, peer, message);
  const list = given(step.state);
  const joined = servers.filter(({ id }) => peer.active.includes(id)).map(({ id }) => id);
  const kept = list.filter(
    (entry) => step.peer(entry.peer) && !(entry.peer === peer.id && joined.includes(entry.server)),
  );
  const { tidLabel, drnLabel } = params;
  const added = (tidLabel || drnLabel) && !implausible ? joined : [];
  list.splice(0, list.length, ...kept, ...added.map((server) => ({ peer: peer.id, server, tidLabel, drnLabel })));
}

/** Checks the labels of an ASP Active, and then hands it to the procedure that would have had it. */
export const labels: Procedure = { receives: { ASPAC: aspActive } };
