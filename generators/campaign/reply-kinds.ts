// The kinds of answer that a SUT has given. From outside, a new one is the only sign that an input reached new code.
import { MessageClass, type Decoded } from '../../harness/codec/index.js';
import type { NewReply } from '../evolution.js';
import type { WireMessage } from './wire-message.js';

/** These come when a timer says so, and would make the inputs of a seed depend on the speed of the machine. */
const UNPROMPTED = /^(NTFY|BEAT|DAUD|COIT|ASP..|.*_REQ)$/;
const MAX_KINDS = 8192;

export class ReplyKinds {
  /** The inputs that have drawn a new kind since its user last emptied this. */
  readonly fresh: NewReply[] = [];
  private readonly kinds = new Set<string>();
  /** Without regard to the input. */
  private readonly answers = new Set<string>();

  get size(): number {
    return this.kinds.size;
  }

  /** A kind is the two types, the parameters of the reply, and the codes in them. */
  saw(input: WireMessage | undefined, { type, messageClass, params }: Decoded): void {
    const asked = input?.type;
    if (!type || UNPROMPTED.test(type) || (messageClass === MessageClass.SSNM && asked !== 'DAUD')) return;
    const { errorCode, registrationResult, deregistrationResult, retrievalResult, state, sccpCause } = params;
    const status = registrationResult?.[0]?.registrationStatus ?? deregistrationResult?.[0]?.deregistrationStatus;
    const code = errorCode ?? status ?? retrievalResult ?? state ?? JSON.stringify(sccpCause);
    const kind = `${asked} ${type} ${code} ${Object.keys(params).join()}`;
    if (!input || this.kinds.has(kind) || this.size >= MAX_KINDS) return;
    this.fresh.push({ input: input.bytes, rare: !this.answers.has(`${type} ${code}`) });
    this.kinds.add(kind);
    this.answers.add(`${type} ${code}`);
  }
}
