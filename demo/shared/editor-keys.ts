/** The label editor's keyboard. */

export interface KeyCommands {
  undo(): void;
  redo(): void;
  remove(): void;
  /** Returns whether there was a label to move. `endNudge` follows when the key is let go. */
  nudge(stepsRight: number, stepsUp: number): boolean;
  endNudge(): void;
}

const ARROWS: Record<string, [right: number, up: number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};
const STEPS_WITH_SHIFT = 5;

const isInput = (target: EventTarget | null, type: string): boolean =>
  target instanceof HTMLInputElement && target.type === type;

function commandFor(
  commands: KeyCommands,
  { key, ctrlKey, metaKey, shiftKey }: KeyboardEvent,
): (() => void) | undefined {
  if (ctrlKey || metaKey) {
    if (key.toLowerCase() === 'z') return shiftKey ? commands.redo : commands.undo;
    return ctrlKey && key.toLowerCase() === 'y' ? commands.redo : undefined;
  }
  // A Mac's delete key is Backspace.
  return key === 'Delete' || key === 'Backspace' ? commands.remove : undefined;
}

/** Returns whether the key was used. A slider keeps its arrow keys, and without a selection they scroll the page. */
function nudge(commands: KeyCommands, { key, ctrlKey, metaKey, shiftKey, target }: KeyboardEvent): boolean {
  const arrow = ARROWS[key];
  if (!arrow || ctrlKey || metaKey || isInput(target, 'range')) return false;
  const steps = shiftKey ? STEPS_WITH_SHIFT : 1;
  return commands.nudge(steps * arrow[0], steps * arrow[1]);
}

export function watchKeys(commands: KeyCommands, signal: AbortSignal): void {
  function press(event: KeyboardEvent): void {
    // The page is inert during a download.
    if (event.altKey || isInput(event.target, 'text') || document.body.inert) return;
    const command = commandFor(commands, event);
    if (command || nudge(commands, event)) event.preventDefault();
    command?.();
  }

  addEventListener('keydown', press, { signal });
  addEventListener('keyup', ({ key }) => ARROWS[key] && commands.endNudge(), { signal });
}
