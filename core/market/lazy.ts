import { Refusal } from '../refusal.ts';

/** Computes on first use, and keeps the value or the refusal. */
export function once<Value>(make: () => Value): () => Value {
  let made: { value: Value | Refusal } | undefined;
  return () => {
    made ??= { value: attempt(make) };
    if (made.value instanceof Refusal) throw made.value;
    return made.value;
  };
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

const MOST_NAMES = 256;

/** The latest value under each name, which is used again only for the same inputs. */
export class Latest<Inputs, Value> {
  private readonly made = new Map<string, { inputs: Inputs; value: Value }>();
  private readonly same: (a: Inputs, b: Inputs) => boolean;

  constructor(same: (a: Inputs, b: Inputs) => boolean) {
    this.same = same;
  }

  of(name: string, inputs: Inputs, make: (inputs: Inputs) => Value): Value {
    const known = this.made.get(name);
    if (known && this.same(known.inputs, inputs)) return known.value;
    const value = make(inputs);
    if (this.made.size >= MOST_NAMES) this.made.clear();
    this.made.set(name, { inputs, value });
    return value;
  }
}

/** The value, or the refusal to give it. */
export function attempt<Value>(find: () => Value): Value | Refusal {
  try {
    return find();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}
