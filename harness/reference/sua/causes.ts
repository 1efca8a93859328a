// RFC 3868 leaves cause values to ITU-T Q.713. These are the ones that the reference sends.
import { CauseType } from '../../codec/index.js';

export const Cause = {
  NoTranslation: { type: CauseType.Return, value: 0x01 },
  SubsystemFailure: { type: CauseType.Return, value: 0x03 },
  CannotReassemble: { type: CauseType.Return, value: 0x0a },
  HopCounterViolation: { type: CauseType.Return, value: 0x0c },
  DestinationInaccessible: { type: CauseType.Refusal, value: 0x05 },
  NoResources: { type: CauseType.Refusal, value: 0x07 },
  RefusedForHopCounter: { type: CauseType.Refusal, value: 0x10 },
  UserRelease: { type: CauseType.Release, value: 0x00 },
  Inconsistent: { type: CauseType.Release, value: 0x05 },
  AccessFailure: { type: CauseType.Release, value: 0x06 },
  InactivityExpired: { type: CauseType.Release, value: 0x0d },
  UserReset: { type: CauseType.Reset, value: 0x00 },
  OutOfOrder: { type: CauseType.Reset, value: 0x02 },
} as const;

export type SccpCause = { type: number; value: number };
