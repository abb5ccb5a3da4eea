import { describe, expect, test } from 'vitest';
import { callInPage, shoot, usePages } from '../support/browser.js';

const open = usePages();

const UPRIGHT = ['.####', '.#...', '.###.', '.#...', '.#...'];
const TURNED_LEFT = ['#....', '#.#..', '#.#..', '#####', '.....'];

/** Reads the five by five cells that the decal covers. The wall, an unlit decal and z-fighting all read as '?'. */
function read({ width, pixels }) {
  // The decal is 1 wide, and 4 from a camera that sees 30°.
  const cell = width / (2 * 4 * Math.tan(Math.PI / 12)) / 5;
  const letter = (column, row) => {
    const [x, y] = [column, row].map((n) => Math.round(width / 2 + (n - 2) * cell));
    const patch = [-4, -2, 0, 2, 4].flatMap((dy) => [-4, -2, 0, 2, 4].map((dx) => pixels[(y + dy) * width + x + dx]));
    const all = (channel) => patch.every((pixel) => pixel[channel] > 180 && pixel[2] < 80);
    return all(1) ? '#' : all(0) ? '.' : '?';
  };
  return [0, 1, 2, 3, 4].map((row) => [0, 1, 2, 3, 4].map((column) => letter(column, row)).join(''));
}

describe.each([
  ['three', 'three.js', true],
  ['babylon-left', 'babylon.js', false],
  ['babylon-right', 'babylon.js', true],
])('%s', (name, file, rightHanded) => {
  test('an F is upright, not mirrored, lit and in front, on every side of a box and of its mirror image', async () => {
    const page = await open('');
    const forward = [0, 0, rightHanded ? -1 : 1];
    for (const scale of [
      [1, 1, 1],
      [-1, 1, 1],
    ]) {
      for (const eye of [
        [5, 0, 0],
        [-5, 0, 0],
        [0, 0, 5],
        [0, 0, -5],
        [0, 5, 0],
        [0, -5, 0],
      ]) {
        await callInPage(page, file, 'drawDecal', { eye, top: eye[1] ? forward : [0, 1, 0], scale, rightHanded });
        expect(read(await shoot(page.locator('canvas'), `letter-${name}`)), `from ${eye}, scale ${scale}`).toEqual(
          UPRIGHT,
        );
      }
    }
    await callInPage(page, file, 'drawDecal', {
      eye: [5, 0, 0],
      top: [0, 1, 0],
      scale: [1, 1, 1],
      angle: Math.PI / 2,
      rightHanded,
    });
    expect(read(await shoot(page.locator('canvas')))).toEqual(TURNED_LEFT);
  });
});
