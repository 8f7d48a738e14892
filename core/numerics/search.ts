/** How many of the rising values are at or below the target. */
export function countAtOrBelow<T extends number | string>(rising: ArrayLike<T>, target: T): number {
  let low = 0;
  let high = rising.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (rising[middle] <= target) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Linear between the points, and flat beyond them. */
export function interpolate(xs: ArrayLike<number>, ys: ArrayLike<number>, x: number): number {
  const right = countAtOrBelow(xs, x);
  if (right === 0) return ys[0];
  if (right === xs.length) return ys[right - 1];
  return ys[right - 1] + ((ys[right] - ys[right - 1]) * (x - xs[right - 1])) / (xs[right] - xs[right - 1]);
}

export const clamp = (x: number, low: number, high: number): number => Math.min(Math.max(x, low), high);
