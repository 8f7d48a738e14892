import * as C from '../../numerics/complex.ts';
import type { Complex } from '../../numerics/complex.ts';
import type { HestonParameters } from './parameters.ts';

/** (1 − exp(−rate × years)) / rate: how long a shock to variance lasts within `years`. */
export const decayIntegral = (rate: number, years: number): number =>
  rate * years < 1e-12 ? years : -Math.expm1(-rate * years) / rate;

export const meanVariance = ({ v0, kappa, theta }: HestonParameters, years: number): number =>
  v0 * Math.exp(-kappa * years) - theta * Math.expm1(-kappa * years);

/** The expected variation over the next `years` is `floor` + `slope` × the variance now. */
export function variationAhead(
  { kappa, theta }: HestonParameters,
  years: number,
): { floor: number; slope: number } {
  const slope = decayIntegral(kappa, years);
  return { floor: theta * Math.max(years - slope, 0), slope };
}

const INFINITE = C.complex(Infinity);
const ONE = C.complex(1);
const isTiny = (z: Complex): boolean => Math.abs(z.re) + Math.abs(z.im) < 1e-30;

/** ln(1 + z) / z. */
const logRatio = (z: Complex): Complex => (isTiny(z) ? ONE : C.divide(C.log1p(z), z));

/** ln E exp(−s v) for the variance at `years`, whose law is a scaled noncentral χ². */
export function varianceLaplace(parameters: HestonParameters, years: number, s: Complex): Complex {
  const { v0, kappa, theta, xi } = parameters;
  const lasting = decayIntegral(kappa, years);
  const z = C.scale(s, (xi * xi * lasting) / 2);
  if (z.re <= -1) return INFINITE;
  const fromToday = C.divide(C.complex(v0 * Math.exp(-kappa * years)), C.shift(z, 1));
  return C.scale(C.multiply(s, C.add(C.scale(logRatio(z), kappa * theta * lasting), fromToday)), -1);
}

/**
 * Solves B′ = −s − βB + ξ²B² / 2, A′ = κθB over the window and takes the mean of exp(A + B v) at its
 * start. This is the form of Albrecher and others (2007), whose logarithm stays on one branch,
 * rearranged so that nothing divides by ξ.
 */
function affineTransform(
  parameters: HestonParameters,
  start: number,
  end: number,
  s: Complex,
  beta: Complex,
): Complex {
  const { v0, kappa, theta, xi } = parameters;
  const years = end - start;
  const d = C.sqrt(C.add(C.multiply(beta, beta), C.scale(s, 2 * xi * xi)));
  const lasting = isTiny(d) ? C.complex(years) : C.divide(C.expm1(C.scale(d, -years)), C.scale(d, -1));
  const sum = C.add(beta, d);
  const limit = isTiny(sum) ? C.complex(0) : C.divide(C.scale(s, -2), sum);
  const h = C.scale(C.multiply(limit, lasting), (xi * xi) / 2);
  const minusB = C.divide(C.multiply(s, lasting), C.shift(h, 1));
  const a = C.scale(C.multiply(limit, C.shift(C.multiply(lasting, logRatio(h)), -years)), -kappa * theta);
  return C.add(a, start === 0 ? C.scale(minusB, -v0) : varianceLaplace(parameters, start, minusB));
}

/** ln E exp(z X), where X is the move in ln(S / F) over the window. */
export function logReturnTransform(
  parameters: HestonParameters,
  start: number,
  end: number,
  z: Complex,
): Complex {
  const s = C.scale(C.multiply(z, C.shift(z, -1)), -0.5);
  const beta = C.shift(C.scale(z, -parameters.rho * parameters.xi), parameters.kappa);
  return affineTransform(parameters, start, end, s, beta);
}

/** ln E exp(−s Q), where Q is the variation over the window. */
export function variationLaplace(
  parameters: HestonParameters,
  start: number,
  end: number,
  s: Complex,
): Complex {
  const { kappa, xi } = parameters;
  const dSquared = kappa * kappa + 2 * xi * xi * s.re;
  if (s.im === 0 && dSquared < 0) {
    // B is then a tangent, and the mean is infinite from its first pole on.
    const frequency = Math.sqrt(-dSquared);
    if ((frequency * (end - start)) / 2 >= Math.PI - Math.atan2(frequency, kappa)) return INFINITE;
  }
  return affineTransform(parameters, start, end, s, C.complex(kappa));
}

/** ln E (S / F)^p for a real p outside [0, 1]; Infinity once it has exploded (Andersen and Piterbarg, 2007). */
export function logMoment({ v0, kappa, theta, xi, rho }: HestonParameters, years: number, p: number): number {
  const beta = kappa - rho * xi * p;
  const square = beta * beta - xi * xi * p * (p - 1);
  const angle = (Math.sqrt(Math.abs(square)) * years) / 2 + 1e-12;
  if (square < 0 && angle >= Math.PI) return Infinity;
  // Without oscillation both are taken over cosh, which may overflow.
  const [even, odd] = square < 0 ? [Math.cos(angle), Math.sin(angle)] : [1, Math.tanh(angle)];
  const logCosh = square < 0 ? 0 : angle + Math.log1p(Math.exp(-2 * angle)) - Math.LN2;
  const lasting = (odd * years) / (2 * angle);
  const denominator = even + beta * lasting;
  if (!(denominator > 0)) return Infinity;
  const pull = ((kappa * theta) / (xi * xi)) * (beta * years - 2 * (Math.log(denominator) + logCosh));
  return pull + (v0 * p * (p - 1) * lasting) / denominator;
}
