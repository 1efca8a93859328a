// The lines of a drafted profile. Each setting has a remark that says where its value comes from.
import { printable } from '../support/text.js';

/** `false` stands for no line. */
export type Line = string | false;

const REMARK_COLUMN = 33;

function remarked(setting: string, remark: string): string {
  return `${setting.padEnd(REMARK_COLUMN)} # ${printable(remark)}`;
}

/** The capture shows this value. */
export function seen(setting: string, how?: string): string {
  return remarked(setting, how ? `seen: ${how}` : 'seen');
}

/** The capture only suggests this value. */
export function guessed(setting: string, why: string): string {
  return remarked(setting, `guessed: ${why}`);
}

/** A flag gave this value. */
export function given(setting: string, flag: string): string {
  return remarked(setting, `given by ${flag}`);
}

/** The same line as a comment, for the user to bring in. */
export function dormant(line: string): string {
  return line.replace(/^ */, '$&# ');
}

/** A setting for the user to fill in, which works once its "# " is removed. */
export function unseen(setting: string, hint: string): string {
  return remarked(dormant(setting), `not seen: ${hint}`);
}

export function comment(text: string, indent: string = ''): string {
  return `${indent}# ${printable(text)}`;
}

/** Text as a YAML scalar that nothing in it can break out of. */
export function text(value: string): string {
  return JSON.stringify(printable(value));
}

export function layOut(lines: readonly Line[]): string {
  return `${lines.filter((line) => line !== false).join('\n')}\n`.replace(/\n{3,}/g, '\n\n');
}
