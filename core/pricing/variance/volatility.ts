import type { Market } from '../../market/market.ts';
import { clamp } from '../../numerics/search.ts';
import { signOf, vegaNotionalOf } from '../../products/terms.ts';
import type { VolatilitySwap } from '../../products/swaps.ts';
import { toPoints } from '../../units.ts';
import { discountOf, type Estimate, legOf, type Setting, VOL_POINTS, type Working } from '../pricer.ts';
import { noteExtrapolation } from '../replication/extrapolation.ts';
import { logContractOf, smileAt, totalVariance } from '../replication/static.ts';
import { capped } from './cap.ts';
import { synthesiseVolatility, totalOf, zeroCorrelationVolatility } from './carr-lee.ts';
import { dispersionOf, lawOf, type Spread, spreadOf } from './dispersion.ts';
import { expectation, type Law, lognormalLaw, mapped } from './law.ts';
import { meanOf, type Outlook, outlookOf } from './outlook.ts';

const lognormalVolatility = ({ past, gain, future }: Outlook, dispersion: number): number =>
  past === 0
    ? Math.sqrt(gain * future) * Math.exp(-dispersion / 8)
    : expectation(lognormalLaw(dispersion), (share) => Math.sqrt(past + gain * future * share));

/** Variance points for each unit of the smile's own quadratic variation. */
export const pointsPerVariation = ({ gain, future }: Outlook, { smile }: Spread): number =>
  (gain * future) / logContractOf(smile);

/** Expected realised volatility, in points. */
export function expectedVolatility(
  outlook: Outlook,
  spread: Spread,
  { method, beta, working }: Setting,
): number {
  const withNoise = lognormalVolatility(outlook, spread.own + spread.added);
  const points = pointsPerVariation(outlook, spread);
  if (method === 'lognormal' || !(points > 0)) {
    working?.step('expectedVolatility', 'Expected volatility under the lognormal law', withNoise, VOL_POINTS);
    return withNoise;
  }
  const unit = Math.sqrt(points);
  const parts = synthesiseVolatility(spread.smile, outlook.past / points, beta);
  const noise = spread.added > 0 ? withNoise - lognormalVolatility(outlook, spread.own) : 0;
  const synthetic = unit * totalOf(parts) + noise;
  const bounded = clamp(synthetic, Math.sqrt(outlook.past), Math.sqrt(meanOf(outlook)));
  if (working) {
    if (parts.bonds > 0) working.step('bonds', 'Bonds: √(accrued variance)', unit * parts.bonds, VOL_POINTS);
    working.step('straddles', 'Straddles about the forward', unit * parts.straddles, VOL_POINTS);
    working.step('wings', 'Puts bought and calls sold, with Bessel weights', unit * parts.wings, VOL_POINTS);
    if (noise !== 0) working.step('noiseConvexity', 'Convexity of the added dispersion', noise, VOL_POINTS);
    working.step('expectedVolatility', 'Expected volatility: their sum', bounded, VOL_POINTS);
    if (Math.abs(bounded - synthetic) > 0.005) {
      working.warn(
        `The Carr–Lee synthesis gives ${synthetic.toFixed(2)}, outside what the variance swap allows, and is held ` +
          'at that bound. The smile is too far from one of continuous paths; compare with a model (--model).',
      );
    }
  }
  return bounded;
}

/** The law of realised volatility in points. What is still to come is scaled to agree with the swap. */
export function volatilityLaw(outlook: Outlook, law: Law, mean: number): Law {
  const floor = Math.sqrt(outlook.past);
  const raw = mapped(law, (share) => Math.sqrt(outlook.past + outlook.gain * outlook.future * share) - floor);
  const rawMean = expectation(raw, (excess) => excess);
  return mapped(raw, (excess) => floor + (rawMean > 0 ? (excess * (mean - floor)) / rawMean : 0));
}

function compareApproximations(working: Working, outlook: Outlook, spread: Spread, mean: number): void {
  const bound = Math.sqrt(meanOf(outlook));
  const { smile } = spread;
  // Each approximation gives a fresh rate; accrued variance is added under the lognormal law through it.
  const seasoned = (total: number): number => {
    const ratio = total / Math.sqrt(logContractOf(smile));
    return outlook.past === 0 ? bound * ratio : lognormalVolatility(outlook, -8 * Math.log(ratio));
  };
  working.compare('varianceSwapBound', 'Variance swap strike, the upper bound', bound, VOL_POINTS);
  working.compare('convexityAdjustment', 'Convexity adjustment', bound - mean, VOL_POINTS);
  const atTheMoney = seasoned(smile.vol(0) * Math.sqrt(smile.years));
  working.compare('atTheMoney', 'At-the-money approximation', atTheMoney, VOL_POINTS);
  const independent = seasoned(zeroCorrelationVolatility(smile));
  working.compare('zeroCorrelation', 'Zero-correlation approximation', independent, VOL_POINTS);
}

export function priceVolatilitySwap(swap: VolatilitySwap, setting: Setting): Estimate {
  const { working, market } = setting;
  const outlook = outlookOf(swap, setting);
  const spread = spreadOf(swap, setting);
  const mean = expectedVolatility(outlook, spread, setting);
  const notional = signOf(swap) * vegaNotionalOf(swap);
  if (working) {
    const leg = legOf(setting.contract);
    compareApproximations(working, outlook, spread, mean);
    noteExtrapolation(working, market, [leg.startYears, leg.endYears]);
    working.step('strike', 'Strike', swap.strike, VOL_POINTS);
    working.step('vegaNotional', 'Vega notional, negative for a short', notional, 'a vol point');
  }
  const size = notional * discountOf(setting);
  const plain = { presentValue: size * (mean - swap.strike), fairStrike: mean };
  if (swap.cap === undefined) return plain;
  const law = volatilityLaw(outlook, lawOf(spread, setting), mean);
  return capped(plain, { law, mean, weight: 1, power: 1, size, strike: swap.strike, cap: swap.cap }, working);
}

/** The continuously observed volatility swap rate from now, in points. It follows the desk's variance marks. */
export function volatilitySwapRate(market: Market, years: number): number {
  const convexity = Math.exp(-dispersionOf(smileAt(market, years)) / 8);
  return toPoints(Math.sqrt(totalVariance(market, years) / years)) * convexity;
}
