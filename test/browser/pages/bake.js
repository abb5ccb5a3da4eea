/** Draws a model with live decals, and again with those decals baked into its texture. */
import { modelText } from './bake-model.js';
import { canvasOfSize } from './pictures.js';

const HALF_VIEW = 1.2;
/** How far a channel may lie outside the range of the other picture's pixels nearby. */
const TOLERANCE = 12;
/** The model's colour where it has no print. */
const BARE = [40, 70, 200];

let stage;
let canvas;

export async function start(engine, rightHanded) {
  const { createStage } = await (engine === 'three' ? import('./bake-three.js') : import('./bake-babylon.js'));
  canvas = canvasOfSize();
  stage = createStage(canvas, HALF_VIEW, rightHanded);
}

/** Draws the stage, and adds the picture to the page. */
async function picture() {
  await stage.draw();
  const copy = Object.assign(document.createElement('canvas'), { width: canvas.width, height: canvas.height });
  const pen = copy.getContext('2d');
  pen.drawImage(canvas, 0, 0);
  document.body.append(copy);
  return pen.getImageData(0, 0, copy.width, copy.height);
}

/** How many pixels of `a` are unlike any blend of the pixels of `b` within `reach`. */
function countStrays(a, b, reach) {
  let strays = 0;
  for (let y = reach; y < a.height - reach; y++) {
    for (let x = reach; x < a.width - reach; x++) {
      const isStray = (channel) => {
        let [least, most] = [255, 0];
        for (let near = y - reach; near <= y + reach; near++) {
          for (let at = 4 * (near * b.width + x - reach) + channel, n = 0; n <= 2 * reach; n++, at += 4) {
            least = Math.min(least, b.data[at]);
            most = Math.max(most, b.data[at]);
          }
        }
        const value = a.data[4 * (y * a.width + x) + channel];
        return value < least - TOLERANCE || value > most + TOLERANCE;
      };
      if (isStray(0) || isStray(1) || isStray(2)) strays++;
    }
  }
  return strays;
}

/** Not the other way round too: where alpha changes, a GPU's filter gives the live decal thin fringes. */
function judge(bare, live, baked, reach) {
  return {
    printed: countStrays(live, bare, 0),
    strays: countStrays(baked, live, reach),
  };
}

/** `print` over the bare colour, as a canvas would blend it. */
function overBare({ data, width, height }) {
  const blend = (value, i) => (i % 4 === 3 ? 255 : BARE[i % 4] + ((value - BARE[i % 4]) * data[i | 3]) / 255);
  return { data: new Uint8Array(data.map(blend).buffer), width, height };
}

const load = (model, loader) => stage.load(new File([modelText(model)], 'model.gltf'), loader);

async function printOn(meshes, decals) {
  const made = [];
  for (const { material = 'canvas', at = [0.05, 0.03], ...options } of decals) {
    const look = await stage.materials[material]();
    made.push(stage.api.createDecal(stage.point(...at), { size: 1.4, meshes, material: look, ...options }));
  }
  return made;
}

/** Returns how many pixels the decals change, and how many of the baked picture are unlike the live one. */
export async function compare({ model, decals = [{}], bake = { size: 256 }, reach = 2 }) {
  const parts = await load(model);
  for (const part of parts) stage.cover(part, overBare({ data: new Uint8ClampedArray(4), width: 1, height: 1 }));
  const bare = await picture();
  document.body.lastChild.remove();
  const made = await printOn(parts, decals);
  const live = await picture();
  for (const part of parts) stage.cover(part, overBare(await stage.api.bakeDecals(part, bake)));
  for (const decal of made) stage.hide(decal);
  return judge(bare, live, await picture(), reach);
}

/** The error of baking a decal with that material. */
export async function refusal(material) {
  const parts = await load();
  await printOn(parts, [{ material }]);
  return stage.api.bakeDecals(parts[0], { size: 8 }).then(() => 'baked', String);
}

function run(sample) {
  const given = stage.given();
  return new Function(...Object.keys(given), sample)(...Object.values(given));
}

/** Runs the guide's `toPng`, and returns the file with what `bakeDecals` gives. */
export async function savePng(sample, flip) {
  const parts = await load();
  await printOn(parts, [{}]);
  const file = await run(sample).toPng(parts[0], [64, 48], flip);
  const { data } = await stage.api.bakeDecals(parts[0], { size: [64, 48] });
  return { file: [...new Uint8Array(await file.arrayBuffer())], data: [...data] };
}

export { modelText };

const fileOf = (base64, name) => new File([Uint8Array.from(atob(base64), (sign) => sign.charCodeAt(0))], name);

async function manifestOf(glb) {
  const [length] = new Uint32Array(await glb.slice(12, 16).arrayBuffer());
  return JSON.parse(await glb.slice(20, 20 + length).text());
}

/** Runs the guide's `showBake`, and compares the model that it leaves with the live decals. */
export async function showBake(sample, { model, glb }) {
  const parts = await (glb ? stage.load(fileOf(glb, 'model.glb')) : load(model));
  const bare = await picture();
  document.body.lastChild.remove();
  const made = await printOn(parts, [{}]);
  const live = await picture();
  for (const part of parts) await run(sample).showBake(part);
  for (const decal of made) stage.hide(decal);
  return judge(bare, live, await picture(), 2);
}

const WAYS = {
  async meshes({ lift, exportGlb }, decals) {
    lift(decals, 0.002);
    const file = await exportGlb();
    lift(decals, 0);
    return file;
  },
  baked: ({ toGlb }) => toGlb(stage.given().model, 256, stage.given().gltf?.animations),
};

/**
 * Exports a model by one of the guide's ways, and compares the file, once loaded, with the model and its live decals.
 * `changed` counts the pixels that the export changed in the live scene, and `leaked` the resources that it left.
 */
export async function exportGlb(sample, way, { model, glb, loader, levels, decals }) {
  const parts = await (glb ? stage.load(fileOf(glb, 'model.glb')) : load(model, loader));
  if (levels) for (const part of parts) stage.addLevel(part);
  const bare = await picture();
  document.body.lastChild.remove();
  const made = await printOn(parts, [...decals, { material: 'plain', size: 0.4, at: [-0.5, 0.6] }]);
  stage.hide(made.at(-1));
  const live = await picture();
  const resources = stage.countResources();
  const file = await WAYS[way](run(sample), made).catch((error) => error);
  const changed = countStrays(await picture(), live, 0);
  document.body.lastChild.remove();
  const leaked = stage.countResources() - resources;
  if (file instanceof Error) return { error: file.message, changed, leaked };
  const { nodes, cameras, animations = [], extensionsUsed = [] } = await manifestOf(file);
  await stage.load(new File([file], 'exported.glb'));
  const loaded = await picture();
  return {
    ...judge(bare, live, loaded, 2),
    changed,
    leaked,
    meshes: nodes.filter((node) => 'mesh' in node).length,
    animations: animations.length,
    hasStage: !!cameras || extensionsUsed.includes('KHR_lights_punctual'),
  };
}

/** Exports one scene with each of the guide's `toGlb` and `toUsdz`, and returns the files' bytes. */
export async function exportBoth(glbSample, usdzSample) {
  await printOn(await load(), [{}]);
  // Babylon's exporter would fetch it.
  globalThis.fflate = await import('three/addons/libs/fflate.module.js');
  const { model } = stage.given();
  const files = await Promise.all([run(glbSample).toGlb(model, 256), run(usdzSample).toUsdz(model, 256)]);
  return Promise.all(files.map(async (file) => [...new Uint8Array(await file.arrayBuffer())]));
}

/** Gives the model one of the stage's `hosts` materials, and compares the scene during the task with the live decals. */
export async function drawWhileBaked(material) {
  const parts = await load();
  for (const part of parts) part.material = stage.hosts[material]();
  const bare = await picture();
  document.body.lastChild.remove();
  await printOn(parts, [{}]);
  const live = await picture();
  return judge(bare, live, await stage.api.withBakedDecals(stage.given().model, { size: 256 }, picture), 2);
}

/** The error of an export whose mesh has that material. */
export async function baseMapRefusal(material) {
  const parts = await load();
  await printOn(parts, [{}]);
  parts[0].material = stage.opaque(await stage.materials[material]());
  return stage.api.withBakedDecals(parts[0], { size: 256 }, () => 'exported').catch(String);
}
