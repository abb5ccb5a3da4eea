import { defineConfig } from 'vitest/config';
import { alias } from './tools/aliases.js';
import { kernel } from './tools/kernel-plugin.js';

const slow = { testTimeout: 300_000, hookTimeout: 600_000, fileParallelism: false };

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
        test: { name: 'browser', include: ['test/browser/*.test.js'], ...slow },
      },
      { test: { name: 'package', include: ['test/package/*.test.js'], ...slow } },
    ],
  },
});
