/** The models that `released-wraps.json` holds records for, as lists of three's geometries, and how a print is measured. */
import { SphereGeometry, TorusGeometry } from 'three';
import * as g from './geometry.js';
import { panelledBody, shoe, turned } from './products.js';
import { hasModel, loadGeometries } from './sample-models.js';
import { pointsAt, shapeOf, trianglesOf } from './stickers.js';

const BUILT = {
  sphere: () => [new SphereGeometry(1, 48, 24)],
  'tapered cup': () => [turned((y) => 0.4 + 0.2 * y)],
  mug: () => [turned((y) => 0.45 - 0.1 * y * y), new TorusGeometry(0.25, 0.05, 12, 32).translate(0.5, 0, 0)],
  'car side': panelledBody,
  shoe: () => [shoe()],
};

export const canBuild = (name) => name in BUILT || hasModel(name);

/** In a left-handed scene the model is mirrored, as the glTF loader's `__root__` is. */
export async function buildModel(rig, name) {
  const model = rig.node({ scale: [rig.rightHanded ? 1 : -1, 1, 1] });
  const geometries = BUILT[name]?.() ?? (await loadGeometries(name));
  for (const geometry of geometries) rig.mesh(shapeOf(geometry), { parent: model });
  return model;
}

/** 7 by 5 points of the image, off any line that a mesh is likely to have. */
const GRID = Array.from({ length: 35 }, (_, i) => [((i % 7) + 0.513) / 7, (Math.floor(i / 7) + 0.487) / 5]);

/** For each point of the grid, the points of the model that show it. */
export function gridOf(rig, decal, model) {
  const triangles = trianglesOf(rig.api.decalPieces(decal).map(rig.drawn));
  const toModel = g.inverse(rig.worldOf(model));
  return GRID.map((uv) => pointsAt(triangles, uv).map((point) => g.pointBy(toModel, point)));
}
