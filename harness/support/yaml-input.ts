// Reads the YAML that users write against a schema built from values.ts. All problems come in one UserError.
import { createHash } from 'node:crypto';
import type { z } from 'zod';
import { decodeText, MAX_TEXT_BYTES, normalizeText, readLimited, tooLarge } from './text-input.js';
import { isMapping } from './values.js';
import { pathText, problemsOf, refusal, type Path, type Problem } from './yaml-input-problems.js';
import { keyIn, parseTree, type YamlTree } from './yaml-input-syntax.js';

export { pathText, type Path, type Problem };

/** Rules across keys. It may be given a value from which the keys with problems of their own were left out. */
export type CrossCheck<T> = (value: T) => Problem[];

/** A file's value, the SHA-256 of its bytes, and where its keys stand. */
export function readYamlFile<T>(
  file: string,
  schema: z.ZodType<T>,
  check?: CrossCheck<T>,
): { value: T; sha256: string; locate: YamlTree['locate'] } {
  const bytes = readLimited(file);
  const { text, lossy } = decodeText(bytes, file);
  const tree = parseTree(text, file, lossy);
  const value = validate(tree, file, schema, check);
  return { value, sha256: createHash('sha256').update(bytes).digest('hex'), locate: tree.locate };
}

/** @param label stands for the file's name in messages */
export function parseYaml<T>(text: string, label: string, schema: z.ZodType<T>, check?: CrossCheck<T>): T {
  if (text.length > MAX_TEXT_BYTES) throw tooLarge(label);
  return validate(parseTree(normalizeText(text), label), label, schema, check);
}

/** The same validation for a value built in code. */
export function checkValue<T>(value: unknown, label: string, schema: z.ZodType<T>, check?: CrossCheck<T>): T {
  return validate({ value, problems: [] }, label, schema, check);
}

type Input = Omit<YamlTree, 'locate'> & Partial<YamlTree>;

function validate<T>(input: Input, label: string, schema: z.ZodType<T>, check?: CrossCheck<T>): T {
  const result = schema.safeParse(input.value);
  const issues = result.error?.issues ?? [];
  const alone = issues.filter((issue) => issue.code === 'custom' && issue.params?.['alone'] === true);
  let problems = problemsOf(alone);
  if (alone.length === 0) {
    const own = problemsOf(issues);
    const across = !check ? [] : result.success ? check(result.data) : checkRest(input.value, own, schema, check);
    problems = [...input.problems, ...own, ...across];
  }
  if (result.success && problems.length === 0) return result.data;
  throw refusal(
    label,
    problems.map((problem) => (problem.line ? problem : { ...problem, ...input.locate?.(problem.path) })),
  );
}

// Past this many, more problems help nobody.
const MOST_TO_LEAVE_OUT = 100;

/** Cross-checks what is sound, so that a second run does not bring a second list of problems. */
function checkRest<T>(value: unknown, problems: Problem[], schema: z.ZodType<T>, check: CrossCheck<T>): Problem[] {
  if (problems.length > MOST_TO_LEAVE_OUT) return [];
  const rest = schema.safeParse(problems.reduce((pruned, { path }) => without(pruned, path), value));
  if (!rest.success) return [];
  const holds = (outer: Path, inner: Path): boolean => outer.every((part, index) => inner[index] === part);
  return check(rest.data).filter(({ path }) => !problems.some((problem) => holds(path, problem.path)));
}

/** A copy without the last key on the path. */
function without(value: unknown, [part, ...rest]: Path): unknown {
  if (part === undefined) return value;
  const key = keyIn(value, part);
  if (key === undefined) return typeof part === 'number' ? without(value, rest) : value;
  if (Array.isArray(value)) return value.map((item: unknown, index) => (index === key ? without(item, rest) : item));
  if (!isMapping(value)) return value;
  const last = rest.every((later) => typeof later === 'number');
  return { ...value, [key]: last ? undefined : without(value[String(key)], rest) };
}
