/** Lays the image on the surface: rigidly if that fits, else relaxed, and else in rings that stop where it will not go. */
import type { Vec } from '../../../math/vector.js';
import { recentre, type Seed } from './centre.js';
import type { Ground } from './ground.js';
import { gatherNodes, moveTiles } from './nodes.js';
import { relax, shareShown } from './relax.js';
import { Sheet } from './sheet.js';
import { isSliver, signedArea, stretchOf, type Tile } from './tile.js';
import { unfold } from './unfold.js';

/** A tile that is stretched more is left out. It is 2.5, less room for float32. */
const MOST_STRETCH = 2.48;
/** Relaxing moves the border, so a sheet spreads this much further than the image. */
const MARGIN = 1.04;
const MOST_ROUNDS = 6;
/** As a share of the image. */
const SMALL_SHIFT = 0.004;
/** If more than this share of the surface under the image fails, it has dragged the rest out of shape too. */
const MOST_FAILED = 0.05;
/** The first ring's share of the furthest that the image can reach, and how much wider each next one is. */
const FIRST_RING = 0.2;
const RING_GROWTH = 1.2;

export function takesImage(tile: Tile): boolean {
  return stretchOf(tile) <= MOST_STRETCH;
}

/** The tiles that take the image and that it reaches without crossing one that does not, nearest first. */
function findSound({ tiles }: Sheet): Tile[] {
  const reached = new Uint8Array(3 * tiles.length);
  const open = [tiles[0]];
  reached[0] = 1;
  for (const tile of open) {
    for (const next of tile.next) {
      if (!next || reached[next.firstCorner] || next.dropped || !(takesImage(next) || isSliver(next))) continue;
      reached[next.firstCorner] = 1;
      open.push(next);
    }
  }
  return tiles.filter(({ firstCorner }) => reached[firstCorner]);
}

function dropAllBut(sheet: Sheet, kept: readonly Tile[]): void {
  for (const tile of sheet.tiles) tile.dropped = true;
  for (const tile of kept) tile.dropped = false;
}

function start(seed: Seed): Sheet {
  const sheet = new Sheet();
  sheet.add(seed, seed.shape, seed.at.slice());
  return sheet;
}

/** The exact unrolling. Returns null if the surface under the image has none. */
export function layRigid(ground: Ground, seed: Seed): Sheet | null {
  const sheet = start(seed);
  unfold(sheet, ground, sheet.tiles, { size: ground.projector.size, radius: Infinity, rigid: true });
  if (sheet.strained) return null;
  moveTiles(sheet.tiles, gatherNodes(sheet, sheet.tiles));
  return sheet;
}

/** Relaxes the tiles that are not dropped. Returns those that are then sound. */
function settle(sheet: Sheet, ground: Ground, seed: Seed): Tile[] {
  const tiles = sheet.tiles.filter(({ dropped }) => !dropped);
  relax(sheet, tiles, ground.projector.size);
  recentre(ground, tiles, sheet.tiles[0], seed);
  return findSound(sheet);
}

function areaShown(tiles: readonly Tile[], size: Vec): number {
  return tiles.reduce((sum, tile) => sum + shareShown(tile, size) * Math.abs(signedArea(tile.shape)), 0);
}

/** Spreads over all that the image covers, and relaxes it as one. Returns null if too much fails. */
function layAtOnce(ground: Ground, seed: Seed): Sheet | null {
  const { size } = ground.projector;
  const image = { size, radius: Infinity, rigid: false };
  const roomy = { ...image, size: size.map((side) => MARGIN * side) };
  const sheet = start(seed);
  let sound = sheet.tiles;
  for (let round = 0, settled = false; round < MOST_ROUNDS; round++) {
    const before = sheet.tiles.length;
    if (settled && !unfold(sheet, ground, sound, image)) break;
    unfold(sheet, ground, sound.concat(sheet.tiles.slice(before)), roomy);
    const old = sheet.tiles.map(({ at }) => [at[0], at[1]]);
    sound = settle(sheet, ground, seed);
    // A round weighs the tiles by where they were before it, which will do only if those that show stay near there.
    const shift = SMALL_SHIFT * Math.min(size[0], size[1]);
    settled = sheet.tiles.every(
      (tile, i) =>
        Math.abs(tile.at[0] - old[i][0]) + Math.abs(tile.at[1] - old[i][1]) < shift || shareShown(tile, size) < 1,
    );
    if (!takesImage(sheet.tiles[0]) && !isSliver(sheet.tiles[0])) return null;
    if (sound.length === sheet.tiles.length) continue;
    if (areaShown(sound, size) < (1 - MOST_FAILED) * areaShown(sheet.tiles, size)) return null;
  }
  dropAllBut(sheet, sound);
  return sheet;
}

/** Spreads ring by ring. What fails is dropped as it does, and so pulls on nothing. */
function layInRings(ground: Ground, seed: Seed): Sheet {
  const { size } = ground.projector;
  const roomy = size.map((side) => MARGIN * side);
  const sheet = start(seed);
  let sound = sheet.tiles.slice();
  const reach = Math.hypot(roomy[0], roomy[1]) / 2;
  const first = FIRST_RING * Math.min(reach, ground.surface.extent());
  for (let radius = first; radius < RING_GROWTH ** 3 * reach; radius *= RING_GROWTH) {
    const old = sound;
    const places = old.map(({ at }) => at.slice());
    const area = areaShown(old, size);
    const count = sheet.tiles.length;
    if (!unfold(sheet, ground, old, { size: roomy, radius, rigid: false })) continue;
    sound = settle(sheet, ground, seed);
    const kept = sound.filter(({ firstCorner }) => firstCorner < 3 * count);
    if (!takesImage(sheet.tiles[0]) || areaShown(kept, size) < (1 - MOST_FAILED) * area) {
      // The ring has spoilt what was sound, as by closing round a ball.
      sound = old;
      for (const [i, { at }] of old.entries()) at.splice(0, 6, ...places[i]);
    }
    dropAllBut(sheet, sound);
  }
  return sheet;
}

export function layRelaxed(ground: Ground, seed: Seed): Sheet {
  return layAtOnce(ground, seed) ?? layInRings(ground, seed);
}
