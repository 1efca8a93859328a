import { reported } from '../../../harness/reference/sgp/destinations.js';
import { ErrorCode, Status, type Params } from '../../../harness/codec/index.js';
import { isSend, received, send, type Fault, type Moment } from './kit.js';

const destinationAction = ({ input }: Moment) =>
  input.kind === 'action' && input.name === 'destination' ? input.values : undefined;

/** Changes the parameters of the messages of these types. */
function alter(types: string[], change: (params: Params, peer: number) => Params | false): Fault['effects'] {
  return (effects) =>
    effects.map((effect) => {
      if (!isSend(effect) || !types.includes(effect.message.type)) return effect;
      const { type, params } = effect.message;
      return { ...effect, message: { type, params: { ...params, ...change(params, effect.peer) } } };
    });
}

const atGateway: Fault[] = [
  {
    breaks: 'restart-end-reported',
    how: 'no DAVA follows an isolation',
    effects: (effects, moment) =>
      destinationAction(moment) && reported(moment.state).some(({ pointCode }) => pointCode === 0)
        ? effects.filter((effect) => !isSend(effect, 'DAVA'))
        : effects,
  },
  {
    breaks: 'every-concerned-asp-told',
    how: 'only the first ASP is told',
    effects: (effects, moment) => (destinationAction(moment) ? effects.slice(0, 1) : effects),
  },
  {
    breaks: 'ssnm-accepted-on-any-stream',
    how: 'an audit is read only on stream 0',
    deaf: ({ bytes, stream }) => bytes[2] === 2 && Boolean(stream),
  },
  {
    breaks: 'status-unknown-names-context',
    how: 'status withheld with the point code alone',
    effects(effects, moment) {
      const audit = received(moment, 'DAUD');
      const { affectedPointCode } = audit?.decoded.params ?? {};
      return audit
        ? [send(audit.peer, 'ERR', { errorCode: ErrorCode.DestinationStatusUnknown, affectedPointCode })]
        : effects;
    },
  },
  ...['DATA', 'DUNA'].map((type) => ({
    breaks: 'network-appearance-names-network',
    how: `${type} names another network`,
    effects: alter([type], () => ({ networkAppearance: 8 })),
  })),
  {
    breaks: 'data-keeps-routing-label',
    how: 'the priority is lost',
    effects: alter(['DATA'], ({ protocolData }) => ({ protocolData: { ...protocolData!, mp: 0 } })),
  },
  {
    breaks: 'correlation-id-identifies-msu',
    how: 'each ASP has its own numbering',
    effects: alter(['DATA'], ({ correlationId }, peer) => ({
      correlationId: correlationId && correlationId + 99 * peer,
    })),
  },
  {
    breaks: 'correlation-id-identifies-msu',
    how: 'every flow gets the same Correlation Id',
    effects: alter(['DATA'], ({ correlationId }) => ({ correlationId: correlationId && 1 })),
  },
  {
    breaks: 'displaced-asp-traffic-stopped',
    how: 'an inactive ASP can still send',
    input(input, { peers }) {
      const sender =
        input.kind === 'received' && input.decoded.type === 'DATA' && peers.find(({ id }) => id === input.peer);
      const active = sender && peers.find((peer) => peer.active.some((id) => sender.member.includes(id)));
      return active ? { ...input, peer: active.id } : input;
    },
  },
  {
    breaks: 'notify-tells-the-truth',
    how: 'a takeover in one AS is reported for all',
    effects: (effects, moment) =>
      alter(
        ['NTFY'],
        ({ status }) =>
          status === Status.AlternateAspActive && {
            routingContext: moment.state.servers.flatMap(({ config }) => config.keys.map(Number)),
          },
      )!(effects, moment),
  },
];

export const faults = atGateway.map((fault): Fault => ({ ...fault, protocols: ['m3ua'], roles: ['sgp'] }));
