import { type Entry, type Listing, midOf, pairByStrike, spreadOf } from './listing.ts';

/** A strike with both options two-sided: call − put = discount × (forward − strike), within `slack`. */
export interface ParityPoint {
  readonly strike: number;
  readonly call: Entry;
  readonly put: Entry;
  readonly difference: number;
  readonly slack: number;
}

export interface RateEstimate {
  readonly years: number;
  readonly rate: number;
  readonly error: number;
}

/** Mid-only quotes still carry rounding: this share of the strike is their least slack. */
const LEAST_SLACK = 1e-6;
const FORWARD_STRIKES = 15;
/** Early exercise bends parity away from the money, so American options use these few strikes. */
const AMERICAN_STRIKES = 7;
/** A put is well out of the money when its call is worth this many times as much. */
const OUT_OF_THE_MONEY = 3;

function median(values: number[]): number {
  const sorted = new Float64Array(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function parityPoints(listing: Listing): ParityPoint[] {
  const points: ParityPoint[] = [];
  for (const { strike, call, put } of pairByStrike(listing.entries, (entry) => entry.twoSided)) {
    if (call === undefined || put === undefined) continue;
    const slack = Math.max((spreadOf(call) + spreadOf(put)) / 2, LEAST_SLACK * strike);
    points.push({ strike, call, put, difference: midOf(call) - midOf(put), slack });
  }
  return points;
}

function nearTheMoney(points: readonly ParityPoint[], count: number): ParityPoint[] {
  const centre = median(points.map((point) => point.strike + point.difference));
  return [...points]
    .sort((a, b) => Math.abs(a.strike - centre) - Math.abs(b.strike - centre))
    .slice(0, count)
    .sort((a, b) => a.strike - b.strike);
}

/** Where rates matter it is the puts that are exercised early, and least so those out of the money. */
function belowTheMoney(points: readonly ParityPoint[]): ParityPoint[] {
  return points.filter(({ call, put }) => midOf(call) > OUT_OF_THE_MONEY * midOf(put));
}

/** Tukey's biweight over the squared slack: a point far off the line has no say. */
function robustWeights(points: readonly ParityPoint[], misses: number[]): number[] {
  const scaled = misses.map((miss, i) => Math.abs(miss) / points[i].slack);
  const limit = Math.max(6 * median(scaled), 1);
  return scaled.map((miss, i) => (Math.max(1 - (miss / limit) ** 2, 0) / points[i].slack) ** 2);
}

function weightedMean(weights: number[], value: (i: number) => number): number {
  let [sum, total] = [0, 0];
  for (let i = 0; i < weights.length; i++) {
    sum += weights[i] * value(i);
    total += weights[i];
  }
  return sum / total;
}

export function parityForward(
  all: readonly ParityPoint[],
  discount: number,
  american: boolean,
): number | undefined {
  if (all.length === 0) return undefined;
  const points = nearTheMoney(all, american ? AMERICAN_STRIKES : FORWARD_STRIKES);
  const forwards = points.map((point) => point.strike + point.difference / discount);
  const centre = median(forwards);
  const misses = forwards.map((forward) => forward - centre);
  const forward = weightedMean(robustWeights(points, misses), (i) => forwards[i]);
  return forward > 0 ? forward : undefined;
}

/** The zero rate in the slope of parity across strikes: a median slope, refined by robust regression. */
export function parityRate(
  all: readonly ParityPoint[],
  years: number,
  american: boolean,
): RateEstimate | undefined {
  const points = american ? belowTheMoney(all) : all;
  if (points.length < 3) return undefined;
  const half = points.length >> 1;
  const slopes = points
    .slice(half)
    .map((far, i) => (points[i].difference - far.difference) / (far.strike - points[i].strike));
  let discount = median(slopes);
  let error = Infinity;
  for (let pass = 0; pass < 2; pass++) {
    const levels = points.map((point) => point.difference + discount * point.strike);
    const level = median(levels);
    const misses = levels.map((value) => value - level);
    const weights = robustWeights(points, misses);
    const centre = weightedMean(weights, (i) => points[i].strike);
    const width = weightedMean(weights, (i) => (points[i].strike - centre) ** 2);
    discount -= weightedMean(weights, (i) => (points[i].strike - centre) * misses[i]) / width;
    // Neighbouring mids err together, so many strikes count as no more than a few independent ones.
    const precision = weights.reduce((sum, weight) => sum + weight, 0) * Math.min(1, 10 / points.length);
    const scatter = Math.max(1.5 * median(misses.map((miss, i) => Math.abs(miss) / points[i].slack)), 0.2);
    error = scatter / Math.sqrt(precision * width);
  }
  // Early exercise can only lower the rate that parity shows, so a negative one says nothing.
  const rate = Math.max(-Math.log(discount) / years, american ? 0 : -Infinity);
  return Number.isFinite(rate + error) ? { years, rate, error: error / discount / years } : undefined;
}
