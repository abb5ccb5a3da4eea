import type { Look, Tools, XY } from './tools.js';

/** How near the grabbed point must come to the pointer, as a share of the image. */
const NEAR = 0.005;
const TRIES = 8;

/** Returns a function that moves a label until the `grabbed` point of its image is at a hit. docs/decals.md says how. */
export function grab<Label, Hit, Surface>(
  tools: Tools<Label, Hit, Surface>,
  label: Label,
  grabbed: XY,
  look: Look,
): (hit: Hit) => void {
  let centre: Surface | undefined;
  return (hit) => {
    for (let tries = 0, share = 1; tries < TRIES; tries++) {
      const under = tools.labelsAt(hit).find(({ decal }) => decal === label)?.uv;
      if (under && Math.hypot(under.x - grabbed.x, under.y - grabbed.y) < NEAR) return;
      if (under && centre) {
        const slip = { x: share * (under.x - grabbed.x), y: share * (under.y - grabbed.y) };
        centre = tools.slide(centre, slip, look) ?? centre;
      } else {
        if (tries > 0) share *= 0.7;
        centre = tools.surfaceAt(hit);
      }
      tools.move(label, centre);
    }
  };
}
