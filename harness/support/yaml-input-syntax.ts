// From YAML text to plain values that remember their lines, within limits. Scalars stay as they were written.
import { Composer, isAlias, isMap, isScalar, isSeq, Lexer, LineCounter, Parser } from 'yaml';
import type { CST, Document, ParsedNode, YAMLError, YAMLMap } from 'yaml';
import { fold } from './spelling.js';
import { isMapping } from './values.js';
import { refusal, type Path, type Problem } from './yaml-input-problems.js';

/** `values` counts keys and values, with each alias expanded. */
export const YAML_LIMITS = { depth: 64, aliases: 10_000, values: 200_000 } as const;

export interface YamlTree {
  value: unknown;
  /** Those that leave the rest readable. */
  problems: Problem[];
  /** A path as the file spells it, and its place, or else that of the nearest thing that holds it. */
  locate(path: Path): { path: Path; line: number; column: number };
}

const TOO_DEEP = `nesting is deeper than the limit of ${YAML_LIMITS.depth} levels`;
const TOO_MANY = `holds more than the limit of ${YAML_LIMITS.values} values, counting what its aliases stand for`;
const ODD_SPACE = 'has a no-break or wide space where YAML needs a plain one';
const TABS = 'YAML is indented with spaces, and this line has a tab';

/** Lexeme by lexeme, so that a limit stops the work when it is reached. */
function tokenize(text: string, label: string, lines: LineCounter): CST.Token[] {
  const parser = new Parser(lines.addNewLine);
  const tokens: CST.Token[] = [];
  let lexemes = 0;
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    tokens.push(...parser.next(lexeme));
    const deep = parser.stack.length > YAML_LIMITS.depth + 2;
    if (deep || ++lexemes > YAML_LIMITS.values * 5) {
      throw refusal(label, [{ path: [], message: deep ? TOO_DEEP : TOO_MANY, line: lines.lineStarts.length }]);
    }
  }
  return [...tokens, ...parser.end()];
}

function syntaxMessage({ code, message }: YAMLError): string {
  if (code === 'TAB_AS_INDENT') return TABS;
  const hint = /IMPLICIT_KEY/.test(code) ? ' (check the indentation, and quote a value that has ": " in it)' : '';
  return `not valid YAML: ${message.slice(0, 200)}${hint}`;
}

// What comes along when text is copied from a page. The parser blames something else.
const PASTED: readonly (readonly [RegExp, string])[] = [
  [/^```/, 'this is a Markdown fence: remove the line'],
  [/^[ -]{0,200}(\w[\w-]*:)?[\u00a0\u2007\u202f\u3000]/, ODD_SPACE],
];

function pastedProblems(text: string): Problem[] {
  return text.split('\n').flatMap((line, index) => {
    const message = PASTED.find(([pattern]) => pattern.test(line))?.[1];
    return message ? [{ path: [], message, line: index + 1 }] : [];
  });
}

function soleDocument(text: string, label: string, lines: LineCounter): Document.Parsed {
  const composer = new Composer({ schema: 'failsafe', uniqueKeys: false, resolveKnownTags: false });
  const documents = [...composer.compose(tokenize(text, label, lines), true, text.length)];
  const at = (offset: number, message: string): Problem => ({ path: [], message, line: lines.linePos(offset).line });

  const tags = documents.flatMap(({ warnings }) => warnings).filter(({ code }) => code === 'TAG_RESOLVE_FAILED');
  // A standard tag only says what the schema knows already. Any other asks for something that is not done.
  const foreign = tags.filter(({ message }) => !/2002:(int|float|bool|null)$/.test(message));
  const errors = [...documents.flatMap((document) => document.errors), ...foreign];
  // The other errors mostly follow from the tabs.
  const tabs = errors.filter(({ code }) => code === 'TAB_AS_INDENT');
  const problems = (tabs.length > 0 ? tabs : errors).map((error) => at(error.pos[0], syntaxMessage(error)));
  const firstOfLine = new Map(problems.reverse().map((problem) => [problem.line, problem]));
  if (firstOfLine.size > 0) {
    const pasted = pastedProblems(text);
    throw refusal(label, pasted.length > 0 ? pasted : [...firstOfLine.values()]);
  }

  const [first, second] = documents.filter(({ contents }) => contents && !(isScalar(contents) && !contents.value));
  if (!first) throw refusal(label, [{ path: [], message: 'is empty' }]);
  if (second) throw refusal(label, [at(second.range[0], 'a second YAML document starts here: give each its own file')]);
  return first;
}

/** @param lossy the text was decoded from octets that are not all UTF-8 */
export function parseTree(text: string, label: string, lossy = false): YamlTree {
  const lines = new LineCounter();
  const { contents } = soleDocument(text, label, lines);
  const lineAt = (node: ParsedNode | null): number => lines.linePos(node?.range[0] ?? 0).line;
  const places = new WeakMap<object, Map<PropertyKey, ParsedNode>>();
  const anchors = new Map<string, { value: unknown; size: number; height: number }>();
  const problems: Problem[] = [];
  let [values, aliases, deepest] = [0, 0, 0];

  function stop(node: ParsedNode, message: string): never {
    throw refusal(label, [{ path: [], message, line: lineAt(node) }]);
  }

  function count(node: ParsedNode, size: number, depth: number): void {
    if ((values += size) > YAML_LIMITS.values) stop(node, TOO_MANY);
    if ((deepest = Math.max(deepest, depth)) > YAML_LIMITS.depth) stop(node, TOO_DEEP);
  }

  function convert(node: ParsedNode | null, path: Path): unknown {
    if (!node) return '';
    if (isAlias(node)) {
      if (++aliases > YAML_LIMITS.aliases) stop(node, `has more than the limit of ${YAML_LIMITS.aliases} aliases`);
      const target = anchors.get(node.source) ?? stop(node, `the alias *${node.source} follows no complete anchor`);
      count(node, target.size, path.length + target.height);
      return target.value;
    }
    const [before, outer] = [values, deepest];
    deepest = 0;
    // A long text counts as several values, or aliases to it would multiply the work on it.
    count(node, isScalar(node) ? 1 + (String(node.value).length >> 8) : 1, path.length);
    let value: unknown;
    if (isMap(node)) value = convertMap(node, path);
    else if (isSeq(node)) {
      const items = node.items.map((item, index) => convert(item, [...path, index]));
      places.set(items, new Map(node.items.map((item, index) => [index, item])));
      value = items;
    } else {
      const written = String(node.value ?? '');
      if (lossy && written.includes('\ufffd')) {
        problems.push({
          path,
          message: 'has characters that are not UTF-8: save the file as UTF-8',
          line: lineAt(node),
        });
      }
      value = node.type === 'PLAIN' && /^(~|null)$/i.test(written) ? null : written;
    }
    if (node.anchor) anchors.set(node.anchor, { value, size: values - before, height: deepest - path.length });
    deepest = Math.max(outer, deepest);
    return value;
  }

  function convertMap(node: YAMLMap.Parsed, path: Path): object {
    const entries = new Map<string, unknown>();
    const keyNodes = new Map<PropertyKey, ParsedNode>();
    const merged: unknown[] = [];
    for (const pair of node.items) {
      const key = convert(pair.key, path) ?? 'null';
      if (typeof key !== 'string') stop(pair.key, 'a key must be text; is this a template that was not filled in?');
      if (/^[^\S ]/.test(key)) stop(pair.key, ODD_SPACE);
      const [value, line] = [convert(pair.value, [...path, key]), lineAt(pair.key)];
      if (key === '<<' && [value].flat().every(isMapping)) merged.push(value);
      else if (key === '__proto__') problems.push({ path: [...path, key], message: 'unknown key', line });
      else if (entries.has(key)) {
        const message = `repeats the key on line ${lineAt(keyNodes.get(key) ?? null)}`;
        problems.push({ path: [...path, key], message, line });
      } else {
        entries.set(key, value);
        keyNodes.set(key, pair.key);
      }
    }
    for (const source of merged.flat().filter(isMapping)) {
      for (const [key, keyNode] of places.get(source) ?? []) {
        if (keyNodes.has(key)) continue;
        entries.set(String(key), source[String(key)]);
        keyNodes.set(key, keyNode);
      }
    }
    const value = Object.fromEntries(entries);
    places.set(value, keyNodes);
    return value;
  }

  const value = convert(contents, []);
  const locate: YamlTree['locate'] = (path) => {
    const written: PropertyKey[] = [];
    let [holder, node] = [value, contents];
    for (const part of path) {
      const key = keyIn(holder, part);
      if (key !== undefined || typeof part === 'string') written.push(key ?? part);
      if (key === undefined) continue;
      node = places.get(holder as object)?.get(key) ?? node;
      holder = (holder as Record<PropertyKey, unknown>)[key];
    }
    const { line, col } = lines.linePos(node?.range[0] ?? 0);
    return { path: written, line, column: col };
  };
  return { value, problems, locate };
}

/** The key as it was written, for one as the schema names it. A list's lone item, written bare, has no index. */
export function keyIn(holder: unknown, part: PropertyKey): PropertyKey | undefined {
  if (typeof holder !== 'object' || holder === null) return undefined;
  if (Object.hasOwn(holder, part)) return part;
  return typeof part === 'string' ? Object.keys(holder).find((key) => fold(key) === fold(part)) : undefined;
}
