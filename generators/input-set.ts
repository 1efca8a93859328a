// The inputs that suit one profile.
import { encode, type MessageType } from '../harness/codec/index.js';
import type { Config } from '../harness/reference/step.js';
import { playedAsps, isExpected, usualMessage, richMessages } from './valid-messages.js';
import type { Input } from './script.js';
import { situationsOf, type Situation } from './situations.js';
import { mutantsOf, type Mutant } from './sweep.js';

export class InputSet {
  readonly types: readonly MessageType[];
  /** The types that the SUT's role has a use for. */
  readonly expected: readonly MessageType[];
  /** How many associations a script may use. */
  readonly peers: number;
  readonly situations: readonly Situation[];
  /** Each message in its usual form, and in forms that together have every parameter. */
  readonly valid: readonly Input[];
  private readonly usuals: Partial<Record<MessageType, Input>>[] = [];
  private all: Mutant[] | undefined;

  constructor(readonly config: Config) {
    this.types = config.table.messages.map(({ type }) => type);
    this.expected = this.types.filter((type) => isExpected(config, type));
    this.peers = Math.max(1, playedAsps(config).length);
    this.situations = situationsOf(config);
    this.valid = this.types.flatMap((type) => [
      this.usual(type),
      ...richMessages(config, type).map((message) => ({
        bytes: new Uint8Array(encode(config.table, message)),
        origin: { type },
      })),
    ]);
  }

  /** The whole sweep, in the table's order. */
  get mutants(): readonly Mutant[] {
    const { config } = this;
    const sctp = config.profile.transport.kind !== 'tcp';
    return (this.all ??= this.types.flatMap((type) =>
      mutantsOf(config.table, usualMessage(config, type), richMessages(config, type), sctp),
    ));
  }

  /** A valid message, as this peer would usually send it. */
  usual(type: MessageType, peer = 0): Input {
    return ((this.usuals[peer] ??= {})[type] ??= {
      bytes: new Uint8Array(encode(this.config.table, usualMessage(this.config, type, peer))),
      origin: { type },
    });
  }
}
