/** Walks the room's bugs for a long time, which needs no browser. */
import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { Scene as BabylonScene } from '@babylonjs/core/scene.js';
import * as babylon from 'shortest-arc/babylon';
import * as three from 'shortest-arc/three';
import { Scene } from 'three';
import { expect, test } from 'vitest';
import { toNode } from '../../demo/babylon/models.js';
import { addRoom as addBabylonRoom } from '../../demo/babylon/room.js';
import { toGroup } from '../../demo/three/models.js';
import { addRoom as addThreeRoom } from '../../demo/three/room.js';

const CRAWLING = { crawl: 0.04, smoothing: 0.08 };

const ENGINES = {
  three() {
    const scene = new Scene();
    const room = addThreeRoom({ scene, add: (model) => scene.add(toGroup(model)).children.at(-1) });
    const follow = (bug, meshes) => new three.SurfaceFollower(bug, meshes, CRAWLING);
    return { ...room, follow, nearestSurface: three.nearestSurface };
  },
  babylon() {
    const scene = new BabylonScene(new NullEngine());
    const room = addBabylonRoom({ scene, add: (model) => toNode(model, scene) });
    const follow = (bug, meshes) =>
      bug.addBehavior(new babylon.SurfaceFollowBehavior(meshes, CRAWLING), true).behaviors[0];
    return { ...room, follow, nearestSurface: babylon.nearestSurface };
  },
};

/** Whether a point is behind the floor, a wall or the ceiling. */
const isOutside = ({ x, y, z }) =>
  y < -1.11 || z < -0.95 || Math.abs(x) > 1.66 + 0.16 * (z + 0.9) || y > 1.13 + 0.2 * (z + 0.9);

test.each(Object.keys(ENGINES))(
  '%s: the bugs crawl over floor, walls, ceiling and props, and stay in sight',
  (name) => {
    const { room, props, bugs, walk, follow, nearestSurface } = ENGINES[name]();
    const seen = { floor: 0, wall: 0, ceiling: 0, prop: 0, outside: 0 };
    for (const bug of bugs) {
      const follower = follow(bug, [room, props]);
      for (let sample = 0; sample < 100; sample++) {
        for (let step = 0; step < 6; step++) {
          walk(bug, 0.03);
          expect(follower.update(0.1)).toBe(true);
        }
        const { point, normal } = follower.surface;
        if (isOutside(point)) seen.outside++;
        else if (!nearestSurface(room, point, { maxDistance: 0.01 })) seen.prop++;
        else seen[normal.y > 0.7 ? 'floor' : normal.y < -0.7 ? 'ceiling' : 'wall']++;
      }
    }
    const { outside, ...inside } = seen;
    expect(outside).toBeLessThan(25);
    for (const [where, samples] of Object.entries(inside)) expect(samples, where).toBeGreaterThan(10);
  },
);
