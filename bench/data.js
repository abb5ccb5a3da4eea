import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { Material } from '@babylonjs/core/Materials/material.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { Scene } from '@babylonjs/core/scene.js';
import * as T from 'three';
import { seeded } from '../test/support/random.js';

/** Rows whose normals are uniform over the sphere. */
export function makeRows(count) {
  const random = seeded(1);
  const block = Math.min(count, 100_000);
  const repeat = (values) =>
    Float32Array.from({ length: (values.length / block) * count }, (_, i) => values[i % values.length]);
  return {
    positions: repeat(Array.from({ length: 3 * block }, () => random.between(-100, 100))),
    normals: repeat(Array.from({ length: block }, random.direction).flat()),
    twists: repeat(Array.from({ length: block }, () => random.between(0, 2 * Math.PI))),
  };
}

export function makeScene() {
  Logger.LogLevels = Logger.ErrorLogLevel;
  const engine = new NullEngine();
  engine.getCaps().instancedArrays = true;
  return new Scene(engine);
}

export const heightAt = (x, z) => 2 * Math.sin(x / 7) * Math.cos(z / 5);

/** Rolling ground, 100 across. With 361 segments it has 260,000 triangles. */
export function hills(segments) {
  const geometry = new T.PlaneGeometry(100, 100, segments, segments).rotateX(-Math.PI / 2);
  const { position } = geometry.attributes;
  for (let i = 0; i < position.count; i++) position.setY(i, heightAt(position.getX(i), position.getZ(i)));
  geometry.computeVertexNormals();
  return new T.Mesh(geometry);
}

/** A Babylon mesh of one of three's geometries. */
export function toBabylon({ attributes, index }, scene) {
  const mesh = new Mesh('model', scene);
  mesh.setVerticesData('position', attributes.position.array).setVerticesData('normal', attributes.normal.array);
  // Babylon's front faces are wound the other way.
  mesh.sideOrientation = Material.ClockWiseSideOrientation;
  return mesh.setIndices(index.array);
}
