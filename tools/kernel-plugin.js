import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';

const MODULE = 'kernel-binary.js';

async function compile(folder) {
  let binary;
  const { error, stderr } = await asc.main(
    [
      'index.ts',
      '--baseDir',
      folder,
      '-o',
      'kernel.wasm',
      '-O3',
      '--enable',
      'simd',
      '--runtime',
      'stub',
      '--memoryBase',
      '61440',
      '--initialMemory',
      '1',
    ],
    {
      writeFile(_name, contents) {
        binary = contents;
      },
    },
  );
  if (error) throw new Error(`The kernel does not compile:\n${stderr}`);
  // Engines do not all inline WebAssembly, and Biome cannot parse AssemblyScript's @inline, so it is done here.
  const module = binaryen.readBinary(binary);
  module.setFeatures(binaryen.Features.SIMD128);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setFlexibleInlineMaxSize(1000);
  // Lets small constants in addresses become the offsets of loads and stores.
  binaryen.setLowMemoryUnused(true);
  module.optimize();
  return Buffer.from(module.emitBinary()).toString('base64');
}

/** Supplies src/batch/kernel-binary.js to Rollup, Vite and Vitest, by compiling the AssemblyScript beside it. */
export function kernel() {
  return {
    name: 'kernel',
    enforce: 'pre',
    resolveId: (source) => (source === `./${MODULE}` ? `\0${MODULE}` : null),
    async load(id) {
      if (id !== `\0${MODULE}`) return null;
      const folder = fileURLToPath(new URL('../src/batch/kernel', import.meta.url));
      for (const file of [...readdirSync(folder), '../layout.ts']) this.addWatchFile(join(folder, file));
      return { code: `export const kernelBinary = '${await compile(folder)}';`, map: { mappings: '' } };
    },
  };
}
