import { defineConfig } from 'vite';

const INPUT_ERROR = /\/input-error(\.ts)?$/;

/*
 * Replaces the compiled `analyze` command with one file that holds all it needs. Loading 400 modules, and reading
 * each constant through a module's exports, would take a fifth of a run over all of MIT-BIH.
 */
export default defineConfig({
  resolve: { tsconfigPaths: true },
  // The bundler then reads the TypeScript itself, and can put the values of enums in place.
  oxc: false,
  ssr: { noExternal: true, external: ['commander'], resolve: { conditions: ['es2015'] } },
  build: {
    ssr: 'src/commands/analyze.ts',
    outDir: '../../dist/apps/cli/src/commands',
    emptyOutDir: false,
    target: 'node20',
    rolldownOptions: {
      // The command line knows a user's mistake by this class, so there must be only one.
      external: INPUT_ERROR,
      optimization: { inlineConst: { mode: 'all', pass: 3 } },
      output: {
        format: 'cjs',
        entryFileNames: '[name].js',
        comments: false,
        topLevelVar: false,
        paths: (id) => (INPUT_ERROR.test(id) ? '../../../../libs/protocol/src/input-error.js' : id),
      },
    },
  },
});
