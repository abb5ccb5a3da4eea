/** Several models in one scatter. */
import { outOfRange, readNumber, SIZE, wrongKind } from '../arguments.js';
import type { AlignBatch } from '../batch/job.js';
import { mat4 } from '../math/matrix.js';
import { type Vec, vec3 } from '../math/vector.js';
import type { CoverOptions } from './options.js';
import { type Plan, planScatter, type ScatterSurface, toBatch } from './plan.js';
import type { RigidGeometry } from './rigid.js';

/** A model, and how often it is picked beside the others. The weight's default is 1. */
export interface Weighted<Node> {
  model: Node;
  weight?: number;
}

/** Checks the argument `models`. `kind` is what an error calls a node. */
export function readModels<Node>(
  fn: string,
  models: Node | readonly (Node | Weighted<Node>)[],
  isNode: (value: unknown) => value is Node,
  kind: string,
): Required<Weighted<Node>>[] {
  const entries = (Array.isArray(models) ? models : [models]) as readonly (Node | Weighted<Node>)[];
  const list = entries.map((entry, i) => {
    if (isNode(entry)) return { model: entry, weight: 1 };
    if (!isNode(entry?.model)) wrongKind(fn, 'models', `${kind}, or an array of them or of { model, weight }`);
    return { model: entry.model, weight: readNumber(entry.weight, 1, SIZE, fn, `models[${i}].weight`) };
  });
  if (!list.some(({ weight }) => weight > 0)) outOfRange(fn, 'models', 'at least one model with a weight above 0');
  return list;
}

/** A model's parts, each with the engine's mesh that it was made from. */
export interface Species<Mesh> {
  readonly weight: number;
  readonly parts: readonly { source: Mesh; rigid: RigidGeometry }[];
}

/** One instanced mesh to make. Its rows are measured from `anchor`, where it is to stand. */
export interface Planting<Mesh> {
  readonly source: Mesh;
  readonly rigid: RigidGeometry;
  readonly anchor: Vec;
  readonly batch: AlignBatch;
}

/** A round point near the rows, from which float32 can tell them apart. It is the origin unless they are far from that. */
function findAnchor({ positions, count }: Plan): Vec {
  const anchor = vec3();
  let extent = 1;
  for (let i = 0; i < 3 && count > 0; i++) {
    let least = Infinity;
    let most = -Infinity;
    for (let at = i; at < 3 * count; at += 3) {
      if (positions[at] < least) least = positions[at];
      if (positions[at] > most) most = positions[at];
    }
    anchor[i] = (least + most) / 2;
    extent = Math.max(extent, most - least);
  }
  const step = 2 ** Math.ceil(Math.log2(extent));
  // Babylon's matrices are float32, and must hold it exactly.
  return anchor.map((centre) => (Math.abs(centre) < 2 * step ? 0 : Math.fround(step * Math.round(centre / step))));
}

function selectRows(plan: Plan, species: number, anchor: Vec): AlignBatch {
  let count = 0;
  for (let row = 0; row < plan.count; row++) if (plan.species[row] === species) count++;
  if (count === plan.count && anchor.every((x) => x === 0)) return toBatch(plan);
  const positions = new Float32Array(3 * count);
  const normals = new Float32Array(3 * count);
  const scales = new Float32Array(count);
  const twists = new Float32Array(count);
  for (let row = 0, to = 0; to < count; row++) {
    if (plan.species[row] !== species) continue;
    for (let i = 0; i < 3; i++) {
      positions[3 * to + i] = plan.positions[3 * row + i] - anchor[i];
      normals[3 * to + i] = plan.normals[3 * row + i];
    }
    scales[to] = plan.scales[row];
    twists[to++] = plan.twists[row];
  }
  return { ...plan.shared, positions, normals, scales, twists };
}

/** The instanced meshes that cover `surface` with `species`. A model that got no spot has none. */
export function planSpecies<Mesh>(
  fn: string,
  surface: ScatterSurface,
  species: readonly Species<Mesh>[],
  options: CoverOptions,
): Planting<Mesh>[] {
  const models = species.map(({ parts }, i) => {
    const name = species.length > 1 ? `models[${i}]` : 'models';
    if (parts.length === 0) outOfRange(fn, name, 'or hold a visible mesh of triangles');
    return parts.map(({ rigid }) => rigid.mesh);
  });
  const weights = species.map(({ weight }) => weight);
  const plan = planScatter(
    fn,
    surface,
    { world: mat4(), capacity: undefined, weights, modelOf: (_, i) => models[i] },
    options,
  );
  const anchor = findAnchor(plan);
  return species.flatMap(({ parts }, i) => {
    const batch = selectRows(plan, i, anchor);
    return batch.positions.length === 0 ? [] : parts.map((part) => ({ ...part, anchor, batch }));
  });
}
