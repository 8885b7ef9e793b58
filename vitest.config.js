import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

const LONGEST = /leaks|faults|demo|six-stages|execution|properties|steps|lifecycle/;

/** The longest files start first, so that none is left to run alone at the end. */
class LongestFirst extends BaseSequencer {
  async sort(files) {
    return (await super.sort(files)).sort((a, b) => LONGEST.test(b.moduleId) - LONGEST.test(a.moduleId));
  }
}

export default defineConfig({
  test: {
    include: ['{packages,apps}/*/src/**/*.test.ts', 'test/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 240_000,
    maxWorkers: 2,
    // As in the command: see apps/cli/src/main.ts.
    execArgv: ['--wasm-tiering-budget=200000000'],
    globalSetup: 'test/support/database.ts',
    // Files share their worker's modules, since loading and warming up the server takes longer than most tests.
    isolate: false,
    sequence: { sequencer: LongestFirst },
    // Built code runs as Node would run it, so that each package is loaded once.
    server: { deps: { external: [/\/dist\//] } },
  },
});
