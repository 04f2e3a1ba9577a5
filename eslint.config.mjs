import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';

const analysis = ['protocol', 'dsp', 'learn', 'ecg', 'alarms', 'methods', 'pipeline'];
const everyLib = [...analysis, 'records', 'devices', 'evaluation', 'training'];

/** What each folder may import. Imports point one way: from apps down to dsp, learn and protocol. */
const allowedImports = {
  'libs/protocol': [],
  'libs/dsp': [],
  'libs/learn': ['protocol'],
  'libs/records': ['protocol'],
  'libs/devices': ['protocol'],
  'libs/ecg': ['protocol', 'dsp', 'learn'],
  'libs/alarms': ['protocol', 'ecg'],
  'libs/methods': ['protocol', 'dsp', 'learn'],
  'libs/pipeline': ['protocol', 'ecg', 'alarms', 'methods'],
  'libs/evaluation': [...analysis, 'records'],
  'libs/training': [...analysis, 'records', 'evaluation'],
  simulators: ['protocol', 'dsp', 'learn', 'records', 'devices'],
  grafana: ['protocol'],
  'apps/station': ['protocol'],
  'apps/monitor': everyLib,
  'apps/cli': [...everyLib, 'simulators', 'monitor'],
};

const tests = ['**/*.spec.ts', '**/testing/**', 'test/**'];

const importRules = Object.entries(allowedImports).map(([folder, allowed]) => ({
  files: [`${folder}/**/*.{ts,tsx}`],
  ignores: tests,
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            group: ['@wardbeat/*', ...allowed.map((name) => `!@wardbeat/${name}`)],
            message: `${folder} may import: ${allowed.join(', ') || 'no other part'}.`,
          },
          {
            regex: '^(\\.\\./)+([^./]+/){1,2}src(/|$)',
            message: 'Import another part by its @wardbeat name.',
          },
          ...(folder === 'apps/monitor'
            ? []
            : [{ group: ['@nestjs/*'], message: 'NestJS stays in apps/monitor.' }]),
        ],
      },
    ],
  },
}));

export default defineConfig(
  globalIgnores(['dist', 'data', 'reports']),
  js.configs.recommended,
  tseslint.configs.strict,
  {
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: tests,
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['apps/{monitor,cli}/**/*.ts', 'simulators/**/*.ts'],
    ignores: tests,
    languageOptions: { parserOptions: { project: 'tsconfig.build.json' } },
    rules: { '@typescript-eslint/no-floating-promises': 'error' },
  },
  {
    files: tests,
    rules: { '@typescript-eslint/no-explicit-any': 'off', '@typescript-eslint/no-non-null-assertion': 'off' },
  },
  {
    files: ['**/*.{js,mjs}'],
    languageOptions: { globals: { process: 'readonly', console: 'readonly', require: 'readonly' } },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    // An enum is the one kind of table that TypeScript and AssemblyScript both read.
    files: ['libs/ecg/src/kernels/layout.ts'],
    rules: { '@typescript-eslint/prefer-literal-enum-member': 'off' },
  },
  importRules,
);
