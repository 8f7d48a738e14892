// The payoff 2 x ln x earns variance weighted by level over forward. A gamma swap weights by spot, so each
// moment's gain is multiplied by the forward for that moment, which needs every expiry.
import type { Market } from '../../market/market.ts';
import { linspace } from '../../numerics/quadrature.ts';
import { interpolate } from '../../numerics/search.ts';
import type { GammaSwap } from '../../products/swaps.ts';
import { DAYS_PER_YEAR, type Settlement } from '../../time/moment.ts';
import { VARIANCE_POINTS } from '../../units.ts';
import { type Estimate, legOf, type Setting, VOL_POINTS } from '../pricer.ts';
import {
  explainOutlook,
  explainTerms,
  futureVariance,
  openMove,
  outlookFrom,
  startsLater,
} from '../variance/outlook.ts';
import { noteExtrapolation, shareBeyondQuotes } from './extrapolation.ts';
import { ENTROPY_WEIGHT, skewFactor, smileAt } from './static.ts';
import { varianceOnCurve } from './shared-times.ts';
import { swapValue } from './swaps.ts';

const CARRY_STEPS = 12;

/** The factors by which skew and carry multiply the variance from now to a time, under weights level / spot. */
function levelFactors(
  market: Market,
  years: number,
  settlement?: Settlement,
): { skew: number; carry: number } {
  const skew = skewFactor(smileAt(market, years, settlement));
  // The carry is a small correction, so a few smiles that all trades share give its skew factors.
  const knots = [30, 120, 365, 1095].map((days) => days / DAYS_PER_YEAR).filter((knot) => knot < years);
  const factors = [1, ...knots.map((knot) => skewFactor(smileAt(market, knot))), skew];
  const times = [0, ...knots, years];
  const gained = (time: number): number => interpolate(times, factors, time) * varianceOnCurve(market, time);
  const steps = linspace(0, years, CARRY_STEPS + 1);
  let weighted = 0;
  for (let i = 1; i < steps.length; i++) {
    weighted += market.forward((steps[i - 1] + steps[i]) / 2) * (gained(steps[i]) - gained(steps[i - 1]));
  }
  return { skew, carry: weighted / (market.spot() * gained(years)) };
}

export function priceGammaSwap(swap: GammaSwap, setting: Setting): Estimate {
  const { contract, market, working } = setting;
  const leg = legOf(contract);
  const { accrued } = leg;
  const years = Math.max(leg.endYears - leg.startYears, 1e-6);
  const level = accrued ? market.spot() / accrued.first : 1;
  const move = openMove(leg, market);
  const plain = futureVariance(swap, leg, market);
  const { skew, carry } = levelFactors(market, years, accrued ? swap.settlement : 'PM');
  const { squares = 0, sum = 0 } = accrued ?? {};
  const outlook = outlookFrom(
    leg,
    squares + level * move * move,
    sum + level * move,
    plain * level * skew * carry,
  );
  if (working) {
    explainTerms(working, leg);
    working.step('logContract', 'Plain total variance to come', plain);
    working.step('levelWeight', 'Spot over the first close', level);
    working.step('skewFactor', 'Strip of 1 / K over the strip of 1 / K²', skew);
    working.step('carryFactor', 'Mean forward over spot, across all earlier expiries', carry);
    working.step('totalVariance', 'Weighted total variance to come: their product', outlook.future);
    explainOutlook(working, leg, outlook);
    working.compare(
      'swapRate',
      'Variance swap rate for the time left',
      Math.sqrt((VARIANCE_POINTS * plain) / years),
      VOL_POINTS,
    );
    const share = shareBeyondQuotes(smileAt(market, leg.endYears, swap.settlement), ENTROPY_WEIGHT);
    noteExtrapolation(working, market, [leg.startYears, leg.endYears], share);
    if (leg.meanAdjusted)
      working.warn('The mean adjustment is approximated as if every return had a weight of one.');
    if (startsLater(leg, market)) {
      working.warn(
        "Today's smiles do not determine a forward-starting gamma swap. As an approximation, the forward variance " +
          'takes the skew and carry of a swap of the same length that starts now. Compare with a model (--model).',
      );
    }
  }
  return swapValue(swap, outlook, 1, setting);
}
