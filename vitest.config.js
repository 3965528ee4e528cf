import { defineConfig } from 'vitest/config';

/** These need the module at most: no site, browser or installing. `make check` runs them. */
const QUICK = [
  'tests/package/*.test.js',
  'tests/page/{batches,client,display,labelled-rows,order,workers}.test.js',
  'tests/site/{links,shared-solver}.test.js',
];

export default defineConfig({
  test: {
    // Generous, and one browser at a time, so that a slow machine is not a failure.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 60_000 } },
    fileParallelism: false,
    projects: [
      { extends: true, test: { name: 'quick', include: QUICK } },
      { extends: true, test: { name: 'full', include: ['tests/**/*.test.js'], exclude: QUICK } },
    ],
  },
});
