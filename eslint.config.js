import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { noImportCycle } from './scripts/no-import-cycle.js';

// Imports point one way: a layer may not import one that stands after it.
const layers = [
  ['harness/support'],
  ['harness/codec'],
  ['harness/profile', 'harness/transport', 'harness/results', 'harness/capture'],
  ['harness/reference'],
  ['harness/oracle'],
  ['harness/serve'],
  ['harness/sut'],
  ['harness/tester'],
  ['harness/doctor'],
  ['harness/runner', 'harness/audit'],
  ['harness/draft'],
  ['suites', 'generators', 'reports'],
  ['harness/cli'],
];

const oneWayImports = layers.slice(0, -1).map((layer, index) => {
  const later = layers
    .slice(index + 1)
    .flat()
    .map((folder) => folder.split('/').at(-1));
  const regex = `^(\\.\\./)+(harness/)?(${later.join('|')})/`;
  return {
    files: layer.map((folder) => `${folder}/**/*.ts`),
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex, message: 'Imports point one way: see docs/architecture.md.' }] },
      ],
    },
  };
});

export default tseslint.config(
  { ignores: ['dist', 'sigspec-results'] },
  js.configs.recommended,
  tseslint.configs.strict,
  { languageOptions: { globals: globals.node } },
  {
    files: ['*.ts', '{harness,suites,generators,reports,bench}/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['tests/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  oneWayImports,
  {
    plugins: { sigspec: { rules: { 'no-import-cycle': noImportCycle } } },
    rules: { 'sigspec/no-import-cycle': 'error' },
  },
);
