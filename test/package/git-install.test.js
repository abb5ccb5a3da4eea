import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { run, useScratchApps } from '../support/scratch-apps.js';

const { createApp } = useScratchApps();

test('the last commit installs from a git URL with no engine, and can be required', () => {
  const app = createApp(`git+${pathToFileURL(process.cwd())}`);
  const script = `const out = new Float32Array(8);
    require('shortest-arc').batchQuatFromTo(out, [0, 1, 0], Float32Array.of(0, 5, 0, 0, -1, 0));
    console.log(out.map(Math.abs).join(''));`;
  expect(run(app, 'node', '--input-type=commonjs', '-e', script)).toBe('00010010');
});
