// Static replication (Carr and Madan): E f(x) = f(1) + ∫ f''(x) × (out-of-the-money option at x) dx, for
// x = level / forward. A "weight" here is x f''(x) as a function of k = ln x, so that the integral runs over k.
import { byTime } from '../../market/lazy.ts';
import type { Market, Smile, Surface } from '../../market/market.ts';
import { gaussLegendre } from '../../numerics/quadrature.ts';
import { countAtOrBelow } from '../../numerics/search.ts';
import type { Settlement } from '../../time/moment.ts';
import { perObject } from '../cache.ts';

export type Weight = (k: number) => number;

/** A smile's options on a quadrature rule, in panels that meet at the money. */
export interface Strip {
  /** At-the-money volatility × √years. */
  readonly deviation: number;
  readonly edges: readonly number[];
  readonly ks: Float64Array;
  /** Each option's price times its quadrature weight. */
  readonly prices: Float64Array;
}

const RULE = gaussLegendre(8);
const ORDER = RULE.nodes.length;
/** In deviations: the first panel's width, and how fast panels widen. */
const FIRST_WIDTH = 0.6;
const WIDENING = 0.35;
const FARTHEST = 40;
const NEGLIGIBLE = 1e-11;

function edgesOf(smile: Smile, deviation: number, side: number, widest: number): number[] {
  const edges: number[] = [];
  for (let k = 0; k < FARTHEST;) {
    // A narrow rule is kept near the money only: farther out the options are worth too little to matter.
    const limit = Math.max(widest * deviation, 0.06 * k);
    k += Math.min(FIRST_WIDTH * deviation + WIDENING * k, limit, 2);
    edges.push(side * k);
    if (smile.outOfTheMoney(side * k) < NEGLIGIBLE * deviation * Math.exp(Math.min(side * k, 0))) break;
  }
  return edges;
}

/** `widest` limits a panel's width, in deviations, for weights that oscillate. */
export function sampleStrip(smile: Smile, widest = Infinity): Strip {
  const deviation = smile.vol(0) * Math.sqrt(smile.years);
  const edges =
    deviation > 0
      ? [...edgesOf(smile, deviation, -1, widest).reverse(), 0, ...edgesOf(smile, deviation, 1, widest)]
      : [0];
  const ks = new Float64Array((edges.length - 1) * ORDER);
  const prices = new Float64Array(ks.length);
  for (let i = 0; i < ks.length; i++) {
    const panel = Math.floor(i / ORDER);
    const width = edges[panel + 1] - edges[panel];
    ks[i] = edges[panel] + width * RULE.nodes[i % ORDER];
    prices[i] = width * RULE.weights[i % ORDER] * smile.outOfTheMoney(ks[i]);
  }
  return { deviation, edges, ks, prices };
}

export const stripOf = perObject((smile: Smile) => sampleStrip(smile));

/** The undiscounted cost, over the forward, of the options held with this weight. */
export function stripCost({ ks, prices }: Strip, weight: Weight, count = ks.length): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += prices[i] * weight(ks[i]);
  return sum;
}

export const replicate = (smile: Smile, weight: Weight): number => stripCost(stripOf(smile), weight);

/** The same for one panel of strikes. */
export function replicateBetween(smile: Smile, weight: Weight, from: number, to: number): number {
  let sum = 0;
  for (let i = 0; i < ORDER; i++) {
    const k = from + (to - from) * RULE.nodes[i];
    sum += RULE.weights[i] * weight(k) * smile.outOfTheMoney(k);
  }
  return sum * (to - from);
}

/** The cost of the options struck below `k`. Differences of it add up exactly across a barrier. */
export function replicateBelow(smile: Smile, weight: Weight, k: number): number {
  const strip = stripOf(smile);
  const passed = countAtOrBelow(strip.edges, k);
  if (passed === 0) return 0;
  const whole = stripCost(strip, weight, (passed - 1) * ORDER);
  return passed === strip.edges.length
    ? whole
    : whole + replicateBetween(smile, weight, strip.edges[passed - 1], k);
}

/** Of −2 ln x, which pays the variance, and of 2 x ln x, which pays variance weighted by the level. */
export const LOG_WEIGHT: Weight = (k) => 2 * Math.exp(-k);
export const ENTROPY_WEIGHT: Weight = () => 2;

export const logContractOf = perObject((smile: Smile) => replicate(smile, LOG_WEIGHT));

/** What the skew leaves of the variance when it is weighted by level / forward. */
export const skewFactor = perObject(
  (smile: Smile) => replicate(smile, ENTROPY_WEIGHT) / logContractOf(smile),
);

/** A book is priced in order of maturity, so few smiles need to be kept. */
const SMILES_KEPT = 256;

const smilesOf = perObject((surface: Surface) => ({
  AM: byTime((years) => surface.smile(years, 'AM'), SMILES_KEPT),
  PM: byTime((years) => surface.smile(years), SMILES_KEPT),
}));

/** One object for each time, so that trades share whatever is worked out from it. */
export const smileAt = (market: Market, years: number, settlement: Settlement = 'PM'): Smile =>
  smilesOf(market.surface())[settlement](years);

/** The log contract to a time, with the desk's marks. */
export const totalVariance = (market: Market, years: number, settlement?: Settlement): number =>
  years > 0 ? market.surface().logContract(years, settlement) : 0;
