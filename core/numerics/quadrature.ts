export interface Rule {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
}

/** Legendre's polynomial of the given order and its derivative. */
function legendre(order: number, x: number): [value: number, slope: number] {
  let previous = 1;
  let value = x;
  for (let n = 2; n <= order; n++)
    [previous, value] = [value, ((2 * n - 1) * x * value - (n - 1) * previous) / n];
  return [value, (order * (x * value - previous)) / (x * x - 1)];
}

/** The Gauss–Legendre rule on [0, 1], nodes rising. Build it once and keep it. */
export function gaussLegendre(order: number): Rule {
  const nodes = new Float64Array(order);
  const weights = new Float64Array(order);
  for (let i = 0; i < order; i++) {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (order + 0.5));
    for (let step = 0; step < 6; step++) {
      const [value, slope] = legendre(order, x);
      x -= value / slope;
    }
    nodes[i] = (x + 1) / 2;
    weights[i] = 1 / ((1 - x * x) * legendre(order, x)[1] ** 2);
  }
  return { nodes, weights };
}

const EIGHT_POINTS = gaussLegendre(8);

/** The rule repeated between each pair of edges. Put an edge on every kink of the integrand. */
export function panelRule(edges: ArrayLike<number>, rule: Rule = EIGHT_POINTS): Rule {
  const order = rule.nodes.length;
  const nodes = new Float64Array((edges.length - 1) * order);
  const weights = new Float64Array(nodes.length);
  for (let panel = 0; panel < edges.length - 1; panel++) {
    const width = edges[panel + 1] - edges[panel];
    for (let i = 0; i < order; i++) {
      nodes[panel * order + i] = edges[panel] + width * rule.nodes[i];
      weights[panel * order + i] = width * rule.weights[i];
    }
  }
  return { nodes, weights };
}

export function applyRule(rule: Rule, f: (x: number) => number): number {
  let sum = 0;
  for (let i = 0; i < rule.nodes.length; i++) sum += rule.weights[i] * f(rule.nodes[i]);
  return sum;
}

/** `count` evenly spaced values, both ends included. */
export const linspace = (from: number, to: number, count: number): number[] =>
  Array.from({ length: count }, (_, i) => (count === 1 ? from : from + ((to - from) * i) / (count - 1)));

/** A smooth integrand over equal panels of eight points. */
export const integrate = (f: (x: number) => number, from: number, to: number, panels = 8): number =>
  applyRule(panelRule(linspace(from, to, panels + 1)), f);
