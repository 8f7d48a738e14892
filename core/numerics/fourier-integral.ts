import type { Complex } from './complex.ts';
import { gaussLegendre } from './quadrature.ts';

// Filon's idea on Legendre panels: the transform is approximated once, by polynomials, and each is
// integrated against the wave exactly. The cost then depends neither on the frequency nor, much, on
// how slowly the transform decays.

const ORDER = 16;
const RULE = gaussLegendre(ORDER);
const MOST_PANELS = 400;

/** Row n turns values at the nodes into the coefficient of Legendre's Pₙ. */
const PROJECTION = new Float64Array(ORDER * ORDER);
RULE.nodes.forEach((node, j) => {
  const x = 2 * node - 1;
  for (let n = 0, before = 0, value = 1; n < ORDER; n++) {
    PROJECTION[n * ORDER + j] = (2 * n + 1) * RULE.weights[j] * value;
    [before, value] = [value, ((2 * n + 1) * x * value - n * before) / (n + 1)];
  }
});

interface Panel {
  readonly middle: number;
  readonly width: number;
  /** The transform's own rate of turning, which is moved into the wave. */
  readonly turning: number;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

function fitPanel(logTransform: (u: number) => Complex, from: number, width: number): Panel {
  const logs = Array.from(RULE.nodes, (node) => logTransform(from + width * node));
  const turning = (logs[ORDER - 1].im - logs[0].im) / (width * (RULE.nodes[ORDER - 1] - RULE.nodes[0]));
  const [re, im] = [new Float64Array(ORDER), new Float64Array(ORDER)];
  logs.forEach((log, j) => {
    const size = Math.exp(log.re);
    const angle = log.im - turning * width * (RULE.nodes[j] - 0.5);
    const [real, imaginary] = [size * Math.cos(angle), size * Math.sin(angle)];
    for (let n = 0; n < ORDER; n++) {
      re[n] += PROJECTION[n * ORDER + j] * real;
      im[n] += PROJECTION[n * ORDER + j] * imaginary;
    }
  });
  return { middle: from + width / 2, width, turning, re, im };
}

/** The spherical Bessel functions j₀ … j₁₅ of x ≥ 0, each by the recurrence that is stable there. */
function sphericalBessels(x: number, values: Float64Array): void {
  if (x < 0.01) {
    for (let n = 0, lead = 1; n < ORDER; lead *= x / (2 * ++n + 1)) {
      values[n] = lead * (1 - ((x * x) / (4 * n + 6)) * (1 - (x * x) / (8 * n + 20)));
    }
    return;
  }
  const first = Math.sin(x) / x;
  const second = (first - Math.cos(x)) / x;
  if (x > ORDER) {
    values[0] = first;
    values[1] = second;
    for (let n = 2; n < ORDER; n++) values[n] = ((2 * n - 1) / x) * values[n - 1] - values[n - 2];
    return;
  }
  for (let n = ORDER + 6 + Math.ceil(1.5 * x), above = 0, value = 1; n > 0; n--) {
    const below = ((2 * n + 1) / x) * value - above;
    above = value;
    value = below;
    if (n <= ORDER) values[n - 1] = value;
  }
  const scale = (first * values[0] + second * values[1]) / (values[0] ** 2 + values[1] ** 2);
  for (let n = 0; n < ORDER; n++) values[n] *= scale;
}

/** ∫ Pₙ(t) exp(iωt) dt over [−1, 1] is 2 iⁿ jₙ(ω). */
function integratePanel({ middle, width, turning, re, im }: Panel, x: number, bessels: Float64Array): number {
  const frequency = ((x + turning) * width) / 2;
  sphericalBessels(Math.abs(frequency), bessels);
  const oddSign = frequency < 0 ? -1 : 1;
  let real = 0;
  let imaginary = 0;
  for (let n = 0, sign = 1; n < ORDER; n += 2, sign = -sign) {
    const odd = oddSign * bessels[n + 1];
    real += sign * (re[n] * bessels[n] - im[n + 1] * odd);
    imaginary += sign * (im[n] * bessels[n] + re[n + 1] * odd);
  }
  return width * (real * Math.cos(middle * x) - imaginary * Math.sin(middle * x));
}

/**
 * x ↦ ∫ Re[exp(iux) g(u)] du over u > 0, to about `tolerance`, for a g that falls at least as 1 / u².
 * `logTransform` is ln g, and `firstWidth` the distance from 0 to its nearest singularity.
 */
export function fourierIntegral(
  logTransform: (u: number) => Complex,
  firstWidth: number,
  tolerance: number,
): (x: number) => number {
  const panels: Panel[] = [];
  for (let from = 0, width = firstWidth / 2; panels.length < MOST_PANELS;) {
    const panel = fitPanel(logTransform, from, width);
    const size = (n: number): number => Math.abs(panel.re[n]) + Math.abs(panel.im[n]);
    const error = width * (size(ORDER - 1) + size(ORDER - 2));
    // Rounding in the phase can exceed the tolerance, and narrower panels would not mend that.
    if (error > tolerance && width > (from + firstWidth) / 16) {
      width /= 2;
      continue;
    }
    panels.push(panel);
    from += width;
    if (!(size(0) * from > tolerance)) break;
    width = Math.min(2 * width, from);
  }
  const bessels = new Float64Array(ORDER);
  return (x) => panels.reduce((sum, panel) => sum + integratePanel(panel, x, bessels), 0);
}
