import type { Market } from '../../market/market.ts';
import type { RealisedLeg } from '../../products/realised.ts';
import type { CommonTerms } from '../../products/terms.ts';
import { yearsUntil } from '../../time/moment.ts';
import { VARIANCE_POINTS } from '../../units.ts';
import { legOf, type Setting, VAR_POINTS, VOL_POINTS, type Working } from '../pricer.ts';
import { totalVariance } from '../replication/static.ts';

/** Realised variance at maturity is `past` + `gain` × Q, where Q is the quadratic variation still to come. */
export interface Outlook {
  /** In variance points. */
  readonly past: number;
  readonly gain: number;
  /** The mean of Q, a decimal that is not annualised. */
  readonly future: number;
}

export const meanOf = ({ past, gain, future }: Outlook): number => past + gain * future;

/** The return from the last fixing to spot. */
export function openMove({ accrued, rule }: RealisedLeg, market: Market): number {
  if (!accrued) return 0;
  const ratio = market.spot() / accrued.last;
  return rule.simple ? ratio - 1 : Math.log(ratio);
}

/** Years to the end of the return that is under way. */
export const nextFixing = (leg: RealisedLeg, market: Market): number =>
  leg.returnsLeft === 1 ? leg.endYears : yearsUntil(market, leg.dates[leg.returnsSeen + 1]);

export const futureVariance = (terms: CommonTerms, leg: RealisedLeg, market: Market): number =>
  Math.max(totalVariance(market, leg.endYears, terms.settlement) - totalVariance(market, leg.startYears), 0);

/** A start later today is not a forward start. */
export const startsLater = (leg: RealisedLeg, market: Market): boolean =>
  leg.startYears > 0 && leg.dates[0] > market.date;

/** The mean adjustment takes (Σ r)² / n off the sum: of what is still to come, that is one part in n. */
export function outlookFrom(leg: RealisedLeg, squares: number, sum: number, future: number): Outlook {
  const perReturn = leg.meanAdjusted ? 1 / (leg.returnsSeen + leg.returnsLeft) : 0;
  return {
    past: leg.scale * Math.max(squares - sum * sum * perReturn, 0),
    gain: leg.scale * (1 - perReturn),
    future,
  };
}

export function explainTerms(working: Working, leg: RealisedLeg): void {
  if (leg.continuous) {
    working.step('yearFraction', 'Year fraction of the contract', leg.denominator, 'years');
  } else {
    working.step('returnsSeen', 'Returns fixed', leg.returnsSeen);
    working.step('returnsLeft', 'Returns to come', leg.returnsLeft);
    working.step('annualisation', 'Annualisation', leg.annualisation, 'a year');
    working.step('denominator', 'Denominator', leg.denominator);
  }
  const over = leg.continuous ? '/ year fraction' : '× annualisation / denominator';
  working.step('scale', `Scale: 10,000 ${over}`, leg.scale);
  if (leg.returnsSeen > 0) {
    working.step('summedSquares', 'Summed squared returns so far', leg.runningSquares[leg.returnsSeen]);
  }
}

export function explainOutlook(working: Working, leg: RealisedLeg, outlook: Outlook): void {
  const adjusted = leg.meanAdjusted ? ', less the mean' : '';
  working.step(
    'pastVariance',
    `Accrued variance: scale × squares to spot${adjusted}`,
    outlook.past,
    VAR_POINTS,
  );
  working.step(
    'futureVariance',
    `Variance to come: scale × its total${adjusted}`,
    outlook.gain * outlook.future,
    VAR_POINTS,
  );
  working.step('expectedVariance', 'Expected variance: accrued + to come', meanOf(outlook), VAR_POINTS);
}

/** The outlook of a leg that counts every return alike. */
export function outlookOf(terms: CommonTerms, { contract, market, working }: Setting): Outlook {
  const leg = legOf(contract);
  const move = openMove(leg, market);
  const future = futureVariance(terms, leg, market);
  const { squares = 0, sum = 0 } = leg.accrued ?? {};
  const outlook = outlookFrom(leg, squares + move * move, sum + move, future);
  if (!working) return outlook;
  explainTerms(working, leg);
  if (move !== 0) working.step('openMove', 'Move from the last fixing to spot', 100 * move, '%');
  const years = leg.endYears - leg.startYears;
  working.step('years', 'Time left to accrue', years, 'years');
  if (leg.startYears > 0) {
    const before = totalVariance(market, leg.startYears);
    working.step('logContractToStart', 'Log contract to the start', before);
    working.step('logContractToMaturity', 'Log contract to maturity', before + future);
  }
  working.step('totalVariance', 'Total variance to come: 2 ∫ option(K) / K² dK', future);
  if (years > 0) {
    working.step('swapRate', 'The same as a rate', Math.sqrt((VARIANCE_POINTS * future) / years), VOL_POINTS);
  }
  explainOutlook(working, leg, outlook);
  return outlook;
}
