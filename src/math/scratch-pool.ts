/**
 * A pool of one scratch record, so that a call made every frame allocates nothing.
 *
 * A call takes the record, and releases it when it is done. That makes it re-entrant: if a user's getter or callback
 * calls the package meanwhile, the inner call finds the pool empty and makes a new record. So does a call after a throw.
 */
export class ScratchPool<T> {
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

  release(record: T): void {
    this.record = record;
  }
}
