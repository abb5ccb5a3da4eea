/**
 * Keeps one record between calls, so that a call made every frame allocates nothing.
 *
 * A call takes the record out while it works. If the user's code calls the package meanwhile, from a getter or a
 * callback, that call finds none and makes its own. After a throw the next call does the same.
 */
export class Spare<T> {
  private record: T | undefined;
  private readonly create: () => T;

  constructor(create: () => T) {
    this.create = create;
  }

  take(): T {
    const record = this.record ?? this.create();
    this.record = undefined;
    return record;
  }

  keep(record: T): void {
    this.record = record;
  }
}
