import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { Scene } from '@babylonjs/core/scene.js';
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
