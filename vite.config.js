import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';
import { alias } from './tools/aliases.js';
import { kernel } from './tools/kernel-plugin.js';

const root = fileURLToPath(new URL('demo', import.meta.url));

export default defineConfig({
  root,
  base: './',
  plugins: [kernel()],
  resolve: { alias },
  build: {
    chunkSizeWarningLimit: 2000,
    rolldownOptions: { input: ['index', 'babylon', 'compare'].map((page) => `${root}/${page}.html`) },
  },
});
