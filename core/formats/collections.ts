export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** A table repeats a few dates and symbols on thousands of rows. */
export function remembering<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const seen = new Map<Key, Value>();
  return (key) => {
    let value = seen.get(key);
    if (value === undefined) seen.set(key, (value = compute(key)));
    return value;
  };
}

export function mostCommon<Item>(items: Iterable<Item>): Item | undefined {
  return [...groupBy(items, (item) => item)].sort((a, b) => b[1].length - a[1].length).at(0)?.[0];
}

export const byDate = ({ date: a = '' }: { date?: string }, { date: b = '' }: { date?: string }): number =>
  a < b ? -1 : a > b ? 1 : 0;
