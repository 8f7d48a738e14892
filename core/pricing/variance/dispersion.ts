// How widely the variance to come is spread. A "dispersion" is the variance of its logarithm under the
// lognormal law through the variance and volatility swap rates: 4 s² in thesis eq. 2.24.
import { byTime } from '../../market/lazy.ts';
import type { Market, Smile } from '../../market/market.ts';
import { clamp, countAtOrBelow, interpolate } from '../../numerics/search.ts';
import type { RealisedLeg } from '../../products/realised.ts';
import type { CommonTerms } from '../../products/terms.ts';
import { VIX_YEARS } from '../../products/vix.ts';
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
export const samplingDispersion = ({ continuous, returnsLeft: returns }: RealisedLeg): number =>
  continuous ? 0 : 2 / returns - 1 / (3 * returns ** 3 + 2.1 * returns);

/**
 * Of VIX² at a time, for a volatility of the VIX of 90% at one month that falls with time as VIX options
 * usually have it. It gives the shape between their expiries, and a ceiling where there are none.
 */
const usualVixDispersion = (years: number): number => 4 * 0.9 ** 2 * VIX_YEARS * (years / VIX_YEARS) ** 0.6;
/** The dispersion of a swap rate falls with this power of its window's length. */
const WINDOW_DECAY = 0.25;

/** What the VIX options around a time make of the usual dispersion; undefined where there are none. */
function vixOptionsLevel(market: Market, years: number): number | undefined {
  if (market.underlying !== market.data.underlying) return undefined;
  const vix = market.vix();
  const next = countAtOrBelow(
    vix.slices.map((slice) => slice.years),
    years,
  );
  const smiles = vix.slices
    .slice(Math.max(next - 1, 0), next + 1)
    .flatMap(({ expiry }) => vix.smile(expiry) ?? []);
  if (smiles.length === 0) return undefined;
  const levels = smiles.map((smile) => (4 * logContractOf(smile)) / usualVixDispersion(smile.years));
  return interpolate(
    smiles.map((smile) => smile.years),
    levels,
    years,
  );
}

export interface RateDispersion {
  readonly value: number;
  /** For a sentence. */
  readonly source: string;
}

/**
 * Of the swap rate for a window, as it will stand at the window's start. The index's smiles do not determine it.
 * Where volatility diffuses it is near 2 × start / end of the dispersion to the window's end; but an index's
 * jumps and skew inflate that several times over, hence the ceiling.
 */
export function forwardRateDispersion(market: Market, from: number, to: number): RateDispersion {
  if (from <= 0) return { value: 0, source: "the index's smile" };
  const usual = usualVixDispersion(from) * Math.min((VIX_YEARS / (to - from)) ** WINDOW_DECAY, 1);
  const level = vixOptionsLevel(market, from);
  if (level !== undefined) return { value: level * usual, source: 'the VIX options' };
  const diffusive = (2 * dispersionOf(smileAt(market, to)) * from) / to;
  return diffusive < usual
    ? { value: diffusive, source: "the index's smile" }
    : { value: usual, source: 'an assumed volatility of the VIX, 90% at one month' };
}

export interface Spread {
  readonly smile: Smile;
  /** Of quadratic variation over the same length of time, from now. */
  readonly own: number;
  /** What a finite number of returns, and a later start, add to it. */
  readonly added: number;
}

const FEW_RETURNS = 10;

export function spreadOf(terms: CommonTerms, { contract, market, beta, working }: Setting): Spread {
  const leg: RealisedLeg = legOf(contract);
  const waits = startsLater(leg, market);
  const smile = waits
    ? smileAt(market, leg.endYears - leg.startYears)
    : smileAt(market, leg.endYears, terms.settlement);
  const own = dispersionOf(smile, beta);
  const sampling = samplingDispersion(leg);
  const waiting = forwardRateDispersion(market, waits ? leg.startYears : 0, leg.endYears);
  if (working) {
    if (beta !== 0) working.step('beta', 'Correlation parameter β', beta);
    working.step('dispersion', 'Variance of ln Q: 8 ln(variance swap rate / volatility swap rate)', own);
    if (sampling > 0)
      working.step('samplingDispersion', 'Added by sampling: about 2 / returns to come', sampling);
    if (waits) {
      working.step(
        'forwardDispersion',
        'Added by the wait: variance of ln(swap rate²) at the start',
        waiting.value,
      );
      working.warn(
        "Today's smiles do not determine a forward-starting nonlinear payoff. As an approximation, today's law of " +
          `variance for the same length is scaled to the forward variance, and widened for the wait by ${waiting.source}. ` +
          'Compare with a model (--model).',
      );
    }
    if (sampling > 0 && leg.returnsLeft < FEW_RETURNS) {
      working.warn('Few returns are left, and their sampling noise is approximated as lognormal.');
    }
  }
  return { smile, own, added: sampling + waiting.value };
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
