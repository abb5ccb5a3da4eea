/** The arrow field: its shape, positions and motion. */
import type { SceneContext } from './scene-context.js';
import { lathe } from './shapes.js';

/** An arrow that points along +Y. */
export const ARROW = lathe(
  20,
  [0, -0.08, 0.011, -0.08, 0.011, -0.08, 0.011, 0.01, 0.011, 0.01, 0.032, 0.01, 0.032, 0.01, 0, 0.09],
);

/** The arrows' positions: a square grid facing the camera, all upright. */
export function grid(side: number): { positions: Float32Array; normals: Float32Array } {
  const cells = Array.from({ length: side * side }, (_, i) =>
    [i % side, Math.floor(i / side)].map((n) => (2 * n) / (side - 1) - 1),
  );
  return {
    positions: Float32Array.from(cells.flatMap(([x, y]) => [x, y, 0])),
    normals: Float32Array.from(cells.flatMap(() => [0, 1, 0])),
  };
}

const RANGES = {
  speed: { min: 0, max: 4, step: 0.1, value: 1.2 },
  ripple: { min: 0, max: 5, step: 0.1, value: 2.5 },
  degrees: { min: 0, max: 360, step: 0.1, value: 0 },
};

/** Each arrow swings in its own upright plane, so twice a turn it is exactly vertical. `wave` is (phase, ripple). */
export const AIM_GLSL = `
uniform vec2 wave;
vec3 aimAt(vec3 place) {
  float angle = wave.x - wave.y * length(place);
  return vec3(sin(angle), cos(angle), 0.5 * place.x * sin(angle));
}
`;

/** Adds the sliders, and returns the step that sets `wave` each frame. At speed 0 the angle is that of `degrees`. */
export function animateArrows(
  context: SceneContext,
  setWave: (phase: number, ripple: number) => void,
): (dt: number) => void {
  const chosen = context.controls(RANGES);
  let turned = 0;
  return (dt) => {
    turned = chosen.speed === 0 ? 0 : (turned + chosen.speed * dt) % (2 * Math.PI);
    setWave(turned + (chosen.degrees * Math.PI) / 180, chosen.ripple);
  };
}
