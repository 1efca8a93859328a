import type { Profile } from '../../harness/profile/profile.js';
import { isLoopback, testerHosts } from '../../harness/profile/addresses.js';
import { UserError } from '../../harness/support/errors.js';
import { printable } from '../../harness/support/text.js';

/** Refuses a SUT that may carry live signalling. It goes by the profile alone, and opens nothing. */
export function guard({ lab, transport, source, name }: Profile): void {
  // Where sigspec listens, whoever can reach its address gets the inputs.
  const hosts = [...transport.hosts, ...(transport.listen ? testerHosts(transport, []) : [])];
  const outside = hosts.find((host) => !isLoopback(host));
  if (lab || outside === undefined) return;
  throw new UserError(
    `${printable(source?.file ?? name)}: ${printable(outside)} is not a loopback address, and fuzzing can take down ` +
      'live signalling. If the SUT is a lab system, add "lab: true" to its profile.',
  );
}
