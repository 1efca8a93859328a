import { escapeHtml } from './escape.js';

/** An XML element. Values and text are escaped as they are written, so they stay text whatever they hold. */
export interface Element {
  name: string;
  attributes?: Readonly<Record<string, string | number>>;
  children?: readonly Element[];
  /** Lines of text, in place of children. */
  lines?: readonly string[];
}

function write({ name, attributes = {}, children = [], lines }: Element, indent: string): string {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escapeHtml(`${value}`)}"`);
  const start = `${indent}<${name}${pairs.join('')}`;
  if (lines) return `${start}>${lines.map(escapeHtml).join('\n')}</${name}>\n`;
  if (children.length === 0) return `${start}/>\n`;
  return `${start}>\n${children.map((child) => write(child, `${indent}  `)).join('')}${indent}</${name}>\n`;
}

/** A whole document. An XML library would take longer to load than `check` takes over a large capture. */
export function xmlDocument(root: Element): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${write(root, '')}`;
}
