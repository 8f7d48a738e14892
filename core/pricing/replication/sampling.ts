// What discrete fixings do to a variance swap (Carr and Lee's review, section 4). The strike is the strip's,
// as the market quotes it; these effects are shown beside it.
import { byTime } from '../../market/lazy.ts';
import type { Market } from '../../market/market.ts';
import type { RealisedLeg } from '../../products/realised.ts';
import { DAYS_PER_YEAR, TRADING_DAYS_PER_YEAR } from '../../time/moment.ts';
import { perObject } from '../cache.ts';
import { VOL_POINTS, type Working } from '../pricer.ts';
import { meanOf, type Outlook } from '../variance/outlook.ts';
import { logContractOf, replicate, smileAt } from './static.ts';

/** E R³ over the variance to the power 3/2, for the simple return over some days. */
const skewness = perObject((market: Market) =>
  byTime((days) => {
    const smile = smileAt(market, days / DAYS_PER_YEAR);
    return replicate(smile, (k) => 6 * Math.exp(k) * Math.expm1(k)) / logContractOf(smile) ** 1.5;
  }),
);

export function compareSampling(working: Working, leg: RealisedLeg, outlook: Outlook, market: Market): void {
  const { future, gain } = outlook;
  const strike = Math.sqrt(meanOf(outlook));
  if (!(future > 0 && strike > 0)) return;
  const returns = leg.returnsLeft;
  const weekly = ((leg.endYears - leg.startYears) * DAYS_PER_YEAR) / returns > 4;
  const cubes =
    returns *
    skewness(market)(weekly ? 7 : DAYS_PER_YEAR / TRADING_DAYS_PER_YEAR) *
    (future / returns) ** 1.5;
  // Spot drifts with the carry, so a squared return exceeds the forward's by the square of it, less a cross term.
  const carry = Math.log(market.forward(leg.endYears) / market.forward(leg.startYears));
  const drift = (carry * (carry + (leg.rule.simple ? 2 : -1) * future)) / returns;
  const onStrike = (variance: number): number => (gain * variance) / (2 * strike);
  working.compare('carryEffect', 'Sampling: carry between fixings would add', onStrike(drift), VOL_POINTS);
  working.compare(
    'logReturnEffect',
    'Sampling: log returns would add −⅓ Σ R³',
    onStrike(-cubes / 3),
    VOL_POINTS,
  );
  working.compare(
    'simpleReturnEffect',
    'Sampling: simple returns would add ⅔ Σ R³',
    onStrike((2 * cubes) / 3),
    VOL_POINTS,
  );
  working.compare('cubicFreeMix', 'The mix that cancels Σ R³', '⅔ log, ⅓ simple');
}
