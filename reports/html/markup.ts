// HTML templates in which every value is text unless it came from another template.
import { gzipSync } from 'node:zlib';
import { escapeHtml } from '../escape.js';

/** HTML that is safe as it stands. It has no line break. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Value = Markup | string | number | false | null | undefined | readonly Value[];

const joinedLines = new WeakMap<TemplateStringsArray, string[]>();

function render(value: Value): string {
  if (value instanceof Markup) return value.source;
  if (typeof value === 'string') return escapeHtml(value);
  if (typeof value === 'number') return `${value}`;
  return value ? value.map(render).join('') : '';
}

/** The template tag. A line break and its indentation vanish; `false`, `null` and `undefined` leave nothing. */
export function h(template: TemplateStringsArray, ...values: Value[]): Markup {
  let pieces = joinedLines.get(template);
  if (!pieces) joinedLines.set(template, (pieces = template.map((piece) => piece.replace(/\n\s*/g, ''))));
  let source = '';
  for (let index = 0; index < pieces.length; index++) source += (pieces[index] ?? '') + render(values[index]);
  return new Markup(source);
}

/** Pieces of the page that its script builds only when they are opened. One that recurs is stored once. */
export class LazyParts {
  private readonly sources: string[] = [];
  private readonly numbers = new Map<string, number>();

  /** The number by which `data-part` refers to it. */
  add(markup: Markup): number {
    return this.sources.push(markup.source) - 1;
  }

  /** Like `add`, but `build` runs once for each key. */
  shared(key: string, build: () => Markup): number {
    const number = this.numbers.get(key) ?? this.add(build());
    this.numbers.set(key, number);
    return number;
  }

  /** One part on each line, compressed: the time to open a page grows with its size, even for text that is not parsed. */
  element(): string {
    const packed = gzipSync(this.sources.join('\n'), { level: 3 }).toString('base64');
    return `<script type="text/plain" id="parts">${packed}</script>`;
  }
}
