import type { CleanQuote, Slice } from '../../market/market.ts';
import type { EuropeanOption } from '../../products/european.ts';
import { signOf, varianceNotionalOf, vegaNotionalOf } from '../../products/terms.ts';
import type { Trade } from '../../products/trade.ts';
import {
  quotedVixFuture,
  VIX_FUTURE_MULTIPLIER,
  type VixFuture,
  vixExpiryOf,
  type VixOption,
} from '../../products/vix.ts';
import { DAYS_PER_YEAR } from '../../time/moment.ts';
import type { Details } from '../details.ts';
import { discountOf, type Estimate, type Setting } from '../pricer.ts';
import { halfSpreadOf, hedgeFrom, OPTION_MULTIPLIER, orderOf, ordersFor } from './orders.ts';
import type { Portfolio } from './portfolio.ts';

type Quoted = Pick<Details, 'hedge' | 'quote'>;

/** The hedge of a replicated product, and what crossing the spread on all of it does to the price. */
export function stripHedge(
  trade: Trade,
  portfolio: Portfolio,
  estimate: Estimate,
  setting: Setting,
  weight: number,
): Quoted {
  const { market } = setting;
  const hedge = ordersFor(portfolio, market, trade.settlement);
  const half = portfolio.vegaOnly ? undefined : halfSpreadOf(portfolio, market, trade.settlement);
  const { fairStrike, presentValue } = estimate;
  if (half === undefined) return { hedge };
  if (fairStrike === undefined || !('vegaNotional' in trade || 'varianceNotional' in trade)) {
    const spread = half * discountOf(setting);
    return { hedge, quote: { of: 'presentValue', bid: presentValue - spread, ask: presentValue + spread } };
  }
  const strikeAt = (side: number): number =>
    trade.product === 'volatility-swap'
      ? Math.max(fairStrike + (side * half) / vegaNotionalOf(trade), 0)
      : Math.sqrt(Math.max(fairStrike ** 2 + (side * half) / (varianceNotionalOf(trade) * weight), 0));
  return { hedge, quote: { of: 'fairStrike', bid: strikeAt(-1), ask: strikeAt(1) } };
}

function listedQuote(
  slices: readonly Slice[],
  years: number,
  strike: number,
): [Slice, CleanQuote] | undefined {
  const slice = slices.findLast((listed) => Math.abs(listed.years - years) < 0.1 / DAYS_PER_YEAR);
  const quote = slice?.quotes.find((listed) => listed.strike === strike);
  return slice && quote && [slice, quote];
}

/** An option that is itself listed is its own hedge. */
export function listedHedge(option: EuropeanOption | VixOption, { contract, market }: Setting): Quoted {
  const isVix = option.product === 'vix-option';
  const slices = isVix ? market.vix().slices : market.slices();
  const named = slices.filter(({ settlement }) => settlement === (option.settlement ?? settlement));
  const listed = listedQuote(named, contract.times()[0], option.strike);
  if (!listed) return {};
  const underlying = isVix ? 'VIX' : market.underlying;
  const held = (signOf(option) * (option.quantity ?? 1)) / (isVix ? 1 : OPTION_MULTIPLIER);
  const line = (contracts: number): ReturnType<typeof orderOf> =>
    orderOf(underlying, ...listed, contracts, option.type);
  const values = [line(1), line(-1)].map(({ order }) => held * OPTION_MULTIPLIER * order.price);
  const contracts = -Math.sign(held) * Math.round(Math.abs(held));
  return {
    quote: { of: 'presentValue', bid: Math.min(...values), ask: Math.max(...values) },
    hedge:
      contracts === 0
        ? hedgeFrom([], ['The trade is too small for one whole contract.'])
        : hedgeFrom([line(contracts)], ['The option is listed, so the same option offsets it.']),
  };
}

export function futureHedge(future: VixFuture, { market }: Setting): Quoted {
  const expiry = vixExpiryOf(future);
  const price = quotedVixFuture(market, expiry);
  const contracts = -signOf(future) * Math.round(future.quantity ?? 1);
  if (price === undefined || contracts === 0) return {};
  const order = {
    instrument: 'vix-future',
    underlying: 'VIX',
    expiry,
    settlement: 'AM',
    contracts,
    price,
    cost: 0,
  } as const;
  const notes = ['The same future offsets it. It is margined, so it costs nothing to enter.'];
  return { hedge: { orders: [order], multiplier: VIX_FUTURE_MULTIPLIER, cost: 0, midCost: 0, notes } };
}
