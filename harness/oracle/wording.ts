// Messages and parameters as findings name them. A finding's text is its title in a report.
import { kindName, summarizeMessage, type Message, type ParamKey, type Table } from '../codec/index.js';
import { timerOrigin } from '../profile/claims.js';
import type { TimerName } from '../profile/profile.js';
import type { Send } from '../reference/effects.js';
import type { Key } from '../reference/state.js';
import type { Config } from '../reference/step.js';
import { formatDuration, printable } from '../support/text.js';

const MAX_LISTED = 4;

/** A message and its alternatives, with their parameters. */
export function expectedText(table: Table, { message, or = [], accepts }: Send): string {
  const brief = ({ type, params }: Message): string =>
    summarizeMessage(table, { type, params: { ...params, diagnostic: undefined } });
  return [message, ...(accepts ? [] : or)].map(brief).join(', or ');
}

/** Where any Error Code will do, the reference's own is not named. */
function dueName(table: Table, { message, accepts }: Send): string {
  return kindName(table, accepts ? { type: message.type, params: {} } : message);
}

export function missingText(table: Table, due: Send, instead: Message | undefined, afterTimer = false): string {
  const name = dueName(table, due);
  const when = afterTimer ? ' when the timer ran out' : '';
  if (!instead) return `The ${name} that was due${when} did not come`;
  const other = kindName(table, instead);
  return `The SUT sent ${other === name ? 'another ' : ''}${other}, and not the ${name} that was due${when}`;
}

/** A message has reported on some of an effect's items, and none on these. */
export function partialText({ table, scope }: Config, due: Send, came: Message, left: readonly Key[]): string {
  const listed = `${left.slice(0, MAX_LISTED).join(', ')}${left.length > MAX_LISTED ? ', …' : ''}`;
  const rest = due.names ? 'the rest' : `${scope.name} ${printable(listed)}`;
  return `The ${kindName(table, came)} answers only a part of the request, and none came for ${rest}`;
}

export function demandText(table: Table, seen: Message, key: ParamKey): string {
  const name = [...table.byTag.values()].find((param) => param.key === key)?.name ?? key;
  const message = kindName(table, seen);
  return seen.params[key] === undefined ? `The ${message} has no ${name}` : `The ${message} has the wrong ${name}`;
}

/** @param ms how far outside the window it came: negative if too soon */
export function mistimedText({ table, profile }: Config, seen: Message, timer: TimerName, ms: number): string {
  const off = `${Math.round(Math.abs(ms))} ms ${ms < 0 ? 'sooner' : 'later'}`;
  const value = `${timerOrigin(profile, timer) === 'stated' ? 'of' : 'as measured at'} ${formatDuration(profile.timers[timer])}`;
  return `The ${kindName(table, seen)} came ${off} than timers.${timer} ${value} allows, with its tolerance`;
}

export function overtakenText(table: Table, early: Message, acknowledgement: Message): string {
  return `The ${kindName(table, early)} came before the ${kindName(table, acknowledgement)} that it has to follow`;
}
