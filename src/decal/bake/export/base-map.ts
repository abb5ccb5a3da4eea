/** Makes the base map of one material of a mesh: its colour, times its old map, under the decals. */
import type { Coverage } from '../../build/coverage.js';
import type { ShownPiece } from '../../scene/lookup.js';
import { createShaders, type ImageCache, type Named, readDecal } from '../bake.js';
import { countCorners, type UvLayout } from '../islands.js';
import { MipmappedImage } from '../mipmaps.js';
import type { BakeSettings, ImageSize } from '../options.js';
import { rasterise } from '../rasterise.js';
import type { DecalToBake } from '../shader.js';
import type { BakedSlot, BaseColour, CornerRange, ExportEngine, MaterialSlot, RefuseMesh } from './engine.js';
import { underlay } from './underlay.js';
import { checkPrint, checkUvArea } from './uv-checks.js';

/** All that is needed to bake a slot, but for the pixels of the textures. */
export interface SlotPlan<Texture, Material> {
  /** The start of an error message: the public call and the mesh. */
  readonly where: string;
  readonly slot: MaterialSlot<Material>;
  readonly base: BaseColour<Texture>;
  /** The slot's triangles alone. */
  readonly layout: UvLayout;
  readonly settings: BakeSettings;
  readonly decals: readonly DecalToBake<Texture>[];
}

/** A viewer uses mipmaps, so islands are padded by this fraction of the image's longer side. */
const PADDING = 1 / 256;
const MIN_PADDING = 2;
/** Lossy compression leaves an opaque texel's alpha at this byte or above. */
const MIN_OPAQUE_ALPHA = 250;

function refusal(where: string): RefuseMesh {
  return (cause) => {
    throw new RangeError(`${where} ${cause}. Export its decals as meshes.`);
  };
}

function layoutWithin(layout: UvLayout, ranges: readonly CornerRange[] | null): UvLayout {
  if (!ranges) return layout;
  const indices: number[] = [];
  for (const [start, end] of ranges) {
    const last = Math.min(end, countCorners(layout));
    for (let corner = start; corner < last; corner++) indices.push(layout.indices?.[corner] ?? corner);
  }
  return { ...layout, indices };
}

/** Keeps, in the arrays that a bake reads, only the rows that lie on the host's triangles in `ranges`. */
function coverageWithin(coverage: Coverage, ranges: readonly CornerRange[] | null): Coverage {
  if (!ranges) return coverage;
  const { corners, vertices, barycentrics, image, alphas } = coverage;
  const isKept = Array.from(corners, (corner) => ranges.some(([start, end]) => corner >= start && corner < end));
  const inRowsOf = (width: number) => (_: number, i: number) => isKept[Math.floor(i / width)];
  return {
    ...coverage,
    vertices: vertices.filter(inRowsOf(3)),
    barycentrics: barycentrics.filter(inRowsOf(9)),
    image: image.filter(inRowsOf(6)),
    alphas: alphas?.filter(inRowsOf(3)) ?? null,
  };
}

/** Plans a base map for each material of `mesh` that `pieces` lie on. It throws for all that needs no pixels to be seen. */
export function planSlots<Node extends object, Mesh extends Node & Named, Texture, Material>(
  fn: string,
  engine: ExportEngine<Node, Mesh, Texture, Material>,
  mesh: Mesh,
  pieces: readonly ShownPiece<Node, Mesh>[],
  size: ImageSize,
): SlotPlan<Texture, Material>[] {
  if (pieces.length === 0) return [];
  const where = `${fn}: mesh "${String(mesh.name).slice(0, 80)}"`;
  const refuse: RefuseMesh = refusal(where);
  if (engine.isInstanced(mesh)) refuse('is instanced');
  const padding = Math.max(MIN_PADDING, Math.round(PADDING * Math.max(size.width, size.height)));
  return engine.readSlots(mesh).flatMap((slot) => {
    const parts = pieces
      .map((piece) => ({ piece, coverage: coverageWithin(piece.coverage, slot.ranges) }))
      .filter(({ coverage }) => coverage.vertices.length > 0);
    if (parts.length === 0) return [];
    const base = engine.readBaseColour(mesh, slot.material) ?? refuse('has a material that shows no base map');
    if (base.hasVertexColours) refuse('has vertex colours');
    if (base.isTransparent) refuse('is transparent');
    const settings = { ...base.mapping, ...size, padding };
    const whole = engine.readUvLayout(mesh, settings.channel) ?? refuse(`has no UV set ${settings.channel}`);
    const layout = layoutWithin(whole, slot.ranges);
    checkUvArea(layout, settings, refuse);
    const decals = parts.map(({ piece, coverage }) => readDecal(where, engine, piece, layout, settings, coverage));
    return { where, slot, base, layout, settings, decals };
  });
}

function isPartlyClear({ source: { data } }: MipmappedImage): boolean {
  for (let at = 3; at < data.length; at += 4) if (data[at] < MIN_OPAQUE_ALPHA) return true;
  return false;
}

export async function bakeSlot<Node, Mesh extends Node, Texture extends Named, Material>(
  engine: ExportEngine<Node, Mesh, Texture, Material>,
  { where, slot, base, layout, settings, decals }: SlotPlan<Texture, Material>,
  images: ImageCache,
): Promise<BakedSlot<Material>> {
  const refuse: RefuseMesh = refusal(where);
  let oldMap: MipmappedImage | null = null;
  if (base.map) {
    const { texture } = base.map;
    const unreadable = (must: string): never => refuse(`has a base map that is unreadable: it must be ${must}`);
    oldMap = images.get(texture) ?? new MipmappedImage(await engine.readTexels(texture, unreadable));
    images.set(texture, oldMap);
    if (isPartlyClear(oldMap)) refuse('has a base map that is partly clear');
  }
  const data = rasterise(await createShaders(where, engine, decals, images), layout, settings);
  checkPrint(data, decals, layout, settings, refuse);
  const image = { data, width: settings.width, height: settings.height };
  underlay(image, base, oldMap);
  return { slot, image };
}
