import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { floors } from './eslint.floors.js';

/** What each package may import of the others, besides `lists`. Apps import packages, never the reverse. */
const LAYERS = {
  lists: [],
  tables: [],
  solver: [],
  sheets: ['tables'],
  planning: ['tables', 'solver'],
  cycle: ['tables', 'planning'],
  sourcing: ['tables', 'solver', 'planning'],
  private: ['tables', 'solver', 'planning', 'cycle'],
  ubl: ['tables'],
  forecasting: ['tables'],
  business: ['tables', 'planning', 'cycle', 'sourcing', 'forecasting'],
};
const IMPURE = ['pg', '@prisma/*', 'express', 'react', 'node:http', 'node:https'];

const forbid = (files, ...patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

export default typescript.config(
  { ignores: ['**/{dist,out,generated,.next,.turbo,.chainplan}/', '**/next-env.d.ts'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.tsx', '.js'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts', '.tsx'] },
      'import-x/resolver-next': [
        createNodeResolver({ extensions: ['.ts', '.tsx', '.js'], extensionAlias: { '.js': ['.ts', '.js'] } }),
      ],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'max-lines': ['error', 400],
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['{packages,apps}/*/src/**/*.ts'],
    ignores: ['**/*.test.ts', '**/testing/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['{packages,apps}/*/src/**/*.{ts,tsx}'],
    // Inner loops over typed arrays, where a check for each element would cost time.
    ignores: [
      'packages/solver/src/{matrix,search/min-cut}.ts',
      'packages/sourcing/src/{risk/shortfall-cut,risk/vectors,risk/best-split,make-or-buy/pairs}.ts',
      'packages/forecasting/src/series/smoothing.ts',
    ],
    rules: { '@typescript-eslint/no-non-null-assertion': 'error' },
  },
  ...Object.entries(LAYERS).map(([name, allowed]) =>
    forbid(
      [`packages/${name}/**`],
      {
        group: ['@chainplan/*', ...['lists', ...allowed].map((other) => `!@chainplan/${other}`), '**/apps/**'],
        message: 'A package imports only those below it.',
      },
      { group: IMPURE, message: 'Packages are pure: no database, no HTTP, no React.' },
    ),
  ),
  ...floors,
  forbid(['apps/api/**'], {
    group: ['@chainplan/cli', '@chainplan/web'],
    message: 'The server does not know its callers.',
  }),
  forbid(['apps/web/**'], { group: ['@chainplan/*', '!@chainplan/lists'], message: 'The web app talks only GraphQL.' }),
  { files: ['apps/web/src/**'], ...reactHooks.configs.flat.recommended },
  { files: ['apps/web/src/**', 'test/{browser,bench,support}/**'], languageOptions: { globals: globals.browser } },
);
