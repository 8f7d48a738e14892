/** The listed options that stand in for the log contract. */
import type { CleanQuote, Smile } from '../../market/market.ts';
import { intrinsic } from '../../numerics/black.ts';
import { Refusal } from '../../refusal.ts';
import { sumOf } from './statistics.ts';

/** What a strip with every strike pays: the review's eq. 7. */
export const logPayoff = (level: number, forward: number): number =>
  2 * (level / forward - 1 - Math.log(level / forward));

/** Pays the straight lines through the log payoff at its strikes, and the tangents beyond them. */
export interface Strip {
  readonly options: readonly (CleanQuote & { readonly weight: number })[];
  /** The line across the first forward, which no option supplies: its height there, and its slope in futures. */
  readonly cash: number;
  readonly futures: number;
}

export function buildStrip(quotes: readonly CleanQuote[], forward: number): Strip {
  const strikes = quotes.map(({ strike }) => strike);
  const firstCall = strikes.findIndex((strike) => strike >= forward);
  if (firstCall < 1) {
    throw new Refusal(
      `The strip needs a put and a call with bids, one each side of the forward of ${forward.toFixed(2)}. Widen its range.`,
      'lowest',
    );
  }
  const tangent = (strike: number): number => 2 / forward - 2 / strike;
  const heights = strikes.map((strike) => logPayoff(strike, forward));
  const slopes = [
    tangent(strikes[0]),
    ...strikes.slice(1).map((strike, i) => (heights[i + 1] - heights[i]) / (strike - strikes[i])),
    tangent(strikes[strikes.length - 1]),
  ];
  return {
    options: quotes.map((quote, i) => ({ ...quote, weight: slopes[i + 1] - slopes[i] })),
    cash: heights[firstCall] + slopes[firstCall] * (forward - strikes[firstCall]),
    futures: slopes[firstCall],
  };
}

/** The options alone, undiscounted: on a smile, or without one at expiry. */
export const optionsValue = ({ options }: Strip, forward: number, smile?: Smile): number =>
  sumOf(
    options.map(({ type, strike, weight }) => {
      const timeValue = smile ? forward * smile.outOfTheMoney(Math.log(strike / forward)) : 0;
      return weight * (intrinsic(type, forward, strike) + timeValue);
    }),
  );
