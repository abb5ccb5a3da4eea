import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import typescript from '@rollup/plugin-typescript';
import { entries } from './tools/aliases.js';
import { kernel } from './tools/kernel-plugin.js';
import { globalEntry, minify } from './tools/script-plugins.js';

rmSync('dist', { recursive: true, force: true });

function compile(outDir, rootDir, include) {
  const compilerOptions = { outDir, rootDir, noEmit: false, declaration: true, inlineSources: true };
  return typescript({
    compilerOptions,
    include,
    exclude: ['src/batch/kernel/**'],
    filterRoot: '.',
    noEmitOnError: true,
  });
}

const markAsCommonJs = {
  name: 'mark-as-commonjs',
  generateBundle() {
    this.emitFile({
      type: 'asset',
      fileName: 'package.json',
      source: '{ "type": "commonjs", "sideEffects": false }\n',
    });
  },
};

export default [
  {
    input: Object.values(entries),
    external: /^(three|@babylonjs\/core)($|\/)/,
    // One file per module, so that a bundler drops Babylon's side-effect imports along with the call that needs them.
    output: { dir: 'dist/esm', format: 'es', preserveModules: true, preserveModulesRoot: '.', sourcemap: true },
    plugins: [kernel(), compile('dist/esm', '.', ['src/**/*.ts', 'adapters/**/*.ts'])],
  },
  {
    input: 'src/index.ts',
    output: { dir: 'dist/cjs', format: 'cjs', sourcemap: true },
    plugins: [kernel(), compile('dist/cjs', 'src', ['src/**/*.ts']), markAsCommonJs],
  },
  {
    // Made from the modules above. It is no UMD file, which an AMD loader on the page would take for itself.
    input: 'ShortestArc',
    external: /^@babylonjs\/core\//,
    // The global has had every side effect already.
    treeshake: { moduleSideEffects: 'no-external' },
    output: { file: 'dist/shortest-arc.babylon.js', format: 'iife', globals: () => 'BABYLON' },
    plugins: [
      globalEntry('ShortestArc', [resolve('dist/esm/src/index.js'), resolve('dist/esm/adapters/babylon/index.js')]),
      minify(),
    ],
  },
];
