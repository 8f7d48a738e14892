// How widely the variance to come is spread. A "dispersion" is the variance of its logarithm under the
// lognormal law through the variance and volatility swap rates: 4 s² in thesis eq. 2.24.
import { byTime } from '../../market/lazy.ts';
import type { Market, Smile } from '../../market/market.ts';
import { clamp } from '../../numerics/search.ts';
import type { RealisedLeg } from '../../products/realised.ts';
import type { CommonTerms } from '../../products/terms.ts';
import { perObject } from '../cache.ts';
import { legOf, type Setting } from '../pricer.ts';
import { logContractOf, smileAt } from '../replication/static.ts';
import { synthesiseVolatility, totalOf } from './carr-lee.ts';
import { fitLaw } from './fit-law.ts';
import { type Law, lognormalLaw, widened } from './law.ts';
import { startsLater } from './outlook.ts';

/** A volatility swap at under a third of the variance swap is beyond belief, and beyond the grids. */
const MOST_DISPERSION = 9;
const BETAS_KEPT = 4;

const dispersions = perObject((smile: Smile) =>
  byTime((beta) => {
    const ratio = totalOf(synthesiseVolatility(smile, 0, beta)) / Math.sqrt(logContractOf(smile));
    return ratio > 0 ? clamp(-8 * Math.log(ratio), 0, MOST_DISPERSION) : MOST_DISPERSION;
  }, BETAS_KEPT),
);

export const dispersionOf = (smile: Smile, beta = 0): number => dispersions(smile)(beta);

const fittedLaws = perObject((smile: Smile) =>
  byTime((beta) => fitLaw(smile, dispersionOf(smile, beta), beta), BETAS_KEPT),
);

/** Matches E √(χ²ₙ / n), the convexity of a variance measured from n normal returns, to 0.2% even at n = 1. */
const samplingDispersion = (returns: number): number => 2 / returns - 1 / (3 * returns ** 3 + 2.1 * returns);

/**
 * Today's smiles do not say how uncertain a forward variance is. Where volatility diffuses, the average over a
 * late window is more spread than the average up to its end, by about this much.
 */
const waitingDispersion = (spotStarting: number, from: number, to: number): number =>
  (spotStarting * from) / to;

/** Of the swap rate for a window, as it will stand at the window's start. */
export const forwardRateDispersion = (market: Market, from: number, to: number, beta = 0): number =>
  2 * waitingDispersion(dispersionOf(smileAt(market, to), beta), from, to);

export interface Spread {
  readonly smile: Smile;
  /** Of quadratic variation from now to maturity. */
  readonly own: number;
  /** What a finite number of returns, and a later start, add to it. */
  readonly added: number;
}

const FEW_RETURNS = 10;

export function spreadOf(terms: CommonTerms, { contract, market, beta, working }: Setting): Spread {
  const leg: RealisedLeg = legOf(contract);
  const smile = smileAt(market, leg.endYears, terms.settlement);
  const own = dispersionOf(smile, beta);
  const sampling = leg.continuous ? 0 : samplingDispersion(leg.returnsLeft);
  const waiting = waitingDispersion(own, leg.startYears, leg.endYears);
  if (working) {
    if (beta !== 0) working.step('beta', 'Correlation parameter β', beta);
    working.step('dispersion', 'Variance of ln Q: 8 ln(variance swap rate / volatility swap rate)', own);
    if (sampling > 0)
      working.step('samplingDispersion', 'Added by sampling: about 2 / returns to come', sampling);
    if (waiting > 0)
      working.step('forwardDispersion', 'Added by the later start: × start / maturity', waiting);
    if (startsLater(leg, market)) {
      working.warn(
        "Today's smiles do not determine a forward-starting nonlinear payoff. As an approximation, the law of " +
          'variance to maturity is scaled to the forward variance and widened for the wait. Compare with a model (--model).',
      );
    }
    if (sampling > 0 && leg.returnsLeft < FEW_RETURNS) {
      working.warn('Few returns are left, and their sampling noise is approximated as lognormal.');
    }
  }
  return { smile, own, added: sampling + waiting };
}

const LARGE_MISS = 0.001;

/** The law of the variance to come over its mean, by the setting's method. */
export function lawOf({ smile, own, added }: Spread, { method, beta, working }: Setting): Law {
  if (method === 'lognormal') {
    working?.warn(
      'Variance is approximated as lognormal. That is close at the money, and can be far off in the tails.',
    );
    return lognormalLaw(own + added);
  }
  const { law, miss } = fittedLaws(smile)(beta);
  working?.step(
    'lawMiss',
    'Largest miss of the fitted law on an exponential claim',
    100 * miss,
    '% of notional',
  );
  if (miss > LARGE_MISS) {
    working?.warn(
      "No law of variance fits this smile's exponential claims, because its skew is strong. As an approximation " +
        'the law stays near the lognormal, whose tails can be far off. Compare with a model (--model).',
    );
  }
  return widened(law, added);
}
