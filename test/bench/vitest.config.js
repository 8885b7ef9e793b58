import { defineConfig } from 'vitest/config';
import tests from '../../vitest.config.js';

// One file at a time, so that nothing else disturbs a ratio.
export default defineConfig({
  test: { ...tests.test, include: ['test/bench/*.bench.ts'], maxWorkers: 1, testTimeout: 600_000 },
});
