/** A maximum bipartite matching of wishes with items, grown one wish at a time along augmenting paths. */
export class Pairing<Wish> {
  private readonly holders = new Map<number, Wish>();
  private readonly items = new Map<Wish, number>();
  private readonly options = new Map<Wish, readonly number[]>();
  // A search that fails proves that no item it met can ever be freed.
  private readonly stuck = new Set<number>();

  itemOf(wish: Wish): number | undefined {
    return this.items.get(wish);
  }

  isTaken(item: number): boolean {
    return this.holders.has(item);
  }

  /** Pairs the wish with one of the options, the first free one if any, moving others where needed. */
  add(wish: Wish, options: readonly number[]): boolean {
    this.options.set(wish, options);
    const wantedBy = new Map<number, Wish>();
    const queue = [wish];
    for (const seeker of queue) {
      const own = this.options.get(seeker)!;
      const free = own.find((item) => !this.holders.has(item));
      if (free !== undefined) {
        this.shift(seeker, free, wantedBy);
        return true;
      }
      for (const item of own) {
        if (wantedBy.has(item) || this.stuck.has(item)) continue;
        wantedBy.set(item, seeker);
        queue.push(this.holders.get(item)!);
      }
    }
    for (const item of wantedBy.keys()) this.stuck.add(item);
    return false;
  }

  private shift(last: Wish, free: number, wantedBy: Map<number, Wish>): void {
    for (let wish = last, item = free; ;) {
      const released = this.items.get(wish);
      this.items.set(wish, item);
      this.holders.set(item, wish);
      if (released === undefined) return;
      [wish, item] = [wantedBy.get(released)!, released];
    }
  }
}
