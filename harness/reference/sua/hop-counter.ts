// The SS7 Hop Counter at a relay: RFC 3868, sections 1.5.3 and 3.10.1.
import { RoutingIndicator, type Params } from '../../codec/index.js';
import type { Step } from '../step.js';

/**
 * The count with which a message is sent on; 0 if it has run out. 1.5.3 counts every relay and 3.10.1 only the
 * translation of a title, so a relay on point code may go either way.
 */
export function nextHopCount(step: Step, { hopCount, destinationAddress }: Params): number | undefined {
  if (hopCount === undefined) return undefined;
  const byPointCode = destinationAddress?.routingIndicator === RoutingIndicator.SsnAndPointCode;
  return Math.max(0, hopCount - (byPointCode ? step.choose(1, 0) : 1));
}
