/** A binary heap, which gives back first the item with the least key. */
export class Queue<T> {
  private readonly items: T[] = [];
  private readonly keys: number[] = [];

  push(item: T, key: number): void {
    const { items, keys } = this;
    let at = items.length;
    for (let parent = (at - 1) >> 1; at > 0 && keys[parent] > key; at = parent, parent = (at - 1) >> 1) {
      items[at] = items[parent];
      keys[at] = keys[parent];
    }
    items[at] = item;
    keys[at] = key;
  }

  pop(): T | undefined {
    const { items, keys } = this;
    const least = items[0];
    const item = items.pop() as T;
    const key = keys.pop() as number;
    if (items.length === 0) return least;
    let at = 0;
    for (let child = 1; child < items.length; at = child, child = 2 * at + 1) {
      if (child + 1 < items.length && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= key) break;
      items[at] = items[child];
      keys[at] = keys[child];
    }
    items[at] = item;
    keys[at] = key;
    return least;
  }
}
