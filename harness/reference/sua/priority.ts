// Message Priority: RFC 3868, section 3.10.20.
import { messageSpec } from '../../codec/index.js';
import { defaultPriority } from '../common/traffic.js';
import type { Procedure } from '../step.js';

/** In a network with priorities, every message that has a place for one carries it. */
export const priority: Procedure = {
  sending({ profile, config }, { type, params }) {
    const messagePriority = params.messagePriority === undefined ? defaultPriority(profile) : undefined;
    if (messagePriority === undefined) return params;
    const hasPlace = messageSpec(config.table, type).slots.some(({ param }) => param.key === 'messagePriority');
    return hasPlace ? { ...params, messagePriority } : params;
  },
};
