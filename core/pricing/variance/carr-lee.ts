// Claims on quadratic variation Q from the options of one expiry (Carr and Lee, 2003; Lewis's thesis, 2.3).
// E e^(λQ) = E e^(pX) for both roots p = a ± √(a² + 2λ), with a = ½ − β. Of their mixes, the one with no delta
// is used: at β = 0 it is the correlation-immune claim.
import type { Smile } from '../../market/market.ts';
import { normalCdf, normalDensity, SQRT_TWO_PI } from '../../numerics/normal.ts';
import { replicate, replicateBetween, stripOf, type Weight } from '../replication/static.ts';

/** The options that pay e^(λQ) − 1. Thesis eq. 2.17, written so that it stays real for every λ. */
export function exponentialWeight(lambda: number, beta: number): Weight {
  const [a, b] = [0.5 - beta, 0.5 + beta];
  const square = a * a + 2 * lambda;
  const root = Math.max(Math.sqrt(Math.abs(square)), 1e-9);
  const [even, odd] = square > 0 ? [Math.cosh, Math.sinh] : [Math.cos, Math.sin];
  return (k) => 2 * lambda * Math.exp(-b * k) * (even(root * k) - (b * odd(root * k)) / root);
}

const COSINES = Array.from({ length: 8 }, (_, i) => Math.cos((Math.PI * (i + 0.5)) / 8));

/**
 * The options, beside the straddles, that pay √(q + Q) when q has accrued. At q = 0 these are the Bessel
 * weights I₁ − I₀ of thesis 2.3.1.4, in their integral form. Accrual smooths them with a normal kernel of
 * variance q, which is the thesis's integral over λ done in closed form.
 */
export function volatilityWings(accrued: number, beta: number): Weight {
  const [a, b] = [0.5 - beta, 0.5 + beta];
  const spread = Math.sqrt(accrued);
  const size = Math.sqrt(Math.PI / 2) / COSINES.length;
  return (k) => {
    let sum = 0;
    for (const cosine of COSINES) {
      const c = a * cosine;
      const side = spread > 0 ? 2 * normalCdf((k + c * accrued) / spread) - 1 : Math.sign(k);
      sum += (c - b) * side * Math.exp((c - b) * k + ((c * c - a * a) * accrued) / 2);
    }
    return size * sum;
  };
}

/** The straddles: all at the forward when nothing has accrued, and spread normally about it afterwards. */
export function volatilityCentre(accrued: number, beta: number): Weight {
  const spread = Math.sqrt(accrued);
  const size = (SQRT_TWO_PI * Math.exp((-((0.5 - beta) ** 2) * accrued) / 2)) / spread;
  return (k) => size * normalDensity(k / spread) * Math.exp(-(0.5 + beta) * k);
}

/** In units of √q: the panels for straddles that are packed closer than the strip's own. */
const CENTRE_EDGES = [0, 1, 2.5, 4.5, 7];

function centreCost(smile: Smile, accrued: number, beta: number): number {
  if (accrued === 0) return SQRT_TWO_PI * smile.outOfTheMoney(0);
  const [weight, spread] = [volatilityCentre(accrued, beta), Math.sqrt(accrued)];
  if (spread > 0.4 * stripOf(smile).deviation) return replicate(smile, weight);
  let sum = 0;
  for (let i = 1; i < CENTRE_EDGES.length; i++) {
    const [near, far] = [spread * CENTRE_EDGES[i - 1], spread * CENTRE_EDGES[i]];
    sum += replicateBetween(smile, weight, near, far) + replicateBetween(smile, weight, -far, -near);
  }
  return sum;
}

/** The three parts of E √(q + Q), none annualised. */
export interface Synthesis {
  readonly bonds: number;
  readonly straddles: number;
  readonly wings: number;
}

export const synthesiseVolatility = (smile: Smile, accrued: number, beta: number): Synthesis => ({
  bonds: Math.sqrt(accrued),
  straddles: centreCost(smile, accrued, beta),
  wings: replicate(smile, volatilityWings(accrued, beta)),
});

export const totalOf = ({ bonds, straddles, wings }: Synthesis): number => bonds + straddles + wings;

/** E √Q where price and volatility are independent: Friz and Gatheral's formula, from calls alone. */
export function zeroCorrelationVolatility(smile: Smile): number {
  const besselOne = (z: number): number =>
    COSINES.reduce((sum, cosine) => sum + cosine * Math.exp(z * cosine), 0) / COSINES.length;
  const calls = replicate(smile, (k) => (k > 0 ? Math.exp(-k / 2) * besselOne(k / 2) : 0));
  return SQRT_TWO_PI * smile.outOfTheMoney(0) + Math.sqrt(Math.PI / 2) * calls;
}
