import { element } from './dom.js';
import { PROPS, type PropName } from './props.js';

/** Adds a button for each kind of prop. Returns a function that gives the name of the one that is pressed. */
export function addPropPicker(panel: HTMLElement): () => PropName {
  const names = Object.keys(PROPS) as PropName[];
  let [chosen] = names;
  const choose = (name: PropName): void => {
    chosen = name;
    for (const [i, button] of buttons.entries()) button.ariaPressed = String(names[i] === name);
  };
  const buttons = names.map((name) =>
    element('button', { type: 'button', onclick: () => choose(name) }, name[0].toUpperCase() + name.slice(1)),
  );
  choose(chosen);
  panel.append(element('div', { className: 'row even', role: 'group', ariaLabel: 'Prop to add' }, ...buttons));
  return () => chosen;
}
