import * as C from '../../numerics/complex.ts';
import { fourierIntegral } from '../../numerics/fourier-integral.ts';
import { MINUTES_PER_DAY } from '../../time/moment.ts';
import { laplaceLaw, type LaplaceLaw } from '../laplace-law.ts';
import { VIX_YEARS, type Model, type ModelSmile } from '../model.ts';
import type { HestonParameters } from './parameters.ts';
import { hestonPaths } from './paths.ts';
import {
  logMoment,
  logReturnTransform,
  meanVariance,
  variationAhead,
  varianceLaplace,
  variationLaplace,
} from './transform.ts';

/** A price this small, on a unit forward, is the rounding of its integral. */
const ROUNDING = 1e-13;

const smileOf = (forward: number, price: (k: number) => number): ModelSmile => ({
  forward,
  outOfTheMoney: (ks) => ({
    prices: Float64Array.from(ks, (k) => {
      const value = forward > 0 ? price(k) : 0;
      return value > ROUNDING * Math.exp(Math.max(k, 0)) ? value : 0;
    }),
  }),
});

/** Lewis (2001), eq. 3.11: the integral along Re z = ½ is the mean of min(S / F, strike / F). */
function indexSmile(parameters: HestonParameters, years: number): ModelSmile {
  const transform = (u: number): C.Complex =>
    C.shift(logReturnTransform(parameters, 0, years, C.complex(0.5, u)), -Math.log(u * u + 0.25));
  const integral = fourierIntegral(transform, 0.5, 1e-13);
  return smileOf(1, (k) => Math.exp(Math.min(k, 0)) - (Math.exp(k / 2) * integral(-k)) / Math.PI);
}

/** The annualised swap rate from `start` to `end`, as it will stand at `start`: linear in the variance then. */
function swapRateLaw(parameters: HestonParameters, start: number, end: number): LaplaceLaw {
  const { floor, slope } = variationAhead(parameters, end - start);
  const scale = slope / (end - start);
  const laplace = (s: C.Complex): C.Complex => varianceLaplace(parameters, start, C.scale(s, scale));
  return laplaceLaw(laplace, scale * meanVariance(parameters, start), floor / (end - start));
}

const smileFromPuts = (forward: number, put: (strike: number) => number): ModelSmile =>
  smileOf(forward, (k) => put(forward * Math.exp(k)) / forward - Math.max(Math.expm1(k), 0));

/** `today` is a day number; it only chooses the random numbers. */
export function hestonModel(parameters: HestonParameters, today = 0): Model {
  const { v0, theta } = parameters;

  function expectedVariation(start: number, end: number): number {
    const { floor, slope } = variationAhead(parameters, end - start);
    return floor + slope * meanVariance(parameters, start);
  }

  return {
    name: 'Heston',
    paths: (request) => hestonPaths(parameters, request, today * MINUTES_PER_DAY),
    shiftVol(shift) {
      const moved = (variance: number): number => Math.max(Math.sqrt(variance) + shift, 0) ** 2;
      return hestonModel({ ...parameters, v0: moved(v0), theta: moved(theta) }, today);
    },
    warnings: () => [],
    indexMomentExplodes: (power, years) =>
      parameters.xi > 0 && logMoment(parameters, years, power) === Infinity,
    expectedVariation,
    expectedSquaredReturn(start, end, carry) {
      // Near u = 0 the real part of ln E exp(iuX) is −u² Var X / 2.
      const u = 1e-3;
      const variance = (-2 * logReturnTransform(parameters, start, end, C.complex(0, u)).re) / (u * u);
      return Math.max(variance, 0) + (carry - expectedVariation(start, end) / 2) ** 2;
    },
    variationLaplace: (start, end) => (s) => variationLaplace(parameters, start, end, s),
    indexSmile: (years) => indexSmile(parameters, years),
    vixSmile(years) {
      const law = swapRateLaw(parameters, years, years + VIX_YEARS);
      return smileFromPuts(law.rootMean(), (strike) => law.rootPut(strike));
    },
    forwardVarianceSmile(start, end) {
      const law = swapRateLaw(parameters, start, end);
      return smileFromPuts(law.mean, (strike) => law.put(strike));
    },
  };
}
