// The states beyond down, inactive and active, the steps that lead to each, and what is sent once there.
import {
  encode,
  LinkState,
  MessageClass,
  messageSpec,
  RetrievalAction,
  Status,
  TrafficMode,
  type MessageType,
  type Params,
} from '../harness/codec/index.js';
import { trafficForms } from '../harness/reference/common/traffic.js';
import { requestFor, writeKey } from '../harness/reference/registration/keys.js';
import type { AspState } from '../harness/reference/state.js';
import type { Config } from '../harness/reference/step.js';
import { ON_CONNECTION } from './live-values.js';
import { sendStep, type Input, type Step, type Uses } from './script.js';
import { isExpected, playedAsps, usualMessage } from './valid-messages.js';

/** For a key, where the profile names none that the SUT accepts. */
const SPARE = { pointCode: 0x1a2b, sdt: 1, sdl: 1 };
const MAX_DESTINATIONS = 4;
/** Ranges around a known point code: its neighbour, and a cluster that is partly unknown. */
const MASKS = [1, 8];
const BORROWED = ['ASPUP', 'ASPAC', 'ASPIA'] as const;

export interface Situation {
  name: string;
  /** The steps that lead to it. */
  before: Step[];
  /** Valid messages to send in it. */
  inputs: Input[];
  /** The steps that give back what it took. */
  after: Step[];
  /** What its messages take from the SUT. */
  uses?: Uses;
}

const reach = (state: AspState, peer = 0): Step => ({ do: 'reach', peer, state });
const sends = (...inputs: Input[]): Step[] => inputs.map((input) => sendStep(0, input));
const using = (uses: Uses, inputs: Input[]): Input[] => inputs.map((input) => ({ ...input, uses }));

function write(config: Config, type: MessageType, more: Params = {}, peer = 0, far?: number): Input {
  const { params } = usualMessage(config, type, peer, far);
  return { bytes: new Uint8Array(encode(config.table, { type, params: { ...params, ...more } })), origin: { type } };
}

function expectedTypes(config: Config): MessageType[] {
  return config.table.messages.map(({ type }) => type).filter((type) => isExpected(config, type));
}

/** Each message that the SUT has a use for, and traffic and audits for the point codes that it knows. */
function everyday(config: Config, pointCodes: readonly number[] = []): Input[] {
  const { table, topology, scope } = config;
  const known = [...new Set([...pointCodes, ...topology.servers.flatMap(({ pointCode }) => pointCode ?? [])])];
  const addressed = [trafficForms[table.name].type, 'DAUD', 'DUNA', 'DAVA', 'SCON'] as const;
  return expectedTypes(config).flatMap((type) => {
    // The SUT's value needs a parameter to go in, even where the profile gives no key.
    const takesKey = type !== 'REG_REQ' && messageSpec(table, type).slots.some(({ param }) => param.key === scope.key);
    const keyed = takesKey && scope.read(usualMessage(config, type).params).length === 0 ? scope.write([1]) : {};
    const far = table.name !== 'm2ua' && addressed.includes(type) ? known.slice(0, MAX_DESTINATIONS) : [];
    const ranges = (type === addressed[0] ? [] : far.slice(0, MASKS.length)).map((pointCode, index) =>
      write(config, type, { ...keyed, affectedPointCode: [{ mask: MASKS[index] ?? 0, pointCode }] }),
    );
    return [...[undefined, ...far].map((pointCode) => write(config, type, keyed, 0, pointCode)), ...ranges];
  });
}

function withRegistration(config: Config): Situation[] {
  const { profile, table, scope, topology } = config;
  if (profile.role === 'asp' || profile.features.registration === false) return [];
  const key = profile.registration.keys.find(({ is }) => is === 'accepted') ?? SPARE;
  const register = (...keys: Params[]): Input => {
    const numbered = keys.map((each, index) => ({ localKeyId: index + 1, ...each }));
    return write(config, 'REG_REQ', requestFor(table.name, numbered));
  };
  const own = writeKey(profile, key);
  const other = writeKey(profile, { pointCode: SPARE.pointCode + 1, sdt: 2, sdl: 2 });
  const provisioned = writeKey(profile, { ...key, pointCode: topology.servers[0]?.pointCode });
  const modes = table.name === 'm2ua' ? [] : Object.values(TrafficMode).map((trafficMode) => ({ trafficMode }));
  // In M3UA a key may name the context that it is to change or to join.
  const contexts = table.name === 'm3ua' ? [{}, scope.write(topology.servers[0]?.keys.slice(0, 1) ?? [1])] : [{}];
  const requests = [own, other, provisioned].flatMap((each) =>
    contexts.flatMap((context) => [{}, ...modes].map((mode) => register({ ...each, ...context, ...mode }))),
  );

  const uses: Uses = { [scope.key]: `REG_RSP.${scope.key}` };
  const naming = (type: MessageType, peer = 0): Input => ({ ...write(config, type, scope.write([1]), peer), uses });
  const usual = [...everyday(config, [key.pointCode ?? SPARE.pointCode]), register(own, other), ...requests];
  const inputs = [...using(uses, usual), ...usual.filter(({ origin }) => origin?.type !== 'REG_REQ')];
  const after = sends(naming('ASPIA'), naming('DEREG_REQ'));
  const situation = (name: string, state: AspState, ...steps: Step[]): Situation => {
    return { name, before: [reach(state), ...sends(register(own)), ...steps], inputs, after, uses };
  };
  const shared = [reach('inactive', 1), sendStep(1, register(own)), sendStep(1, naming('ASPAC', 1))];
  return [
    situation('registered', 'inactive'),
    situation('active for a registered key', 'active', ...sends(naming('ASPAC'))),
    situation('registered key pending', 'active', ...sends(naming('ASPAC'), naming('ASPIA'))),
    { ...situation('deregistered', 'active', ...sends(naming('DEREG_REQ'))), after: [] },
    ...(playedAsps(config).length > 1 ? [situation('key shared', 'active', ...shared)] : []),
  ];
}

/** Displaced, pending, and beside the ASP of another AS. */
function amongAsps(config: Config): Situation[] {
  const inputs = everyday(config);
  const situation = (name: string, steps: Step[], uses?: Uses): Situation => {
    // The first ASP also passes itself off as the other, with that one's identifier and keys.
    const other = steps.find((step) => step.do === 'reach')?.peer;
    const borrowed = other ? BORROWED.map((type) => write(config, type, {}, other)) : [];
    const own = uses ? using(uses, inputs) : inputs;
    return { name, before: [reach('active'), ...steps], inputs: [...own, ...borrowed], after: [], uses };
  };
  if (config.profile.role === 'asp') {
    const { key } = config.scope;
    const uses: Uses = {
      [key]: `ASPAC.${key}`,
      aspId: 'ASPUP.aspId',
      localKeyId: 'REG_REQ.localKeyId',
      correlationId: 'DATA.correlationId',
      destinationReference: 'CORE.sourceReference',
    };
    return [
      situation('active', [], uses),
      situation('displaced', sends(write(config, 'NTFY', { status: Status.AlternateAspActive })), uses),
      situation(
        'pending',
        sends(write(config, 'ASPIA_ACK'), write(config, 'NTFY', { status: Status.AsPending })),
        uses,
      ),
    ];
  }
  const [first, ...others] = playedAsps(config);
  return [
    situation('active', []),
    situation('pending', sends(write(config, 'ASPIA'))),
    ...others.flatMap((asp, index) => {
      const joins = reach('active', index + 1);
      const leaves = sendStep(index + 1, write(config, 'ASPIA', {}, index + 1));
      if (asp.servers[0] === first?.servers[0]) return [situation('displaced', [joins], { aspId: 'NTFY.aspId' })];
      // What is sent to a pending AS waits for it to come back.
      const traffic = write(
        config,
        trafficForms[config.table.name].type,
        {},
        0,
        config.topology.servers[asp.servers[0] ?? 0]?.pointCode,
      );
      const returns = sendStep(index + 1, write(config, 'ASPAC', {}, index + 1));
      return [
        situation('beside an active AS', [joins, ...sends(traffic)]),
        { ...situation('beside a pending AS', [joins, leaves, ...sends(traffic)]), after: [returns] },
      ];
    }),
  ];
}

function onLinks(config: Config): Situation[] {
  if (config.table.name !== 'm2ua') return [];
  const [end, state, retrieval] =
    config.profile.role === 'asp'
      ? (['RELEASE_IND', 'STATE_CFM', 'RETRIEVAL_CFM'] as const)
      : (['RELEASE_REQ', 'STATE_REQ', 'RETRIEVAL_REQ'] as const);
  const uses: Uses = { correlationId: 'DATA.correlationId', sequence: 'RETRIEVAL_CFM.sequence' };
  const inputs = using(uses, [
    ...everyday(config),
    ...Object.values(LinkState).map((value) => write(config, state, { state: value })),
    ...Object.values(RetrievalAction).map((action) => write(config, retrieval, { action, sequence: 0 })),
  ]);
  // Some gateways align a link only in an emergency.
  const up = [
    write(config, state, { state: LinkState.EmergencySet }),
    write(config, config.profile.role === 'asp' ? 'ESTABLISH_CFM' : 'ESTABLISH_REQ'),
  ];
  const down = [write(config, end), write(config, retrieval, { action: RetrievalAction.Bsn })];
  return [
    {
      name: 'link in service',
      before: [reach('active'), ...sends(...up)],
      inputs,
      after: sends(write(config, end)),
      uses,
    },
    { name: 'link released', before: [reach('active'), ...sends(...up, ...down)], inputs, after: [], uses },
  ];
}

function onConnections(config: Config): Situation[] {
  const { table, profile } = config;
  if (table.name !== 'sua') return [];
  const uses = ON_CONNECTION;
  const types = table.messages.filter(({ type, messageClass }) => messageClass === MessageClass.CO && type !== 'CORE');
  const inputs = types.map(({ type }) => ({ ...write(config, type), uses }));
  const release = sends({ ...write(config, 'RELRE'), uses });
  const requests = [
    ...(profile.features.class2 ? [[2, {}] as const] : []),
    ...(profile.features.class3
      ? [[3, { credit: 2, sequenceNumber: { received: 0, more: 0, sent: 0 } }] as const]
      : []),
  ];
  return requests.flatMap(([number, more]) => {
    const request = write(config, 'CORE', { protocolClass: { class: number, returnOnError: 0 }, ...more });
    const before = [reach('active'), ...sends(request)];
    return [
      { name: `class ${number} connection`, before, inputs, after: release, uses },
      { name: `class ${number} connection released`, before: [...before, ...release], inputs, after: [], uses },
    ];
  });
}

/** Those that the profile's protocol, role and features allow. */
export function situationsOf(config: Config): Situation[] {
  return [onConnections, withRegistration, onLinks, amongAsps].flatMap((part) => part(config));
}

/** The steps that send these inputs in a situation, and leave it. */
export function stepsIn({ before, after }: Situation, inputs: readonly Input[]): Step[] {
  return [...before, ...sends(...inputs), ...after];
}
