import type { Market } from '../market/market.ts';
import type { Contract } from './contract.ts';
import { resolveCorridorSwap } from './corridor.ts';
import { resolveEuropeanOption } from './european.ts';
import { resolveForwardStartStraddle, resolveReverseCliquet } from './forward-start.ts';
import { resolveForwardVarianceOption } from './forward-variance-option.ts';
import { resolveGammaSwap, resolveVarianceSwap, resolveVolatilitySwap } from './swaps.ts';
import type { Timeline } from './timeline.ts';
import { resolveTimerOption } from './timer.ts';
import type { Product, Trade, TradeOf } from './trade.ts';
import { resolveTargetVolatilityOption, resolveVarianceClaim } from './variance-claims.ts';
import { resolveVarianceOption, resolveVolatilityOption } from './variance-options.ts';
import { resolveVixFuture, resolveVixOption } from './vix.ts';

type Resolver<T> = (trade: T, line: Timeline) => Contract;

const RESOLVERS: { [P in Product]: Resolver<TradeOf<P>> } = {
  'variance-swap': resolveVarianceSwap,
  'volatility-swap': resolveVolatilitySwap,
  'corridor-variance-swap': resolveCorridorSwap,
  'conditional-variance-swap': resolveCorridorSwap,
  'gamma-swap': resolveGammaSwap,
  'variance-option': resolveVarianceOption,
  'volatility-option': resolveVolatilityOption,
  'forward-variance-option': resolveForwardVarianceOption,
  'variance-claim': resolveVarianceClaim,
  'target-volatility-option': resolveTargetVolatilityOption,
  'timer-option': resolveTimerOption,
  'vix-future': resolveVixFuture,
  'vix-option': resolveVixOption,
  'european-option': resolveEuropeanOption,
  'forward-start-straddle': resolveForwardStartStraddle,
  'reverse-cliquet': resolveReverseCliquet,
};

/** The market that prices a trade. VIX products live on the main index, whose variance they measure. */
export function marketOf(trade: Trade, market: Market): Market {
  const underlying = trade.underlying?.toUpperCase() ?? market.underlying;
  const onMainIndex =
    underlying === 'VIX' && (trade.product === 'vix-future' || trade.product === 'vix-option');
  return onMainIndex || underlying === market.underlying.toUpperCase() ? market : market.of(underlying);
}

/**
 * Resolves a trade against its own unshifted market (see `marketOf`). The contract stands under any shift of
 * spot, volatility or rates. Where days pass, give the later market as `now`: the fixings between the two
 * are taken at the earlier spot.
 */
export function resolveTrade(trade: Trade, base: Market, now: Market = base): Contract {
  const resolver = RESOLVERS[trade.product] as Resolver<Trade>;
  return resolver(trade, { now, base, warnings: [] });
}
