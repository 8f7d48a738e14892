import FFT from 'fft.js';
import { black, blackOutOfTheMoney } from '../../numerics/black.ts';
import { diffusiveVariance, logMoment, type Factors } from './factors.ts';
import { decayedYears, type Contour } from './jumps.ts';

/** Undiscounted, on a unit forward: the put where k = ln(strike / forward) is negative, otherwise the call. */
export type UnitSmile = (k: number) => number;

/** Deviations of the diffusion after which its transform is below 1e-8. */
const REACH = 6;
const MAX_FREQUENCIES = 2730;
const OVERSAMPLING = 3;
const STENCIL = 8;
/** Keeps a forward from rounding to zero, where jumps hold nearly all of the mean. */
const LEAST_LOG_FORWARD = -600;
/** The denominators of Lagrange's formula on eight even steps. */
const LAGRANGE = [-5040, 720, -240, 144, -144, 240, -720, 5040];

/** A plan's tables depend on its size alone, and cost more to build than a transform does to run. */
const plans = new Map<number, FFT>();

function transform(spectrum: Float64Array): Float64Array {
  const size = spectrum.length / 2;
  const plan = plans.get(size) ?? new FFT(size);
  plans.set(size, plan);
  const out = new Float64Array(2 * size);
  plan.transform(out, spectrum);
  return out;
}

/** The real part of a periodic complex series, between its points. */
function between(series: Float64Array, position: number): number {
  const mask = series.length / 2 - 1;
  const first = Math.floor(position) - STENCIL / 2 + 1;
  if (Number.isInteger(position)) return series[2 * (position & mask)];
  let product = 1;
  let sum = 0;
  for (let i = 0; i < STENCIL; i++) {
    const distance = position - (first + i);
    product *= distance;
    sum += series[2 * ((first + i) & mask)] / (LAGRANGE[i] * distance);
  }
  return product * sum;
}

interface Lognormal {
  readonly weight: number;
  readonly logForward: number;
  readonly deviation: number;
}

/** Lewis's integrand for the model less its control, weighted for the trapezoid rule. */
function spectrumOf(
  factors: Factors,
  years: number,
  contour: Contour,
  calm: Lognormal,
  jumped: Lognormal,
): Float64Array {
  const { step, count } = contour;
  const exponents = factors.law.exponents(contour, factors.k2, years);
  const spectrum = new Float64Array(2 * 2 ** Math.ceil(Math.log2(OVERSAMPLING * count)));
  for (let j = 0; j < count; j++) {
    const u = j * step;
    const pole = u * u + 0.25;
    const weight = (j === 0 ? step / 2 : step) / (Math.PI * pole);
    const calmSize = calm.logForward / 2 - (pole * calm.deviation ** 2) / 2;
    const calmAngle = u * calm.logForward;
    const model = Math.exp(calmSize + factors.lambda * exponents[2 * j]);
    const modelAngle = calmAngle + factors.lambda * exponents[2 * j + 1];
    const first = calm.weight * Math.exp(calmSize);
    const second = jumped.weight * Math.exp(jumped.logForward / 2 - (pole * jumped.deviation ** 2) / 2);
    const secondAngle = u * jumped.logForward;
    spectrum[2 * j] =
      weight * (model * Math.cos(modelAngle) - first * Math.cos(calmAngle) - second * Math.cos(secondAngle));
    spectrum[2 * j + 1] =
      weight * (model * Math.sin(modelAngle) - first * Math.sin(calmAngle) - second * Math.sin(secondAngle));
  }
  return spectrum;
}

/**
 * Every option on a power of forward variance, over its mean, from one FFT: power 1 is the forward
 * variance of eq. 12, and power ½ the VIX of eq. 41.
 *
 * The paths with no jump are exactly lognormal, and a second lognormal stands for the others. Only
 * what those two miss is transformed. It has neither mass nor mean, so Lewis's integrand loses its
 * poles and the trapezoid rule converges geometrically.
 */
export function powerSmile(factors: Factors, power: number, years: number): UnitSmile {
  const { lambda, k2, law } = factors;
  const deviation = power * Math.sqrt(diffusiveVariance(factors, years));
  const anyJump = -Math.expm1(-lambda * years);
  if (anyJump < 1e-12) return (k) => blackOutOfTheMoney(k, deviation);

  const calm = {
    weight: 1 - anyJump,
    logForward: deviation ** 2 / 2 - logMoment(factors, power, years),
    deviation,
  };
  const jumpVariance = (power * power * lambda * law.secondMoment * decayedYears(2 * k2, years)) / anyJump;
  const jumped = {
    weight: anyJump,
    logForward: Math.log(-Math.expm1(calm.logForward - lambda * years) / anyJump),
    deviation: Math.sqrt(deviation ** 2 + jumpVariance),
  };
  const period = 28 * power + 6 * jumped.deviation;
  const step = (2 * Math.PI) / period;
  const count = Math.min(Math.ceil(REACH / (deviation * step)) + STENCIL, MAX_FREQUENCIES);
  const missed = transform(spectrumOf(factors, years, { power, step, count }, calm, jumped));
  const [calmForward, jumpedForward] = [calm, jumped].map(({ logForward }) =>
    Math.exp(Math.max(logForward, LEAST_LOG_FORWARD)),
  );

  return (k) => {
    const type = k < 0 ? 'put' : 'call';
    const strike = Math.exp(k);
    const control =
      calm.weight * black(type, calmForward, strike, deviation) +
      jumped.weight * black(type, jumpedForward, strike, jumped.deviation);
    if (Math.abs(k) >= period / 2) return control;
    return Math.max(control - Math.sqrt(strike) * between(missed, (k * missed.length) / (2 * period)), 0);
  };
}
