import { transformSync } from 'esbuild';
import { sampleCode } from './doc-sample.js';

/** Runs a named sample with the modules that it imports, and returns its exports. `given` is what it takes for granted. */
export async function runSample(page, name, given = {}) {
  const { code } = transformSync(sampleCode(page, name), { loader: 'ts', format: 'cjs' });
  const modules = {};
  for (const [, path] of code.matchAll(/require\("(.+?)"\)/g)) modules[path] = await import(path);
  const module = { exports: {} };
  new Function('module', 'require', ...Object.keys(given), code)(
    module,
    (path) => modules[path],
    ...Object.values(given),
  );
  return module.exports;
}

/** The same for a page in the folder of the rig's engine. */
export const runGuide = (rig, page, name, given) =>
  runSample(`${rig.scene ? 'babylon' : 'three'}/${page}.md`, name, { scene: rig.scene?.(), ...given });

/** A model of this shape as a glTF loader gives it: under a root, which in a left-handed scene is turned and mirrored. */
export function loadedModel(rig, shape, position) {
  const root = rig.node(rig.rightHanded ? { position } : { position, rotation: [0, 1, 0, 0], scale: [1, 1, -1] });
  rig.mesh(shape, { parent: root });
  return root;
}
