/** The states that undo and redo step through. */
export class History<State> {
  private readonly past: State[] = [];
  private readonly future: State[] = [];

  /** `limit` is the most steps that can be undone. */
  constructor(
    private present: State,
    private readonly limit = 200,
  ) {}

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  /** Records a change. What was undone can no longer be redone. */
  push(state: State): void {
    this.past.push(this.present);
    if (this.past.length > this.limit) this.past.shift();
    this.future.length = 0;
    this.present = state;
  }

  /** Steps back if it can, and returns the state to show. */
  undo(): State {
    return this.step(this.past, this.future);
  }

  /** Steps forward if it can, and returns the state to show. */
  redo(): State {
    return this.step(this.future, this.past);
  }

  private step(from: State[], to: State[]): State {
    if (from.length > 0) {
      to.push(this.present);
      this.present = from.pop() as State;
    }
    return this.present;
  }
}
