// A reference that uses every freedom that the RFCs give it, at random: those that it offers by `choose`, such as
// telling its user of a lost gateway only after T(r), and those below.
import { MessageClass, Status, toFrame, writeFrame, type Message } from '../../harness/codec/index.js';
import type { Effect, Send } from '../../harness/reference/effects.js';
import { isSend, plant, send, type Fault } from './faults/kit.js';

const STATUSES = { inactive: Status.AsInactive, active: Status.AsActive, pending: Status.AsPending };

/** Mulberry32. */
export function seeded(seed: number): (count: number) => number {
  return (count) => {
    seed = (seed + 0x6d2b79f5) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 15), seed | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) % count;
  };
}

export function whimsicalSut(profile, seed: number) {
  const pick = seeded(seed);
  const shuffled = <T>(items: T[]) =>
    items
      .map((item) => ({ item, key: pick(1000) }))
      .sort((a, b) => a.key - b.key)
      .map(({ item }) => item);

  const vary = (effect: Send, table): Send[] => {
    if (effect.need === 'optional' && pick(2)) return [];
    if (effect.need === 'tolerated' && pick(3)) return [];
    const options = [effect.message, ...(effect.or ?? [])];
    const { type, params }: Message = options[pick(options.length)]!;
    const takesInfo = table.byType.get(type).slots.some(({ param }) => param.key === 'infoString');
    const message = { type, params: takesInfo && pick(2) ? { ...params, infoString: 'é'.repeat(pick(9)) } : params };
    const varied: Send = {
      ...effect,
      message,
      need: 'required',
      peer: effect.elsewhere?.[pick(effect.elsewhere.length)] ?? effect.peer,
    };
    const splits =
      (type === 'ASPAC_ACK' || type === 'ASPIA_ACK') && (params.routingContext?.length ?? 0) > 1 && pick(2);
    return splits
      ? params.routingContext!.map((context) => ({
          ...varied,
          message: { type, params: { ...message.params, routingContext: [context] } },
        }))
      : [varied];
  };

  const effects: Fault['effects'] = (all, { config, input, state }) => {
    const varied = all.flatMap((effect): Effect[] => (isSend(effect) ? vary(effect, config.table) : [effect]));
    // Where the profile gives T(beat), heartbeats keep to it.
    const beats =
      !profile.features.heartbeat &&
      input.kind === 'received' &&
      input.decoded.type !== 'BEAT_ACK' &&
      state.peers.some(({ id, up, own }) => id === input.peer && (up || own.state !== 'down')) &&
      pick(3) === 0;
    // An ASP may be told the state of its AS at any time.
    const asp =
      input.kind === 'received' &&
      config.profile.role === 'sgp' &&
      state.peers.find(({ id, up }) => id === input.peer && up);
    const reminders = state.servers
      .filter(({ id, state }) => asp && asp.member.includes(id) && STATUSES[state] && pick(4) === 0)
      .map((server) =>
        send(input.peer, 'NTFY', { status: STATUSES[server.state], ...config.scope.write(server.config.keys) }),
      );
    return [
      ...(beats ? [send(input.peer, 'BEAT', { heartbeatData: new Uint8Array(pick(7)) })] : []),
      ...varied,
      ...reminders,
    ];
  };

  const beatsOnEachStream = seed % 3 !== 1;
  const packet: Fault['packet'] = (sent, { type, params, messageClass }, { table }, streams) => {
    if (!type) return sent;
    const usable = Math.min(4, streams || 1);
    const frame = toFrame(table, { type, params });
    const spec = table.byType.get(type)!;
    const slotOf = (tag: number) => spec.slots.find(({ param }) => param.tag === tag)!;
    const isNeeded = (tag: number) => slotOf(tag).mandatory || spec.oneOf?.flat().includes(slotOf(tag).param.key);
    // RFC 3331 demands mandatory parameters first, and RFC 3868 recommends that, after the Routing Context.
    const rank = (tag: number) =>
      slotOf(tag).first || (table.name === 'sua' && tag === spec.slots[0]!.param.tag && tag === 6)
        ? 0
        : table.name === 'm3ua' || isNeeded(tag)
          ? 1
          : 2;
    const tags = shuffled([...new Set(frame.tlvs.map(({ tag }) => tag))]).sort((a, b) => rank(a) - rank(b));
    frame.tlvs = tags.flatMap((tag) => frame.tlvs.filter((tlv) => tlv.tag === tag));
    const anyStream =
      type === 'BEAT' || type === 'BEAT_ACK' || (table.name === 'm3ua' && messageClass === MessageClass.ASPTM);
    const varied = { ...sent, bytes: writeFrame(frame), stream: anyStream ? pick(4) % usable : sent.stream };
    if (type === 'BEAT' && beatsOnEachStream)
      return [0, 1, 2, 3].slice(0, usable).map((stream) => ({ ...varied, stream }));
    const needsNoOrder =
      ['BEAT', 'BEAT_ACK', 'DAUD', 'DUPU'].includes(type) || (type === 'CLDT' && params.protocolClass?.class === 0);
    return { ...varied, unordered: needsNoOrder && pick(2) === 0 };
  };

  // On a real link, messages cross.
  const latency = seed % 3 ? () => (pick(3) ? 0 : pick(30)) : undefined;
  return plant(profile, { effects, packet, latency, closesRestarted: () => pick(2) === 0 }, pick);
}
