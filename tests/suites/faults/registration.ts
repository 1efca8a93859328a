import { encode, ErrorCode, RegistrationStatus } from '../../../harness/codec/index.js';
import { registered } from '../../../harness/reference/registration/registry.js';
import { resultsIn, writeResults, type Result } from '../../../harness/reference/registration/results.js';
import { isSend, received, send, type Fault } from './kit.js';

const { Registered, AlreadyRegistered, Unknown, CannotSupportUniqueRouting, ChangeRefused } = RegistrationStatus;

/** Changes each result of a response on its way out. */
function results(type: 'REG_RSP' | 'DEREG_RSP', change: (result: Result) => Partial<Result> | false): Fault['packet'] {
  return (packet, decoded, { table, scope }) => {
    if (decoded.type !== type) return packet;
    const changed = resultsIn(scope, decoded.params).map((result) => ({ ...result, ...change(result) }));
    return { ...packet, bytes: encode(table, { type, params: writeResults(scope, type, changed) }) };
  };
}

const twice =
  (type: string): Fault['packet'] =>
  (packet, decoded) =>
    decoded.type === type ? [packet, packet] : packet;

/** The holders of every key are out of sight while a message of this type is handled, so none is taken away. */
function keepsKeysOver(type: string): Pick<Fault, 'input' | 'effects'> {
  const hide = (input, state) => {
    if (input.kind === 'received' && input.decoded.type === type)
      for (const entry of registered(state)) entry.holders = entry.holders.map((id) => ~id);
  };
  return {
    input: (input, state) => (hide(input, state), input),
    effects: (effects, { input, state }) => (hide(input, state), effects),
  };
}

export const faults: Fault[] = [
  {
    breaks: 'registration-echoes-local-id',
    how: 'the local identifier is cut to 16 bits',
    packet: results('REG_RSP', ({ item }) => ({ item: Number(item) & 0xffff })),
  },
  {
    breaks: 'registration-context-unique',
    how: 'every key gets the same context',
    packet: results('REG_RSP', ({ status }) => status === Registered && { context: 70_001 }),
  },
  {
    breaks: 'registration-failure-has-context-0',
    how: 'a refusal has a context',
    packet: results('REG_RSP', ({ context }) => !context && { context: 5 }),
  },
  {
    breaks: 'registration-repeat-names-context',
    how: 'Already Registered has context 0',
    packet: results('REG_RSP', ({ status }) => status === AlreadyRegistered && { context: 0 }),
  },
  {
    breaks: 'registration-repeat-refused',
    how: 'a repeat succeeds',
    packet: results('REG_RSP', ({ status }) => status === AlreadyRegistered && { status: Registered }),
  },
  {
    breaks: 'registration-overlap-refused',
    how: 'an overlapping key is accepted',
    packet: results(
      'REG_RSP',
      ({ status }) => status === CannotSupportUniqueRouting && { status: Registered, context: 555 },
    ),
  },
  {
    breaks: 'registration-change-of-unknown-refused',
    how: 'the refusal gives no reason',
    packet: results('REG_RSP', ({ status }) => status === ChangeRefused && { status: Unknown }),
  },
  {
    breaks: 'registration-change-answered',
    how: 'a change is confirmed and not made',
    protocols: ['m3ua'],
    effects: (effects) =>
      effects.map((effect) =>
        isSend(effect) && effect.because === 'registration-change-answered' ? { ...effect, then: undefined } : effect,
      ),
  },
  {
    breaks: 'deregistration-validated',
    how: 'every deregistration succeeds',
    packet: results('DEREG_RSP', () => ({ status: 0 })),
  },
  {
    breaks: 'deregistration-echoes-context',
    how: 'the result has context 0',
    packet: results('DEREG_RSP', () => ({ context: 0 })),
  },
  { breaks: 'result-in-one-response', how: 'each Registration Response comes twice', packet: twice('REG_RSP') },
  { breaks: 'result-in-one-response', how: 'each Deregistration Response comes twice', packet: twice('DEREG_RSP') },
  {
    breaks: 'deregistration-in-one-response',
    how: 'a response for each result',
    packet: (packet, { type, params }, { table }) =>
      params.deregistrationResult?.map((result) => ({
        ...packet,
        bytes: encode(table, { type: type!, params: { deregistrationResult: [result] } }),
      })) ?? packet,
  },
  {
    breaks: 'registered-as-notified',
    how: 'only provisioned ASes are reported on',
    effects: (effects, { config }) =>
      effects.filter((effect) => !isSend(effect, 'NTFY') || Number(effect.items?.[0]) < config.topology.servers.length),
  },
  {
    breaks: 'deregistration-keeps-shared-key',
    how: 'the first deregistration deletes the key',
    effects(effects, { state }) {
      const entries = registered(state);
      const gone = entries.find(({ ended, provisioned }) => ended === 'deregistration-answered' && !provisioned);
      if (!gone) return effects;
      entries.splice(entries.indexOf(gone), 1);
      state.servers = state.servers.filter(({ id }) => id !== gone.server);
      return effects;
    },
  },
  { breaks: 'asp-down-deregisters', how: 'registrations outlast an ASP Down', ...keepsKeysOver('ASPDN') },
  { breaks: 'asp-up-while-active-deregisters', how: 'registrations outlast an ASP Up', ...keepsKeysOver('ASPUP') },
  {
    breaks: 'network-appearance-error-names-value',
    how: 'a key with an unknown Network Appearance draws a bare Error',
    effects(all, moment) {
      const request = received(moment, 'REG_REQ');
      const unknown = request?.decoded.params.routingKey?.some(({ networkAppearance }) => networkAppearance === 999);
      return request && unknown ? [send(request.peer, 'ERR', { errorCode: ErrorCode.InvalidNetworkAppearance })] : all;
    },
  },
];
