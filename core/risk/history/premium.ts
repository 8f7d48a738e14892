/** The variance risk premium: the volatility index against the 30 days that it priced. */
import { countAtOrBelow } from '../../numerics/search.ts';
import type { IsoDate } from '../../time/date.ts';
import { VIX_DAYS } from '../../time/expiries.ts';
import { DAYS_PER_YEAR } from '../../time/moment.ts';
import { toPoints } from '../../units.ts';
import type { Returns } from './closes.ts';
import { meanOf } from './statistics.ts';

/** In points, over the 30 calendar days after a close and annualised by 365 / 30, as the index is. */
export function volatilityAhead(returns: Returns, at: number): number | undefined {
  const { days } = returns;
  const end = days[at] + VIX_DAYS;
  const last = countAtOrBelow(days, end) - 1;
  // The close after the end shows that none is missing before it.
  if (returns.squares(at, days[last] === end ? last : last + 1) === undefined) return undefined;
  return toPoints(Math.sqrt(((returns.squares(at, last) ?? 0) * DAYS_PER_YEAR) / VIX_DAYS));
}

export interface Premium {
  readonly days: number;
  readonly meanImplied: number;
  readonly meanRealised: number;
  /** Implied less realised, in volatility points and in variance points. */
  readonly mean: number;
  readonly meanVariance: number;
  readonly sharePositive: number;
  readonly worst: { readonly date: IsoDate; readonly premium: number };
}

export function premiumOf(
  rows: readonly { date: IsoDate; implied?: number; ahead?: number }[],
): Premium | undefined {
  const pairs = rows.flatMap(({ date, implied, ahead }) =>
    implied === undefined || ahead === undefined ? [] : { date, implied, ahead, premium: implied - ahead },
  );
  if (pairs.length === 0) return undefined;
  const mean = (value: (pair: (typeof pairs)[number]) => number): number => meanOf(pairs.map(value));
  const worst = pairs.reduce((least, pair) => (pair.premium < least.premium ? pair : least));
  return {
    days: pairs.length,
    meanImplied: mean(({ implied }) => implied),
    meanRealised: mean(({ ahead }) => ahead),
    mean: mean(({ premium }) => premium),
    meanVariance: mean(({ implied, ahead }) => implied ** 2 - ahead ** 2),
    sharePositive: mean(({ premium }) => Number(premium > 0)),
    worst: { date: worst.date, premium: worst.premium },
  };
}
