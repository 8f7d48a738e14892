import type { OptionType } from '../../numerics/black.ts';

/** The law of a positive quantity with mean one, on values that are evenly spaced in their logarithm. */
export interface Law {
  readonly values: Float64Array;
  readonly masses: Float64Array;
}

const CERTAIN: Law = { values: Float64Array.of(1), masses: Float64Array.of(1) };
const POINTS = 160;
/** In standard deviations of the logarithm. */
const REACH = 6;

export function expectation({ values, masses }: Law, f: (value: number) => number): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += masses[i] * f(values[i]);
  return sum;
}

function normalised(logStart: number, logStep: number, masses: Float64Array): Law {
  const values = new Float64Array(masses.length);
  let [mass, mean] = [0, 0];
  for (let i = 0; i < masses.length; i++) {
    values[i] = Math.exp(logStart + i * logStep);
    mass += masses[i];
    mean += masses[i] * values[i];
  }
  for (let i = 0; i < masses.length; i++) {
    values[i] *= mass / mean;
    masses[i] /= mass;
  }
  return { values, masses };
}

/** `dispersion` is the variance of the logarithm. */
export function lognormalLaw(dispersion: number, reach = REACH): Law {
  if (!(dispersion > 1e-9)) return CERTAIN;
  const deviation = Math.sqrt(dispersion);
  // The mean rests on values one deviation higher, in units of itself, than the probability does.
  const step = (2 * reach + deviation) / (POINTS - 1);
  const masses = new Float64Array(POINTS);
  for (let i = 0; i < POINTS; i++) masses[i] = Math.exp(-0.5 * (i * step - reach) ** 2);
  return normalised(0, step * deviation, masses);
}

/** The law times an independent lognormal factor with mean one. */
export function widened(law: Law, dispersion: number): Law {
  const { values, masses } = law;
  if (values.length === 1) return lognormalLaw(dispersion);
  if (!(dispersion > 0)) return law;
  const step = Math.log(values[1] / values[0]);
  const spread = dispersion / (step * step);
  // A sampled bell loses its variance when it is narrower than the grid; three points keep it.
  const half = spread < 0.5 ? 1 : Math.ceil(Math.sqrt(spread) * (REACH + Math.sqrt(dispersion)));
  const kernel =
    half === 1
      ? Float64Array.of(spread / 2, 1 - spread, spread / 2)
      : new Float64Array(2 * half + 1).map((_, j) => Math.exp((-0.5 * (j - half) ** 2) / spread));
  const mixed = new Float64Array(masses.length + 2 * half);
  for (let i = 0; i < masses.length; i++) {
    for (let j = 0; j < kernel.length; j++) mixed[i + j] += masses[i] * kernel[j];
  }
  return normalised(-half * step, step, mixed);
}

/** The same probabilities on a rising function of the values. */
export const mapped = ({ values, masses }: Law, f: (value: number) => number): Law => ({
  values: values.map(f),
  masses,
});

/**
 * The undiscounted option on the values. Each mass is spread over its cell, so that the price moves smoothly
 * as the strike crosses the grid, and put-call parity holds exactly.
 */
export function optionOn({ values, masses }: Law, type: OptionType, strike: number): number {
  const sign = type === 'call' ? 1 : -1;
  let sum = 0;
  for (let i = 0; i < values.length; i++) {
    const gain = sign * (values[i] - strike);
    const half = i > 0 && i < values.length - 1 ? (values[i + 1] - values[i - 1]) / 4 : 0;
    sum += masses[i] * (Math.abs(gain) < half ? (gain + half) ** 2 / (4 * half) : Math.max(gain, 0));
  }
  return sum;
}
