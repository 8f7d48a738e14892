import type { Product, Trade, TradeOf } from '../products/trade.ts';
import type { Estimate, Pricer, Setting } from './pricer.ts';
import { priceCorridorSwap } from './replication/corridor.ts';
import { priceEuropeanOption } from './replication/european.ts';
import { priceForwardStartStraddle, priceReverseCliquet } from './replication/forward-start.ts';
import { priceGammaSwap } from './replication/gamma.ts';
import { priceVarianceSwap } from './replication/swaps.ts';
import { priceTimerOption } from './replication/timer.ts';
import { priceVarianceClaim } from './variance/claims.ts';
import { priceTargetVolatilityOption } from './variance/target-volatility.ts';
import { priceVarianceOption, priceVolatilityOption } from './variance/options.ts';
import { priceVolatilitySwap } from './variance/volatility.ts';
import { priceVixFuture } from './vix/future.ts';
import { priceForwardVarianceOption, priceVixOption } from './vix/options.ts';
import { valueSettled } from './settled.ts';

const PRICERS: { [P in Product]: Pricer<TradeOf<P>> } = {
  'variance-swap': priceVarianceSwap,
  'volatility-swap': priceVolatilitySwap,
  'corridor-variance-swap': priceCorridorSwap,
  'conditional-variance-swap': priceCorridorSwap,
  'gamma-swap': priceGammaSwap,
  'variance-option': priceVarianceOption,
  'volatility-option': priceVolatilityOption,
  'forward-variance-option': priceForwardVarianceOption,
  'variance-claim': priceVarianceClaim,
  'target-volatility-option': priceTargetVolatilityOption,
  'timer-option': priceTimerOption,
  'vix-future': priceVixFuture,
  'vix-option': priceVixOption,
  'european-option': priceEuropeanOption,
  'forward-start-straddle': priceForwardStartStraddle,
  'reverse-cliquet': priceReverseCliquet,
};

/** A trade's value in one state of the market, with no model. */
export function valueIn(trade: Trade, setting: Setting): Estimate {
  const { contract, market, working } = setting;
  if (contract.settled) return valueSettled(trade, contract, contract.settled, market, working);
  return (PRICERS[trade.product] as Pricer<Trade>)(trade, setting);
}
