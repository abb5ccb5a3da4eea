import { element } from './dom.js';

export interface Range {
  min: number;
  max: number;
  step: number;
  value: number;
}

/** A range makes a slider, and a boolean a checkbox. */
export type Controls = Record<string, Range | boolean>;
export type Values<C extends Controls> = { [K in keyof C]: C[K] extends Range ? number : boolean };

/** Adds the controls, and returns their values, which stay current. `change` is called now and whenever one moves. */
export function addControls<C extends Controls>(
  parent: HTMLElement,
  controls: C,
  change?: (values: Values<C>) => void,
): Values<C> {
  const values: Record<string, number | boolean> = {};
  for (const [name, control] of Object.entries(controls)) {
    const isSwitch = typeof control === 'boolean';
    const input = element('input', { name, type: isSwitch ? 'checkbox' : 'range' });
    const output = element('output');
    if (isSwitch) input.checked = control;
    else Object.assign(input, control);
    const read = (): void => {
      values[name] = isSwitch ? input.checked : input.valueAsNumber;
      output.value = isSwitch ? '' : input.value;
    };
    input.oninput = (): void => {
      read();
      change?.(values as Values<C>);
    };
    read();
    parent.append(element('label', {}, name, input, output));
  }
  change?.(values as Values<C>);
  return values as Values<C>;
}
