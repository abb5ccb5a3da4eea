import { element } from './dom.js';

export interface Range {
  min: number;
  max: number;
  step: number;
  value: number;
  /** Shown after the value. */
  unit?: string;
}

/** A range makes a slider, and a boolean a checkbox. */
export type Controls = Record<string, Range | boolean>;
export type Values<C extends Controls> = { [K in keyof C]: C[K] extends Range ? number : boolean };

/**
 * Adds the controls, and returns their values, which stay current and can be set. `change` is called now and whenever the
 * user moves one.
 */
export function addControls<C extends Controls>(
  parent: HTMLElement,
  controls: C,
  change?: (values: Values<C>) => void,
): Values<C> {
  const values = {} as Values<C>;
  for (const [name, control] of Object.entries(controls)) {
    const isSwitch = typeof control === 'boolean';
    const input = element('input', { name, type: isSwitch ? 'checkbox' : 'range' });
    const output = element('output');
    const get = (): number | boolean => (isSwitch ? input.checked : input.valueAsNumber);
    const set = (value: number | boolean): void => {
      Object.assign(input, isSwitch ? { checked: value } : { value });
      output.value = isSwitch ? '' : input.value + (control.unit ?? '');
    };
    if (!isSwitch) Object.assign(input, { min: control.min, max: control.max, step: control.step });
    set(isSwitch ? control : control.value);
    Object.defineProperty(values, name, { get, set, enumerable: true });
    input.oninput = (): void => {
      set(get());
      change?.(values);
    };
    parent.append(element('label', {}, name, input, output));
  }
  change?.(values);
  return values;
}
