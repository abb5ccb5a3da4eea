import { element } from '../shared/dom.js';
import { angle, type Contender, nearlyAntiparallel, rotate, type Triple, toFloat32, unitCross } from './contenders.js';
import { polyline, svgElement } from './svg.js';

/** The corner normal of a cube. Rounded to float32 it is slightly shorter than 1. */
const FROM: Triple = [1 / Math.sqrt(3), 1 / Math.sqrt(3), 1 / Math.sqrt(3)];
/** The target passes through opposite along this direction, and the fin starts out along it. */
const SIDE = unitCross(FROM, [1, -1, 0.35]);
const DEPTH = unitCross(SIDE, FROM);

/** Projects a vector into the picture, in which FROM is up and SIDE is right. */
function project(v: Triple): number[] {
  const [right, up, out] = [SIDE, FROM, DEPTH].map((axis) => axis[0] * v[0] + axis[1] * v[1] + axis[2] * v[2]);
  return [100 * (right + 0.3 * out), -100 * (up - 0.15 * out)];
}

function arrow(q: number[], color: string): SVGElement[] {
  const at = (along: number, aside: number): number[] =>
    project(rotate(q, FROM.map((x, i) => along * x + aside * SIDE[i]) as Triple));
  return [
    polyline([at(0, 0), at(1, 0)], color, 4),
    polyline([at(0.88, 0), at(0.4, 0.42), at(0.4, 0)], color, 2, `${color}66`),
  ];
}

/** A contender's picture, and the function that draws it for a target `radians` from opposite. */
export function panel({ name, call, color, solve }: Contender): [HTMLElement, (radians: number) => void] {
  const picture = svgElement('svg', { viewBox: '-120 -120 240 240', 'aria-hidden': 'true' });
  const verdict = element('span');
  const caption = element('figcaption', {}, element('strong', {}, name), element('code', {}, call), verdict);
  const draw = (radians: number): void => {
    const [from, to] = [FROM, nearlyAntiparallel(FROM, SIDE, radians)].map(toFloat32);
    const q = solve(from, to, DEPTH);
    const miss = (angle(rotate(q, from), to) * 180) / Math.PI;
    const [cx, cy] = project(to);
    picture.replaceChildren(
      svgElement('circle', { r: 100, fill: 'none', stroke: '#2a3444', 'stroke-width': 2 }),
      ...arrow([0, 0, 0, 1], '#5d6b80'),
      svgElement('circle', { cx, cy, r: 9, fill: 'none', stroke: '#e6ebf2', 'stroke-width': 2 }),
      ...arrow(q, color),
    );
    verdict.textContent = `misses by ${miss > 0 && miss < 0.01 ? miss.toExponential(0) : Number(miss.toPrecision(3))}°`;
    verdict.className = miss < 0.01 ? '' : 'failed';
  };
  return [element('figure', {}, picture, caption), draw];
}
