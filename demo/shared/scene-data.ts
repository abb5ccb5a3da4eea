/** What the two engines' scenes have in common, so that they look and behave alike. */

import type { View } from './gestures.js';
import type { Point } from './shapes.js';

/** A scene's lens and lights. */
export interface Look {
  /** Across the canvas's shorter side, in radians. */
  fieldOfView: number;
  /** `direction` is towards the sun, in right-handed coordinates. */
  sun: { direction: Point; color: string; intensity: number };
  sky: { above: string; below: string; intensity: number };
  softShadows: boolean;
}

export interface SceneData {
  tab: string;
  title: string;
  blurb: string;
  view: View;
  /** Default: {@link DAYLIGHT}. */
  look?: Look;
}

export const DAYLIGHT: Look = {
  fieldOfView: 0.66,
  sun: { direction: [-0.55, 0.7, 0.46], color: '#ffffff', intensity: 2.1 },
  sky: { above: '#ffffff', below: '#8088a0', intensity: 1.35 },
  softShadows: false,
};

/** Low and warm, so that it shines in under the room's ceiling. */
const EVENING: Look = {
  fieldOfView: 0.92,
  sun: { direction: [-0.33, 0.36, 0.87], color: '#fff0dc', intensity: 1.45 },
  sky: { above: '#fffaf6', below: '#ffeae4', intensity: 2.2 },
  softShadows: true,
};

/** How far from the middle of the view shadows are drawn. */
export const SHADOW_RADIUS = 2.4;

export const SCENES = {
  room: {
    tab: 'Room',
    title: 'Stand anything anywhere',
    blurb:
      'Click or tap the floor, a wall, the ceiling or an underside to stand a prop there. Drag any prop, and Escape puts it back. The ladybirds crawl over it all.',
    view: { yaw: 0.14, pitch: 0.13, distance: 5.1, minPitch: -0.2 },
    look: EVENING,
  },
  label: {
    tab: 'Label',
    title: 'Labels that wrap like paper',
    blurb:
      'Drag a label or use the arrow keys to move it, and drag elsewhere to look around. Turn wrap off for a flat projection. This browser keeps your layout.',
    view: { yaw: 0, pitch: 0.3, distance: 4.1 },
  },
  forest: {
    tab: 'Forest',
    title: 'A forest in one call',
    blurb: 'Two species of several parts each keep their distance, off the cliffs and the path. Tap to plant one more.',
    view: { yaw: 0.4, pitch: 0.6, distance: 6.6 },
  },
  drive: {
    tab: 'Drive',
    title: 'Rough ground, all the way round',
    blurb:
      'With a footprint the car rides on its wheels; without, it tips with each bump. The tracks are one draw call.',
    view: { yaw: 0.9, pitch: 0.55, distance: 3.6 },
  },
  arrows: {
    tab: 'Arrows',
    title: 'The same rotation on the GPU',
    blurb: 'The vertex shader turns every arrow and its normals, through straight down with no flicker.',
    view: { yaw: -0.24, pitch: 0.28, distance: 4.3 },
  },
} satisfies Record<string, SceneData>;
export type SceneName = keyof typeof SCENES;

export const LABEL_CONTROLS = {
  size: { min: 0.05, max: 3.6, step: 0.01, value: 1 },
  angle: { min: -180, max: 180, step: 1, value: 0, unit: '°' },
  wrap: true,
  level: false,
};

export const FOREST_CONTROLS = {
  spacing: { min: 0.1, max: 0.5, step: 0.01, value: 0.17 },
  maxSlope: { min: 0.1, max: 1.2, step: 0.01, value: 0.55 },
  clearing: { min: 0, max: 0.6, step: 0.01, value: 0.22 },
};

export const DRIVE_CONTROLS = {
  footprint: true,
  speed: { min: 0, max: 1.5, step: 0.05, value: 0.6 },
  steer: { min: -1.5, max: 1.5, step: 0.05, value: 0.2 },
};
