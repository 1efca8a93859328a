import type { Procedure } from '../step.js';

/** Errors end at layer management. It comes last, for procedures that act on certain Errors. */
export const management: Procedure = {
  receives: {
    ERR: (step, _peer, { params }) =>
      step.deliver('error', { code: params.errorCode ?? 0 }, 'error-reaches-management'),
  },
};
