import { element, header } from '../shared/dom.js';
import { CONTENDERS } from './contenders.js';
import { panel } from './panels.js';
import { drawPlot, measure } from './plot.js';

const part = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;

function toggle(parent: string, text: string, checked: boolean): HTMLInputElement {
  const input = element('input', { type: 'checkbox', checked });
  part(parent).append(element('label', { className: 'toggle' }, input, text));
  return input;
}

function addSweep(): void {
  const panels = CONTENDERS.filter(({ name }) => name !== 'gl-matrix').map(panel);
  part('panels').append(...panels.map(([figure]) => figure));
  const slider = element('input', { type: 'range', name: 'sweep', min: '-1', max: '1', step: '0.002', value: '0' });
  const readout = element('output');
  part('sweep').append(element('label', {}, 'off opposite', slider, readout));
  const playing = toggle('sweep', 'Sweep through opposite', !matchMedia('(prefers-reduced-motion)').matches);

  function draw(): void {
    // The slider is logarithmic on either side of its middle, which is exactly opposite.
    const t = slider.valueAsNumber;
    const radians = Math.abs(t) < 0.04 ? 0 : Math.sign(t) * 0.6 * 10 ** (-6.2 * (1 - Math.abs(t)) ** 1.5);
    const degrees = (radians * 180) / Math.PI;
    readout.value = `${degrees === 0 || Math.abs(degrees) >= 0.1 ? degrees.toFixed(1) : degrees.toExponential(0)}°`;
    for (const [, drawPanel] of panels) drawPanel(radians);
  }
  slider.oninput = (): void => {
    playing.checked = false;
    draw();
  };
  requestAnimationFrame(function frame(now): void {
    if (playing.checked) {
      const swing = Math.sin(now / 2200);
      slider.valueAsNumber = swing * Math.abs(swing);
      draw();
    }
    requestAnimationFrame(frame);
  });
  draw();
}

function addPlot(): void {
  for (const { name, call, color } of CONTENDERS) {
    const item = part('legend').appendChild(element('li', {}, `━ ${name} ${call}`));
    item.style.color = color;
  }
  const float32 = toggle('precision', 'Round the input to float32', true);
  let misses = measure(true);
  float32.onchange = (): void => {
    misses = measure(float32.checked);
    drawPlot(part('plot'), misses);
  };
  new ResizeObserver(() => drawPlot(part('plot'), misses)).observe(document.body);
}

document.body.prepend(header('compare'));
addSweep();
addPlot();
