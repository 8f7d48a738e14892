import type { CleanQuote, Market, Slice } from '../../market/market.ts';
import type { OptionType } from '../../numerics/black.ts';
import { integrate } from '../../numerics/quadrature.ts';
import { clamp, interpolate } from '../../numerics/search.ts';
import { DAYS_PER_YEAR, type Settlement } from '../../time/moment.ts';
import type { Hedge, HedgeOrder } from '../details.ts';
import { replicate, smileAt, totalVariance } from '../replication/static.ts';
import type { Holding, Portfolio } from './portfolio.ts';

export const OPTION_MULTIPLIER = 100;

/** Units of the index held at each of a slice's strikes. */
export interface Position {
  readonly slice: Slice;
  /** Of the out-of-the-money option, and of the other one, which only a straddle holds. */
  readonly outside: number[];
  readonly inside: number[];
}

/**
 * Each listed strike takes the weight under its tent, from its lower neighbour to its upper. The options then pay
 * the target exactly at every strike, and a straight line between.
 */
function positionIn(
  slice: Slice,
  { weight, range = [-Infinity, Infinity], straddles = 0 }: Holding,
  share: number,
): Position {
  const strikes = slice.quotes.map(({ strike }) => strike / slice.forward);
  const [outside, inside] = [strikes.map(() => 0), strikes.map(() => 0)];
  for (let i = 1; i < strikes.length; i++) {
    const [low, high] = [strikes[i - 1], strikes[i]];
    const upperShare = (k: number): number => (Math.exp(k) - low) / (high - low);
    const add = (units: number[], whole: number, upper: number): void => {
      units[i - 1] += (share * (whole - upper)) / slice.forward;
      units[i] += (share * upper) / slice.forward;
    };
    const [from, to] = [clamp(Math.log(low), ...range), clamp(Math.log(high), ...range)];
    if (to > from)
      add(
        outside,
        integrate(weight, from, to, 1),
        integrate((k) => weight(k) * upperShare(k), from, to, 1),
      );
    if (low <= 1 && high > 1)
      for (const units of [outside, inside]) add(units, straddles, straddles * upperShare(0));
  }
  return { slice, outside, inside };
}

/** The listed expiry of a date; or the two around it, in the shares that give its variance. */
export function expiriesFor(market: Market, years: number, settlement: Settlement): [Slice, number][] {
  const slices = market.slices().filter(({ quotes }) => quotes.length > 1);
  const sameDay = slices.filter((slice) => Math.abs(slice.years - years) < 0.5 / DAYS_PER_YEAR);
  const listed = sameDay.find((slice) => slice.settlement === settlement) ?? sameDay.at(0);
  if (listed) return [[listed, 1]];
  const early = slices.findLast((slice) => slice.years < years);
  const late = slices.find((slice) => slice.years > years);
  const variance = (slice: { years: number }): number => totalVariance(market, slice.years);
  const only = early && late ? undefined : (early ?? late);
  if (only) return [[only, variance({ years }) / variance(only)]];
  if (!early || !late) return [];
  const share = interpolate([variance(early), variance(late)], [0, 1], variance({ years }));
  return [
    [early, 1 - share],
    [late, share],
  ];
}

export const positionsOf = (holding: Holding, market: Market, settlement: Settlement): Position[] =>
  expiriesFor(market, holding.years, settlement).map(([slice, share]) => positionIn(slice, holding, share));

/** A purchase pays the ask and a sale gets the bid. */
export function orderOf(
  underlying: string,
  slice: Slice,
  quote: CleanQuote,
  contracts: number,
  type: OptionType = quote.type,
): { order: HedgeOrder; midCost: number } {
  // The quotes are out of the money; parity gives the other type.
  const parity = type === quote.type ? 0 : (type === 'call' ? 1 : -1) * (slice.forward - quote.strike);
  const price = slice.discount * (parity + (contracts > 0 ? quote.ask : quote.bid));
  const mid = slice.discount * (parity + (quote.ask + quote.bid) / 2);
  const { expiry, settlement } = slice;
  const size = contracts * OPTION_MULTIPLIER;
  const order = {
    instrument: type,
    underlying,
    expiry,
    settlement,
    strike: quote.strike,
    contracts,
    price,
    cost: size * price,
  };
  return { order, midCost: size * mid };
}

export function hedgeFrom(
  lines: readonly { order: HedgeOrder; midCost: number }[],
  notes: readonly string[],
): Hedge {
  return {
    orders: lines.map(({ order }) => order),
    multiplier: OPTION_MULTIPLIER,
    cost: lines.reduce((sum, { order }) => sum + order.cost, 0),
    midCost: lines.reduce((sum, { midCost }) => sum + midCost, 0),
    notes,
  };
}

/** The orders that offset the portfolio. What rounding leaves at one strike goes on to the next. */
export function ordersFor(
  { holdings, notes }: Portfolio,
  market: Market,
  settlement: Settlement = 'PM',
): Hedge | undefined {
  const positions = holdings.flatMap((holding) => positionsOf(holding, market, settlement));
  if (positions.length === 0) return undefined;
  const lines = [...new Set(positions.map(({ slice }) => slice))].flatMap((slice) => {
    const held = positions.filter((position) => position.slice === slice);
    let owed = 0;
    return slice.quotes.flatMap((quote, i) => {
      const total = (side: 'outside' | 'inside'): number =>
        held.reduce((sum, position) => sum - position[side][i], 0) / OPTION_MULTIPLIER;
      owed += total('outside');
      const [contracts, others] = [Math.round(owed), Math.round(total('inside'))];
      owed -= contracts;
      return [
        orderOf(market.underlying, slice, quote, contracts),
        orderOf(market.underlying, slice, quote, others, quote.type === 'call' ? 'put' : 'call'),
      ].filter(({ order }) => order.contracts !== 0);
    });
  });
  const more = [
    'These orders offset the trade; reversed, they replicate it between the quoted strikes.',
    ...notes,
  ];
  if (positions.length > holdings.length) {
    more.push('No options expire on the date, so the expiries on either side share the hedge.');
  } else if (
    positions.some(({ slice }, i) => Math.abs(slice.years - holdings[i].years) >= 0.5 / DAYS_PER_YEAR)
  ) {
    more.push(
      'The date lies outside the listed expiries, so the nearest stands in, scaled to its variance. It must be rolled.',
    );
  }
  if (lines.length === 0) more.push('The trade is too small for one whole contract.');
  return hedgeFrom(lines, more);
}

/** Undiscounted: half the spread on every option of the portfolio. */
export function halfSpreadOf(
  { holdings }: Portfolio,
  market: Market,
  settlement: Settlement = 'PM',
): number | undefined {
  const halves = holdings.flatMap((holding) =>
    expiriesFor(market, holding.years, settlement).map(([slice, share]) => {
      const { outside, inside } = positionIn(slice, holding, share);
      const units = (i: number): number => Math.abs(outside[i]) + Math.abs(inside[i]);
      const quoted = slice.quotes.reduce((sum, { bid, ask }, i) => sum + (units(i) * (ask - bid)) / 2, 0);
      return quoted + share * wingSpread(holding, slice, market);
    }),
  );
  return halves.length === 0 ? undefined : halves.reduce((sum, half) => sum + half, 0);
}

/** The options beyond the quotes are given the relative spread of the outermost quote on their side. */
function wingSpread(
  { weight, range = [-Infinity, Infinity] }: Holding,
  slice: Slice,
  market: Market,
): number {
  const [first, last] = [slice.quotes[0], slice.quotes[slice.quotes.length - 1]];
  const relative = ({ bid, ask }: CleanQuote): number => (ask - bid) / (ask + bid);
  const [low, high] = [first, last].map(({ strike }) => Math.log(strike / slice.forward));
  return replicate(smileAt(market, slice.years, slice.settlement), (k) => {
    const beyond = k < low ? relative(first) : k > high ? relative(last) : 0;
    return beyond > 0 && k >= range[0] && k <= range[1] ? beyond * Math.abs(weight(k)) : 0;
  });
}
