import { defineConfig } from 'vitest/config';
import { alias } from './tools/aliases.js';
import { kernel } from './tools/kernel-plugin.js';

/** These tests do their work in other processes, so their files can share loaded modules. */
const slow = { testTimeout: 300_000, hookTimeout: 600_000, isolate: false };

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      {
        plugins: [kernel()],
        resolve: { alias },
        test: {
          name: 'unit',
          include: ['test/{rotation,align,batch,mesh,place,decal,scatter}/**/*.test.js'],
          testTimeout: 60_000,
        },
      },
      {
        plugins: [kernel()],
        resolve: { alias },
        test: {
          name: 'browser',
          include: ['test/browser/*.test.js'],
          globalSetup: 'test/support/build-sites.js',
          ...slow,
        },
      },
      { test: { name: 'package', include: ['test/package/*.test.js'], ...slow } },
    ],
  },
});
