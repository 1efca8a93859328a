// Checks a request from outside before the reference sees it: an action that does nothing must not seem to work.
import { ACTION_NAMES, type ActionName } from '../profile/profile.js';
import { EVENT_NAMES, STATE_NAMES } from '../reference/m2ua/maup.js';
import type { Config } from '../reference/step.js';
import { UserError } from '../support/errors.js';
import { environmentName } from '../profile/environment.js';
import type { ControlRequest } from './control-socket.js';

interface Rule {
  holds(value: string | undefined): boolean;
  expected: string;
}

function upTo(most: number): Rule {
  return {
    holds: (value = '') => /^\d{1,10}$/.test(value) && Number(value) <= most,
    expected: `a decimal number up to ${most}`,
  };
}

function oneOf(...words: string[]): Rule {
  return { holds: (value = '') => words.includes(value), expected: `one of ${words.join(', ')}` };
}

const OCTET = upTo(0xff);
const WORD = upTo(0xffffffff);
const POINT_CODE = upTo(0xffffff);
/** What leaves room in a parameter of 16-bit length for a routing label. */
const MAX_DATA = 65_000;

/** Values that mean the same to every action. */
const OPTIONAL: Record<string, Rule> = {
  data: {
    holds: (value = '') => value.length % 2 === 0 && value.length <= 2 * MAX_DATA && /^[0-9a-f]+$/i.test(value),
    expected: `1 to ${MAX_DATA} octets in hex`,
  },
  opc: POINT_CODE,
  dpc: POINT_CODE,
  pointCode: POINT_CODE,
  sls: OCTET,
  si: OCTET,
  ssn: OCTET,
  mask: OCTET,
  level: OCTET,
  discard: OCTET,
  user: upTo(0xffff),
  cause: upTo(0xffff),
  localPort: upTo(0xffff),
  aspId: WORD,
  routingContext: WORD,
  sequence: WORD,
  reference: WORD,
};

function requiredBy(
  { profile }: Config,
  name: ActionName,
  { request }: ControlRequest['values'],
): Record<string, Rule> {
  if (name === 'destination')
    return {
      pointCode: POINT_CODE,
      state: oneOf('available', 'unavailable', 'restricted', 'congested', 'user-unavailable'),
    };
  if (name !== 'link') return {};
  if (profile.role === 'sgp') return { event: oneOf('fail', 'stall', 'congestion', ...Object.keys(EVENT_NAMES)) };
  return {
    request: oneOf('establish', 'release', 'retrieve-bsn', 'retrieve-messages', 'state'),
    ...(request === 'state' && { state: oneOf(...Object.keys(STATE_NAMES)) }),
  };
}

/** The actions that a served node can be asked for. */
export function actionsOf({ procedures }: Config): ActionName[] {
  const always: ActionName[] = ['stop', 'alive', 'delivered'];
  return ACTION_NAMES.filter((name) => always.includes(name) || procedures.some(({ actions }) => actions?.[name]));
}

/** Gives the action that a request names. Throws `UserError` if this node has no such action, or a value is bad. */
export function checkRequest(config: Config, { action, values }: ControlRequest): ActionName {
  if (action === 'start') throw new UserError('The action "start" is the command sigspec serve itself');
  const offered = actionsOf(config);
  const name = offered.find((each) => each === action);
  if (!name) {
    const node = `${config.profile.protocol} ${config.profile.role}`.toUpperCase();
    throw new UserError(`The ${node} has no action "${action.slice(0, 40)}". It has ${offered.join(', ')}`);
  }
  const given = Object.entries(OPTIONAL).filter(([key]) => values[key] !== undefined);
  for (const [key, { holds, expected }] of [...given, ...Object.entries(requiredBy(config, name, values))]) {
    const value = values[key];
    const found = value === undefined ? 'is not set' : `is "${value.slice(0, 40)}"`;
    if (!holds(value)) throw new UserError(`${environmentName(key)} has to be ${expected}, and ${found}`);
  }
  return name;
}
