// The cases of an audit, and the requirements that a capture can prove broken. The reference knows many more, but
// those turn on configuration, timers or other associations, and a capture shows none of these.

/**
 * What has to be known of an end before it is held to a requirement.
 * - `nothing`: it binds every role alike.
 * - `role`: its messages have shown its role.
 * - `state`: besides, its state is known. An IPSP's is only until its first exchange, as the wire does not name its model.
 * - `history`: its role is known, and every request that it may still answer has been seen, on whichever stream.
 * - `connection`: the start of the SUA connection is in the capture. connections.ts judges these, and not the oracle.
 */
export type Premise = 'nothing' | 'role' | 'state' | 'history' | 'connection';

export interface Topic {
  /** The case's id. */
  id: string;
  summary: string;
  requirements: Partial<Record<Premise, readonly string[]>>;
}

/** It also takes any requirement on a message in itself that no other topic lists. */
export const FORMAT: Topic = {
  id: 'format/messages',
  summary: 'Every message has the header, the parameters and the padding that the RFC lays down.',
  requirements: {
    nothing: [
      'version-is-1',
      'reserved-octet-zero',
      'message-is-defined',
      'message-length-correct',
      'message-length-includes-padding',
      'layout-is-the-rfcs',
      'parameter-length-correct',
      'padding-zero',
      'parameter-not-repeated',
      'parameter-order',
      'mandatory-parameters-present',
      'parameter-values-valid',
      'reserved-bits-zero',
    ],
  },
};

/** What binds an end only once it has been sent a message with a defect. */
export const INVALID_MESSAGES: Topic = {
  id: 'errors/invalid-messages',
  summary: 'An invalid message draws the Error that the RFC names for it.',
  requirements: {
    role: [
      'asp-up-version-refused',
      'asp-active-mode-refused',
      'error-invalid-version',
      'error-unsupported-class',
      'error-unsupported-type',
      'error-invalid-value',
      'error-parameter-field',
      'error-missing-parameter',
      'error-unexpected-parameter',
    ],
  },
};

const TRANSPORT: readonly Topic[] = [
  {
    id: 'transport/streams',
    summary: 'Management messages go on stream 0, and traffic on the other streams.',
    requirements: { nothing: ['traffic-not-on-stream-0', 'management-on-stream-0'] },
  },
  {
    id: 'transport/ppid',
    summary: "Messages carry their protocol's payload protocol identifier.",
    requirements: { nothing: ['ppid-names-protocol', 'ppid-is-no-other'] },
  },
  {
    id: 'transport/ordered-delivery',
    summary: 'What has to stay in sequence is not sent with the U bit.',
    requirements: {
      nothing: [
        'management-sent-in-sequence',
        'm2ua-management-sequenced',
        'ordered-delivery-selected',
        'snm-stream-and-order',
      ],
    },
  },
];

const TRAFFIC: Topic = {
  id: 'traffic/content',
  summary: 'DATA holds no MTP3 management message.',
  requirements: { nothing: ['no-mtp3-management-in-data'] },
};

export const TOPICS: readonly Topic[] = [
  FORMAT,
  ...TRANSPORT,
  {
    id: 'aspsm/up-and-down',
    summary: 'ASP Up and ASP Down are acknowledged, and nothing runs ahead of the ASP Up Ack.',
    requirements: {
      role: [
        'asp-up-acknowledged',
        'asp-up-repeat-acknowledged',
        'asp-up-while-active-acknowledged',
        'asp-down-acknowledged',
        'asp-down-repeat-acknowledged',
        'message-fits-state-and-role',
      ],
      state: [
        'asp-up-while-active-error',
        'asp-waits-for-up-ack',
        'ipsp-waits-for-up',
        'down-asp-gets-no-messages',
        'notify-follows-ack',
      ],
    },
  },
  {
    id: 'asptm/active-and-inactive',
    summary: 'ASP Active and ASP Inactive are answered, and an ASP Active Ack repeats what was asked for.',
    requirements: {
      role: ['asp-active-ack-names-keys', 'asp-active-ack-reflects-mode'],
      state: ['asp-active-acknowledged', 'asp-inactive-acknowledged'],
    },
  },
  {
    id: 'heartbeat/echo',
    summary: 'A Heartbeat is answered, with its data unchanged.',
    requirements: { nothing: ['heartbeat-acknowledged', 'heartbeat-data-echoed'] },
  },
  {
    id: 'errors/content',
    summary: 'An Error carries what its code calls for, and never answers an Error.',
    requirements: {
      nothing: [
        'error-never-answers-error',
        'error-names-invalid-key',
        'error-names-network-appearance',
        'error-status-unknown-names-destination',
        'error-unsupported-has-diagnostic',
        'error-diagnostic-quotes-message',
        'error-unexpected-names-context',
      ],
    },
  },
  INVALID_MESSAGES,
  TRAFFIC,
  {
    id: 'traffic/while-active',
    summary: 'Traffic flows only while the ASP is active.',
    requirements: { state: ['inactive-asp-gets-no-traffic', 'asp-waits-for-active-ack'] },
  },
  {
    id: 'registration/results',
    summary: 'Registration and deregistration are answered, with results that name what was asked.',
    requirements: {
      history: [
        'registration-answered',
        'registration-echoes-local-id',
        'registration-failure-has-context-0',
        'deregistration-answered',
        'deregistration-echoes-context',
      ],
    },
  },
  {
    // A confirmation may go to another ASP of the link, so none is ever called missing.
    id: 'link/replies',
    summary: 'A reply about a link repeats the State, the Action or the Correlation Id that it answers.',
    requirements: {
      history: ['state-confirm-reflects-state', 'retrieval-confirm-echoes-action', 'data-ack-echoes-id'],
    },
  },
  {
    id: 'destinations/audit',
    summary: 'A destination audit is answered.',
    requirements: { state: ['audit-answered'] },
  },
  {
    id: 'connections/requests',
    summary: 'A request to connect, release or reset is answered, under the references of its connection.',
    requirements: {
      connection: [
        'connection-request-answered',
        'connection-answer-has-address',
        'references-name-the-connection',
        'release-completed',
        'reset-confirmed',
      ],
    },
  },
  {
    id: 'connections/data',
    summary: "A connection's data keeps to one stream, and to what its protocol class has.",
    requirements: {
      connection: [
        'sequence-number-marks-ordinary-data',
        'connection-keeps-its-stream',
        'data-numbered-in-sequence',
        'acknowledgement-only-in-class-3',
        'inactivity-test-tells-state',
      ],
    },
  },
];

const ON_FORM: ReadonlySet<string> = new Set(
  [FORMAT, ...TRANSPORT, TRAFFIC].flatMap(({ requirements }) => requirements.nothing ?? []),
);

/** Whether a message keeps or breaks a requirement in itself. */
export function isOnForm(requirement: string): boolean {
  return ON_FORM.has(requirement);
}

/** The topic and the premise of each requirement that is listed. */
export const PROVABLE: ReadonlyMap<string, { topic: Topic; premise: Premise }> = new Map(
  TOPICS.flatMap((topic) =>
    Object.entries(topic.requirements).flatMap(([premise, ids]) =>
      ids.map((id) => [id, { topic, premise: premise as Premise }] as const),
    ),
  ),
);
