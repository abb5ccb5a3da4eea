import { angle, CONTENDERS, nearlyAntiparallel, rotate, type Triple, toFloat32, unitCross } from './contenders.js';
import { polyline, svgElement } from './svg.js';

const PAIRS = 200;
/** The angles from antiparallel that are plotted, as log10 of radians. */
const DISTANCES = Array.from({ length: 97 }, (_, i) => -12 + i / 8);
const [LEAST_MISS, MOST_MISS] = [-16.5, 1];

function randomPair(radians: number): Triple[] {
  const random = (): Triple => [Math.random() - 0.5, Math.random() - 0.5, Math.random() - 0.5];
  const from = unitCross(random(), random());
  return [from, nearlyAntiparallel(from, unitCross(from, random()), radians)];
}

/** For each contender, log10 of its largest error at each of `DISTANCES`. */
export function measure(float32: boolean): number[][] {
  const pairs = DISTANCES.map((power) =>
    Array.from({ length: PAIRS }, () => randomPair(10 ** power).map((v) => (float32 ? toFloat32(v) : v))),
  );
  return CONTENDERS.map(({ solve }) =>
    pairs.map((all) =>
      Math.log10(Math.max(1e-16, ...all.map(([from, to]) => angle(rotate(solve(from, to), from), to)))),
    ),
  );
}

export function drawPlot(svg: Element, misses: number[][]): void {
  const { clientWidth: width, clientHeight: height } = svg;
  const x = (power: number): number => 70 + ((width - 90) * (power - DISTANCES[0])) / -DISTANCES[0];
  const y = (power: number): number => 16 + ((height - 66) * (MOST_MISS - power)) / (MOST_MISS - LEAST_MISS);
  const label = (text: string, attributes: Record<string, string | number>): SVGElement =>
    svgElement('text', { fill: '#9aa8bb', 'text-anchor': 'middle', ...attributes }, text);
  const tick = (power: number): string => (power === 0 ? '1' : `1e${power}`);
  svg.replaceChildren(
    ...[-12, -9, -6, -3, 0].flatMap((power) => [
      polyline(
        [
          [x(power), y(MOST_MISS)],
          [x(power), y(LEAST_MISS)],
        ],
        '#2a3444',
        1,
      ),
      label(tick(power), { x: x(power), y: height - 32 }),
    ]),
    ...[-16, -12, -8, -4, 0].flatMap((power) => [
      polyline(
        [
          [x(DISTANCES[0]), y(power)],
          [x(0), y(power)],
        ],
        '#2a3444',
        1,
      ),
      label(tick(power), { x: 64, y: y(power) + 4, 'text-anchor': 'end' }),
    ]),
    label('distance from opposite (rad)', { x: x(-6), y: height - 12 }),
    label('miss (rad)', { transform: `translate(18 ${y(-8)}) rotate(-90)` }),
    ...CONTENDERS.map(({ name, color }, i) => {
      // Lines that coincide stay visible, each thinner than the one beneath it.
      const line = polyline(
        misses[i].map((miss, j) => [x(DISTANCES[j]), y(miss)]),
        color,
        [6, 3.5, 1.5, 3][i],
      );
      line.append(svgElement('title', {}, `${name}: at worst ${(10 ** Math.max(...misses[i])).toExponential(1)} rad`));
      return line;
    }),
  );
}
