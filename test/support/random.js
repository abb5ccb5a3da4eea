import { axisAngle, unit } from './geometry.js';

/** Seeded draws, from the Lehmer generator with multiplier 48271. */
export function seeded(seed) {
  let state = 1234567 + 7919 * seed;
  const step = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const next = () => (step() + step() / 2147483647) % 1;
  const between = (low, high) => low + (high - low) * next();
  const pick = (list) => list[Math.floor(next() * list.length)];
  const direction = () => {
    const y = between(-1, 1);
    const turn = between(0, 2 * Math.PI);
    return unit([Math.sqrt(1 - y * y) * Math.cos(turn), y, Math.sqrt(1 - y * y) * Math.sin(turn)]);
  };
  const triple = (draw) => [draw(), draw(), draw()];
  /** Moved, rotated, stretched, and mirrored half of the time. */
  const transform = () => ({
    position: triple(() => between(-2, 2)),
    rotation: axisAngle(direction(), between(0, 2 * Math.PI)),
    scale: triple(() => pick([-1, 1]) * 2 ** between(-1, 1)),
  });
  return { next, between, pick, direction, transform };
}
