/** A root between two ends, by Ridders' method; undefined where the ends do not bracket one. */
export function findRoot(
  f: (x: number) => number,
  from: number,
  to: number,
  tolerance = 1e-12,
): number | undefined {
  let [a, b, atA, atB] = [from, to, f(from), f(to)];
  if (atA === 0) return a;
  if (atB === 0) return b;
  if (!(atA * atB < 0)) return undefined;
  let root = Infinity;
  for (let step = 0; step < 100; step++) {
    const middle = (a + b) / 2;
    const atMiddle = f(middle);
    const next = middle + ((middle - a) * Math.sign(atA) * atMiddle) / Math.sqrt(atMiddle ** 2 - atA * atB);
    if (!Number.isFinite(next)) return undefined;
    if (Math.abs(next - root) <= tolerance * (1 + Math.abs(next))) return next;
    root = next;
    const atRoot = f(root);
    if (atRoot === 0) return root;
    if (atRoot * atMiddle < 0) [a, atA, b, atB] = [middle, atMiddle, root, atRoot];
    else if (atRoot * atA < 0) [b, atB] = [root, atRoot];
    else [a, atA] = [root, atRoot];
  }
  return root;
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Where a function with one valley between the ends is lowest, by golden section. */
export function findMinimum(f: (x: number) => number, from: number, to: number, tolerance = 1e-7): number {
  let [a, b] = [from, to];
  let [left, right] = [b - GOLDEN * (b - a), a + GOLDEN * (b - a)];
  let [atLeft, atRight] = [f(left), f(right)];
  // The steps are counted, since ends that differ only by rounding never come closer.
  for (let width = 1; width > tolerance; width *= GOLDEN) {
    if (atLeft < atRight) {
      [b, right, atRight] = [right, left, atLeft];
      left = b - GOLDEN * (b - a);
      atLeft = f(left);
    } else {
      [a, left, atLeft] = [left, right, atRight];
      right = a + GOLDEN * (b - a);
      atRight = f(right);
    }
  }
  return (a + b) / 2;
}
