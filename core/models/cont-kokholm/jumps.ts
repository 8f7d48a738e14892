import { linspace, panelRule, type Rule } from '../../numerics/quadrature.ts';
import { clamp } from '../../numerics/search.ts';
import type { Jumps } from './file.ts';

/** ∫ exp(−rate s) ds over the years. */
export const decayedYears = (rate: number, years: number): number =>
  rate * years < 1e-12 ? years : -Math.expm1(-rate * years) / rate;

/** The points z = power × (½ + iu) for u = 0, step, 2 step and so on. */
export interface Contour {
  readonly power: number;
  readonly step: number;
  readonly count: number;
}

/** The law of one jump Y in log variance, with M(z) = E exp(zY). */
export interface JumpLaw {
  readonly mean: number;
  readonly secondMoment: number;
  /**
   * The range of c in an index jump cY. Eq. 27 lets c grow with variance until the index has no
   * mean; here it stops well short of that, and the diffusion takes up the rest of eq. 18.
   */
  readonly scales: readonly [number, number];
  moment(z: number): number;
  /** ∫ (M(z exp(−decay s)) − 1) ds over the years: the jump term of eq. 12, for a unit intensity. */
  exponent(z: number, decay: number, years: number): number;
  /** The same along a contour, with real and imaginary parts in turn. */
  exponents(contour: Contour, decay: number, years: number): Float64Array;
}

/** The largest root mean square of a jump in the log index. */
const LARGEST_INDEX_JUMP = 3;
const NEGLIGIBLE = 1e-13;

/** For ∫ f(exp(−decay s)) ds. Spaced evenly in the decayed size, where f is smooth at any decay. */
function sizeRule(decay: number, years: number, panels: number): Rule {
  const { nodes, weights } = panelRule(linspace(0, 1, clamp(Math.ceil(panels), 1, 48) + 1));
  const length = decayedYears(decay, years);
  const sizes = nodes.map((node) => 1 - node * decay * length);
  return { nodes: sizes, weights: weights.map((weight, i) => (weight * length) / sizes[i]) };
}

/** Eq. 26, 45 and 46. */
function gaussian(mean: number, stdDev: number): JumpLaw {
  const halfVariance = (stdDev * stdDev) / 2;
  const secondMoment = mean * mean + stdDev * stdDev;
  const largest = LARGEST_INDEX_JUMP / Math.sqrt(secondMoment);
  return {
    mean,
    secondMoment,
    scales: [-largest, largest],
    moment: (z) => Math.exp(z * (mean + z * halfVariance)),
    exponent(z, decay, years) {
      const { nodes, weights } = sizeRule(decay, years, 2);
      return nodes.reduce(
        (sum, size, i) => sum + weights[i] * Math.expm1(z * size * (mean + z * size * halfVariance)),
        0,
      );
    },
    exponents({ power, step, count }, decay, years) {
      const turns = power * step * count * (Math.abs(mean) + stdDev) * decay * decayedYears(decay, years);
      const { nodes, weights } = sizeRule(decay, years, 1 + turns / 16);
      const out = new Float64Array(2 * count);
      let total = 0;
      for (let i = 0; i < nodes.length; i++) {
        const linear = power * nodes[i] * mean;
        const square = (power * nodes[i]) ** 2 * halfVariance;
        // From one u to the next, M turns by a fixed angle and shrinks by a factor that itself shrinks.
        const cos = Math.cos(step * (linear + square));
        const sin = Math.sin(step * (linear + square));
        const fade = Math.exp(-2 * square * step * step);
        let shrink = Math.sqrt(fade);
        let re = weights[i] * Math.exp(linear / 2 + square / 4);
        let im = 0;
        for (let j = 0; j < 2 * count && Math.abs(re) + Math.abs(im) > NEGLIGIBLE; j += 2) {
          out[j] += re;
          out[j + 1] += im;
          const turned = shrink * (re * cos - im * sin);
          im = shrink * (re * sin + im * cos);
          re = turned;
          shrink *= fade;
        }
        total += weights[i];
      }
      for (let j = 0; j < 2 * count; j += 2) out[j] -= total;
      return out;
    },
  };
}

/** Below this decay the closed form would divide nothing by nothing. */
const LEAST_DECAY = 1e-9;

/** Eq. 29, 47 and 48. Each side integrates to ln((α − z exp(−decay years)) / (α − z)) / decay. */
function doubleExponential(p: number, alphaUp: number, alphaDown: number): JumpLaw {
  const sides = [
    { share: p, alpha: alphaUp },
    { share: 1 - p, alpha: -alphaDown },
  ].filter(({ share }) => share > 0);
  const secondMoment = (2 * p) / alphaUp ** 2 + (2 * (1 - p)) / alphaDown ** 2;
  const largest = LARGEST_INDEX_JUMP / Math.sqrt(secondMoment);
  const reach = (share: number, alpha: number): number =>
    share > 0 ? Math.min(alpha / 2, largest) : largest;
  return {
    mean: p / alphaUp - (1 - p) / alphaDown,
    secondMoment,
    scales: [-reach(1 - p, alphaDown), reach(p, alphaUp)],
    moment: (z) =>
      (p > 0 ? (p * alphaUp) / (alphaUp - z) : 0) + (p < 1 ? ((1 - p) * alphaDown) / (alphaDown + z) : 0),
    exponent(z, decay, years) {
      const rate = Math.max(decay, LEAST_DECAY);
      const lost = -Math.expm1(-rate * years);
      return sides.reduce(
        (sum, { share, alpha }) =>
          z / alpha >= 1 ? Infinity : sum + (share * Math.log1p((z * lost) / (alpha - z))) / rate,
        0,
      );
    },
    exponents({ power, step, count }, decay, years) {
      const rate = Math.max(decay, LEAST_DECAY);
      const lost = -Math.expm1(-rate * years);
      const out = new Float64Array(2 * count);
      for (const { share, alpha } of sides) {
        const gap = alpha - power / 2;
        for (let j = 0; j < count; j++) {
          const u = power * step * j;
          const scale = lost / (gap * gap + u * u);
          const re = scale * ((power / 2) * gap - u * u);
          const im = scale * u * alpha;
          out[2 * j] += (share * Math.log1p(Math.max(re * (2 + re) + im * im, NEGLIGIBLE - 1))) / (2 * rate);
          out[2 * j + 1] += (share * Math.atan2(im, 1 + re)) / rate;
        }
      }
      return out;
    },
  };
}

export const jumpLaw = (jumps: Jumps): JumpLaw =>
  jumps.kind === 'gaussian'
    ? gaussian(jumps.mean, jumps.stdDev)
    : doubleExponential(jumps.p, jumps.alphaUp, jumps.alphaDown);
