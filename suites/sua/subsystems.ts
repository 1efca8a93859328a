// The state of subsystems at a gateway: RFC 3868, sections 3.4, 4.5.1 and 4.5.3.
import type { DestinationSettings, DestinationState } from '../../harness/profile/profile.js';
import { affects } from '../../harness/reference/sgp/destinations.js';
import type { Config } from '../../harness/reference/step.js';
import { about, audit, auditUnknown, checkWithheld, expectStateOrError } from '../common/destinations.js';
import { purpose, type Context, type MessageType, type Needs, type Purpose } from '../kit.js';

type Subsystem = Pick<DestinationSettings, 'pointCode' | 'ssn'>;

function listed({ profile }: Config, state: DestinationState): Subsystem | undefined {
  return profile.destinations.find((destination) => destination.state === state && destination.ssn !== undefined);
}

function needsListed(state: DestinationState): Needs {
  return {
    configured: true,
    unless: (_, config) =>
      listed(config, state) ? undefined : `Needs one of destinations with an ssn and state: ${state}`,
  };
}

/** Audits a subsystem, and waits for one of these reports or for an Error that withholds it. */
async function auditSubsystem(context: Context, { pointCode, ssn }: Subsystem, due: MessageType): Promise<void> {
  const asp = await context.peers.active();
  await audit(asp, { ...about(pointCode), ssn });
  const answer = await expectStateOrError(asp, [due], pointCode);
  if (answer.type === 'ERR') checkWithheld(context, asp, answer, pointCode, ssn);
}

const ANSWERS = { available: 'DAVA', unavailable: 'DUNA' } as const;

export const subsystems: Purpose[] = [
  purpose({
    id: 'subsystems/audit-unknown',
    summary: 'An audit of a subsystem at an unknown point code is answered with DUNA, or with an Error that names it.',
    covers: [
      'audit-of-unknown-answered-duna',
      'status-unknown-names-subject',
      'error-status-unknown-names-destination',
    ],
    run: (context) => auditUnknown(context, 253),
  }),
  ...(['available', 'unavailable'] as const).map((state) =>
    purpose({
      id: `subsystems/audit-${state}`,
      summary: `An audit of a subsystem that is ${state} is answered with ${ANSWERS[state]}, or with an Error that names it.`,
      covers: ['audit-answered', 'status-unknown-names-subject'],
      needs: needsListed(state),
      run: (context) => auditSubsystem(context, listed(context.config, state) ?? { pointCode: 0 }, ANSWERS[state]),
    }),
  ),
  purpose({
    id: 'subsystems/changes-reported',
    summary: 'An active ASP is told, with the SSN, when a subsystem is lost, is back, and is congested at some level.',
    covers: ['subsystem-state-reported', 'unavailability-reported', 'availability-reported', 'congestion-reported'],
    needs: { ...needsListed('available'), actions: ['destination'] },
    async run({ peers, config, act, afterwards, check }) {
      const { pointCode, ssn } = listed(config, 'available') ?? { pointCode: 0 };
      const asp = await peers.active();
      afterwards(() => act('destination', { pointCode, ssn, state: 'available' }));
      const changes = [
        ['unavailable', 'DUNA', 'unavailability-reported', undefined],
        ['available', 'DAVA', 'availability-reported', undefined],
        ['congested', 'SCON', 'congestion-reported', 3],
        // Only a subsystem has levels above 3.
        ['congested', 'SCON', 'congestion-reported', 5],
      ] as const;
      for (const [state, type, because, level] of changes) {
        asp.inbox = [];
        await act('destination', { pointCode, ssn, state, level });
        const observed = await asp.expect(type, ({ params }) => affects(params, pointCode), { because });
        const { params } = observed;
        check(params.ssn === ssn && params.congestionLevel === level, 'The report has another SSN or level', {
          observed,
        });
      }
    },
  }),
];
