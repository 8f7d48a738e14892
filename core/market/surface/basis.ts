import { blackOutOfTheMoney } from '../../numerics/black.ts';
import { countAtOrBelow } from '../../numerics/search.ts';
import { type Law, splineCentres } from './law.ts';
import { type Reference, referenceDeviation } from './reference.ts';

/** Knots are even in asinh(k / (CORE × deviation)), this far apart: close at the money, wide in the wings. */
export const KNOT_STEP = 0.07;
const CORE = 1.5;
const WIDEST_STEP = 0.6;
/** The law ends where the reference is this many deviations out, or at this log-moneyness. */
const REACH = 6.6;
const FURTHEST = 30;

/** Distances from the money of one side's knots. The last lies beyond the earlier expiry's. */
function wingKnots(reference: Reference, side: -1 | 1, earlierEnd: number): number[] {
  const deviationsOut = (distance: number): number => {
    const deviation = referenceDeviation(reference, side * distance);
    return distance / deviation - deviation / 2;
  };
  const stepFrom = (distance: number): number =>
    Math.min(KNOT_STEP * Math.hypot(CORE * reference.deviation, distance), WIDEST_STEP);
  const distances = [stepFrom(0)];
  let last = distances[0];
  while (last < FURTHEST && deviationsOut(last) < REACH) distances.push((last += stepFrom(last)));
  const end = Math.max(last, 1.002 * earlierEnd);
  while (last + stepFrom(last) / 2 < end) distances.push((last += stepFrom(last)));
  return distances.map((distance, i) => distance * (end / last) ** ((i / (distances.length - 1)) ** 2));
}

/**
 * Prices as a quartic spline in strike. Its unknowns are the out-of-the-money prices, at the centres, of
 * a discrete law on those centres; their second differences are that law's masses, which `SplineLaw`
 * spreads out. So mass and mean are one whatever the unknowns, and every equation of the fit is banded.
 */
export class Basis {
  readonly knots: Float64Array;
  readonly centres: Float64Array;
  /** The masses that the reference smile puts on the centres, and the unknowns that go with them. */
  readonly referenceMasses: Float64Array;
  readonly startingPrices: Float64Array;
  private readonly reference: Reference;

  constructor(reference: Reference, earlier: Law | undefined) {
    const left = wingKnots(reference, -1, earlier ? -Math.log(earlier.lowest) : 0).reverse();
    const right = wingKnots(reference, 1, earlier ? Math.log(earlier.highest) : 0);
    this.reference = reference;
    this.knots = Float64Array.from([...left.map((k) => -k), 0, ...right], Math.exp);
    this.centres = splineCentres(this.knots);
    this.referenceMasses = this.massesOfReference();
    this.startingPrices = this.unknownsOf(this.referenceMasses);
  }

  referencePrice(x: number): number {
    const k = Math.log(x);
    return blackOutOfTheMoney(k, referenceDeviation(this.reference, k));
  }

  private massesOfReference(): Float64Array {
    const { centres } = this;
    const last = centres.length - 1;
    const xs = [centres[0] ** 2 / centres[1], ...centres, centres[last] ** 2 / centres[last - 1]];
    const prices = xs.map((x) => this.referencePrice(x));
    const slope = (i: number): number => (prices[i + 1] - prices[i]) / (xs[i + 1] - xs[i]);
    return centres.map((_, j) => Math.max(slope(j + 1) - slope(j) + this.kink(j), 1e-100));
  }

  /** The unknowns of positive masses, once each side of the money is scaled to make mass and mean one. */
  private unknownsOf(masses: Float64Array): Float64Array {
    const { centres } = this;
    const unknowns = new Float64Array(centres.length);
    const firstAbove = countAtOrBelow(centres, 1);
    const sides = [
      { from: 0, to: firstAbove - 1, step: 1 },
      { from: centres.length - 1, to: firstAbove, step: -1 },
    ].map(({ from, to, step }) => {
      let mass = masses[from];
      for (let j = from + step; j !== to + step; j += step) {
        unknowns[j] = unknowns[j - step] + mass * Math.abs(centres[j] - centres[j - step]);
        mass += masses[j];
      }
      return { mass, atTheMoney: unknowns[to] + mass * Math.abs(1 - centres[to]) };
    });
    const price = 1 / (sides[0].mass / sides[0].atTheMoney + sides[1].mass / sides[1].atTheMoney);
    return unknowns.map((value, i) => (value * price) / sides[i < firstAbove ? 0 : 1].atTheMoney);
  }

  /** The share of a unit mass at the money that falls on centre j. */
  private kink(j: number): number {
    const { centres } = this;
    const neighbour = centres[j] > 1 ? j - 1 : j + 1;
    return Math.max(1 - (1 - centres[j]) / (centres[neighbour] - centres[j]), 0);
  }
}
