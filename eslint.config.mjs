import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';

const analysis = ['protocol', 'dsp', 'learn', 'ecg', 'alarms', 'methods', 'pipeline'];
const everyLib = [...analysis, 'records', 'devices', 'evaluation', 'training', 'display', 'report'];

/** What each folder may import. Imports point one way: from apps down to dsp, learn and protocol. */
const allowedImports = {
  'libs/protocol': [],
  'libs/dsp': [],
  'libs/learn': ['protocol'],
  'libs/records': ['protocol'],
  'libs/devices': ['protocol'],
  'libs/display': ['protocol'],
  'libs/report': ['protocol', 'display'],
  'libs/ecg': ['protocol', 'dsp', 'learn'],
  'libs/alarms': ['protocol', 'ecg'],
  'libs/methods': ['protocol', 'dsp', 'learn'],
  'libs/pipeline': ['protocol', 'ecg', 'alarms', 'methods'],
  'libs/evaluation': [...analysis, 'records'],
  'libs/training': [...analysis, 'records', 'evaluation'],
  simulators: ['protocol', 'dsp', 'learn', 'records', 'devices'],
  grafana: ['protocol'],
  'apps/station': ['protocol', 'display', 'report'],
  'apps/monitor': everyLib,
  'apps/cli': [...everyLib, 'simulators', 'monitor'],
};

const MONITOR = 'apps/monitor/src';
const state = ['common', 'settings', 'store', 'ward'];
const base = [...state, 'signal'];
const intake = [...base, 'access', 'analysis', 'devices'];

/** The same for the rooms of apps/monitor/src. Only the files at its top see them all. */
const allowedRooms = {
  settings: [],
  common: ['settings'],
  store: ['common', 'settings'],
  ward: ['common', 'settings', 'store'],
  signal: state,
  access: state,
  history: base,
  analysis: base,
  devices: [...base, 'access', 'analysis'],
  // A worker feeds InfluxDB itself.
  single: [...intake, 'outputs'],
  cluster: intake,
  health: [...base, 'analysis', 'devices'],
  outputs: [...base, 'devices', 'health'],
  api: [...intake, 'history', 'health'],
};

const tests = ['**/*.spec.ts', '**/testing/**', 'test/**'];

const restrictImports = (folder, patterns) => ({
  files: [`${folder}/**/*.{ts,tsx}`],
  ignores: tests,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

const patternsOfPart = (folder) => [
  {
    group: ['@wardbeat/*', ...allowedImports[folder].map((name) => `!@wardbeat/${name}`)],
    message: `${folder} may import: ${allowedImports[folder].join(', ') || 'no other part'}.`,
  },
  { regex: '^(\\.\\./)+([^./]+/){1,2}src(/|$)', message: 'Import another part by its @wardbeat name.' },
  ...(folder === 'apps/monitor' ? [] : [{ group: ['@nestjs/*'], message: 'NestJS stays in apps/monitor.' }]),
];

function patternOfRoom(room) {
  const open = [room, ...allowedRooms[room]];
  const closed = readdirSync(join(import.meta.dirname, MONITOR))
    .map((name) => name.replace(/\.ts$/, ''))
    .filter((name) => !open.includes(name));
  return {
    regex: `^(\\.\\./)+(${closed.join('|')})(/|$)`,
    message: `${room} may import: ${allowedRooms[room].join(', ') || 'no other room'}.`,
  };
}

const importRules = [
  ...Object.keys(allowedImports).map((folder) => restrictImports(folder, patternsOfPart(folder))),
  ...Object.keys(allowedRooms).map((room) =>
    restrictImports(`${MONITOR}/${room}`, [...patternsOfPart('apps/monitor'), patternOfRoom(room)]),
  ),
];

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
