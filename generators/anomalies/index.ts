import type { ParameterAnomaly } from './anomaly.js';
import { BULK_ANOMALIES } from './bulk.js';
import { STRUCTURE_ANOMALIES } from './structure.js';
import { VALUE_ANOMALIES } from './values.js';

export { MESSAGE_ANOMALIES } from './message.js';

export const PARAMETER_ANOMALIES: readonly ParameterAnomaly[] = [
  ...STRUCTURE_ANOMALIES,
  ...VALUE_ANOMALIES,
  ...BULK_ANOMALIES,
];
