// Faults that follow from the reference's own effects: each one dropped, altered, reordered or mistimed.
import { ErrorCode, type Params } from '../../../harness/codec/index.js';
import type { Demand, Effect, Send } from '../../../harness/reference/effects.js';
import { isSend, type Fault, type Moment } from './kit.js';

function corrupt(value: unknown): unknown {
  if (typeof value === 'number') return (value ^ 1) >>> 0;
  if (typeof value === 'string') return `${value}1`;
  if (value instanceof Uint8Array) return value.map((octet) => octet ^ 0x55);
  if (Array.isArray(value))
    return value.map((entry) => (typeof entry === 'number' ? (entry + 500) >>> 0 : corrupt(entry)));
  if (typeof value !== 'object' || value === null) return value;
  // The payload stays, so that the message can still be recognised.
  return Object.fromEntries(
    Object.entries(value).map(([key, part]) => [
      key,
      ['data', 'mask', 'routingIndicator', 'addressIndicator', 'localKeyId'].includes(key) ? part : corrupt(part),
    ]),
  );
}

/** Parameters that a message cannot lack without breaking a rule of syntax first. */
function isOptional({ config }: Moment, { message }: Send, { key }: Demand) {
  const spec = config.table.byType.get(message.type)!;
  return !spec.slots.find(({ param }) => param.key === key)?.mandatory && !spec.oneOf?.flat().includes(key);
}

/** The message's parameters changed so that the demand no longer holds, if that can be done. */
function spoil(moment: Moment, effect: Send, demand: Demand, way: 'left out' | 'altered'): Params | undefined {
  const { params } = effect.message;
  const value = params[demand.key];
  if (value === undefined || (way === 'left out' && !isOptional(moment, effect, demand))) return undefined;
  // Traffic modes are altered to another defined one.
  const altered = demand.key === 'trafficMode' ? ((value as number) % 3) + 1 : corrupt(value);
  const changed = { ...params, [demand.key]: way === 'left out' ? undefined : altered };
  return demand.holds?.(changed) ? undefined : changed;
}

function isOwed(effect: Effect) {
  return (
    effect.kind === 'deliver' ||
    effect.kind === 'close' ||
    (isSend(effect) && (effect.need === 'required' || effect.need === 'voluntary'))
  );
}

function mapSends(change: (effect: Send, moment: Moment) => Params | undefined): Fault['effects'] {
  return (effects, moment) =>
    effects.map((effect) => {
      const params = isSend(effect) && change(effect, moment);
      return params ? { ...effect, message: { type: (effect as Send).message.type, params } } : effect;
    });
}

function faultsOfSend(effect: Send, earlier: Effect[], moment: Moment): Fault[] {
  const { because, inOrder, message } = effect;
  const faults: Fault[] = [];
  if (effect.need === 'tolerated') return faults;
  for (const demand of effect.demands ?? []) {
    for (const way of ['left out', 'altered'] as const) {
      if (!spoil(moment, effect, demand, way)) continue;
      const effects = mapSends((each, now) => {
        const same = each.demands?.find((other) => other.because === demand.because && other.key === demand.key);
        return same && spoil(now, each, same, way);
      });
      faults.push({ breaks: demand.because, how: `${demand.key} ${way}`, effects });
    }
  }
  if (message.type === 'ERR' && effect.need === 'required' && !effect.accepts) {
    const wrong =
      message.params.errorCode === ErrorCode.InvalidVersion
        ? ErrorCode.InvalidStreamIdentifier
        : ErrorCode.InvalidVersion;
    faults.push({
      breaks: because,
      how: 'wrong Error Code',
      effects: mapSends((each) =>
        each.because === because && each.message.type === 'ERR'
          ? { ...each.message.params, errorCode: wrong }
          : undefined,
      ),
    });
  }
  if (
    inOrder &&
    earlier.some((other) => isSend(other) && other.peer === effect.peer && other.message.type.endsWith('_ACK'))
  ) {
    const jumps = (each: Effect) => isSend(each) && each.inOrder === inOrder;
    // All on one stream, where order can be seen.
    const onStream0 = (each: Effect) =>
      isSend(each) ? { ...each, flow: each.message.type.startsWith('ASP') ? undefined : each.flow } : each;
    faults.push({
      breaks: inOrder,
      how: 'sent too soon',
      effects: (effects) => [...effects.filter(jumps), ...effects.filter((each) => !jumps(each))].map(onStream0),
    });
  }
  return faults;
}

function mistimed(because: string, factor: number): Fault {
  const changed = new WeakSet<object>();
  return {
    breaks: because,
    how: factor < 1 ? 'timer too short' : 'timer too long',
    effects(effects, { state, now }) {
      for (const timer of state.timers.filter((each) => each.window?.because === because && !changed.has(each))) {
        changed.add(timer);
        timer.due = now + (timer.due - now) * factor;
      }
      return effects;
    },
  };
}

/** The faults that can be made of one step. */
export function derive(effects: Effect[], moment: Moment): Fault[] {
  const dropped = (because: string): Fault => ({
    breaks: because,
    how: 'dropped',
    effects: (all) => all.filter((effect) => !(isOwed(effect) && 'because' in effect && effect.because === because)),
  });
  return [
    ...effects.flatMap((effect, index) => [
      ...(isOwed(effect) && 'because' in effect ? [dropped(effect.because)] : []),
      ...(isSend(effect) ? faultsOfSend(effect, effects.slice(0, index), moment) : []),
    ]),
    ...moment.state.timers.flatMap(({ window }) =>
      window ? [mistimed(window.because, 0.5), mistimed(window.because, 1.5)] : [],
    ),
  ];
}

/** Steps of one shape give the same faults. */
export function shapeOf(effects: Effect[], { state }: Moment): string {
  const ofSend = ({ message: { type, params }, need, demands = [], peer, accepts }: Send) =>
    [
      type,
      need,
      peer,
      !accepts,
      params.errorCode,
      demands.map(({ because, key }) => [because, params[key] !== undefined]),
    ].join();
  return [
    effects.map((effect) => [effect.kind, 'because' in effect && effect.because, isSend(effect) && ofSend(effect)]),
    state.timers.map(({ window }) => window?.because),
  ].join();
}
