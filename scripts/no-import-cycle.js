// An ESLint rule. The published ones pass over `import type`, and a cycle of types ties files together just the same.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

const imports = new Map();

function sourceOf(file, specifier) {
  const source = resolve(dirname(file), specifier.replace(/\.js$/, '.ts'));
  return specifier.startsWith('.') && source.endsWith('.ts') && existsSync(source) ? source : undefined;
}

function importsOf(file) {
  if (!imports.has(file)) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'));
    imports.set(
      file,
      importedFiles.flatMap(({ fileName }) => sourceOf(file, fileName) ?? []),
    );
  }
  return imports.get(file);
}

/** The shortest chain of imports from one file to another. */
function chain(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, path] of chains) {
    if (file === to) return path;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...path, next]);
  }
  return undefined;
}

export const noImportCycle = {
  meta: { type: 'problem', messages: { cycle: 'This import closes a cycle: {{files}}' } },
  create(context) {
    const check = (node) => {
      const target = typeof node.source?.value === 'string' && sourceOf(context.filename, node.source.value);
      const files = target && chain(target, context.filename)?.map((file) => relative(context.cwd, file));
      if (files) context.report({ node, messageId: 'cycle', data: { files: files.join(' -> ') } });
    };
    return { 'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration': check };
  },
};
