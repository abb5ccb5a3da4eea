/** Runs the parts named on the command line, or all. Each has its own process, so none shapes another's compiled code. */
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const PARTS = [
  'single',
  'nodes',
  'batch',
  'instances',
  'ground',
  'motion',
  'world',
  'decal',
  'editing',
  'steadiness',
  'bake',
  'refit',
  'pool',
  'scatter',
  'garbage',
  'accuracy',
];
const FLAGS = {
  pool: ['--expose-gc'],
  garbage: ['--expose-gc', '--min-semi-space-size=128', '--max-semi-space-size=128'],
};

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`);
for (const part of process.argv.length > 2 ? process.argv.slice(2) : PARTS) {
  const file = fileURLToPath(new URL(`${part}.js`, import.meta.url));
  execFileSync(process.execPath, [...(FLAGS[part] ?? []), file], { stdio: 'inherit' });
}
