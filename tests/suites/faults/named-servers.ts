// A request for one of an ASP's ASes moves them all. Its acknowledgement is right.
import type { Params } from '../../../harness/codec/index.js';
import { isSend, received, type Fault } from './kit.js';

const keysOf = ({ routingContext, interfaceId }: Params): Params => ({ routingContext, interfaceId });

function movesEveryServer(goal: 'active' | 'inactive', type: 'ASPAC' | 'ASPIA'): Fault {
  return {
    breaks: `asp-${goal}-only-named-servers`,
    how: 'the other AS of the ASP moves too',
    roles: ['sgp', 'ipsp'],
    input(input, { peers, servers }, { scope }) {
      if (input.kind !== 'received' || input.decoded.type !== type) return input;
      const own = peers.find(({ id }) => id === input.peer)?.member ?? [];
      const keys = servers.filter(({ id }) => own.includes(id)).flatMap(({ config }) => config.keys);
      const named = scope.read(input.decoded.params);
      if (own.length < 2 || named.length === 0 || !named.every((key) => keys.includes(key))) return input;
      return { ...input, decoded: { ...input.decoded, params: { ...input.decoded.params, ...scope.write(keys) } } };
    },
    effects(all, moment) {
      const asked = received(moment, type)?.decoded.params;
      return all.map((each) =>
        asked && (asked.routingContext ?? asked.interfaceId) && isSend(each, `${type}_ACK`)
          ? { ...each, message: { ...each.message, params: { ...each.message.params, ...keysOf(asked) } } }
          : each,
      );
    },
  };
}

export const faults: Fault[] = [movesEveryServer('active', 'ASPAC'), movesEveryServer('inactive', 'ASPIA')];
