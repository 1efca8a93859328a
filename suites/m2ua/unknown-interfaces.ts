// Requests for links that a gateway does not have: sections 3.3.3.1, 4.3.4.3 and 4.3.4.4.
import type { Key } from '../../harness/reference/state.js';
import type { Config } from '../../harness/reference/step.js';
import { ErrorCode, purpose, type Needs, type Params, type Purpose } from '../kit.js';
import { INTEGERS, integersOf, NONE, UNKNOWN_TEXT } from './interfaces.js';

const { InvalidInterfaceIdentifier, UnsupportedInterfaceIdentifierType } = ErrorCode;

const hasText = ({ topology }: Config): boolean =>
  topology.servers.some(({ keys }) => keys.some((key) => typeof key === 'string'));

const NO_TEXT: Needs = {
  keys: true,
  unless: (_server, config) =>
    hasText(config) ? 'Needs only integers in applicationServers[].interfaceIds' : undefined,
};

const SEVERAL_UNKNOWN: Record<string, (id: number) => Params> = {
  list: (id) => ({ interfaceId: [id, id + 1] }),
  range: (id) => ({ interfaceRange: [{ start: id, stop: id + 1 }] }),
};

/** An integer of this AS whose successor is in no AS of the profile. */
function lastOfRun(keys: readonly Key[], { topology }: Config): number | undefined {
  const all = topology.servers.flatMap((server) => server.keys);
  return integersOf(keys).findLast((id) => id < 0xffff_ffff && !all.includes(id + 1));
}

const sgpPurposes: Purpose[] = [
  ...(['ASPAC', 'ASPIA'] as const).flatMap((request) => {
    const [word, from] = request === 'ASPAC' ? (['Active', 'inactive'] as const) : (['Inactive', 'active'] as const);
    const name = word.toLowerCase();
    const refused = `asp-${name}-unknown-key-refused`;
    return [
      purpose({
        id: `interfaces/${name}-range-partly-unknown`,
        summary: `An ASP ${word} for a range that runs past the configured links draws an Error that names the excess.`,
        covers: [refused, 'error-names-invalid-key'],
        needs: {
          keys: true,
          unless: ({ keys }, config) =>
            lastOfRun(keys, config) === undefined ? 'Needs integer applicationServers[].interfaceIds' : undefined,
        },
        async run({ peers, server, config, exchange, check, skip }) {
          const asp = await peers[from]();
          const start = lastOfRun(server.keys, config) ?? 0;
          const stop = start + 1;
          // The oracle goes by the profile, which may well leave the next link out.
          exchange.oracle.giveUp();
          const alone = await exchange.setup(() => {
            asp.inbox = [];
            asp.send(request, { ...NONE, interfaceId: [stop] });
            return asp.expect(['ERR', `${request}_ACK`]);
          });
          if (alone.type !== 'ERR')
            skip(`Needs applicationServers[].interfaceIds to list ${stop}, which the SUT takes`);
          asp.send(request, { ...NONE, interfaceRange: [{ start, stop }] });
          const names = ({ params }: { params: Params }): boolean => config.scope.names(params, stop) === true;
          const first = await asp.expectError(InvalidInterfaceIdentifier);
          const named = names(first) || (await asp.maybe('ERR', names));
          check(Boolean(named), `No Error names Interface Identifier ${stop}`, {
            because: 'error-names-invalid-key',
            observed: first,
          });
          await asp.expectNone(`${request}_ACK`, names);
        },
      }),
      ...Object.entries(SEVERAL_UNKNOWN).map(([form, write]) =>
        purpose({
          id: `interfaces/${name}-unknown-${form}`,
          summary: `An ASP ${word} for a ${form} of links that are not configured is refused for each of them.`,
          covers: [refused, 'error-names-invalid-key'],
          needs: INTEGERS,
          async run({ peers, unknownKey, config }) {
            const asp = await peers[from]();
            let id = Number(unknownKey.key);
            while (config.topology.servers.some(({ keys }) => keys.includes(id) || keys.includes(id + 1))) id += 1000;
            asp.send(request, { ...NONE, ...write(id) });
            // The oracle sees to it that neither is left out.
            await asp.expectError(InvalidInterfaceIdentifier);
          },
        }),
      ),
      purpose({
        id: `interfaces/${name}-text-refused`,
        summary: `An ASP ${word} with a text identifier, at a gateway that has none, is refused for its type or its value.`,
        covers: [refused, 'error-names-invalid-key'],
        needs: NO_TEXT,
        async run({ peers }) {
          const asp = await peers[from]();
          asp.send(request, UNKNOWN_TEXT);
          await asp.expectError([UnsupportedInterfaceIdentifierType, InvalidInterfaceIdentifier]);
        },
      }),
    ];
  }),
  purpose({
    id: 'interfaces/establish-text-refused',
    summary:
      'An Establish Request with a text identifier, at a gateway that has none, is refused for its type or value.',
    covers: ['text-identifier-refused', 'error-names-invalid-key'],
    symptoms: ['error-invalid-key'],
    needs: NO_TEXT,
    async run({ peers }) {
      const asp = await peers.active();
      asp.send('ESTABLISH_REQ', UNKNOWN_TEXT);
      await asp.expectError([UnsupportedInterfaceIdentifierType, InvalidInterfaceIdentifier]);
    },
  }),
];

export const unknownInterfaces: Purpose[] = sgpPurposes.map((each) => ({ ...each, roles: ['sgp'] }));
