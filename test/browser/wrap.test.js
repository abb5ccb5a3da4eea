import { expect, test } from 'vitest';
import { callInPage, shoot, usePages } from '../support/browser.js';

const open = usePages();

/** None of them is its own mirror image, nor another's. */
const LETTERS = [
  ['.#...', '.#...', '.#...', '.#...', '.####'],
  ['.####', '.#...', '.###.', '.#...', '.#...'],
  ['.###.', '.#..#', '.###.', '.#...', '.#...'],
];

/** Reads five by five cells of 0.2, measured round a mug of radius 1 in a view 2.5 wide. The bare mug reads as '?'. */
function read({ width, pixels }) {
  const cell = (column, row) => {
    const [x, y] = [Math.sin(0.2 * column), 0.2 * row].map((place) => Math.round(width * (0.5 + place / 2.5)));
    const patch = [-4, 0, 4].flatMap((dy) => [-4, 0, 4].map((dx) => pixels[(y + dy) * width + x + dx]));
    const all = (channel) => patch.every((pixel) => pixel[channel] > 180 && pixel[2] < 80);
    return all(1) ? '#' : all(0) ? '.' : '?';
  };
  const steps = [-2, -1, 0, 1, 2];
  return steps.map((row) => steps.map((column) => cell(column, row)).join(''));
}

test.each([
  ['three', true],
  ['babylon', false],
  ['babylon', true],
])(
  '%s, right-handed %s: a band round a mug reads from three sides, and ends before the handle',
  async (engine, rightHanded) => {
    const page = await open('');
    await callInPage(page, 'mug.js', 'printMug', engine, LETTERS, rightHanded);
    const right = rightHanded ? 5 : -5;
    const seen = [];
    for (const eye of [
      [-right, 0, 0],
      [0, 0, 5],
      [right, 0, 0],
      [0, 0, -5],
    ]) {
      await callInPage(page, 'mug.js', 'lookFrom', eye);
      seen.push(
        read(await shoot(page.locator('canvas'), `mug-${engine}-${rightHanded ? 'right' : 'left'}-${seen.length}`)),
      );
    }
    expect(seen).toEqual([...LETTERS, Array(5).fill('?????')]);
  },
);
