// Inverting the Laplace transform of variance along a contour amplifies quote noise without bound. So the law
// is fitted instead: the one nearest in entropy to the lognormal that also prices the exponential claims. It is
// positive by construction and moves smoothly with the market, which Greeks need.
import type { Smile } from '../../market/market.ts';
import { dot, solveSymmetric } from '../../numerics/linear.ts';
import { logContractOf, sampleStrip, stripCost } from '../replication/static.ts';
import { exponentialWeight } from './carr-lee.ts';
import { expectation, type Law, lognormalLaw } from './law.ts';

export interface FittedLaw {
  readonly law: Law;
  /** The largest miss on a claim e^(−sQ), whose price lies between 0 and 1. */
  readonly miss: number;
}

/** The claims' arguments s, in units of 1 / E Q. */
const ARGUMENTS = [0.125, 0.25, 0.5, 1, 2, 3.5, 5.5, 8];
/** Below this the smile is too flat to say more than the lognormal does. */
const LEAST_DISPERSION = 2e-3;
const EXACT = 1e-7;

interface Claim {
  readonly payoffs: Float64Array;
  readonly price: number;
  readonly tolerance: number;
}

/** The prior tilted by the multipliers, and the value of the dual problem there. */
function tilt(prior: Law, claims: readonly Claim[], multipliers: Float64Array): [Float64Array, number] {
  const masses = new Float64Array(prior.masses.length);
  let penalty = 0;
  claims.forEach(({ payoffs, price, tolerance }, j) => {
    for (let i = 0; i < masses.length; i++) masses[i] += multipliers[j] * (payoffs[i] - price);
    penalty += 0.5 * (tolerance * multipliers[j]) ** 2;
  });
  let [top, sum] = [-Infinity, 0];
  for (const exponent of masses) top = Math.max(top, exponent);
  for (let i = 0; i < masses.length; i++) sum += masses[i] = prior.masses[i] * Math.exp(masses[i] - top);
  for (let i = 0; i < masses.length; i++) masses[i] /= sum;
  return [masses, top + Math.log(sum) + penalty];
}

/** Minimises relative entropy plus half the squared misses over their tolerances, by Newton on the dual. */
function nearestLaw(prior: Law, claims: readonly Claim[]): Law {
  const size = claims.length;
  let multipliers: Float64Array = new Float64Array(size);
  let [masses, dual] = tilt(prior, claims, multipliers);
  const hessian = new Float64Array(size * size);
  const weighted = new Float64Array(masses.length);
  for (let iteration = 0; iteration < 200; iteration++) {
    const gradient = claims.map(({ payoffs, price, tolerance }, j) => {
      const mean = dot(masses, payoffs);
      for (let i = 0; i < masses.length; i++) weighted[i] = masses[i] * (payoffs[i] - mean);
      for (let l = 0; l <= j; l++) hessian[j * size + l] = dot(weighted, claims[l].payoffs);
      hessian[j * size + j] += tolerance ** 2;
      return mean - price + tolerance ** 2 * multipliers[j];
    });
    const step = solveSymmetric(hessian, gradient);
    const decrement = step ? dot(step, gradient) : 0;
    if (!step || decrement < 1e-18) break;
    for (let length = 1; ; length /= 2) {
      if (length < 1e-9) return { values: prior.values, masses };
      const trial = multipliers.map((multiplier, j) => multiplier - length * step[j]);
      const [tilted, value] = tilt(prior, claims, trial);
      if (value <= dual - 0.1 * length * decrement + 1e-11) {
        [multipliers, masses, dual] = [trial, tilted, value];
        break;
      }
    }
    if (decrement < 1e-12) break;
  }
  return { values: prior.values, masses };
}

/** The relative change of volatility over one deviation of the strike. */
function skewOf(smile: Smile): number {
  const deviation = smile.vol(0) * Math.sqrt(smile.years);
  return (smile.vol(deviation) - smile.vol(-deviation)) / (2 * smile.vol(0));
}

/**
 * How far a claim's price is trusted. The claims are right only to first order in correlation, and a law that
 * followed them under an index's skew would collapse onto two points; so as the skew grows, the law keeps nearer
 * to the lognormal. The coefficients were set on Heston smiles with correlations from 0 to −0.9.
 */
const doubtUnder = (skew: number): number => 1e-4 + 3 * skew ** 2 + 500 * skew ** 4;

/** The law of Q / E Q. `dispersion` is that of the lognormal law through both swap rates. */
export function fitLaw(smile: Smile, dispersion: number, beta: number): FittedLaw {
  if (dispersion < LEAST_DISPERSION) return { law: lognormalLaw(dispersion), miss: 0 };
  const prior = lognormalLaw(dispersion, 5);
  const strip = sampleStrip(smile, 1.5);
  const mean = logContractOf(smile);
  const doubt = doubtUnder(skewOf(smile)) + Math.abs(beta) * mean;
  const exponentials = ARGUMENTS.map((s) => ({
    payoffs: prior.values.map((value) => Math.exp(-s * value)),
    price: 1 + stripCost(strip, exponentialWeight(-s / mean, beta)),
    tolerance: doubt * Math.min(s, 1),
  }));
  const nearest = nearestLaw(prior, [
    { payoffs: prior.values, price: 1, tolerance: EXACT },
    { payoffs: prior.values.map(Math.sqrt), price: expectation(prior, Math.sqrt), tolerance: EXACT },
    ...exponentials,
  ]);
  const law = Math.abs(dot(nearest.masses, prior.values) - 1) < 1e-6 ? nearest : prior;
  const misses = exponentials.map(({ payoffs, price }) => Math.abs(dot(law.masses, payoffs) - price));
  return { law, miss: Math.max(...misses) };
}
