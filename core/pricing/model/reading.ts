import type { Trade } from '../../products/trade.ts';
import type { Sample } from './sample.ts';
import { type Order, Output } from './sampler.ts';

/** The default accuracy: in points of a strike, and as a share of an at-the-money option. */
export const STRIKE_ERROR = 0.02;
export const OPTION_ERROR = 0.0025;
/** An option that pays on a smaller share of the paths is out of the money, and worth less in proportion. */
const AT_THE_MONEY = 0.2;

/** The power of the strike in which an uncapped swap is linear. */
export const strikePowerOf = ({ product }: Trade): number =>
  product === 'volatility-swap' || product === 'vix-future' ? 1 : 2;

/** The root of the line through the values at the two trial strikes; none unless a higher strike costs the buyer. */
export function fairStrikeOf(
  { trade, strikes }: Order,
  sample: Sample,
): { strike: number; error: number } | undefined {
  if (!strikes) return undefined;
  const power = strikePowerOf(trade);
  const [low, high] = strikes.map((strike) => strike ** power);
  const fall = sample.mean(Output.low) - sample.mean(Output.high);
  if (!((trade.side === 'short' ? -fall : fall) > 0)) return undefined;
  const share = sample.mean(Output.low) / fall;
  const level = Math.max(low + share * (high - low), 0);
  const spread =
    (sample.error([Output.low, 1 - share], [Output.high, share]) * (high - low)) / Math.abs(fall);
  const strike = level ** (1 / power);
  return { strike, error: (level + spread) ** (1 / power) - strike };
}

/** The standard error over its default limit. */
export function errorRatio(order: Order, sample: Sample): number {
  if (order.strikes) return (fairStrikeOf(order, sample)?.error ?? 0) / STRIKE_ERROR;
  const error = sample.error([Output.value, 1]);
  const atTheMoney = sample.mean(Output.size) * Math.max(AT_THE_MONEY / sample.mean(Output.paying), 1);
  return error > 0 ? error / (OPTION_ERROR * atTheMoney) : 0;
}
