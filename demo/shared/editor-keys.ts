/** The label editor's keyboard. */

export interface KeyCommands {
  undo(): void;
  redo(): void;
  remove(): void;
}

const isInput = (target: EventTarget | null, type: string): boolean =>
  target instanceof HTMLInputElement && target.type === type;

export function watchKeys(commands: KeyCommands, signal: AbortSignal): void {
  function commandFor({ key, ctrlKey, metaKey, shiftKey, altKey, target }: KeyboardEvent): (() => void) | undefined {
    // The page is inert during a download.
    if (altKey || isInput(target, 'text') || document.body.inert) return undefined;
    if (ctrlKey || metaKey) {
      if (key.toLowerCase() === 'z') return shiftKey ? commands.redo : commands.undo;
      return ctrlKey && key.toLowerCase() === 'y' ? commands.redo : undefined;
    }
    // A Mac's delete key is Backspace.
    return key === 'Delete' || key === 'Backspace' ? commands.remove : undefined;
  }

  function press(event: KeyboardEvent): void {
    const command = commandFor(event);
    if (command) event.preventDefault();
    command?.();
  }

  addEventListener('keydown', press, { signal });
}
