/** What the two engines' scenes have in common, so that they look and behave alike. */

export const COLORS = { clay: '#e4d9c8', grass: '#4fcf8a', accent: '#ff7a45', water: '#4d7fc4', white: '#f4f4f4' };

/** Where the camera starts, right-handed. */
export const EYE = [-0.9, 1.1, 3.7] as const;
/** The field of view across the canvas's shorter side, in radians. */
export const FIELD_OF_VIEW = 0.72;
/** Towards the sun, right-handed. */
export const SUN = [-0.4, 0.8, 0.6] as const;

/** Points to aim at from the camera, so that a scene starts with a few examples. */
export const AIMS = [
  [0.45, 0.1, 0],
  [-0.7, 0.3, 0.3],
  [-0.05, -0.4, 0.3],
  [0.7, -0.45, 0],
  [-0.65, -0.3, 0.3],
] as const;

export const SCATTER_RANGES = {
  count: { min: 0, max: 50000, step: 500, value: 9000 },
  blend: { min: 0, max: 1, step: 0.01, value: 1 },
  maxTilt: { min: 0, max: 3.15, step: 0.01, value: 3.15 },
  twist: { min: 0, max: 3.15, step: 0.01, value: 3.15 },
};

export const DECAL_RANGES = {
  size: { min: 0.1, max: 0.8, step: 0.01, value: 0.32 },
  angle: { min: -3.14, max: 3.14, step: 0.01, value: 0 },
};

export const WALKER_RANGES = {
  speed: { min: 0, max: 1.5, step: 0.05, value: 0.5 },
  steer: { min: -2, max: 2, step: 0.1, value: 0 },
};
