/** Computes on first use, and keeps the value. */
export function once<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => (made ??= { value: make() }).value;
}

/** Keeps the values of recent times. It starts afresh when full, so that a large book cannot fill memory. */
export function byTime<Value>(make: (years: number) => Value, capacity = 4096): (years: number) => Value {
  const made = new Map<number, Value>();
  return (years) => {
    let value = made.get(years);
    if (value === undefined) {
      if (made.size >= capacity) made.clear();
      value = make(years);
      made.set(years, value);
    }
    return value;
  };
}
