// Traffic messages without a mandatory parameter: RFC 3868, sections 3.2, 3.3 and 3.9.12.
import {
  CauseType,
  MessageClass,
  purpose,
  sua,
  type Context,
  type MessageSpec,
  type MessageType,
  type Params,
  type Purpose,
  type Slot,
} from '../kit.js';
import { addressesOf, towardsSut } from './steps.js';

const CAUSE_OF: Partial<Record<MessageType, number>> = {
  CLDR: CauseType.Return,
  COREF: CauseType.Refusal,
  RELRE: CauseType.Release,
  RESRE: CauseType.Reset,
  COERR: CauseType.Error,
};

/** A message's mandatory parameters, less the Routing Context, which its sender fills in. */
export function leastOf(context: Context, { type, messageClass, slots }: MessageSpec): Params {
  const traffic = towardsSut(context);
  const all: Params = {
    ...addressesOf(traffic),
    protocolClass: { class: messageClass === MessageClass.CL ? 0 : 2, returnOnError: 0 },
    sequenceControl: 0,
    sourceReference: 0xfffe,
    destinationReference: 0xfffd,
    sccpCause: { type: CAUSE_OF[type] ?? 0, value: 0 },
    data: traffic.data,
  };
  const keys = slots.filter(({ mandatory, param }) => mandatory && param.key in all).map(({ param }) => param.key);
  return Object.fromEntries(keys.map((key) => [key, all[key]]));
}

function lacking(name: string, what: string, spec: MessageSpec, slots: Slot[]): Purpose {
  return purpose({
    id: `mandatory/${name}`,
    summary: `A ${spec.type} without ${what} draws Missing Parameter${spec.messageClass === MessageClass.CO ? ', or an Error that says it is unsupported' : ''}.`,
    covers: ['error-missing-parameter'],
    async run(context) {
      const peer = await context.peers.active();
      for (const { param } of slots) {
        peer.send(spec.type, { ...leastOf(context, spec), [param.key]: undefined });
        await peer.expect('ERR');
      }
    },
  });
}

export const mandatory: Purpose[] = sua.messages.flatMap((spec) => {
  const slots = spec.slots.filter((slot) => slot.mandatory);
  if (spec.type === 'CLDT') {
    const dashed = ({ param }: Slot): string => param.name.toLowerCase().replaceAll(' ', '-');
    return slots.map((slot) => lacking(`cldt-${dashed(slot)}`, `its ${slot.param.name}`, spec, [slot]));
  }
  return spec.messageClass === MessageClass.CL || spec.messageClass === MessageClass.CO
    ? [lacking(spec.type.toLowerCase(), 'any one of its mandatory parameters', spec, slots)]
    : [];
});
