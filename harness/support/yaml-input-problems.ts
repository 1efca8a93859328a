import type { z } from 'zod';
import { UserError } from './errors.js';
import { printable } from './text.js';

export type Path = readonly PropertyKey[];

/** Something wrong with the value at a path. */
export interface Problem {
  path: Path;
  message: string;
  /** Where it is not the line of the path. */
  line?: number | undefined;
}

const SHOWN = 100;

/** `applicationServers[1].asps` */
export function pathText(path: Path): string {
  const parts = path.map((part) => (typeof part === 'number' ? `[${part}]` : `.${String(part).slice(0, 60)}`));
  return parts.join('').replace(/^\./, '');
}

/** One error for all the problems of a file, a line each, in the file's order. */
export function refusal(label: string, problems: readonly Problem[]): UserError {
  const sorted = [...problems].sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  const lines = sorted.slice(0, SHOWN).map(({ path, message, line }) => {
    const place = line === undefined ? label : `${label}:${line}`;
    return printable([place, pathText(path), message].filter(Boolean).join(': '));
  });
  if (sorted.length > SHOWN) lines.push(`and ${sorted.length - SHOWN} more`);
  if (sorted.length > 1) lines.unshift(`${printable(label)} has ${sorted.length} problems:`);
  return new UserError(lines.join('\n  '));
}

export function problemsOf(issues: readonly z.core.$ZodIssue[]): Problem[] {
  return issues.flatMap((issue): Problem[] => {
    if (issue.code !== 'unrecognized_keys') return [{ path: issue.path, message: issue.message }];
    const messages = issue.message.split('\n');
    return issue.keys.map((key, index) => ({ path: [...issue.path, key], message: messages[index] ?? 'unknown key' }));
  });
}
