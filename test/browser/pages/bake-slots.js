/** What the engines' sides of the material slot test share. A decal fills a canvas of `SIZE` pixels, and a bake as large. */

export const SIZE = 4;

/** Images of two by two texels. No alpha or luminance is near a cutoff that the test uses. */
const IMAGES = {
  colours: [230, 120, 40, 255, 40, 200, 90, 190, 90, 60, 250, 70, 160, 160, 160, 0],
  glow: [20, 90, 200, 255, 250, 30, 60, 40, 70, 70, 10, 0, 130, 240, 180, 200],
  mask: [0, 255, 0, 230, 255, 40, 0, 60, 250, 250, 250, 255, 30, 20, 255, 215],
};

/** The bytes of a named image, or of one that is all of the colour `image`. */
export const texelsOf = (image) => Uint8Array.from(IMAGES[image] ?? Array(4).fill(image).flat());

/**
 * Returns the RGB of each pixel over black and then over white, which shows alpha too: as `draw(grey)` renders it on
 * `canvas`, and as `baked` says. `pixel` is the first of the bake.
 */
export async function readBoth(canvas, draw, baked) {
  const gl = canvas.getContext('webgl2');
  const drawn = new Uint8Array(baked.length);
  const result = { rendered: [], baked: [], pixel: [...baked.subarray(0, 4)] };
  for (const grey of [0, 1]) {
    await draw(grey);
    gl.readPixels(0, 0, SIZE, SIZE, gl.RGBA, gl.UNSIGNED_BYTE, drawn);
    for (const [i, byte] of drawn.entries()) {
      if (i % 4 === 3) continue;
      const alpha = baked[i | 3] / 255;
      result.rendered.push(byte);
      result.baked.push(alpha * baked[i] + (1 - alpha) * 255 * grey);
    }
  }
  return result;
}
